"""Lays the regions of a mesh flat at their true size: first cluster by cluster, then corner by corner."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ...numerics.laplace import inflow, means, solve, sums
from ...numerics.vectors import dot
from ...pixels import Array
from ...progress import Progress, portion
from . import tuned
from .borders import Borders, Clusters
from .clusters import clusters_of
from .cuts import choose_cuts
from .directions import grain_directions, upright_directions, wanted_directions
from .frames import direction, in_plane, in_space, transported
from .half_edges import HalfEdges

Freedom = Literal["any", "grain", "upright"]
"""How the picture may lie: any way, along limbs either way up, or upright."""


def flattened(
    mesh: HalfEdges, region: Array, freedom: Freedom, cell: float, heading: complex, progress: Progress
) -> Array:
    """Returns each corner's place on the chart. `mesh` is parted into its regions."""
    cluster, count = clusters_of(mesh, region, portion(progress, 0, 0.4))
    clusters = Clusters.of(mesh, cluster, count, region)
    progress(0.4, "Choosing where to cut")
    borders = Borders.of(mesh, cluster, clusters)
    wanted, cutting = wanted_directions(mesh, region, clusters, heading), portion(progress, 0.45, 0.55)
    if freedom == "any":
        placing, cut, outlets = _least_distorted(borders, wanted, cell, cutting)
    else:
        flips = np.zeros(len(borders.left), bool)
        if freedom == "grain":
            placing, flips = grain_directions(borders, wanted, cell)
            borders = borders.opened(flips)
        else:
            placing = upright_directions(borders, wanted, cell)
        cut, outlets = choose_cuts(borders, borders.defects(borders.shifts(placing)), cell, cutting, flips)
    shifts = borders.shifts(placing)
    places = borders.integrated(shifts, borders.potential(borders.defects(shifts), outlets), cut)
    places += _anchoring(clusters, placing, places)
    mesh = mesh.parted(borders.edges[cut[borders.edge_borders]])
    return _refined(mesh, cluster, clusters, placing, places, portion(progress, 0.6, 1))


def _least_distorted(
    borders: Borders, wanted: Array, cell: float, progress: Progress
) -> tuple[Array, Array, Array]:
    """Returns the turn and scale of each cluster, the borders that are cut, and the nodes on cuts."""
    curvature, clusters, count = borders.angle_defects(), borders.clusters, len(wanted)
    cut, outlets = choose_cuts(borders, curvature, cell, progress)
    potential = borders.potential(curvature, outlets)
    placing = np.exp(1j * borders.integrated(borders.turns, potential, cut))
    sides = np.concatenate([borders.left, borders.right])
    growth = (
        means(sides, np.tile(potential[borders.tail] + potential[borders.head], 2), count)
        * -tuned.CONFORMAL
        / 2
    )
    region, regions = clusters.region, int(clusters.region.max()) + 1
    growth -= means(region, growth, regions, clusters.areas)[region]
    upright = direction(sums(region, clusters.areas * wanted * placing.conj(), regions))
    return placing * upright[region] * np.exp(growth), cut, outlets


def _anchoring(clusters: Clusters, placing: Array, places: Array) -> Array:
    """Shifts each region to where a projection would put it, so that all walls' courses are at one height."""
    projected = direction(placing) * clusters.local(clusters.centres)
    weights = clusters.areas * ((1 - np.abs(clusters.normals[:, 2])) ** 8 + 1e-6)
    return means(clusters.region, projected - places, int(clusters.region.max()) + 1, weights)[
        clusters.region
    ]


def _refined(
    mesh: HalfEdges, cluster: Array, clusters: Clusters, placing: Array, places: Array, progress: Progress
) -> Array:
    """Solves for the chart whose edges come nearest to those that their clusters' placing asks for."""
    progress(0, "Flattening")
    right = in_space(direction(placing).conj(), clusters.right, clusters.normals)
    up, scale = np.cross(clusters.normals, right), np.abs(placing)
    wedge, count = mesh.wedges()
    own = cluster[mesh.face]
    offsets = mesh.points[mesh.vertex] - clusters.centres[own]
    start = places[own] + scale[own] * (dot(offsets, right[own]) + 1j * dot(offsets, up[own]))
    start = means(wedge, start, count)
    del offsets, own
    right = transported(right[cluster], clusters.normals[cluster], mesh.normals) * scale[cluster, None]

    def asked(edges: Array) -> tuple[Array, Array]:
        faces, weights = mesh.face[edges], mesh.stiffness(edges)
        return weights, weights * in_plane(mesh.vectors(edges), right[faces], mesh.normals[faces])

    rim = np.flatnonzero(mesh.twin < 0)
    edges = np.concatenate([mesh.edges, rim])
    weights, pulls = asked(edges)
    more, back = asked(mesh.twin[mesh.edges])
    weights[: len(more)] += more
    pulls[: len(more)] -= back
    tail, head = wedge[edges], wedge[mesh.following[edges]]
    # The clusters have settled the whole. Only a few clusters' widths remain to be smoothed.
    steps = 30 + int(2 * np.sqrt(len(mesh.areas) / len(places)))
    load = inflow(tail, head, pulls, count)
    return solve(
        tail, head, weights, load, start, steps=steps, tick=lambda done: progress(done, "Flattening")
    )[wedge]
