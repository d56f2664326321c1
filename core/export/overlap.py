"""Cuts the triangles near a chart's cuts finely, along the line where the shader changes sides."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..layout.atlas import Atlas
from ..layout.choice import choose
from ..mapping.placement import Placement
from ..mapping.surface.guide import REACH, shows_other
from ..pixels import Array
from ..symmetry import Joining
from .polygons import Polygons, flat_areas, sliced, triangulated

_STEPS = (24, 48, 96)
"""Pieces across a cell, where the line is near, in each round."""
_MOST_PIECES = 100_000
"""That a round may make. A mesh of very many cells gets a coarser line."""


@dataclass(frozen=True, eq=False)
class Sides:
    """The shader's choice between two charts. Points are (..., 9): a `Fit`'s own, other and across."""

    joining: Joining
    seed: int
    placement: Placement
    atlas: Atlas
    guide: Array
    """The atlas's pixels, bottom row first."""

    def other_shows(self, points: Array) -> Array:
        distance, slope = points[..., 2] * self.placement.scale, points[..., 6] + 1j * points[..., 7]
        slope = slope * np.exp(-1j * self.placement.rotation)
        own_gain, own_height = self._read(points[..., 0] + 1j * points[..., 1], slope)
        other_gain, other_height = self._read(
            points[..., 3] + 1j * points[..., 4], slope * np.exp(1j * points[..., 5])
        )
        return shows_other(
            distance + own_gain, distance + other_gain, own_height, other_height, points[..., 8]
        )

    def _read(self, points: Array, slope: Array) -> tuple[Array, Array]:
        places = self.placement.in_cells(points)
        places[..., 0] -= np.floor(places[..., 1]) * self.joining.offset
        cells = np.floor(places)
        uv = self.atlas.uv(
            choice := choose(self.joining, cells[..., 0], cells[..., 1], self.seed), places - cells
        )
        texels = uv * self.atlas.size - 0.5
        (x, y), (right, up) = (
            np.moveaxis(texels.astype(np.intp), -1, 0),
            np.moveaxis(texels % 1, -1, 0)[..., None],
        )
        low, high = (self.guide[row, x] * (1 - right) + self.guide[row, x + 1] * right for row in (y, y + 1))
        read = low * (1 - up) + high * up
        way = REACH * (2 * read[..., :2] - 1) @ (1, 1j) * 1j**choice.turn
        return (way * slope.conj()).real, read[..., 2]


def along_overlap(vertices: Array, points: Array, among: Array, sides: Sides) -> Polygons:
    """Returns triangles, none of which lies much on both sides. `points` is (triangles, 3, 9)."""
    pieces, chart = Polygons.whole(vertices), sides.placement.in_cells(points[..., 0] + 1j * points[..., 1])
    among = among & (points[:, 0, 8] != 0)

    def near(pieces: Polygons) -> Array:
        distance = pieces.interpolate(points[..., 2:3])[:, 0] * sides.placement.scale
        low, high = (each.reduceat(distance, pieces.starts) for each in (np.minimum, np.maximum))
        return among[pieces.triangles] & (low < REACH) & (high > -REACH)

    def mixed(pieces: Polygons) -> Array:
        close, corners = near(pieces), pieces.interpolate(points)
        shown = np.zeros(len(corners), bool)
        shown[close[pieces.owners]] = sides.other_shows(corners[close[pieces.owners]])
        middle = np.zeros(len(close), bool)
        middle[close] = sides.other_shows(pieces.means(corners)[close])
        return np.logical_or.reduceat(shown != middle[pieces.owners], pieces.starts)

    def cut(pieces: Polygons, which: Array, levels: Callable[[Polygons], Array]) -> tuple[Polygons, Array]:
        """Slices the pieces, and tells which of the new pieces come from those that were cut."""
        marked = Polygons(2 * pieces.triangles + which, pieces.sizes, pieces.vertices, pieces.weights)
        made = sliced(marked, np.where(which[pieces.owners], levels(pieces), 0.5))
        return Polygons(made.triangles // 2, made.sizes, made.vertices, made.weights), made.triangles % 2 > 0

    def in_reaches(pieces: Polygons) -> Array:
        return pieces.interpolate(points[..., 2:3])[:, 0] * sides.placement.scale / REACH

    # A face far wider than the band is cut finely only within it.
    wide = among & (np.ptp(points[..., 2], axis=1) * sides.placement.scale > 2 * REACH)
    pieces, _ = cut(pieces, wide, lambda each: in_reaches(each) / 1.01)
    for steps in _STEPS:
        which = near(pieces) if steps == _STEPS[0] else mixed(pieces)
        corners = pieces.interpolate(chart)
        fans = np.stack([corners[pieces.starts[pieces.owners]], corners, corners[pieces.following]], axis=1)
        if flat_areas(fans)[which[pieces.owners]].sum() * steps**2 > _MOST_PIECES:
            break
        for axis in (0, 1):
            pieces, which = cut(pieces, which, lambda each: each.interpolate(chart)[:, axis] * steps)  # noqa: B023
    return triangulated(pieces)
