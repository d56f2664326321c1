"""Runs a formula in numpy. Its values hold arrays of the shape (points, 1) or (points, 3)."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..pixels import Array
from .hashing import white_noise
from .maths import Maths, Value
from .perlin import noise


def _divided(above: Array, below: Array) -> Array:
    if below.all():
        return above / below
    return np.where(below == 0, np.float32(0), above / np.where(below == 0, np.float32(1), below))


def _smoothstep(low: Array, high: Array, value: Array, start: Array, end: Array) -> Array:
    share = np.clip(_divided(value - low, high - low), 0, 1)
    return start + (end - start) * (share * share * (3 - 2 * share))


def _turned(vector: Array, angles: Array, axes: tuple[int, int, int]) -> Array:
    parts, angles = list(vector.T), np.broadcast_to(angles, (len(angles), 3)).T
    for axis in (each for each in axes if angles[each].any()):
        cos, sin = np.cos(angles[axis]), np.sin(angles[axis])
        one, other = parts[axis - 2], parts[axis - 1]
        parts[axis - 2], parts[axis - 1] = one * cos - other * sin, one * sin + other * cos
    return np.stack(np.broadcast_arrays(*parts), axis=1)


def _rotated(vector: Array, center: Array, angle: Array) -> Array:
    (x, y, z), cos, sin = np.split(vector - center, 3, axis=1), np.cos(angle), np.sin(angle)
    return _combined(x * cos - y * sin, x * sin + y * cos, z) + center


def _dot(one: Array, other: Array) -> Array:
    products = one * other
    return products[:, 0:1] + products[:, 1:2] + products[:, 2:3]


def _combined(*parts: Array) -> Array:
    return np.concatenate(np.broadcast_arrays(*parts), axis=1)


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
    "COMPARE": lambda one, other, distance: np.abs(one - other) <= distance,
    "FLOORED_MODULO": lambda value, period: value - np.floor(value / period) * period,
    "SIGN": np.sign,
    "ARCTAN2": np.arctan2,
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
    "STEPPED": lambda value, start, end, steps: start + (end - start) * np.floor(value * (steps + 1)) / steps,
    "DOT_PRODUCT": _dot,
    "LENGTH": lambda vector: np.linalg.norm(vector, axis=1, keepdims=True),
    "NORMALIZE": lambda vector: _divided(vector, np.linalg.norm(vector, axis=1, keepdims=True)),
    "COMBINE": _combined,
    "X": lambda vector: vector[:, 0:1],
    "Y": lambda vector: vector[:, 1:2],
    "Z": lambda vector: vector[:, 2:3],
    "MAPPING": lambda vector, scale, angles, offset: _turned(vector * scale, angles, (0, 1, 2)) + offset,
    "UNMAPPING": lambda vector, scale, angles, offset: _divided(
        _turned(vector - offset, -angles, (2, 1, 0)), scale
    ),
    "ROTATE": _rotated,
    "ROTATE_BACK": lambda vector, center, angle: _rotated(vector, center, -angle),
    "NOISE": _noise,
    "NOISES": partial(_noise, channels=3),
    "WHITE_NOISE": lambda key: white_noise(*key.T)[:, None],
}


class ArrayMaths(Maths[Value]):
    """Computes in float32 as a shader does, so that hashes and their rounding come out the same."""

    dtype: type[np.floating] = np.float32

    def compute(self, operation: str, *operands: Any) -> Array:
        arrays = (np.atleast_2d(np.asarray(each, self.dtype)) for each in operands)
        return _OPERATIONS[operation](*arrays).astype(self.dtype, copy=False)

    def look_up(self, table: Array, place: Value) -> tuple[Value, Value]:
        column, row = (place.held[:, :2] * table.shape[1::-1]).astype(np.intp).T
        entries = table[row, column]
        return Value(self, entries[:, :3], True), Value(self, entries[:, 3:], False)

    def numbers(self, array: ArrayLike) -> Value:
        """Returns a value with one point for each entry of an array of any shape."""
        return Value(self, np.asarray(array, self.dtype).reshape(-1, 1), False)

    def vectors(self, array: Array) -> Value:
        """Returns a value for an array (..., 3), or for one (..., 2) with a z of 0."""
        return self.vector(*map(self.numbers, np.moveaxis(array, -1, 0)))


class DoubleMaths(ArrayMaths):
    """Computes in float64, for the geometry along which export cuts a mesh."""

    dtype = np.float64
