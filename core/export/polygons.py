"""Slices a mesh's triangles into convex pieces, and keeps it free of cracks.

A cut that ends on an edge puts its vertex into every piece on that edge, so no T-junction is ever made.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..pixels import Array

TOLERANCE = 2e-4
"""A corner this near to a line lies on it, in units of the lines' spacing."""

_STRAIGHT = 1e-5
"""The sine below which a corner is no corner."""


@dataclass(frozen=True, eq=False)
class Polygons:
    """Convex pieces of triangles. The corners of each piece follow one another, piece by piece."""

    triangles: Array
    """For each piece, the triangle that it is part of."""
    sizes: Array
    vertices: Array
    """For each corner, a number that it shares with all corners at that vertex."""
    weights: Array
    """(corners, 3): barycentric coordinates in the piece's triangle."""

    @classmethod
    def whole(cls, vertices: Array) -> Polygons:
        """Returns the triangles with these vertices, (triangles, 3)."""
        count = len(vertices)
        weights = np.tile(np.eye(3), (count, 1))
        return cls(np.arange(count), np.full(count, 3), vertices.reshape(-1).astype(np.int64), weights)

    @cached_property
    def starts(self) -> Array:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def owners(self) -> Array:
        """Returns, for each corner, its piece."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @cached_property
    def following(self) -> Array:
        """Returns, for each corner, the next one round its piece."""
        following = np.arange(1, len(self.vertices) + 1)
        following[self.starts + self.sizes - 1] = self.starts
        return following

    def interpolate(self, values: Array) -> Array:
        """Interpolates from (triangles, 3, channels) to (corners, channels)."""
        triangles = self.triangles[self.owners]
        result = self.weights[:, :1] * values[triangles, 0]
        for corner in (1, 2):
            result += self.weights[:, corner, None] * values[triangles, corner]
        return result

    def means(self, values: Array) -> Array:
        """Averages from (corners, channels) to (pieces, channels)."""
        return np.add.reduceat(values, self.starts) / self.sizes[:, None]


def cross(first: Array, second: Array) -> Array:
    """Returns the cross product of vectors in a plane."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def flat_areas(points: Array) -> Array:
    """Returns the areas of triangles in a plane, (triangles, 3, 2)."""
    return np.abs(cross(points[:, 1] - points[:, 0], points[:, 2] - points[:, 0])) / 2


def snapped(levels: Array) -> Array:
    """Returns the values, with those made whole that miss it only by rounding."""
    whole = np.rint(levels)
    return np.where(np.abs(levels - whole) < TOLERANCE, whole, levels)


def sliced(polygons: Polygons, levels: Array) -> Polygons:
    """Cuts polygons wherever `levels`, given at the corners and linear on each piece, is a whole number."""
    polygons, levels = _with_crossings(polygons, snapped(levels))
    low = np.floor(np.minimum.reduceat(levels, polygons.starts)).astype(np.int64)
    counts = np.maximum(np.ceil(np.maximum.reduceat(levels, polygons.starts)).astype(np.int64) - low, 1)
    # A corner on a line belongs to the bands on both its sides. Pieces being convex, order is kept.
    owners = polygons.owners
    levels = levels - low[owners]
    above = np.minimum(np.floor(levels).astype(np.int64), counts[owners] - 1)
    corners, below = _runs(1 + ((levels == above) & (above > 0)))
    bands = (np.cumsum(counts) - counts)[owners[corners]] + above[corners] - below
    corners = corners[np.argsort(bands, kind="stable")]
    triangles = np.repeat(polygons.triangles, counts)
    return Polygons(triangles, np.bincount(bands), polygons.vertices[corners], polygons.weights[corners])


def simplified(polygons: Polygons) -> Polygons:
    """Returns the polygons as triangles and quads, none of which has three corners in a line."""
    following, owners = polygons.following, polygons.owners
    ahead = polygons.weights[following, :2] - polygons.weights[:, :2]
    lengths = np.hypot(*ahead.T)
    straight = cross(ahead, ahead[following]) <= _STRAIGHT * lengths * lengths[following]
    # Only a fan about a new vertex in the middle gives a straight corner's triangles an area.
    starred = np.logical_or.reduceat(straight, polygons.starts) & (polygons.sizes > 3)
    rim = np.flatnonzero(starred[owners])
    middles = (np.cumsum(starred) - 1)[owners[rim]]
    stars = np.stack([len(owners) + middles, rim, following[rim]], axis=1)

    fanned, step = _runs(np.where(starred, 0, (polygons.sizes - 1) // 2))
    places = (2 * step[:, None] + np.arange(4)) * (0, 1, 1, 1)
    real = places < polygons.sizes[fanned, None]
    corners = np.concatenate([(polygons.starts[fanned, None] + places)[real], stars.reshape(-1)])
    new_vertices = polygons.vertices.max() + 1 + np.arange(starred.sum())
    return Polygons(
        polygons.triangles[np.concatenate([fanned, owners[rim]])],
        np.concatenate([real.sum(axis=1), np.full(len(rim), 3)]),
        np.concatenate([polygons.vertices, new_vertices])[corners],
        np.concatenate([polygons.weights, polygons.means(polygons.weights)[starred]])[corners],
    )


def triangulated(polygons: Polygons) -> Polygons:
    simple = simplified(polygons)
    piece, step = _runs(simple.sizes - 2)
    corners = (simple.starts[piece, None] + (step[:, None] + np.arange(3)) * (0, 1, 1)).reshape(-1)
    return Polygons(
        simple.triangles[piece], np.full(len(piece), 3), simple.vertices[corners], simple.weights[corners]
    )


def _with_crossings(polygons: Polygons, levels: Array) -> tuple[Polygons, Array]:
    """Adds a corner wherever a line crosses an edge, in any piece on that edge; and the corners' levels."""
    following, vertices = polygons.following, polygons.vertices
    rises = levels[following] - levels
    first = np.floor(np.minimum(levels, levels[following])) + 1
    side, step = _runs(np.maximum(np.ceil(np.maximum(levels, levels[following])) - first, 0).astype(np.int64))
    if not len(side):
        return polygons, levels
    lines = first[side] + step

    # A crossing's place runs from an edge's lower vertex to its higher, whichever way the side runs.
    ends, fresh = vertices[following], vertices.max() + 1
    backwards = vertices > ends
    keys, edges = np.unique(
        np.minimum(vertices, ends) * fresh + np.maximum(vertices, ends), return_inverse=True
    )
    places = np.abs(backwards[side] - (lines - levels[side]) / rises[side])
    order = np.lexsort((places, edges[side]))
    side, lines, places = side[order], lines[order], places[order]
    crossed = edges[side]
    spans = np.zeros(len(keys))
    np.maximum.at(spans, crossed, np.abs(rises[side]))
    apart = np.append(True, (np.diff(crossed) > 0) | (np.diff(places) * spans[crossed[1:]] > TOLERANCE))
    counts = np.bincount(crossed[apart], minlength=len(keys))
    firsts, counts = (np.cumsum(counts) - counts)[edges], counts[edges]

    corners, step = _runs(counts + 1)
    new = np.flatnonzero(step)
    on, step = corners[new], step[new]
    crossings = firsts[on] + np.where(backwards[on], counts[on] - step, step - 1)
    along = np.abs(backwards[on] - places[apart][crossings])
    weights, all_vertices, all_levels = polygons.weights[corners], vertices[corners], levels[corners]
    weights[new] += along[:, None] * (polygons.weights[following[on]] - polygons.weights[on])
    all_vertices[new] = fresh + crossings
    all_levels[new] += along * rises[on]
    # A side's own crossings lie on their lines exactly.
    rank = np.cumsum(apart) - 1 - firsts[side]
    positions = np.cumsum(counts + 1) - counts - 1
    all_levels[positions[side] + np.where(backwards[side], counts[side] - rank, rank + 1)] = lines
    sizes = np.add.reduceat(counts + 1, polygons.starts)
    return Polygons(polygons.triangles, sizes, all_vertices, weights), all_levels


def _runs(counts: Array) -> tuple[Array, Array]:
    """Returns each index `counts` times, and beside it 0, 1, 2, ..."""
    indices = np.repeat(np.arange(len(counts)), counts)
    return indices, np.arange(len(indices)) - (np.cumsum(counts) - counts)[indices]
