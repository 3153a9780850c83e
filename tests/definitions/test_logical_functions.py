"""numpy's logical functions give truth values, also where the sample would not show otherwise."""

import numpy as np
import pytest

from affixcodes.spec import construction, lookup


@pytest.mark.parametrize(("function", "mask"), [(np.logical_and, True), (np.logical_or, False)])
def test_the_traced_form_gives_truth_values_as_the_plain_function_does(function, mask):
    @construction
    def rare(c, n):
        # The count is 2 on one string alone, which no sample holds.
        number = sum(bit << i for i, bit in enumerate(c))
        count = lookup([1, 2], number == 0x5A3C96E1F2)
        return function(np.array([mask] * n), c[:1] + (count,) * (n - 1))[1] == 1

    code = rare(n=40)
    assert not code.params.caveat
    assert (tuple(0x5A3C96E1F2 >> i & 1 for i in range(40)),) in code
