"""A solid's formula in numpy. Values are float32 arrays, (points, 1) or (points, 3)."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.array_maths import ArrayMaths
from ..numerics.maths import Value
from ..pixels import Array
from .formula import Solid
from .maths import SolidMaths
from .options import SolidOptions
from .shift import checked_points
from .volume import Volume

_CHUNK = 1 << 14
_CHANNELS = {"color": 3, "roughness": 1, "height": 1}


class SolidArrays(SolidMaths, ArrayMaths):
    changed: Mapping[tuple[str, int | None], float | tuple[float, ...]] = {}
    """Values that stand in for the options', by the arguments of `setting`."""

    def setting(self, name: str, place: int | None = None) -> Any:
        value = self.options.live(name)
        return self.changed.get((name, place), value if place is None else value[place])

    def read_cell(self, volume: Volume, point: Array) -> tuple[Array, Array]:
        found = volume.of_cell(point)
        return found[:, :3], found[:, 3:]

    def read_between(self, volume: Volume, point: Array) -> Array:
        return volume.between(point)


def sampler(solid: Solid, options: SolidOptions) -> Callable[[ArrayLike], dict[str, Array]]:
    """Takes points (..., 3) in metres. Gives linear `color` (..., 3), `roughness` and `height` (..., 1)."""
    maths = SolidArrays(options)

    def sample(points: ArrayLike) -> dict[str, Array]:
        given = checked_points(points)
        flat = given.reshape(-1, 3).astype(np.float32)
        maps = {name: np.empty((len(flat), channels), np.float32) for name, channels in _CHANNELS.items()}
        for start in range(0, len(flat), _CHUNK):
            values = {"Point": Value(maths, flat[start : start + _CHUNK], True) * options.scale}
            values |= solid.shift(maths, options, values)
            values |= solid.pattern(maths, options, values)
            for name, value in solid.surface(maths, options, values).maps().items():
                maps[name][start : start + _CHUNK] = value.held
        return {name: each.reshape(*given.shape[:-1], each.shape[1]) for name, each in maps.items()}

    return sample
