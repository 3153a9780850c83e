"""Run all benchmarks, or the named ones, and print Markdown. A missed target gives status 1."""

import sys
from importlib import import_module

SUITES = (
    "peers",
    "scaling",
    "start_up",
    "streaming",
    "nearest",
    "weighed",
    "mixtures",
    "guarding",
    "algebraic",
    "solving",
    "distances",
    "definitions",
    "counting",
    "workers",
    "largest_codes",
    "coq_verdicts",
)


def main(names: list[str]) -> int:
    if unknown := set(names) - set(SUITES):
        sys.exit(f"unknown benchmark {unknown.pop()}; choose from {', '.join(SUITES)}")
    missed = []
    for name in names or SUITES:
        suite = import_module(name)
        print(f"\n## {name}\n\n{suite.__doc__}\n\n| What | Measured |\n|---|---|")
        for row in suite.measure():
            print(f"| {row.what} | {row.measured} |", flush=True)
            if row.met is not None and not row.met:
                missed.append(f"missed: {row.what}: {row.target}")
    print(*missed, sep="\n", file=sys.stderr)
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
