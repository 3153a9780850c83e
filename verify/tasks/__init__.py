"""Run work in other processes, here or on a Dask cluster, and store results so a run can resume."""
