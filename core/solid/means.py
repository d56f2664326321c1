"""A solid's mean colour and roughness, and how they follow the options that an artist changes most."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..numerics.maths import Value
from ..pixels import Array
from .arrays import SolidArrays
from .formula import Solid
from .options import SolidOptions

Setting = tuple[str, int | None]
"""An option's name, and a place in it if it is a list."""

_POINTS = 4096
"""The number of points that are averaged. They are drawn from Blender's default cube."""
_STEP = 0.02
"""The step of the finite differences."""


class LinearMean(NamedTuple):
    """The mean is `constant` plus the sum of each setting times its weight, channel by channel."""

    constant: Array
    weights: dict[Setting, Array]


def linear_means(solid: Solid, options: SolidOptions) -> dict[str, LinearMean]:
    """Returns the means of `color` and `roughness`, to first order in the solid's colours and roughness."""
    maths = SolidArrays(options)
    points = np.random.default_rng(0).uniform(-1, 1, (_POINTS, 3)).astype(np.float32)
    values = {"Point": Value(maths, points, True) * options.scale}
    values |= solid.shift(maths, options, values)
    values |= solid.pattern(maths, options, values)

    def mean(name: str) -> Array:
        return np.atleast_2d(solid.surface(maths, options, values).maps()[name].held).mean(axis=0)

    def linearized(name: str, settings: list[Setting]) -> LinearMean:
        constant = start = mean(name)
        weights = {}
        for setting in settings:
            value = np.array(maths.setting(*setting))
            step = np.where(value > 0.5, -_STEP, _STEP)  # Away from where the formulas clamp.
            maths.changed = {setting: tuple(value + step) if value.ndim else float(value + step)}
            weights[setting] = (mean(name) - start) / step
            constant = constant - weights[setting] * value
            maths.changed = {}
        return LinearMean(constant, weights)

    names = options.names()
    colors: list[Setting] = [(name, None) for name in names if options.holds(name) == "color"]
    lists = (name for name in names if options.holds(name) == "colors")
    colors += [(name, place) for name in lists for place in range(len(options.live(name)))]
    roughness: list[Setting] = [(name, None) for name in names if name == "roughness"]
    return {"color": linearized("color", colors), "roughness": linearized("roughness", roughness)}
