"""Run all benchmarks, or the named ones, and print Markdown.

Every missed target is listed at the end. Only one that does not depend on time, such as a count or
a size, gives status 1: on a shared machine, times and their ratios move by a third from run to run.
With --strict, a missed time gives status 1 too.
"""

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


def main(arguments: list[str]) -> int:
    names, strict = [name for name in arguments if name != "--strict"], "--strict" in arguments
    if unknown := set(names) - set(SUITES):
        sys.exit(f"unknown benchmark {unknown.pop()}; choose from {', '.join(SUITES)}")
    missed = []
    for name in names or SUITES:
        suite = import_module(name)
        print(f"\n## {name}\n\n{suite.__doc__}\n\n| What | Measured |\n|---|---|")
        for row in suite.measure():
            print(f"| {row.what} | {row.measured} |", flush=True)
            if row.met is not None and not row.met:
                missed.append(row)
    for row in missed:
        print(f"missed: {row.what}: {row.measured}; the target is {row.target}", file=sys.stderr)
    return int(any(strict or not row.timed for row in missed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
