"""A solid's formula in numpy. Values are float32 arrays, (points, 1) or (points, 3)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..hashing import white_noise
from ..pixels import Array
from .formula import Solid, Surface
from .maths import Maths, Value
from .options import SolidOptions
from .shift import checked_points, unit

_CHUNK = 1 << 15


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
    "NORMALIZE": unit,
    "COMBINE": lambda *parts: np.concatenate(np.broadcast_arrays(*parts), axis=1),
    "X": lambda vector: vector[:, 0:1],
    "Y": lambda vector: vector[:, 1:2],
    "Z": lambda vector: vector[:, 2:3],
    "WHITE_NOISE": lambda key: white_noise(*key.T)[:, None],
}


class ArrayMaths(Maths):
    def __init__(self, options: SolidOptions) -> None:
        super().__init__(options)
        samplers = [lattice.sampler("full") for lattice in options.lattices()]
        self._operations = _OPERATIONS | {
            "FIELDS": lambda points: np.stack([sample(points) for sample in samplers], axis=1)
        }

    def compute(self, operation: str, *operands: Any) -> Array:
        arrays = (np.atleast_2d(np.asarray(each, np.float32)) for each in operands)
        return self._operations[operation](*arrays).astype(np.float32, copy=False)

    def setting(self, name: str) -> Any:
        return self.options.live(name)


def sampler(solid: Solid, options: SolidOptions) -> Callable[[ArrayLike], dict[str, Array]]:
    """Takes points (..., 3) in metres. Gives linear `color` (..., 3), `roughness` and `height` (..., 1)."""
    maths = ArrayMaths(options)

    def sample(points: ArrayLike) -> dict[str, Array]:
        given = checked_points(points)
        flat = given.reshape(-1, 3).astype(np.float32)
        maps = {
            name: np.empty((len(flat), 3 if name == "color" else 1), np.float32) for name in Surface._fields
        }
        for start in range(0, len(flat), _CHUNK):
            values = {"Point": Value(maths, flat[start : start + _CHUNK], True) * options.scale}
            values |= solid.shift(maths, options, values)
            values |= solid.pattern(maths, options, values)
            for name, value in solid.surface(maths, options, values)._asdict().items():
                maps[name][start : start + _CHUNK] = value.held
        return {name: each.reshape(*given.shape[:-1], each.shape[1]) for name, each in maps.items()}

    return sample
