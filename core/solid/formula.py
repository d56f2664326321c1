"""What a solid is: point -> shift -> base pattern -> surface. Each stage becomes one node group."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..numerics.maths import Value
from ..options import Presets
from .maths import SolidMaths
from .options import SolidOptions

Values = dict[str, Value]
"""What a stage hands on, by the names of its sockets."""


class Slopes(NamedTuple):
    """What shows of a height, as two factors. Bump works the shape out three times, and the depth once."""

    shape: Value
    depth: Value
    up_to: float = math.inf
    """The relief in metres from which the rest of the height shows too."""


class SolidSurface(NamedTuple):
    color: Value
    """In linear light."""
    roughness: Value
    height: Value
    """From 0 to 1."""
    slopes: Slopes | None = None

    def maps(self) -> Values:
        return {"color": self.color, "roughness": self.roughness, "height": self.height}


@dataclass(frozen=True)
class Solid:
    """A solid's three stages. Each is given the maths, the options, and all that those before returned.

    The first finds "Point": metres times the scale. Options read directly are fixed when the material is
    built, and those read through `SolidMaths.input` stay live.
    """

    summary: str
    options: type[SolidOptions]
    presets: Presets
    """The first is the default, and should be empty."""
    shift: Callable[[SolidMaths, Any, Values], Values]
    """Returns "Shifted", which is P + k D(P) u, and whatever else later stages want of the lattice."""
    pattern: Callable[[SolidMaths, Any, Values], Values]
    """Returns "Pattern", G from 0 to 1, which an artist may replace, and whatever else the surface wants."""
    surface: Callable[[SolidMaths, Any, Values], SolidSurface]

    def chosen(self, preset: str | None = None, **given: object) -> SolidOptions:
        """Returns the given options, over the preset's, over the defaults."""
        return self.options.from_preset(self.presets, preset, given)
