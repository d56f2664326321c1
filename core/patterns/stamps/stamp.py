"""One stamp, as scattering hands it to drawing."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from .sites import Frame


@dataclass(frozen=True)
class Stamp:
    """One shape, which lies within an ellipse, in the pixels of a site or a tile."""

    centre: complex
    heading: complex
    """The unit vector along its length."""
    half_length: float
    half_width: float
    margin: float
    """How far its smooth edge and its shadow reach past the ellipse."""
    level: float
    """Its layer, plus a fraction that orders the layer. Shared and own stamps interleave by it."""
    motif: int
    seed: int
    color: tuple[float, ...] = (1, 1, 1)
    """Its colour, in linear light."""
    fold: int = 1
    """Above 1, it sits on a pivot and is drawn so that this many turns leave it as it is."""
    pinned: bool = False
    """Crowding does not move it."""

    @property
    def radius(self) -> float:
        return math.sqrt(self.half_length * self.half_width)

    @property
    def reach(self) -> tuple[float, float]:
        """Returns half the width and height of the box outside which it changes nothing."""
        along, across = self.half_length * self.heading, self.half_width * self.heading
        return (
            math.hypot(along.real, across.imag) + self.margin,
            math.hypot(along.imag, across.real) + self.margin,
        )

    def through(self, frame: Frame) -> Stamp:
        return replace(
            self, centre=frame.origin + frame.spin * self.centre, heading=frame.spin * self.heading
        )
