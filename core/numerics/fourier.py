"""The forward transform, as precise on numpy 2 as on numpy 1, and correlation by it."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..pixels import Array, fast_length


def rfft2(values: ArrayLike, shape: tuple[int, ...] | None = None) -> Array:
    """Transforms in double precision. numpy 2 would keep float32, and a seed would give other pixels."""
    return np.fft.rfft2(np.asarray(values, np.float64), shape)


def self_correlation(picture: Array, seen: Array, overlap: float) -> Array:
    """The correlation of what is `seen` of a picture with itself, at each shift (y, x). These wrap round.

    The picture may have channels. The result is 0 where less than the share `overlap` is compared.
    """
    shape = tuple(fast_length(2 * side) for side in seen.shape)
    planes = np.moveaxis(picture.reshape(*seen.shape, -1), 2, 0)
    centred = (planes - planes[:, seen].mean(axis=1)[:, None, None]) * seen
    values, squares, counts = (rfft2(each, shape) for each in (centred, (centred**2).sum(axis=0), seen))
    products = np.fft.irfft2((values * values.conj()).sum(axis=0), shape)
    power = np.fft.irfft2((squares * counts.conj()).real, shape)
    enough = np.fft.irfft2(counts * counts.conj(), shape) > overlap * seen.sum()
    return enough * products / np.maximum(power, 1e-9)
