import numpy as np

from seamless_textures.core.numerics.fourier import rfft2


def test_single_precision_is_transformed_in_double():
    values = np.random.default_rng(0).random((12, 10), np.float32)
    assert np.abs(np.fft.irfft2(rfft2(values, (16, 16)))[:12, :10] - values).max() < 1e-12
