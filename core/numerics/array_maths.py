"""A formula in numpy. Values are float32 arrays, (points, 1) or (points, 3)."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..pixels import Array
from .hashing import white_noise
from .maths import Maths
from .perlin import noise


def _divided(above: Array, below: Array) -> Array:
    return np.where(below == 0, np.float32(0), above / np.where(below == 0, np.float32(1), below))


def _smoothstep(low: Array, high: Array, value: Array, start: Array, end: Array) -> Array:
    share = np.clip(_divided(value - low, high - low), 0, 1)
    return start + (end - start) * (share * share * (3 - 2 * share))


def _turned(vector: Array, angles: Array, axes: tuple[int, int, int]) -> Array:
    parts, angles = list(vector.T), np.broadcast_to(angles, (len(angles), 3)).T
    for axis in axes:
        cos, sin = np.cos(angles[axis]), np.sin(angles[axis])
        one, other = parts[axis - 2], parts[axis - 1]
        parts[axis - 2], parts[axis - 1] = one * cos - other * sin, one * sin + other * cos
    return np.stack(parts, axis=1)


def _noise(point: Array, scale: Array, octaves: Array, roughness: Array, channels: int = 1) -> Array:
    return noise(point * scale, int(octaves.item()), roughness.item(), channels)


_OPERATIONS: dict[str, Callable[..., Array]] = {
    "ADD": np.add,
    "SUBTRACT": np.subtract,
    "MULTIPLY": np.multiply,
    "MULTIPLY_ADD": lambda value, factor, addend: value * factor + addend,
    "DIVIDE": _divided,
    "POWER": lambda base, power: np.maximum(base, 0) ** power,
    "GREATER_THAN": np.greater,
    "LESS_THAN": np.less,
    "ABSOLUTE": np.abs,
    "SINE": np.sin,
    "COSINE": np.cos,
    "EXPONENT": np.exp,
    "SQRT": lambda value: np.sqrt(np.maximum(value, 0)),
    "FLOOR": np.floor,
    "FRACTION": lambda value: value - np.floor(value),
    "SNAP": lambda value, step: np.floor(value / step) * step,
    "WRAP": lambda value, high, low: value - (high - low) * np.floor((value - low) / (high - low)),
    "PINGPONG": lambda value, height: np.abs((value - height) % (2 * height) - height),
    "CLAMP": lambda value: np.clip(value, 0, 1),
    "MIX": lambda start, end, share: start + (end - start) * share,
    "MINIMUM": np.minimum,
    "MAXIMUM": np.maximum,
    "SMOOTHSTEP": _smoothstep,
    "DOT_PRODUCT": lambda one, other: (one * other).sum(axis=1, keepdims=True),
    "LENGTH": lambda vector: np.linalg.norm(vector, axis=1, keepdims=True),
    "NORMALIZE": lambda vector: _divided(vector, np.linalg.norm(vector, axis=1, keepdims=True)),
    "COMBINE": lambda *parts: np.concatenate(np.broadcast_arrays(*parts), axis=1),
    "X": lambda vector: vector[:, 0:1],
    "Y": lambda vector: vector[:, 1:2],
    "Z": lambda vector: vector[:, 2:3],
    "MAPPING": lambda vector, scale, angles, offset: _turned(vector * scale, angles, (0, 1, 2)) + offset,
    "UNMAPPING": lambda vector, scale, angles, offset: _divided(
        _turned(vector - offset, -angles, (2, 1, 0)), scale
    ),
    "NOISE": _noise,
    "NOISES": partial(_noise, channels=3),
    "WHITE_NOISE": lambda key: white_noise(*key.T)[:, None],
}


class ArrayMaths(Maths):
    def compute(self, operation: str, *operands: Any) -> Array:
        arrays = (np.atleast_2d(np.asarray(each, np.float32)) for each in operands)
        return _OPERATIONS[operation](*arrays).astype(np.float32, copy=False)
