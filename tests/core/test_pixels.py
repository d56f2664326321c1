import numpy as np
import pytest

from seamless_textures.core.pixels import product, shrink


@pytest.mark.parametrize("factor", [1, 2, 16, 17])
@pytest.mark.parametrize("value", [np.uint8(255), np.int8(-128), np.int8(127), np.uint16(65535), np.True_])
def test_shrinking_the_largest_values_does_not_overflow(value, factor):
    small = shrink(np.full((40, 35, 2), value), factor)
    assert (small.shape, small.dtype) == ((40 // factor, 35 // factor, 2), np.float32)
    assert small == pytest.approx(float(value), rel=1e-5)


@pytest.mark.parametrize("shape", [(5, 3, 2), (114, 114, 114), (30_001, 3, 6), (40, 300, 300)])
def test_a_product_in_batches_is_the_product(shape):
    rng, (rows, inner, columns) = np.random.default_rng(0), shape
    left, right = rng.random((inner, rows), np.float32).T, rng.random((columns, inner)).T
    np.testing.assert_allclose(product(left, right), left @ right, rtol=1e-12)
