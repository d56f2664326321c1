"""Chooses where to cut: from the worst distortion to the nearest cut or rim, until what is left is slight.

Distortion is told from one Poisson equation, with no flattening, as by Sharp and Crane (Variational Surface
Cutting, 2018). Cutting to its peaks is after Gu, Gortler and Hoppe (Geometry Images, 2002).
"""

from __future__ import annotations

import numpy as np

from ...numerics.forests import Links, along_paths, heaviest_forest, labelled, largest
from ...numerics.graph import connected
from ...numerics.laplace import sums
from ...pixels import Array
from ...progress import Progress
from . import tuned
from .borders import Borders


def choose_cuts(
    borders: Borders, defects: Array, cell: float, progress: Progress, opened: Array | None = None
) -> tuple[Array, Array]:
    """Marks the borders to cut, and the nodes that lie on a cut or on the outer rim.

    Real `defects` are curvature. Complex ones are gaps, in a chart whose directions are given.
    The borders `opened` are cut already.
    """
    tail, head, nodes, clusters = borders.tail, borders.head, borders.nodes, borders.clusters
    part, parts = labelled(connected(nodes, tail, head))
    outlets, cut = np.zeros(nodes, bool), np.zeros(len(tail), bool) if opened is None else opened.copy()
    outlets[largest(part, borders.rims * 1e9 + np.abs(defects))] = True
    sides = np.concatenate([borders.left, borders.right])
    shares = (clusters.areas[sides] / np.bincount(sides)[sides]).reshape(2, -1).mean(axis=0)
    areas = sums(tail, shares, nodes) + sums(head, shares, nodes)
    width = np.minimum(tuned.CUT_WIDTH * cell, 0.02 * np.sqrt(sums(part, areas, parts)))[part]
    costs = borders.lengths * (1 - borders.bends / tuned.CREASE).clip(tuned.HIDDEN)
    links = Links(nodes, tail, head)

    def cut_from(ends: Array) -> None:
        while len(ends := ends[~outlets[ends]]):
            outlets[ends] = cut[link[ends]] = True
            ends = before[ends]

    cost, before, link = links.shortest(np.flatnonzero(outlets), costs)
    handles = _handles(borders, cost[tail] + cost[head] + costs, link, cut)
    cut[handles] = True
    cut_from(np.concatenate([tail[handles], head[handles]]))

    potential = None
    for step in range(tuned.ROUNDS):
        progress(1 - 0.93**step, "Choosing where to cut")
        potential = borders.potential(defects, outlets, potential, 1e-3)
        cost, before, link = links.shortest(np.flatnonzero(outlets), costs)
        way = along_paths(before, np.append(borders.lengths, 0)[link]) + 1e-30
        size = np.abs(potential)
        bad = size / way / tuned.MOST_SHEAR if defects.dtype.kind == "c" else size / tuned.MOST_SCALE
        bad = bad > (cost / way).clip(tuned.HIDDEN)
        within = bad[tail] & bad[head]
        patch = connected(nodes, tail[within], head[within])
        worth = np.flatnonzero(bad & (sums(patch, areas, nodes)[patch] > width * cost))
        if not len(worth):
            break
        cut_from(worth[largest(patch[worth], size[worth])])
    return cut, outlets


def _handles(borders: Borders, loops: Array, link: Array, cut: Array) -> Array:
    """Returns the borders that close the shortest loops round handles (Erickson and Whittlesey, 2005)."""
    spare = np.setdiff1d(np.flatnonzero(~cut), link)
    count = len(borders.clusters.areas)
    return spare[~heaviest_forest(count, borders.left[spare], borders.right[spare], loops[spare])]
