import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import odd_work
import pytest
from shell import run, run_json, start

from affixcodes.cli.runs import runner
from affixcodes.verify.tasks import runner as runner_module
from affixcodes.verify.tasks.runner import Runner

SIMULATE = ["simulate", "mirror:n=255,t=4", "--errors", "1..12", "--trials", 20_000]


def tasks(*behaviours):
    return [{"kind": "odd", "does": does, "log": str(Path("log").resolve())} for does in behaviours]


def wait_for(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    raise TimeoutError


def lines(path):
    return Path(path).read_text().count("\n") if Path(path).exists() else 0


def test_a_task_that_fails_is_undecided_and_the_rest_go_on(monkeypatch):
    monkeypatch.setattr(runner_module, "_hard", lambda timeout: 5)
    records = Runner(1, workers=2).run(odd_work.work, tasks("hang", "crash", "a", "raise", "b"), 7)
    assert [found["status"] for found in records] == [
        "undecided",
        "undecided",
        "done",
        "undecided",
        "done",
    ]
    assert records[4]["result"] == {"echo": "b", "shared": 7}
    assert "status 9" in records[1]["note"] and "boom" in records[3]["note"]


def test_only_new_tasks_run_and_undecided_ones_on_request():
    saved = []
    again = Runner(60, workers=1, save=saved.append)
    again.run(odd_work.work, tasks("a", "raise"))
    again.run(odd_work.work, tasks("a", "raise", "b"))
    again.retry = True
    again.run(odd_work.work, tasks("a", "raise", "b"))
    assert Path("log").read_text().split() == ["a", "b"]
    assert [found["task"]["does"] for found in saved] == ["a", "raise", "b", "raise"]


def test_a_results_file_cut_at_any_byte_loses_only_the_cut_record():
    command = [
        "simulate",
        "mirror:n=8,t=1",
        "--errors",
        "1..2",
        "--trials",
        50,
        "--results",
        "r.jsonl",
    ]
    whole = run_json(*command)
    data = Path("r.jsonl").read_bytes()
    for cut in range(len(data) + 1):
        Path("r.jsonl").write_bytes(data[:cut])
        known = runner(1, lambda *_: None, "r.jsonl", False, 1, None).known
        assert len(known) == data[: cut + 1].count(b"\n")
    Path("r.jsonl").write_bytes(data[:-40])
    assert run_json(*command) == whole == run_json(*command)
    assert lines("r.jsonl") == 3


def test_another_kind_of_file_is_never_appended_to():
    Path("notes.txt").write_text("my notes")
    run("sweep", "ordered:n=3", "--results", "notes.txt", status=2)
    assert Path("notes.txt").read_text() == "my notes"


@pytest.fixture(scope="module")
def local_results():
    return run_json(*SIMULATE)


def test_kill_9_loses_only_unfinished_tasks(local_results):
    process = start(*SIMULATE, "--results", "r.jsonl", "--workers", 1)
    wait_for(lambda: lines("r.jsonl") >= 2)
    process.kill()
    process.communicate()  # returns only once its children have let go of stderr
    before = Path("r.jsonl").read_text()
    assert lines("r.jsonl") < 12
    assert run_json(*SIMULATE, "--results", "r.jsonl") == local_results
    assert Path("r.jsonl").read_text().startswith(before) and lines("r.jsonl") == 12


def test_shards_give_the_whole_answer():
    for t, status in ((3, 0), (4, 1)):
        whole = run_json("certify", "systematic:n1=7,t=1", "-t", t, status=status)
        split = run_json(
            "certify",
            "systematic:n1=7,t=1",
            "-t",
            t,
            "--shards",
            5,
            "--results",
            "r.jsonl",
            status=status,
        )
        assert split | {"witness": None} == whole | {"witness": None}
    assert lines("r.jsonl") == 10
    resumed = ["certify", "systematic:n1=7,t=1", "-t", 3, "--shards", 5, "--results", "r.jsonl"]
    assert run_json(*resumed, "-o", "c.json")["note"].startswith(
        "5 of 5 shards were taken on trust"
    )
    run("recheck", "c.json")


@pytest.fixture
def cluster():
    """A real scheduler and two workers, all on loopback."""
    processes, quiet = [], {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}

    def dask(*args):
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        processes.append(subprocess.Popen([sys.executable, "-m", "dask", *args, *common], **quiet))

    try:
        dask("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        wait_for(
            lambda: (
                Path("scheduler.json").exists() and Path("scheduler.json").read_text().endswith("}")
            )
        )
        address = json.loads(Path("scheduler.json").read_text())["address"]
        for _ in range(2):
            dask("worker", address, "--nthreads", "1", "--no-nanny")
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_results(cluster, local_results):
    from distributed import Client

    address, workers = cluster
    with Client(address) as client:
        client.wait_for_workers(2, timeout=120)
    process = start(*SIMULATE, "--json", "--results", "r.jsonl", "--scheduler", address)
    wait_for(lambda: lines("r.jsonl") >= 2)
    os.kill(workers[0].pid, signal.SIGKILL)
    assert lines("r.jsonl") < 12
    assert json.loads(process.communicate(timeout=200)[0]) == local_results
    sharded = run_json("certify", "mirror:n=16,t=1", "--shards", 4, "--scheduler", address)
    assert sharded == run_json("certify", "mirror:n=16,t=1")
