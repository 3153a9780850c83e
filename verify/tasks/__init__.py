"""Long runs as resumable tasks, on local processes or a Dask cluster."""
