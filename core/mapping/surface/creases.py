"""Parts a mesh at its creases, which hide a cut, and joins the flattened regions again where they fit."""

from __future__ import annotations

import math

import numpy as np

from ...numerics.forests import Links, along_paths, heaviest_forest, labelled, largest
from ...numerics.graph import connected
from ...numerics.laplace import means, sums
from ...numerics.vectors import UP, dot, length, unit
from ...pixels import Array
from . import tuned
from .frames import direction, transported
from .half_edges import HalfEdges
from .planes import Planes


def crease_edges(mesh: HalfEdges, cell: float, *, upright: bool) -> Array:
    """Returns the creases between regions. `upright` adds the hips and ridges of low roofs."""
    edges = mesh.edges
    bends = mesh.bends(edges)
    sharp = bends > tuned.CREASE
    if upright:
        sharp |= _hips(mesh, bends, cell)
    region, _ = mesh.parts(edges[~sharp])
    left, right = mesh.faces_at(edges)
    return edges[region[left] != region[right]]


def _hips(mesh: HalfEdges, bends: Array, cell: float) -> Array:
    """Returns edges between large planes that rise different ways."""
    planes, (left, right) = Planes.of(mesh, cell), mesh.faces_at(mesh.edges)
    roofs = (planes.built & (planes.areas > (tuned.LEAST_ROOF * cell) ** 2))[planes.number]
    hips = (bends > tuned.HIP) & roofs[left] & roofs[right]
    one, other = mesh.normals[left[hips]], mesh.normals[right[hips]]
    rises = [unit(UP - each * each[:, 2:], np.zeros(3)) for each in (one, other)]
    hips[hips] = dot(transported(rises[0], one, other), rises[1]) < math.cos(tuned.HIP_SKEW)
    return hips


def joined(
    mesh: HalfEdges, creases: Array, region: Array, chart: Array, cell: float, *, upright: bool
) -> Array:
    """Moves whole regions of `chart`, so that it runs on over as many creases as it can.

    Upright regions only slide along their courses. Those that are level already join first in any case.
    """
    if not len(creases):
        return chart
    count = int(region.max()) + 1
    left, right = (region[each] for each in mesh.faces_at(creases))
    own = np.where(left < right, creases, mesh.twin[creases])
    other = mesh.twin[own]
    keys, border = np.unique(np.minimum(left, right) * count + np.maximum(left, right), return_inverse=True)
    (tail, head), borders = np.divmod(keys, count), len(keys)

    border, weights = np.tile(border, 2), np.tile(length(mesh.vectors(own)), 2)
    here = chart[np.concatenate([own, mesh.following[own]])]
    there = chart[np.concatenate([mesh.following[other], other])]
    near, far = (means(border, each, borders, weights) for each in (here, there))
    here, there = here - near[border], there - far[border]
    turn = np.ones(borders) if upright else direction(means(border, here * there.conj(), borders, weights))
    gap = means(border, np.abs(here - turn[border] * there), borders, weights)
    shift = near - turn * far
    level = (np.abs(turn - 1) < 0.01) & (np.abs(shift.imag) < tuned.GAP * cell)
    fits = np.flatnonzero((gap < tuned.GAP * cell) & (level | (not upright)))
    worth = sums(border, weights, borders) * np.where(level, 100, np.where(np.abs(turn**4 - 1) < 0.04, 10, 1))
    tree = fits[heaviest_forest(count, tail[fits], head[fits], worth[fits])]

    tail, head, turn, shift = tail[tree], head[tree], turn[tree], shift[tree]
    walls = mesh.areas * (1.01 - np.abs(mesh.normals[:, 2]))
    roots = largest(labelled(connected(count, tail, head))[0], sums(region, walls, count))
    _, before, link = Links(count, tail, head).shortest(roots, np.ones(len(tree)))
    moved = np.flatnonzero(link >= 0)
    link = link[moved]
    forth = head[link] == moved
    angles, shifts = np.zeros(count), np.zeros(count, complex)
    angles[moved] = np.angle(turn[link]) * np.where(forth, 1, -1)
    turns = np.exp(1j * along_paths(before, angles))
    shifts[moved] = np.where(forth, shift[link], -shift[link] / turn[link]) * turns[before[moved]]
    corner_region = region[mesh.face]
    return turns[corner_region] * chart + along_paths(before, shifts)[corner_region]
