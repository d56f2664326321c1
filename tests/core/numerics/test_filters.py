import numpy as np
import pytest

from seamless_textures.core.numerics.filters import DIRECTIONS, along, padded


@pytest.mark.parametrize("wraps", [False, True])
@pytest.mark.parametrize("shape", [(9, 13), (1, 5), (6, 4, 3)])
def test_a_line_is_joined_as_pixel_by_pixel_whatever_its_reach(shape, wraps):
    plane = np.random.default_rng(0).integers(99, size=shape)
    before = plane.copy()
    for reach in (0, 1, 2, 3, 5, 9, 14):
        rim = [(reach, reach)] * 2 + [(0, 0)] * (len(shape) - 2)
        rimmed = np.pad(plane, rim, "wrap" if wraps else "symmetric")
        assert np.array_equal(padded(plane, reach, reach, wraps), rimmed)
        for down, right in DIRECTIONS:
            starts = [(reach + k * down, reach + k * right) for k in range(-reach, reach + 1)]
            line = [rimmed[y : y + shape[0], x : x + shape[1]] for y, x in starts]
            for join in (np.add, np.minimum):
                assert np.array_equal(along(plane, (down, right), reach, wraps, join), join.reduce(line))
    assert np.array_equal(plane, before)
