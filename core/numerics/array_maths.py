"""A formula in numpy. Values are float32 arrays, (points, 1) or (points, 3)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..pixels import Array
from .hashing import white_noise
from .maths import Maths


def _divided(above: Array, below: Array) -> Array:
    return np.where(below == 0, np.float32(0), above / np.where(below == 0, np.float32(1), below))


def _smoothstep(low: Array, high: Array, value: Array) -> Array:
    share = np.clip(_divided(value - low, high - low), 0, 1)
    return share * share * (3 - 2 * share)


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
    "WHITE_NOISE": lambda key: white_noise(*key.T)[:, None],
}


class ArrayMaths(Maths):
    def compute(self, operation: str, *operands: Any) -> Array:
        arrays = (np.atleast_2d(np.asarray(each, np.float32)) for each in operands)
        return _OPERATIONS[operation](*arrays).astype(np.float32, copy=False)
