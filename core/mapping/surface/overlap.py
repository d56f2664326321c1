"""Carries each chart on past its cuts, so that near one the shader has both sides' pictures to choose from.

After Praun, Finkelstein and Hoppe (Lapped Textures, 2000).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...numerics.forests import Links, labelled, largest
from ...numerics.graph import connected
from ...numerics.laplace import inflow, means, solve
from ...numerics.vectors import length
from ...pixels import Array
from . import tuned
from .frames import direction
from .half_edges import HalfEdges

WIDTH = 0.18
"""The width of the overlap on each side of a cut, in cells."""


class Overlap(NamedTuple):
    """The other side's chart, at the `corners` of the faces near a cut."""

    corners: Array
    other: Array
    """The place on the other side's chart."""
    angle: Array
    """The rotation of that chart against this one."""
    distance: Array
    """The distance from the straightened cut, which is above 0 on this side."""
    slope: Array
    """Of `distance`, on this chart. It falls to 0 where the band ends."""
    side: Array
    """1 on one side of a cut and -1 on the other."""


def overlap_of(mesh: HalfEdges, chart: Array, cell: float) -> Overlap:
    edges, twins = mesh.edges, mesh.twin[mesh.edges]
    gaps = np.abs(chart[edges] - chart[mesh.following[twins]]) + np.abs(
        chart[twins] - chart[mesh.following[edges]]
    )
    apart = edges[gaps > tuned.OPEN_GAP * cell]
    soft = apart[mesh.bends(apart) < tuned.CREASE]
    if not len(soft):
        return Overlap(np.zeros(0, np.int64), *np.zeros((5, 0)))
    width = min(WIDTH * cell, 0.1 * math.sqrt(mesh.areas.sum()))
    cuts, count = np.concatenate([soft, mesh.twin[soft]]), len(soft)
    across, ends = np.roll(np.arange(2 * count), count), mesh.following[cuts]
    opened = mesh.parted(apart)
    wedge, wedges = opened.wedges()

    # A bank is one side of a cut, from one fork or end to the next.
    plain = (
        np.bincount(mesh.vertex[np.concatenate([apart, mesh.twin[apart]])], minlength=len(mesh.points)) == 2
    )
    leaving = np.full(wedges, -1)
    leaving[wedge[cuts]] = np.arange(len(cuts))
    on = np.flatnonzero(plain[mesh.vertex[ends]] & (leaving[wedge[ends]] >= 0))
    bank, banks = labelled(connected(len(cuts), on, leaving[wedge[ends[on]]]))

    middles, source = mesh.middles(cuts), np.full(len(mesh.areas), -1)
    first = largest(mesh.face[cuts], length(mesh.vectors(cuts)))
    source[mesh.face[cuts[first]]] = first
    source = Links(len(source), *opened.faces_at(opened.edges)).nearest(
        source, lambda faces, at: length(mesh.centres[faces] - middles[at]), width
    )
    corners = np.flatnonzero(source[mesh.face] >= 0)
    nearest = source[mesh.face[corners]]

    # A node is a wedge within one bank's band.
    keys = np.concatenate(
        [wedge[cuts] * banks + bank, wedge[ends] * banks + bank, wedge[corners] * banks + bank[nearest]]
    )
    keys, nodes = np.unique(keys, return_inverse=True)
    tail, head, node = np.split(nodes, [len(cuts), 2 * len(cuts)])
    own = np.zeros(len(keys), complex)
    own[tail], own[head], own[node] = chart[cuts], chart[ends], chart[corners]
    on_cut, mirror = np.zeros(len(keys), bool), np.arange(len(keys))
    on_cut[tail] = on_cut[head] = True
    mirror[tail], mirror[head] = head[across], tail[across]
    number, along = np.cumsum(on_cut) - 1, np.flatnonzero(on_cut)
    found = _along_cuts(
        own[along], number[tail], number[head], number[mirror[along]], tuned.STRAIGHTENING * width
    )
    distance, slope, turn = (each[number] for each in found)

    start, end = node, node[np.searchsorted(corners, mesh.following[corners])]
    weights, at, steps = mesh.stiffness(corners), tail[nearest], own[end] - own[start]

    def extended(values: Array, guess: Array, gains: Array | None = None) -> Array:
        load = np.zeros(len(keys)) if gains is None else inflow(start, end, weights * gains, len(keys))
        begin = np.where(on_cut, values, means(node, guess, len(keys)))
        return solve(start, end, weights, load, begin, fixed=on_cut, steps=4 if gains is None else 16)

    slope, turn, away = extended(slope, slope[at]), extended(turn, turn[at]), own[node] - own[at]
    other = extended(own[mirror], own[mirror[at]] + turn[at] * away, turn[start] * steps)
    distance = extended(
        distance, distance[at] + (slope[at].conj() * away).real, (slope[start].conj() * steps).real
    )

    inside = np.ones(len(keys), bool)
    beyond = opened.twin[corners]
    beside = np.where(beyond < 0, nearest, source[mesh.face[beyond]])
    last = (beside < 0) | (bank[beside] != bank[nearest])
    inside[start[last]] = inside[end[last]] = False
    distance = np.where(inside, distance, np.maximum(distance, np.where(on_cut, 0, 1e-3 * width)))
    mean = direction(means(keys % banks, turn, banks))[keys % banks]
    angle = np.angle(mean) + np.angle(turn / mean)
    side = np.where(bank < bank[across], 1.0, -1.0)[nearest]
    return Overlap(corners, other[node], angle[node], distance[node], (slope * (inside | on_cut))[node], side)


def _along_cuts(
    own: Array, tail: Array, head: Array, mirror: Array, reach: float
) -> tuple[Array, Array, Array]:
    """Returns the distance from the straightened cut, its slope, and the other chart's turn and scale."""
    count, both = len(own), np.concatenate([tail, head])
    sizes = np.maximum(np.abs(own[head] - own[tail]), 1e-3 * reach)
    mass = np.bincount(both, np.tile(sizes, 2), count) / 2
    ends = np.bincount(both, minlength=count) < 2

    def smoothed(values: Array, fixed: Array | None = None) -> Array:
        return solve(
            tail, head, reach**2 / sizes, mass * values, values, mass=mass, fixed=fixed, tolerance=1e-3
        )

    line = smoothed(own, ends)
    along = smoothed(direction(means(both, np.tile(line[head] - line[tail], 2), count)))
    steps, others = own[head] - own[tail], own[mirror[head]] - own[mirror[tail]]
    turn = smoothed(means(both, np.tile(others * steps.conj() / sizes**2, 2), count, np.tile(sizes, 2)))
    turn = direction(turn) * np.abs(turn).clip(0.5, 2)
    slope = 1j * direction(along)
    distance = (slope.conj() * (own - line)).real
    # Both sides must see one cut, or they would choose otherwise at the edges that they share.
    slope = direction(slope - slope[mirror] * direction(turn).conj())
    return (distance - distance[mirror]) / 2, slope, turn
