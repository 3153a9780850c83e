"""A real Dask scheduler and workers, all on loopback."""

import json
import os
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from processes import wait_for
from shell import run, run_json, start

from affixcodes.spec.model import is_ordered

pytestmark = pytest.mark.slow

SIMULATE = ["simulate", "mirror:n=255,t=4", "--errors", "1..12", "--trials", 20_000]
WITHOUT_AFFIXCODES = """
import importlib.metadata, sys
sys.modules["affixcodes"] = None
known = importlib.metadata.version
importlib.metadata.version = lambda name: known("absent" if name == "affixcodes" else name)
"""


class Cluster:
    """Its scheduler has no affixcodes, since it needs none."""

    def __init__(self):
        self.processes = []
        file = Path("scheduler.json")
        file.unlink(missing_ok=True)
        self.scheduler = self._dask(
            ["scheduler", "--port", "0", "--scheduler-file", file], WITHOUT_AFFIXCODES
        )
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def _dask(self, args, first="", path=None):
        source = f"{first}\nfrom dask.__main__ import main\nmain()"
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        process = subprocess.Popen(
            [sys.executable, "-c", source, *args, *common],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=os.environ | ({"PYTHONPATH": str(path)} if path else {}),
        )
        self.processes.append(process)
        return process

    def worker(self, name, **oddities):
        args = ["worker", self.address, "--nthreads", "1", "--no-nanny", "--name", name]
        return self._dask(args, **oddities)

    def wait_for_workers(self, count):
        from distributed import Client

        with Client(self.address) as client:
            client.wait_for_workers(count, timeout=120)


@pytest.fixture
def new_cluster():
    clusters = []
    yield lambda: clusters.append(Cluster()) or clusters[-1]
    for process in (process for cluster in clusters for process in cluster.processes):
        process.kill()
        process.wait()


def records():
    return Path("r.jsonl").read_text().count("\n") if Path("r.jsonl").exists() else 0


def await_records(count, process):
    wait_for(lambda: records() >= count or process.poll() is not None)
    assert process.poll() is None, process.communicate()


def on(cluster):
    return ["--results", "r.jsonl", "--scheduler", cluster.address]


def test_a_run_outlives_a_worker_and_resumes_after_its_scheduler(new_cluster):
    cluster = new_cluster()
    workers = [cluster.worker(name) for name in "ab"]
    cluster.wait_for_workers(2)
    process = start(*SIMULATE, *on(cluster))
    await_records(1, process)
    workers[0].kill()
    await_records(records() + 2, process)
    cluster.scheduler.kill()
    said = process.communicate(timeout=200)[1]
    assert process.returncode == 2 and records() < 12
    assert f"scheduler at {cluster.address} was lost" in said and "Traceback" not in said
    cluster = new_cluster()
    cluster.worker("c")
    assert run_json(*SIMULATE, *on(cluster)) == run_json(*SIMULATE)
    assert records() == 12


def test_shards_go_on_when_the_only_worker_is_replaced(new_cluster):
    cluster, question = new_cluster(), ["certify", "mirror:n=20,t=1", "--engine", "enumerate"]
    worker = cluster.worker("first")
    process = start(*question, "--shards", 300, "--json", *on(cluster))
    await_records(2, process)
    worker.kill()
    time.sleep(0.5)
    assert records() < 300
    cluster.worker("second")
    assert json.loads(process.communicate(timeout=200)[0]) == run_json(*question)
    assert records() == 300


def test_workers_with_other_software_are_refused_by_name(new_cluster):
    metadata = Path("old/affixcodes-0.0.9.dist-info/METADATA")
    metadata.parent.mkdir(parents=True)
    metadata.write_text("Metadata-Version: 2.1\nName: affixcodes\nVersion: 0.0.9\n")
    cluster = new_cluster()
    workers = [
        cluster.worker("bare", first=WITHOUT_AFFIXCODES),
        cluster.worker("older", path=Path("old").resolve()),
    ]
    cluster.wait_for_workers(2)
    said = run("certify", "mirror:n=12,t=1", "--shards", 2, *on(cluster), status=2).stderr
    assert "bare at tcp" in said and "has no affixcodes" in said
    assert "older at tcp" in said and "has affixcodes 0.0.9" in said
    assert records() == 0 and [worker.poll() for worker in workers] == [None, None]


def test_a_worker_needs_nothing_of_a_definition_that_cannot_be_pickled(new_cluster):
    np.savez("checks.npz", H=np.ones((1, 8), int))
    Path("late_helper.py").write_text("def even(x):\n    return x % 2 == 0\n")
    Path("mine.py").write_text(
        "from functools import cached_property, singledispatch\nimport numpy as np\n"
        "from affixcodes.spec import construction, ordered\nLOADED = np.load('checks.npz')\n"
        "class Checks:\n    @cached_property\n    def H(self):\n        return LOADED['H']\n"
        "@singledispatch\ndef rows(checks):\n    return checks.H\nCHECKS = Checks()\n"
        "@construction\ndef traced(c, n=8):\n    from late_helper import even\n"
        "    return [ordered(c), even(rows(CHECKS) @ c)]\n"
        "@construction\ndef listed(c, n=8):\n    return ordered(c) and sum(c) % 2 == 0\n"
    )
    cluster = new_cluster()
    cluster.worker("a")
    found = run_json("sweep", "traced", "listed", "--define", "mine.py", *on(cluster))["results"]
    size = sum(is_ordered(c) and sum(c) % 2 == 0 for c in product((0, 1), repeat=8))
    assert [record["result"]["codewords"] for record in found] == [size, size]
    assert [record["task"]["identified_by"] for record in found] == ["traced form", "words"]
