"""One `simulate` run of 16 tasks as a whole process, with one worker and with two."""

from collections.abc import Iterator

from distributed import LocalCluster
from timing import Row, duration, run_command

JOB = ("simulate", "mirror:n=255,t=4", "--errors", "1..16", "--trials", 100_000)


def _on_cluster(workers: int) -> float:
    settings = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=workers, **settings) as cluster:
        return run_command(*JOB, "--scheduler", cluster.scheduler_address)[0]


def measure() -> Iterator[Row]:
    run_command(*JOB[:-1], 10)  # compiles
    for what, run in (
        ("local processes", lambda n: run_command(*JOB, "--workers", n)[0]),
        ("Dask", _on_cluster),
    ):
        one, two = run(1), run(2)
        yield Row(
            what,
            f"{duration(one)}, then {duration(two)}: {one / two:.2f} times",
            "≥ 1.7 times",
            one >= 1.7 * two,
        )
