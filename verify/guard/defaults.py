"""What `guard` runs when it is given no code. tests/verify/test_guard_reach.py holds its reach.

Broad and cheap runs come first, since the guard stops at its first finding.
"""

from collections.abc import Sequence

from ...spec.errors import InputError, unknown_name
from ...spec.names import parse_name
from ..explore.grids import expand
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
    "grs:n=100,t=1",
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
    "weighed:h=2,n=19..24+150..153,t=0+1",
    "weighed:h=3,n=36..39",
    # Messages that just fill a machine word, or just do not. A shortcut may begin or end there.
    *("ordered:n=67+68+131", "mirror:n=37+38+68..70+133,t=1", "syndrome:n1=34+35+67+68,t=1"),
    *("unary:n1=14,t=1,p=41+43", "unary:n1=18,t=1,p=257", "lanes:h=1,n=42+78+80+148..152..2,g=3"),
    *("interleaved:h=1+2,k=32+63..65", "weighed:h=2,n=35+37+69", "unary:n1=10,t=1,p=17"),
    *("systematic:n1=34+35,t=1", "grs:n=53+83+85,t=1", "grs:n=85,t=1,p=97"),
)

LONG = (
    *("mirror:n=2048,t=16", "mirror:n=1023,t=11", "mirror:n=4001,t=150"),
    *("syndrome:n1=512,n2=511,t=11", "systematic:n1=1500,t=8", "ordered:n=3001"),
    *("systematic:n1=400,t=12,component=concatenated", "interleaved:h=3,k=255,t=3"),
    *("lanes:h=4,n=1025", "lanes:h=2,n=1024,t=4", "unary:n1=30,t=4", "grs:n=22,t=2"),
    "weighed:h=2,n=1024,t=4",
)

# The largest values of each key, and the limits inside the built-in codecs.
LIMITS = (
    *("weighed:h=8,n=256", "grs:n=46,t=2", "grs:n=60,t=2"),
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

_POINTS, _MULTIPLIERS = "2/1/3/4/5/6/7/8/9/10/12/11", "1/1/1/1/1/2/1/1/1/1/1/3"

# Each later code differs from the first in one key. They are asked in turn, in one process, so
# that a table which is cached under too few of the keys is used for the wrong code.
SIBLINGS = {
    "ordered": ("n=40", "n=41", "n=39"),
    "grs": ("n=12,t=1,p=13", "n=13", "t=2", "p=17", f"alpha={_POINTS}", f"omega={_MULTIPLIERS}"),
    "unary": (
        "n1=12,t=2,p=13",
        "n1=11",
        "t=3",
        "p=17",
        f"alpha={_POINTS}",
        f"omega={_MULTIPLIERS}",
    ),
    "syndrome": ("n1=12,n2=50,t=2,p=13", "n1=11", "n2=51", "t=1", "p=17", f"alpha={_POINTS}"),
    "systematic": ("n1=30,t=1", "n1=31", "t=2", "component=concatenated"),
    "interleaved": ("h=2,k=63,t=1", "h=3", "k=62", "t=0", "t=2", "component=concatenated"),
    "mirror": ("n=100,t=3", "n=101", "n=102", "t=2", "t=4"),
    "lanes": ("h=2,n=120,t=1,g=3", "h=1", "n=121", "n=122", "t=0", "t=2", "g=2"),
    "weighed": ("h=2,n=80,t=0", "h=3", "n=81", "t=1"),
}

# A user's codec is asked one word at a time, so it gets these in place of GRIDS and LIMITS.
EDGES = (
    *(f"mirror:n={n},t={t}" for n, t in ((30, 1), (31, 2), (32, 3), (127, 0), (511, 5), (512, 6))),
    *("systematic:n1=239,t=1", "systematic:n1=240,t=1", "ordered:n=60", "ordered:n=61"),
    *("syndrome:n1=90,t=12,p=65537", "syndrome:n1=90,t=12,p=2147483647", "unary:n1=9,t=2,p=257"),
    *("grs:n=28,t=2", "grs:n=300,t=4", "lanes:h=1,n=2000,t=1,g=256", "lanes:h=64,n=600,t=1"),
    *("interleaved:h=64,k=5", "weighed:h=8,n=256"),
    # Messages, or the data of one lane, of 64 bits.
    *("ordered:n=67", "mirror:n=69,t=1", "syndrome:n1=67,t=1", "systematic:n1=67,t=1"),
    *("unary:n1=14,t=1,p=41", "lanes:h=1,n=150,g=3", "interleaved:h=1,k=64"),
)

# Masses past 2^15 and 2^16. Only programs get them, and one that is slow on them is excused.
VERY_LONG = (
    *("mirror:n=70001,t=2", "ordered:n=70000", "systematic:n1=70000,t=1", "syndrome:n1=70000,t=1"),
    *("lanes:h=1,n=70000,t=1,g=4", "interleaved:h=1,k=35000,t=1", "unary:n1=3,t=1,p=65537"),
    "weighed:h=2,n=70001,t=1",
)

_FULL = 10  # times as many examples
_SIBLINGS_OF = "siblings-"


def groups(builtin: bool, program: bool = False) -> dict[str, tuple[str, ...]]:
    """The subjects of the default run, in its order, under the names that `--only` takes."""
    siblings = tuple(_SIBLINGS_OF + family for family in SIBLINGS)
    if builtin:
        first = {"everyday": EVERYDAY, "library": tuple(PARTS), "small": SMALL}
        return first | {"siblings": siblings, "grids": GRIDS, "long": LONG, "limits": LIMITS}
    # A program is started anew for each code, so no code can meet another's tables.
    last = {"very-long": VERY_LONG} if program else {"siblings": siblings}
    return {"small": SMALL, "everyday": EVERYDAY, "long": LONG, "edges": EDGES} | last


def default_runs(
    level: str, examples: int, seed: int, builtin: bool, program: bool = False
) -> list[Run]:
    usual = effort_at(level, examples, seed)
    sampled, brief = Effort(usual.examples, seed, 0), Effort(max(1, usual.examples // 50), seed, 0)
    if builtin:
        small = Effort(usual.examples, seed, 1 / 16 if level == "quick" else 2)
        usual, efforts = sampled, {"small": small, "siblings": brief, "grids": brief}
    else:
        few = Effort(max(1, usual.examples // 10), seed, 0)
        efforts = {"edges": few, "siblings": few, "very-long": brief}
    return [
        Run(subject, efforts.get(group, usual))
        for group, subjects in groups(builtin, program).items()
        for subject in subjects
    ]


def codes_of(subject: str) -> list[str]:
    """The codes of a run, in the order in which they are asked."""
    if subject in GRIDS:
        return expand(subject)[0]
    if (family := subject.removeprefix(_SIBLINGS_OF)) == subject or family not in SIBLINGS:
        return [] if subject in PARTS else [subject]
    first, *others = (dict(key.split("=") for key in text.split(",")) for text in SIBLINGS[family])
    turns = [first, *(keys for other in others for keys in (first | other, first))]
    texts = (",".join(map("=".join, keys.items())) for keys in turns)
    return [parse_name(f"{family}:{text}").name for text in texts]


def family_of(subject: str) -> str:
    return subject.removeprefix(_SIBLINGS_OF).partition(":")[0]


def keys_changed(subject: str) -> set[tuple[str, str]]:
    """The family and the key of each step from one sibling to the next."""
    family = subject.removeprefix(_SIBLINGS_OF)
    return {(family, text.partition("=")[0]) for text in SIBLINGS.get(family, ())[1:]}


def chosen(
    runs: list[Run], names: Sequence[str], by_group: dict[str, tuple[str, ...]]
) -> list[Run]:
    """The runs that `--only` asks for: by their own name, their group's, or their family's."""
    known = {run.subject: {run.subject} for run in runs}
    for subject in [*known]:
        if subject not in PARTS:
            known.setdefault(family_of(subject), set()).add(subject)
        elif subject.startswith("nearest-"):
            known.setdefault("nearest", set()).add(subject)
    known |= {group: {*subjects} for group, subjects in by_group.items()}
    for name in (name for name in names if name not in known):
        if ":" in name:
            raise InputError(f"the default run has no {name[:80]!r}; name a code without --only")
        if name in PARTS:
            raise InputError(f"the part {name} checks the built-in library, and not your codec")
        raise InputError(unknown_name("part", name, [key for key in known if ":" not in key]))
    return [run for run in runs if any(run.subject in known[name] for name in names)]


def effort_at(level: str, examples: int, seed: int) -> Effort:
    return Effort(examples, seed) if level == "quick" else Effort(_FULL * examples, seed, 2)
