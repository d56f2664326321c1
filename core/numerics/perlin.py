"""The numbers of Blender's Noise Texture, which is Perlin's improved noise (2002), summed over octaves."""

from __future__ import annotations

import numpy as np

from ..pixels import Array
from .hashing import lookup3

_GAIN = np.float32(0.982)
_REPEAT = np.float32(100_000)
_OFFSETS = np.array(
    [(0, 0, 0), (165.44528, 162.76822, 193.40842), (155.58092, 177.15463, 138.14003)], np.float32
)
"""Where the node reads the three channels of its Color."""

_GRADIENTS = np.array(
    [
        *((a, b, 0) for b in (1, -1) for a in (1, -1)),
        *((a, 0, b) for b in (1, -1) for a in (1, -1)),
        *((0, a, b) for b in (1, -1) for a in (1, -1)),
        *((1, 1, 0), (0, -1, 1), (-1, 1, 0), (0, -1, -1)),
    ],
    np.float32,
).T.copy()


def noise(points: Array, octaves: int, roughness: float, channels: int = 1) -> Array:
    """Evaluates a 3D Noise Texture, not normalised, at points (n, 3): Fac (n, 1), or Color (n, 3).

    `octaves` is the node's Detail plus 1. One octave has a mean of 0 and a spread of 0.27.
    """
    return np.stack(
        [
            sum(_octave((points + offset).T * 2**level) * roughness**level for level in range(octaves))
            for offset in _OFFSETS[:channels]
        ],
        axis=1,
    )


def _octave(at: Array) -> Array:
    at = np.fmod(at, _REPEAT) + np.float32(0.5) * (np.abs(at) >= 10 * _REPEAT)
    whole = np.floor(at)
    part = at - whole
    step = np.arange(2, dtype=np.int32)[:, None]
    shapes = [(2, 1, 1, -1), (1, 2, 1, -1), (1, 1, 2, -1)]
    corners = [
        (each.astype(np.int32) + step).reshape(shape) for each, shape in zip(whole, shapes, strict=True)
    ]
    picks = lookup3(*(each.view(np.uint32) for each in corners)) & np.uint32(15)
    values: Array = np.zeros(picks.shape, np.float32)
    for gradient, each, shape in zip(_GRADIENTS, part, shapes, strict=True):
        values += np.take(gradient, picks) * (each - step.astype(np.float32)).reshape(shape)
    for fade in part * part * part * (part * (part * 6 - 15) + 10):
        values = values[0] + (values[1] - values[0]) * fade
    return values * _GAIN
