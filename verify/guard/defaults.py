"""What `guard` runs when it is given no code. tests/verify/test_guard_reach.py holds its reach.

Broad and cheap runs come first, since the guard stops at its first finding.
"""

from .findings.finding import Effort, Run
from .parts.table import PARTS

# Lengths at which people use the codes.
EVERYDAY = (
    "mirror:n=255,t=4",
    "syndrome:n1=100,n2=127,t=3",
    "systematic:n1=120,t=3",
    "lanes:h=2,n=301,t=2",
    "interleaved:h=3,k=75,t=1",
    "interleaved:h=4,k=31",
    "unary:n1=12,t=2",
    "grs:n=20,t=1",
    "ordered:n=200",
    "systematic:n1=61,t=4,component=concatenated",
    "mirror:n=128,t=3",
    "interleaved:h=2,k=120,t=1,component=concatenated",
    "weighed:h=2,n=200,t=2",
    "weighed:h=4,n=65",
)

# Small enough to exhaust, and the edges of each family's parameters.
SMALL = (
    *("ordered:n=1", "ordered:n=5", "ordered:n=12"),
    *(
        "grs:n=5,t=1,p=5",
        "grs:n=14,t=1",
        "grs:n=8,t=1,p=11,alpha=10/6/9/3/4/0/2/1,omega=8/10/9/7/5/3/8/10",
    ),
    *("unary:n1=3,t=1,p=3", "unary:n1=4,t=1,alpha=4/0/2/1,omega=3/1/4/2"),
    *("syndrome:n1=1,t=1", "syndrome:n1=5,t=1", "syndrome:n1=3,n2=15,t=1,p=3,alpha=2/0/1"),
    *("systematic:n1=1,t=1", "systematic:n1=7,t=1", "systematic:n1=4,t=1,component=concatenated"),
    *(
        "interleaved:h=1,k=3",
        "interleaved:h=2,k=1",
        "interleaved:h=3,k=3",
        "interleaved:h=2,k=15,t=1",
    ),
    *("mirror:n=1,t=0", "mirror:n=5,t=1", "mirror:n=6,t=1", "mirror:n=12,t=1"),
    *("mirror:n=14,t=2", "mirror:n=15,t=2"),
    *("lanes:h=1,n=5", "lanes:h=1,n=13,g=2", "lanes:h=2,n=22,t=1"),
    *("weighed:h=2,n=3", "weighed:h=2,n=6", "weighed:h=2,n=17,t=1"),
)

# Every length modulo 64, and every number of bits in the last limb, byte or window.
GRIDS = (
    "ordered:n=2..66+127..130+255..258",
    "mirror:n=16..40+41..170..2,t=2",
    "mirror:n=601,t=0..34",
    "systematic:n1=40..104,t=1",
    "systematic:n1=200,t=2..20",
    "systematic:n1=2..40..3,t=2,component=concatenated",
    "syndrome:n1=2..9+15..17+31..33+63..66+127..129+255..257,t=2",
    "unary:n1=7..20,t=1+3",
    "grs:n=6..18,t=1",
    "interleaved:h=1..9,k=1..4",
    "interleaved:h=1+2,k=31..33+63..66,t=1",
    "lanes:h=1..3,n=150..153,t=0+1",
    "lanes:h=1,n=280,t=1,g=1..12",
)

LARGE = (
    *("mirror:n=2048,t=16", "mirror:n=1023,t=11", "mirror:n=4001,t=150"),
    *("syndrome:n1=512,n2=511,t=11", "systematic:n1=1500,t=8", "ordered:n=3001"),
    *("systematic:n1=400,t=12,component=concatenated", "interleaved:h=3,k=255,t=3"),
    *("lanes:h=4,n=1025", "lanes:h=2,n=1024,t=4", "unary:n1=30,t=4", "grs:n=22,t=2"),
    # The most strings, the widest lane, the longest list, and symbols past a byte.
    *("interleaved:h=64,k=5", "lanes:h=64,n=600,t=1", "lanes:h=1,n=2000,t=1,g=256"),
    *("grs:n=28,t=2", "unary:n1=9,t=2,p=257", "unary:n1=3,t=1,p=65537"),
    # Both sides of 2^16, 2^20 and 2^24, and the largest prime, each with many errors.
    *(f"syndrome:n1=90,t=12,p={p}" for p in (65521, 65537, 1048573, 1048583, 16777213, 16777259)),
    *("syndrome:n1=300,t=40,p=2147483647", "grs:n=1500,t=700,p=2147483647"),
    # Both sides of 4096 terms in a sum, of 4096 checks, and of 2^23 entries in a table.
    *("syndrome:n1=4096,t=2", "syndrome:n1=4097,t=2"),
    *("grs:n=4096,t=1024", "grs:n=4097,t=1024", "grs:n=4100,t=2049"),
    # The field degrees not met so far, and masses past 2^15 and 2^16.
    *("systematic:n1=3000,t=5", "systematic:n1=5000,t=2", "mirror:n=9000,t=6"),
    *("lanes:h=1,n=40000,t=2,g=4", "systematic:n1=40000,t=1", "ordered:n=70001"),
    *("interleaved:h=1,k=70000,t=1", "mirror:n=140001,t=2", "syndrome:n1=140000,t=1"),
    *("syndrome:n1=9,n2=262145,t=2", "syndrome:n1=9,n2=524289,t=10"),
)

_FULL = 10  # times as many examples


def default_runs(level: str, examples: int, seed: int, builtin: bool) -> list[Run]:
    """A user's codec is asked one word at a time, so it gets no grid and no very long word."""
    effort = effort_at(level, examples, seed)
    if not builtin:
        return [Run(code, effort) for code in (*SMALL, *EVERYDAY, *LARGE[:12])]
    small = Effort(effort.examples, seed, 1 / 16 if level == "quick" else 2)
    brief = Effort(max(1, effort.examples // 50), seed, 0)
    sampled = Effort(effort.examples, seed, 0)
    return [
        *(Run(subject, sampled) for subject in (*EVERYDAY, *PARTS)),
        *(Run(code, small) for code in SMALL),
        *(Run(grid, brief) for grid in GRIDS),
        *(Run(code, sampled) for code in LARGE),
    ]


def effort_at(level: str, examples: int, seed: int) -> Effort:
    return Effort(examples, seed) if level == "quick" else Effort(_FULL * examples, seed, 2)
