"""The nearest decoder in the `edit` model, when long fragments are lost more often than short ones.

Each cell counts seeded words, so it is the same on any machine. Run it with
`python benchmarks/growing_loss.py`; docs/nearest.md holds the table that it prints.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from affixcodes import impl
from affixcodes.spec import Reason

WORDS = 200
CODES = ("mirror:n=255,t=4", "mirror:n=254,t=4", "systematic:n1=127,t=4")
# The probability of losing a composition, from its size j as the share x = j/n of the length.
LOSSES: dict[str, Callable[[Any], Any]] = {
    "0.25 at every size": lambda x: np.full_like(x, 0.25),
    "0.5 · j/n": lambda x: 0.5 * x,
    "0.4 at every size": lambda x: np.full_like(x, 0.4),
    "0.8 · j/n": lambda x: 0.8 * x,
    "j/n": lambda x: x,
    "0 up to n/2, then 1": lambda x: np.where(x > 0.5, 1, 0),
    "0.05 up to n/2, then 1": lambda x: np.where(x > 0.5, 1, 0.05),
    "0.05 up to 0.55 n, then 1": lambda x: np.where(x > 0.55, 1, 0.05),
}


def outcomes(name: str, loss: Callable[[Any], Any]) -> str:
    code, random = impl.get_code(name), np.random.default_rng(0)
    messages = random.integers(2, size=(WORDS, code.k), dtype=np.uint8)
    readouts = impl.compose(code.encode_batch(messages))
    rates = loss(np.arange(1, code.n + 1) / code.n)
    readouts[random.random(readouts.shape) < rates[:, None]] = impl.ABSENT
    batch = code.decode_nearest_batch(readouts, threads=1)
    right = int((batch.ok & (batch.messages == messages).all(axis=1)).sum())
    others = {
        "tied": int(batch.failed_for(Reason.AMBIGUOUS).sum()),
        "given up": int(batch.failed_for(Reason.GAVE_UP).sum()),
    }
    others["wrong"] = WORDS - right - sum(others.values())
    return ", ".join(
        [f"{right} right", *(f"{count} {what}" for what, count in others.items() if count)]
    )


if __name__ == "__main__":
    print("| Loss at size j |", " | ".join(f"`{name}`" for name in CODES), "|")
    print("|---" * (len(CODES) + 1) + "|")
    for profile, loss in LOSSES.items():
        print(f"| {profile} |", " | ".join(outcomes(name, loss) for name in CODES), "|", flush=True)
