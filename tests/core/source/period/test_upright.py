"""A pattern keeps its angle."""

import numpy as np
import pytest

from seamless_textures.core.source.period.upright import upright


@pytest.mark.parametrize("length", [2, 3, 4, 6])
def test_a_level_herringbone_is_not_turned(length):
    basis = np.array([[32.0, 32 * length], [32, -32 * length]])
    grid, shifts = upright(basis, 2, 1.0)
    assert shifts == pytest.approx(basis)
    assert grid.whole == pytest.approx((64 * length, 64 * length))
