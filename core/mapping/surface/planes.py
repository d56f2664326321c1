"""The flat parts of something built: walls, roofs and sills, and the bevels between them."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...numerics.forests import Links
from ...numerics.laplace import sums
from ...numerics.vectors import dot, length
from ...pixels import Array
from . import tuned
from .half_edges import HalfEdges


class Planes(NamedTuple):
    number: Array
    """Of each face's plane. The other fields have an entry for each plane."""
    areas: Array
    widths: Array
    built: Array
    """Whether it is large and has a level edge, which tells a roof from a hillside."""

    @classmethod
    def of(cls, mesh: HalfEdges, cell: float) -> Planes:
        number, count = mesh.parts(mesh.edges[mesh.bends(mesh.edges) < tuned.COPLANAR])
        areas = sums(number, mesh.areas, count)
        large = areas > (tuned.LEAST_PLANE * cell) ** 2
        if not large.any():
            return cls(number, areas, np.zeros(count), large)
        own = number[mesh.face]
        rim = np.flatnonzero((mesh.twin < 0) | (own[mesh.twin] != own))
        along = mesh.vectors(rim)
        sizes = length(along)
        level = sums(own[rim], sizes * (np.abs(along[:, 2]) < 1e-3 * sizes), count)
        widths = 2 * areas / (sums(own[rim], sizes, count) + 1e-30)
        return cls(number, areas, widths, large & (level**2 > areas / 4))


def without_bevels(mesh: HalfEdges, cell: float) -> HalfEdges:
    """Gives each face of a narrow bevel the normal of the plane that it leans least against.

    The bevel's middle is then a crease, and the planes stay flat.
    """
    planes = Planes.of(mesh, cell)
    widths, narrow = planes.widths[planes.number], (planes.widths < tuned.BEVEL_WIDTH * cell)[planes.number]
    walls = planes.built[planes.number] & (widths > tuned.BEVEL_WIDTH * cell / 2)
    if not (walls.any() and narrow.any()):
        return mesh

    def leaning(faces: Array, wall: Array) -> Array:
        normals = mesh.normals[wall]
        near = np.abs(dot(mesh.centres[faces] - mesh.centres[wall], normals)) < tuned.BEVEL_DEPTH * cell
        fits = near & narrow[faces] & (tuned.BEVEL_RATIO * widths[faces] < widths[wall])
        # Of two planes that a chamfer leans against alike, the more upright gets it all along.
        angles = np.arccos(dot(mesh.normals[faces], normals).clip(-1, 1)) + np.abs(normals) @ (0, 0.01, 0.03)
        return np.where(fits, angles, np.inf)

    left, right = mesh.faces_at(mesh.edges)
    widest = widths.copy()
    np.maximum.at(widest, left, widths[right])
    np.maximum.at(widest, right, widths[left])
    source = np.where(walls & ~(narrow & (tuned.BEVEL_RATIO * widths < widest)), np.arange(len(walls)), -1)
    source = Links(len(walls), left, right).nearest(source, leaning, tuned.BEVEL_ANGLE)
    return replace(mesh, normals=np.where(source[:, None] < 0, mesh.normals, mesh.normals[source]))
