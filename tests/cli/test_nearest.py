"""--nearest and the random channels, through the commands."""

import json
import shutil
from pathlib import Path

import pytest
from shell import run, run_json
from small_codes import ROOT

from affixcodes.spec import InputError
from affixcodes.verify.explore.report.channels import channel_figure, tolerance_table
from affixcodes.verify.explore.simulate import simulation_tasks
from affixcodes.verify.tasks.records import check_record, record, task_id

# 0011 and 0101 differ only at size 2, which is lost; then with a true mass among many stray ones.
TIED = "zeros,ones\n1,0\n0,1\n2,1\n1,2\n2,2\n2,2\n"
CROWDED = "zeros,ones\n" + "2,0\n" * 9 + "1,1\n" * 2 + TIED.partition("\n")[2] + "0,2\n"


def test_a_tie_is_refused_and_listed():
    command = ["decode", "ordered:n=4", "-", "--nearest", "edit", "--candidates"]
    found = run_json(*command, stdin=TIED, status=1)
    assert (found["reason"], found["errors"], found["all_candidates"]) == ("ambiguous", 2, True)
    assert [one["codeword"] for one in found["candidates"]] == ["0011", "0101"]
    assert "2 codewords tie:\n  0011" in run(*command, stdin=TIED, status=1).stderr
    # A decoder that kept only the first few masses of a size would miss the second candidate.
    found = run_json(*command, stdin=CROWDED, status=1)
    assert found["errors"] == 10 and len(found["candidates"]) == 2


def test_giving_up_is_status_3():
    for command in ("decode", "unpack"):
        arguments = [command, "lanes:h=2,n=200,t=1", "-", "--nearest", "edit"]
        assert "gave-up" in run(*arguments, stdin="block,zeros,ones\n0,1,0\n", status=3).stderr


def test_a_file_survives_the_channel():
    code = "mirror:n=255,t=4"
    readouts = run("compose", "-", stdin=run("pack", code, "-", stdin=b"some bytes").stdout).stdout
    noisy = run("corrupt", "-", "--loss", "15%", "--spurious", 0.1, stdin=readouts).stdout
    run("unpack", code, "-", stdin=noisy, status=1)
    assert run("unpack", code, "-", "--nearest", "edit", stdin=noisy).stdout == "some bytes"
    assert run("corrupt", "-", "--loss", 0, stdin=readouts).stdout == readouts


def test_simulation_at_rates_resumes():
    command = ["simulate", "mirror:n=16,t=1", "--loss", "0..0.2..0.1,1", "--nearest", "edit"]
    command += ["--trials", 50, "--workers", 1, "--results", "r.jsonl"]
    records = run_json(*command)["results"]
    assert [found["task"]["loss"] for found in records] == [0, 0.1, 0.2, 1]
    clean, _, noisy, empty = (found["result"] for found in records)
    assert clean["right"] == empty["refused"] == 50 and empty["gave_up"] == 0
    assert noisy["right"] > noisy["contract"]["right"] and noisy["wrong"] == 0
    assert run_json(*command)["results"] == records
    assert len(Path("r.jsonl").read_text().splitlines()) == 4


def test_stored_simulations_keep_their_ids_and_their_words():
    shutil.copy(ROOT / "tests/stored/results.jsonl", "old.jsonl")
    stored = [json.loads(line) for line in Path("old.jsonl").read_text().splitlines()]
    stored = [found for found in stored if found["task"]["kind"] == "simulate"]
    tasks = simulation_tasks(["mirror:n=8,t=1"], errors=[1, 2], trials=100)
    assert [*map(task_id, tasks)] == [found["id"] for found in stored]
    command = ["simulate", "mirror:n=8,t=1", "--errors", "1..2", "--trials", 100, "--workers", 1]
    assert run_json(*command)["results"] == stored


@pytest.mark.parametrize(
    "options",
    [
        ("--loss", "1.5"),
        ("--loss", "nan"),
        ("--loss", "0..0.3"),
        ("--misread", "0..1..0"),
        ("--loss", "0.1", "--errors", "2"),
        ("--errors", "two"),
    ],
)
def test_bad_rates(options):
    run("simulate", "mirror:n=16,t=1", *options, status=2)


def made_up(code, n, loss, failures):
    (task,) = simulation_tasks([code], loss=loss, nearest="edit", trials=200)
    counts = {"right": 200 - failures, "refused": failures, "wrong": 0, "gave_up": 0}
    contract = {"right": 0, "refused": 200, "wrong": 0}
    return record(task, {"t": 1, "n": n, "h": 1, "k": 8, **counts, "contract": contract})


def test_the_report_groups_codes_by_length():
    codes = {"mirror:n=100,t=1": 100, "ordered:n=102": 102, "mirror:n=30,t=1": 30}
    points = {0.1: 0, 0.2: 2, 0.3: 3}
    records = [made_up(*code, *point) for code in codes.items() for point in points.items()]
    figure = channel_figure(map(check_record, records))
    titles = [(axes.get_title(), axes.get_yscale()) for axes in figure.axes]
    assert titles == [("n = 30", "log"), ("n = 100 to 102", "log")]
    rows = [row[-3:] for row in tolerance_table(records).rows[:2]]
    assert rows == [["contract", None, "0.1"], ["nearest edit", "0.2", "0.3"]]
    records[0]["result"]["contract"]["right"] = 1
    with pytest.raises(InputError, match="add up"):
        check_record(records[0])
