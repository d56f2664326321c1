"""The forward transform, as precise on numpy 2 as on numpy 1."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..pixels import Array


def rfft2(values: ArrayLike, shape: tuple[int, ...] | None = None) -> Array:
    """Transforms in double precision. numpy 2 would keep float32, and a seed would give other pixels."""
    return np.fft.rfft2(np.asarray(values, np.float64), shape)
