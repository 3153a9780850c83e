"""`recheck --coq` as a whole process, beside a plain `recheck`. It needs Coq.

The times are processor time, which is nearly all on one core. The first row that needs a file of
proofs/ also pays for compiling it, unless the cache has it from an earlier run.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from timing import Row, duration

from affixcodes.spec import format_word, get_spec

LIMIT = 180
DEFINITIONS = """
from affixcodes.spec import construction, has_syndrome, ordered, prefix_weights, suffix_weights


def checked(c, H, modulus):
    sides = prefix_weights(c)[: len(c) // 2], suffix_weights(c)[: len(c) // 2]
    return [ordered(c), *(has_syndrome(H, side, modulus=modulus) for side in sides)]


@construction
def hamming(c, n, t=3):
    return checked(c, [[(2 * j + 1) >> i & 1 for j in range(n // 2)] for i in range(8)], 2)


@construction
def powers(c, n, t=3):
    return checked(c, [[j**i for j in range(n // 2)] for i in range(t)], 131)
"""
QUESTIONS = (
    "mirror:n=1535,t=11 -t 20",
    "--codebook words.txt -t 2",
    "mirror:n=1535,t=11",
    "syndrome:n1=512,n2=511,t=11",
    "systematic:n1=1051,t=11",
    "lanes:h=4,n=1535,t=4",
    "hamming:n=255",
    "powers:n=255",
)


def affixcodes(folder: str, arguments: str) -> tuple[float, dict[str, object]]:
    """The processor time of the command and its children, and its answer."""
    command = [sys.executable, "-m", "affixcodes.cli", *arguments.split()]
    before = os.times()
    done = subprocess.run(
        [*command, "--define", "codes.py", "--json"], cwd=folder, capture_output=True, text=True
    )
    after = os.times()
    used = after.children_user + after.children_system
    return used - before.children_user - before.children_system, json.loads(done.stdout)


def codebook() -> str:
    """4,096 words of length 32."""
    code, rng, words = get_spec("mirror:n=32,t=2"), Random(0), set()
    while len(words) < 4096:
        words.add(format_word(code.random_codeword(rng)))
    return "\n".join(sorted(words))


def measure() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        Path(folder, "codes.py").write_text(DEFINITIONS)
        Path(folder, "words.txt").write_text(codebook())
        for question in QUESTIONS:
            affixcodes(folder, f"certify {question} -o certificate.json")
            plain, _ = affixcodes(folder, "recheck certificate.json")
            taken, answer = affixcodes(folder, "recheck certificate.json --coq")
            measured = f"{answer['verdict']} in {duration(taken)}; without Coq, {duration(plain)}"
            met = answer["confirmed"] is True and taken <= LIMIT
            yield Row(f"`certify {question}`", measured, f"confirmed within {LIMIT} s", met)
