"""The paper's statements, and ours, as data.

An id with no suffix is the statement as printed. `-proof` is the decoder in its proof,
`-reduction` the proof's count of errors, and `-repaired` our correction of what precedes it.
"""

import re

from ..errors import InputError, unknown_name
from . import (
    bounds,
    components,
    multiple,
    multiple_errors,
    ours,
    prefix_sums,
    preliminaries,
    syndrome,
    systematic,
    weighed,
)
from .claim import Claim

CLAIMS = {
    claim.id: claim
    for part in (
        preliminaries,
        components,
        prefix_sums,
        syndrome,
        systematic,
        multiple,
        multiple_errors,
        ours,
        weighed,
        bounds,
    )
    for claim in part.CLAIMS
}
SHORT_NAMES = {"footnote": "construction-iii-3-footnote"}


def get_claim(name: str) -> Claim:
    """A claim by its id, or as printed: `Remark III.1`."""
    key = re.sub(r"[\s._]+", "-", name.strip().lower())
    key = SHORT_NAMES.get(key, key)
    if key not in CLAIMS:
        raise InputError(unknown_name("claim", key, CLAIMS))
    return CLAIMS[key]
