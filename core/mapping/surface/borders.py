"""The borders between clusters, as a graph. Its nodes are the junctions of borders, and the mesh's holes.

A step is what some quantity gains from a border's left cluster to its right one. Steps that do not add up to
0 round a node leave a defect there, which must be spread over the surface as distortion, or let out by a cut.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...numerics.forests import Links, along_paths, labelled, largest
from ...numerics.graph import connected
from ...numerics.laplace import inflow, means, solve, sums
from ...numerics.vectors import dot, length
from ...pixels import Array
from .frames import any_right, in_plane, transported
from .half_edges import HalfEdges


@dataclass(frozen=True, eq=False)
class Clusters:
    centres: Array
    normals: Array
    areas: Array
    right: Array
    """The first axis of each one's plane."""
    region: Array

    @classmethod
    def of(cls, mesh: HalfEdges, cluster: Array, count: int, region: Array) -> Clusters:
        centres, normals, areas = mesh.face_means(cluster, count)
        regions = np.zeros(count, region.dtype)
        regions[cluster] = region
        return cls(centres, normals, areas, any_right(normals), regions)

    def local(self, vectors: Array, which: Array | slice = slice(None)) -> Array:
        return in_plane(vectors, self.right[which], self.normals[which])


@dataclass(frozen=True, eq=False)
class Borders:
    clusters: Clusters
    left: Array
    right: Array
    tail: Array
    head: Array
    middles: Array
    vectors: Array
    bends: Array
    """The mean angle at a border's edges."""
    curvature: Array
    """The angle defect at each node, as the mesh's own corners give it."""
    rims: Array
    """For a node that is a hole, its perimeter."""
    edges: Array
    edge_borders: Array

    @classmethod
    def of(cls, mesh: HalfEdges, cluster: Array, clusters: Clusters) -> Borders:
        wedge, wedges = mesh.wedges()
        rim = np.flatnonzero(mesh.twin < 0)
        node, nodes = labelled(connected(wedges, wedge[rim], wedge[mesh.following[rim]])[wedge])
        rims = sums(node[rim], length(mesh.vectors(rim)) + 1e-30, nodes)

        left, right = (cluster[each] for each in mesh.faces_at(mesh.edges))
        edges = np.where(left < right, mesh.edges, mesh.twin[mesh.edges])[left != right]
        tail, head = node[edges], node[mesh.following[edges]]
        passing = (
            (np.bincount(tail, minlength=nodes) == 1)
            & (np.bincount(head, minlength=nodes) == 1)
            & (rims == 0)
        )
        leaving = np.zeros(nodes, np.int64)
        leaving[tail] = np.arange(len(edges))
        on = np.flatnonzero(passing[head])
        border, count = labelled(connected(len(edges), on, leaving[head[on]]))
        ends, sides = np.zeros((2, count), np.int64), np.zeros((2, count), np.int64)
        ends[:, border] = tail  # A closed border starts and ends at any of its nodes.
        ends[0, border[~passing[tail]]], ends[1, border[~passing[head]]] = (
            tail[~passing[tail]],
            head[~passing[head]],
        )
        sides[:, border] = cluster[np.stack(mesh.faces_at(edges))]
        kept, ends = np.unique(ends, return_inverse=True)

        vectors = mesh.vectors(edges)
        sizes = length(vectors) + 1e-30
        return cls(
            clusters,
            left=sides[0],
            right=sides[1],
            tail=ends.reshape(2, -1)[0],
            head=ends.reshape(2, -1)[1],
            middles=means(border, mesh.middles(edges), count, sizes),
            vectors=sums(border, vectors, count),
            bends=means(border, mesh.bends(edges), count, sizes),
            curvature=_curvature(mesh, node, kept, nodes),
            rims=rims[kept],
            edges=edges,
            edge_borders=border,
        )

    @property
    def nodes(self) -> int:
        return len(self.rims)

    @cached_property
    def lengths(self) -> Array:
        return length(self.vectors) + 1e-3 * self.spans

    @cached_property
    def spans(self) -> Array:
        """Returns the distance across each border, from one cluster's centre to the other's."""
        near, far = (length(self.middles - self.clusters.centres[each]) for each in (self.left, self.right))
        return near + far + 1e-20

    @cached_property
    def weights(self) -> Array:
        """Returns each border's Laplacian weight between nodes. Between clusters it is the inverse."""
        return (self.spans / self.lengths).clip(0.02, 50)

    @cached_property
    def turns(self) -> Array:
        """Returns the angle of the right cluster's first axis in the left one's plane."""
        axes, normals = self.clusters.right, self.clusters.normals
        carried = transported(axes[self.right], normals[self.right], normals[self.left])
        return np.angle(self.clusters.local(carried, self.left))

    def shifts(self, placing: Array) -> Array:
        """Returns the steps between clusters' centres, once their planes are multiplied by `placing`."""
        near, far = (
            placing[each] * self.clusters.local(self.middles - self.clusters.centres[each], each)
            for each in (self.left, self.right)
        )
        return near - far

    def defects(self, steps: Array) -> Array:
        return -inflow(self.tail, self.head, steps, self.nodes)

    def angle_defects(self) -> Array:
        """Returns each node's Gaussian curvature: from `turns`, with whole turns from the corners."""
        defects = self.defects(self.turns)
        return defects + math.tau * np.rint((self.curvature - defects) / math.tau)

    def potential(
        self, defects: Array, outlets: Array, start: Array | None = None, tolerance: float = 1e-7
    ) -> Array:
        """Solves a Poisson equation for the potential whose gradient moves `defects` to `outlets`."""
        start = np.zeros_like(defects) if start is None else np.where(outlets, 0, start)
        return solve(
            self.tail, self.head, self.weights, defects, start, fixed=outlets, tolerance=tolerance, steps=2000
        )

    def integrated(self, steps: Array, potential: Array, cut: Array) -> Array:
        """Integrates steps, corrected by `potential`, to a value for each cluster, crossing no `cut`."""
        steps = (steps + self.weights * (potential[self.head] - potential[self.tail]))[~cut]
        left, right, count = self.left[~cut], self.right[~cut], len(self.clusters.areas)
        roots = largest(labelled(connected(count, left, right))[0], self.clusters.areas)
        _, before, link = Links(count, left, right).shortest(roots, np.ones(len(left)))
        gains, reached = np.zeros(count, steps.dtype), np.flatnonzero(link >= 0)
        gains[reached] = steps[link[reached]] * np.where(right[link[reached]] == reached, 1, -1)
        return along_paths(before, gains)

    def opened(self, cut: Array) -> Borders:
        """Cuts these borders open: the nodes of each run of them become one, as those of a hole are."""
        node, count = labelled(connected(self.nodes, self.tail[cut], self.head[cut]))
        rims = sums(node, self.rims, count) + sums(node[self.tail[cut]], self.lengths[cut], count)
        curvature = sums(node, self.curvature, count)
        return replace(self, tail=node[self.tail], head=node[self.head], rims=rims, curvature=curvature)


def _curvature(mesh: HalfEdges, node: Array, kept: Array, count: int) -> Array:
    """Returns each node's angle defect: a full turn less its angles, and less a hole's turning."""
    wanted = np.zeros(count, bool)
    wanted[kept] = True
    arriving = np.flatnonzero(wanted[node[mesh.following]])
    corners = mesh.following[arriving]
    back, ahead = -mesh.vectors(arriving), mesh.vectors(corners)
    angles = np.arctan2(dot(np.cross(ahead, back), mesh.normals[mesh.face[corners]]), dot(ahead, back))
    angles = (angles + 1e-6) % math.tau - math.pi * (mesh.twin[corners] < 0)
    return math.tau - sums(node[corners], angles, count)[kept]
