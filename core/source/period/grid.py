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

    def phase_bins(self, y: Array, x: Array, steps: int) -> Array:
        """A number for each place (y, x), the same where they lie alike in their periods, to 1 / `steps`."""
        row, column = (
            np.floor(past / period * steps).astype(np.intp) % steps if period else 0
            for past, period in zip(self.misfit(y, x), (self.down, self.across), strict=True)
        )
        return np.broadcast_to(row * steps + column, np.broadcast(y, x).shape)

    def scaled(self, x: float, y: float) -> Grid:
        """The same lattice in a picture that is so many times as wide and as high."""
        origin = self.origin[0] * y, self.origin[1] * x
        return Grid(self.across and self.across * x, self.down and self.down * y, self.stagger, origin)
