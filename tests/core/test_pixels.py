import numpy as np
import pytest

from seamless_textures.core.pixels import shrink


@pytest.mark.parametrize("factor", [1, 2, 16, 17])
@pytest.mark.parametrize("value", [np.uint8(255), np.int8(-128), np.int8(127), np.uint16(65535), np.True_])
def test_shrinking_the_largest_values_does_not_overflow(value, factor):
    small = shrink(np.full((40, 35, 2), value), factor)
    assert (small.shape, small.dtype) == ((40 // factor, 35 // factor, 2), np.float32)
    assert small == pytest.approx(float(value), rel=1e-5)
