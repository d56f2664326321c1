"""A mesh's faces as half-edges, welded and wound one way. Half-edge n starts at the mesh's corner n."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...numerics.forests import labelled, largest
from ...numerics.graph import agreeing_turns, connected
from ...numerics.laplace import means, sums
from ...numerics.vectors import dot, length, unit
from ...pixels import Array
from . import tuned


@dataclass(frozen=True, eq=False)
class HalfEdges:
    points: Array
    vertex: Array
    face: Array
    following: Array
    twin: Array
    """The half-edge that runs the other way along the same edge, or -1."""
    centres: Array
    normals: Array
    areas: Array
    sharpness: float = 1.0
    """The share of each bend that will be seen."""

    @classmethod
    def of(cls, points: Array, corner_vertices: Array, sizes: Array, *, mirrored: bool = False) -> HalfEdges:
        """Links faces of `sizes` corners each. Those of a `mirrored` mesh are wound clockwise."""
        points = points.astype(np.float64)
        vertex = _welded(points)[corner_vertices]
        face, starts = np.repeat(np.arange(len(sizes)), sizes), np.cumsum(sizes) - sizes
        following = np.arange(1, len(vertex) + 1)
        following[starts + sizes - 1] = starts
        centres = np.add.reduceat(points[vertex], starts) / sizes[:, None]
        spokes = points[vertex] - centres[face]
        facing = np.add.reduceat(np.cross(spokes, spokes[following]), starts)

        first, second = _pairs(vertex, following, spokes)
        clash = vertex[first] == vertex[second]
        flipped = np.full(len(sizes), mirrored)
        if clash.any():
            flipped ^= agreeing_turns(len(sizes), face[first], face[second], clash.astype(np.int8), 2) > 0
        agree = clash == (flipped[face[first]] != flipped[face[second]])
        first, second = (
            np.where(flipped[face[each]], following[each], each)[agree] for each in (first, second)
        )
        turned = np.flatnonzero(flipped[face])
        following[following[turned]] = turned
        facing[flipped] *= -1
        twin = np.full(len(vertex), -1)
        twin[first], twin[second] = second, first
        return cls(points, vertex, face, following, twin, centres, unit(facing), length(facing) / 2)

    @cached_property
    def edges(self) -> Array:
        """Returns one half-edge of each pair."""
        return np.flatnonzero(self.twin > np.arange(len(self.twin)))

    def faces_at(self, edges: Array) -> tuple[Array, Array]:
        """Returns the faces on the left of these half-edges, and those on their right."""
        return self.face[edges], self.face[self.twin[edges]]

    def vectors(self, edges: Array) -> Array:
        return self.points[self.vertex[self.following[edges]]] - self.points[self.vertex[edges]]

    def middles(self, edges: Array) -> Array:
        return (self.points[self.vertex[self.following[edges]]] + self.points[self.vertex[edges]]) / 2

    def bends(self, edges: Array) -> Array:
        """Returns the dihedral angle at each edge. A face with no area bends nothing."""
        left, right = self.faces_at(edges)
        cosines = dot(self.normals[left], self.normals[right]).clip(-1, 1)
        return self.sharpness * np.arccos(cosines) * (np.minimum(self.areas[left], self.areas[right]) > 0)

    def stiffness(self, edges: Array) -> Array:
        """Returns half-edges' Laplacian weights: the distance to their face's centre over their length."""
        vectors, ways = self.vectors(edges), self.centres[self.face[edges]] - self.middles(edges)
        return (length(np.cross(vectors, ways)) / np.maximum(dot(vectors, vectors), 1e-30)).clip(0.01, 100)

    def parted(self, edges: Array) -> HalfEdges:
        """Returns the mesh cut open along these edges."""
        twin = self.twin.copy()
        twin[edges] = twin[self.twin[edges]] = -1
        return replace(self, twin=twin)

    def parts(self, edges: Array | None = None) -> tuple[Array, int]:
        """Labels the faces' connected components, over these edges or all. Also returns their count."""
        return labelled(connected(len(self.areas), *self.faces_at(self.edges if edges is None else edges)))

    def wedges(self) -> tuple[Array, int]:
        """Labels corners alike that share a vertex with no cut between. Also returns the count."""
        part, count = self.parts()[0][self.face], len(self.points)
        some = np.zeros(count, part.dtype)
        some[self.vertex] = part
        split = np.zeros(count, bool)
        split[self.vertex[(self.twin < 0) | (some[self.vertex] != part)]] = True
        corners = np.flatnonzero(split[self.vertex])
        joined = np.flatnonzero(self.twin[corners] >= 0)
        across = np.searchsorted(corners, self.following[self.twin[corners[joined]]])
        keys = self.vertex.astype(np.int64)
        keys[corners] = count + connected(len(corners), joined, across)
        return labelled(keys)

    def face_means(self, groups: Array, count: int) -> tuple[Array, Array, Array]:
        """Returns the centre, normal and area of each group of faces."""
        weights = self.areas + 1e-30
        normals = unit(means(groups, self.normals, count, weights))
        return means(groups, self.centres, count, weights), normals, sums(groups, weights, count)


def _welded(points: Array) -> Array:
    steps = np.rint((points - points.min(axis=0)) / (tuned.WELD * np.ptp(points, axis=0).max() or 1))
    keys = steps.astype(np.int64) @ (np.int64(1) << np.array([0, 21, 42], np.int64))
    _, firsts, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return firsts[inverse]


def _pairs(vertex: Array, following: Array, spokes: Array) -> tuple[Array, Array]:
    """Pairs the half-edges of each edge. Of three or four, it takes the two that are most coplanar."""
    ends = vertex[following]
    keys = np.minimum(vertex, ends).astype(np.int64) * (int(vertex.max()) + 1) + np.maximum(vertex, ends)
    order = np.argsort(keys, kind="stable")
    order = order[(vertex != ends)[order]]
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    users = np.diff(starts, append=len(order))
    plain = starts[users == 2]
    ways = [(starts[(users > max(j, 2))], i, j) for i, j in itertools.combinations(range(4), 2)]
    edge = np.concatenate([at for at, _, _ in ways])
    one, other = (order[np.concatenate([way[0] + way[side] for way in ways])] for side in (1, 2))

    def outwards(corners: Array) -> Array:
        along = unit(spokes[following[corners]] - spokes[corners])
        return unit(spokes[corners] - along * dot(spokes[corners], along)[:, None])

    best = largest(edge, -dot(outwards(one), outwards(other)))
    return np.concatenate([order[plain], one[best]]), np.concatenate([order[plain + 1], other[best]])
