"""The shifts that map a regular surface onto itself."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...pixels import Array


@dataclass(frozen=True)
class Grid:
    """The shifts are (x, y) = ((i + j x stagger) x across, j x down), in pixels, with y downwards."""

    across: float | None
    """None where any shift along x will do, as on courses of bricks of uneven length."""
    down: float | None
    stagger: Fraction = Fraction(0)
    origin: tuple[float, float] = (0.0, 0.0)
    """(y, x) of a centre of half-turn symmetry, from the image's top left corner."""

    @property
    def whole(self) -> tuple[float | None, float | None]:
        """(width, height) of the smallest rectangle that repeats."""
        rows = self.stagger.denominator if self.across else 1
        return self.across, self.down and self.down * rows

    def misfit(self, y: Array, x: Array) -> tuple[Array, Array]:
        """How far the shifts (y, x) are past the nearest ones that map the surface onto itself."""
        rows = np.rint(y / self.down) if self.down else np.zeros_like(y)
        past_y = y - rows * self.down if self.down else rows
        if not self.across:
            return past_y, np.zeros_like(x)
        columns = x / self.across - rows * float(self.stagger)
        return past_y, (columns - np.rint(columns)) * self.across
