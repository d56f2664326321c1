"""One level of midpoint displacement in 3D (Okada, equations 1 to 4), with steps seeded by position."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from functools import cache
from statistics import NormalDist

import numpy as np

from ..pixels import Array

Steps = Callable[[Array, Array, Array], Array]
"""The Gaussian step of the lattice points (x, y, z), which broadcast against each other."""

CENTRES = [axes for count in (1, 2, 3) for axes in itertools.combinations(range(3), count)]
"""The axes along which a new point lies halfway: edge centres, then face centres, then the cube's."""

_QUANTILE_BITS = 14
_SLAB = 1 << 16
"""Points worked on at once, so that the intermediate arrays stay in the cache."""


def gaussian(x: Array, y: Array, z: Array, seed: int) -> Array:
    """Returns a number from N(0, 1) that depends on nothing but a position and the seed."""
    keys = [
        _mixed(_mixed(at.astype(np.uint32)) + np.uint32((3 * seed + axis) * 0x9E3779B9 % 2**32))
        for axis, at in enumerate((x, y, z))
    ]
    return np.take(_quantiles(), _mixed(keys[0] + keys[1] + keys[2]) >> np.uint32(32 - _QUANTILE_BITS))


def displaced(pairs: Sequence[tuple[Array, Array]], steps: Array, size: float) -> Array:
    """Adds a point's step to the mean of its 2, 4 or 6 neighbours, in one order for all three types."""
    total: Array = pairs[0][0] + pairs[0][1]
    for before, after in pairs[1:]:
        total += before + after
    total *= np.float32(1 / (2 * len(pairs)))
    total += steps * np.float32(size)
    return total


def subdivided(values: Array, positions: Sequence[Array], steps: Steps, size: float) -> Array:
    """Returns values (a, b, c, ...) at twice the resolution. `positions[axis]` are (new side, ...)."""
    fine = np.empty((*(2 * side - 1 for side in values.shape[:3]), *values.shape[3:]), np.float32)
    fine[::2, ::2, ::2] = values
    slab = max(1, _SLAB // values[0].size) if values.ndim == 3 else len(values)
    for axes in CENTRES:
        here = [slice(1, None, 2) if axis in axes else slice(None, None, 2) for axis in range(3)]
        pairs = [
            [
                fine[(*here[:axis], part, *here[axis + 1 :])]
                for part in (slice(None, -1, 2), slice(2, None, 2))
            ]
            for axis in axes
        ]
        x, y, z = (positions[axis][here[axis]] for axis in range(3))
        for start in range(0, len(x), slab):
            rows = slice(start, start + slab)
            step = steps(x[rows, None, None], y[None, :, None], z[None, None, :])
            fine[tuple(here)][rows] = displaced([(a[rows], b[rows]) for a, b in pairs], step, size)
    return fine


def trilinear(corners: Array, fractions: Array) -> Array:
    """Interpolates cells' corners (2, 2, 2, points) at `fractions` (3, points): Okada's equation 6."""
    for fraction in fractions:
        corners = corners[0] + (corners[1] - corners[0]) * fraction
    return corners


def _mixed(words: Array) -> Array:
    """Applies MurmurHash3's finaliser, in place."""
    for bits, factor in ((16, 0x85EBCA6B), (13, 0xC2B2AE35)):
        words ^= words >> np.uint32(bits)
        words *= np.uint32(factor)
    words ^= words >> np.uint32(16)
    return words


@cache
def _quantiles() -> Array:
    count, quantile = 1 << _QUANTILE_BITS, NormalDist().inv_cdf
    return np.array([quantile((rank + 0.5) / count) for rank in range(count)], np.float32)
