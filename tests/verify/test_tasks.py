from pathlib import Path

import odd_work
import pytest
from processes import wait_for
from shell import run, run_json, start

from affixcodes.cli.runs import runner
from affixcodes.spec import InputError
from affixcodes.verify.tasks import runner as runner_module
from affixcodes.verify.tasks.runner import Runner

SIMULATE = ["simulate", "mirror:n=255,t=4", "--errors", "1..12", "--trials", 20_000]


def tasks(*behaviours):
    return [{"kind": "odd", "does": does, "log": str(Path("log").resolve())} for does in behaviours]


def lines(path):
    return Path(path).read_text().count("\n") if Path(path).exists() else 0


def test_a_task_that_fails_is_undecided_and_the_rest_go_on(monkeypatch):
    monkeypatch.setattr(runner_module, "_seconds_until_killed", lambda timeout: 5)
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


@pytest.mark.slow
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


@pytest.mark.parametrize("results", ["/dev/full", "/proc/version", "/proc/r.jsonl"])
def test_a_results_file_that_cannot_be_written_is_found_out_first(results):
    with pytest.raises((OSError, InputError), match=results):
        runner(60, lambda *_: None, results, False, 1, None).run(odd_work.work, tasks("a"))
    assert not Path("log").exists()
