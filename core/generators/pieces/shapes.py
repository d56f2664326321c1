"""Each piece in coordinates of its own, in which any two can be compared, and one bent onto the other.

In them a rectangle runs from -1 to 1 both ways, with x along its length. Only the middle is stretched to
make it so, as in nine-slice scaling, which keeps the width of joints. An outline is a radius for each
bearing. Positions are in pixels from the top left corner of the picture, with y down.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...pixels import Array
from ...source.pieces.found import Segmentation
from ...source.pieces.regions import nearest
from . import tuned
from .outline import Outline

FLIPS = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)])


@dataclass(frozen=True)
class SharedFrame:
    """What the coordinates of all pieces of one surface have in common."""

    angle: float
    """Of the lying pieces, clockwise as seen, in radians."""
    in_line: bool
    rim: float
    """Pixels from the outline that are never stretched."""
    middle: tuple[float, float]
    """Where that rim begins, in a piece's coordinates."""
    bearings: int

    @classmethod
    def of(cls, found: Segmentation, size: tuple[int, int]) -> SharedFrame:
        scale = size[0] / found.labels.shape[1]
        in_line = abs(found.squareness) > tuned.IN_LINE + tuned.IN_LINE_NOISE / np.sqrt(
            max(16, len(found.whole))
        )
        angle = float(np.angle(found.squareness)) / 4 if in_line else 0.0
        length, width = (float(np.median(side[found.whole])) * scale for side in found.shapes.sides)
        rim = min(
            tuned.MOST_RIM * width, max(tuned.LEAST_RIM * width, tuned.RIM_JOINTS * found.joint_width * scale)
        )
        middle = 1 - 2 * rim / length, 1 - 2 * rim / width
        area = np.median(found.shapes.area[found.whole])
        bearings = 32 if area < tuned.SMALL_AREA else 64 if in_line or area < tuned.LARGE_AREA else 128
        return cls(angle * (abs(angle) > tuned.LEVEL_NOISE), in_line, rim, middle, bearings)


@dataclass(frozen=True, eq=False)
class Shapes:
    """The pieces' coordinates, in float32, with the pieces along the last axis except in `radii`."""

    frame: SharedFrame
    period: tuple[int, int] | None
    centre: Array
    axis: Array
    """The cosine and the sine of a piece's angle."""
    half: Array
    standing: Array
    radii: Array
    """(pieces, bearings): 1 all round for a rectangle."""

    @classmethod
    def of(cls, outline: Outline, scale: Array, period: tuple[int, int] | None, frame: SharedFrame) -> Shapes:
        """Measures an outline. `scale` takes its pixels (x, y) to a picture's, which wraps at `period`."""
        moments = outline.moments
        xx, xy, yy = (moments.spread * scale[[0, 0, 1]] * scale[[0, 1, 1]]).T
        long, wide = moments.sides
        slant = (np.arctan2(2 * xy, xx - yy) / 2 - frame.angle + np.pi / 4) % np.pi - np.pi / 4
        standing = (slant > np.pi / 4) & (long > tuned.OBLONG * wide)
        own = long > (tuned.OWN_ANGLE if frame.in_line else tuned.OBLONG) * wide
        angle = frame.angle + np.where(own, slant, standing * np.pi / 2)
        # A slant that moves the ends by less than a pixel is noise, and would only cost sharpness.
        level = np.rint(angle / (np.pi / 2)) * np.pi / 2
        angle = np.where(np.abs(angle - level) * long < 1, level, angle)
        cos, sin = np.cos(angle), np.sin(angle)
        along = xx * cos**2 + 2 * xy * cos * sin + yy * sin**2
        half = np.sqrt(3 * np.stack([along, xx + yy - along]))
        centre = ((moments.centre + 0.5) * scale).T
        radii = np.ones((len(cos), frame.bearings), np.float32)
        centre, axis, half = (each.astype(np.float32) for each in (centre, np.stack([cos, sin]), half))
        shapes = cls(frame, period, centre, axis, half, standing, radii)
        radii[:] = shapes._measured(outline.piece, (outline.points + 0.5) * scale)
        return shapes

    @property
    def slopes(self) -> tuple[Array, Array]:
        """Returns the pixels to a unit of a piece's coordinates (2, pieces): in its middle, and its rim."""
        middle = np.array(self.frame.middle, np.float32)[:, None]
        rim = np.minimum(np.float32(self.frame.rim), np.float32(0.7) * self.half)
        return (self.half - rim) / middle, rim / (1 - middle)

    def inward(self, piece: Array, x: Array, y: Array) -> list[Array]:
        """Converts points of the picture to the coordinates of each one's piece."""
        x, y = x - self.centre[0].take(piece), y - self.centre[1].take(piece)
        if self.period:
            x, y = nearest(x, self.period[0]), nearest(y, self.period[1])
        cos, sin = self.axis.take(piece, axis=1)
        own = []
        turned = (x * cos + y * sin, y * cos - x * sin)
        for at, middle, inner, outer in zip(turned, self.frame.middle, *self.slopes, strict=True):
            slope = inner.take(piece)
            within = np.clip(at / slope, -middle, middle)
            own.append(within + (at - within * slope) / outer.take(piece))
        return own

    def outward(self, piece: Array, u: Array, v: Array) -> tuple[Array, Array]:
        """Converts a piece's coordinates to the picture's. In a tileable one they may lie outside."""
        turned = []
        for at, middle, inner, outer in zip((u, v), self.frame.middle, *self.slopes, strict=True):
            within = np.clip(at, -middle, middle)
            turned.append(within * inner.take(piece) + (at - within) * outer.take(piece))
        (x, y), (cos, sin) = turned, self.axis.take(piece, axis=1)
        return self.centre[0].take(piece) + x * cos - y * sin, self.centre[1].take(piece) + x * sin + y * cos

    def polar(self, u: Array, v: Array) -> tuple[Array, Array, Array]:
        """Returns the radius, the bearing before the point's, and how far it is on to the next."""
        radius = np.maximum(np.maximum(np.abs(u), np.abs(v)), np.float32(1e-6))
        # The way round a square, of 8, from its corner at (1, -1).
        way = np.where(u + v >= 0, 2 + (v - u) / radius, 6 + (u - v) / radius)
        bearing = way * np.float32(self.frame.bearings / 8)
        before = np.clip(bearing.astype(np.intp), 0, self.frame.bearings - 1)
        return radius, before, bearing - before.astype(np.float32)

    def flipped_radii(self) -> Array:
        """Returns the outlines at each flip, as (flips, pieces, bearings)."""
        count = self.frame.bearings
        steps = np.arange(count)
        orders = steps, 3 * count // 4 - steps, count // 4 - steps, steps + count // 2
        return np.stack([self.radii[:, order % count] for order in orders])

    def _measured(self, piece: Array, points: Array) -> Array:
        """Returns the outline's mean radius at each bearing. One that it skips takes those beside it."""
        count = self.frame.bearings
        radius, before, part = self.polar(*self.inward(piece, *points.T.astype(np.float32)))
        index, share = (
            np.tile(piece, 2) * count + np.append(before, before + 1) % count,
            np.append(1 - part, part),
        )
        sums = np.stack(
            [np.bincount(index, each, self.radii.size) for each in (share * np.tile(radius, 2), share)]
        )
        sums = spread = sums.reshape(2, *self.radii.shape)
        for _ in range(count // 2):
            spread = (np.roll(spread, 1, axis=2) + np.roll(spread, -1, axis=2)) * 0.01
            sums = sums + spread
        return np.maximum(sums[0] / (sums[1] + 1e-99), 0.2)
