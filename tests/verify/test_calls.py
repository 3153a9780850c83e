"""The explorer as Python calls."""

import json
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd
import pytest
from shell import run_json

from affixcodes.spec import compose, distance, get_spec
from affixcodes.verify import design, optimum, simulate, sweep


def frame(records):
    assert json.loads(json.dumps(records)) == records
    return pd.DataFrame(records)


def test_sweep_takes_grids_and_keys():
    table = frame(sweep("mirror", n=np.array([8, 9], np.uint8), t=1, timeout=None, workers=1))
    assert list(table.code) == ["mirror:n=8,t=1", "mirror:n=9,t=1"]
    for row in table.itertuples():
        pairs = combinations(map(compose, get_spec(row.code).codewords()), 2)
        assert row.distance_lower == row.distance_upper == min(distance(*pair) for pair in pairs)


def test_simulate_gives_a_row_for_each_decoder():
    table = frame(simulate("mirror:n=16,t=1", errors=[1, 4], trials=50, nearest="size", workers=1))
    assert list(table.decoder) == ["contract", "nearest size"] * 2
    assert list(table.right + table.refused + table.wrong) == [50] * 4
    assert list(table.right[:2]) == [50, 50] and table.right[2] < 50


def test_optimum_and_design_say_what_the_commands_say():
    table = frame(optimum(range(3, 6), 0))
    assert list(table.lower) == [comb(n + 1, (n + 1) // 2) for n in range(3, 6)]
    assert frame(optimum(1023, 11)).verdict[0] == "undecided"
    assert design(n=np.uint8(255), t=4) == run_json("design", "--n", 255, "-t", 4)["codes"]


NOTEBOOK = [
    """
import pandas as pd
from affixcodes.spec import construction, ordered, prefix_weights, suffix_weights
from affixcodes.verify import certify, design, optimum, simulate, sweep
""",
    """
@construction
def mine(c, n, t=1):
    return [ordered(c)]
print(certify(mine(n=8), engine="z3").verdict, pd.DataFrame(sweep(mine, n=8)).radius_lower[0])
""",
    """
@construction
def mine(c, n, t=1):
    P, S = prefix_weights(c)[: n // 2], suffix_weights(c)[: n // 2]
    return [ordered(c), sum(P) % 2 == 0, sum(S) % 2 == 0]
print(certify(mine(n=8), engine="z3").verdict, pd.DataFrame(sweep(mine, n=8)).radius_lower[0])
print(pd.DataFrame(simulate(mine, n=8, errors=1, trials=20)).right[0])
print("mine:n=8,t=1" in set(pd.DataFrame(design(mine, n=8, t=1)).code))
print(pd.DataFrame(optimum(6, 1)).verdict[0])
""",
]


@pytest.mark.slow
def test_in_a_real_jupyter_kernel():
    from nbclient import NotebookClient
    from nbformat import v4

    notebook = v4.new_notebook(cells=list(map(v4.new_code_cell, NOTEBOOK)))
    NotebookClient(notebook, kernel_name="python3", timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    assert printed.split() == ["refuted", "0", "certified", "1", "20", "True", "certified"]
