"""Which way the picture should lie on each cluster: upright on slopes, and along the edges on floors.

A direction is the complex number by which a cluster's plane is multiplied to give the chart.
"""

from __future__ import annotations

import numpy as np

from ...numerics.graph import agreeing_turns
from ...numerics.laplace import means, solve, sums
from ...numerics.vectors import UP, length
from ...pixels import Array
from . import tuned
from .borders import Borders, Clusters
from .frames import direction
from .half_edges import HalfEdges


def wanted_directions(mesh: HalfEdges, region: Array, clusters: Clusters, heading: complex) -> Array:
    """Returns each cluster's wanted direction, whose length is its weight. `heading` is object X."""
    count = int(region.max()) + 1
    mean = means(clusters.region, clusters.normals, count, clusters.areas)
    across = _floor_axes(mesh, region, count, heading) * 1j
    slope = np.hypot(mean[:, 0], mean[:, 1])
    uphill = -np.sign(mean[:, 2] + 1e-9) * direction(mean[:, 0] + 1j * mean[:, 1])
    across = np.where(slope > tuned.ROOF, uphill, across)
    own = np.stack([across.real, across.imag, np.zeros(count)], axis=1)[clusters.region]
    rise = clusters.local(np.broadcast_to(UP, own.shape))
    steep = ((np.abs(rise) - tuned.GENTLE) / (tuned.STEEP - tuned.GENTLE)).clip(0, 1)
    return 1j * np.conj(steep * direction(rise) + tuned.FLOOR_WEIGHT * (1 - steep) ** 2 * clusters.local(own))


def _floor_axes(mesh: HalfEdges, region: Array, count: int, heading: complex) -> Array:
    """Returns for each region the direction nearest to `heading` that most of its rim is square to."""
    rim = np.flatnonzero(mesh.twin < 0)
    along = mesh.vectors(rim) @ (1, 1j, 0) / heading
    owner, sizes = region[mesh.face[rim]], np.abs(along) + 1e-30
    agreed = means(owner, direction(along) ** 4, count, sizes)
    # Only the edges that nearly agree settle it, so that one cut-off corner does not skew a floor.
    agreeing = (direction(along) ** 4 * direction(agreed).conj()[owner]).real > tuned.AGREEING_EDGE
    exact = means(owner, direction(along) ** 4, count, sizes * agreeing)
    return heading * np.exp(0.25j * np.angle(exact) * (np.abs(agreed) > tuned.SQUARE_RIM))


def upright_directions(borders: Borders, wanted: Array, cell: float) -> Array:
    return direction(_smoothed(borders, wanted, cell, 1))


def grain_directions(borders: Borders, wanted: Array, cell: float) -> tuple[Array, Array]:
    """Returns directions for half-turn tiles, along limbs or upright, and where their sign flips."""
    clusters, count = borders.clusters, len(wanted)
    bend = length(clusters.normals[borders.left] - clusters.normals[borders.right]) * borders.lengths / 2
    # The borders that bend most run along a limb.
    limb = sum(
        sums(side, bend * direction(clusters.local(borders.vectors, side)) ** 2, count)
        for side in (borders.left, borders.right)
    )
    limb = _smoothed(borders, -np.conj(limb) / clusters.areas, cell, 2, trusted=False)
    strength = tuned.LIMB * (np.abs(limb) * cell / 2 - 1).clip(0, 1)
    lines = _smoothed(borders, wanted * direction(wanted) + strength * direction(limb), cell, 2)
    found = np.sqrt(direction(lines))
    found *= np.where((found * wanted.conj()).real < 0, -1, 1)

    def flips() -> Array:
        return (found[borders.left] * np.exp(1j * borders.turns) * found[borders.right].conj()).real < 0

    found *= 1 - 2 * agreeing_turns(count, borders.left, borders.right, flips().astype(np.int8), 2)
    return found, flips()


def _smoothed(borders: Borders, values: Array, cell: float, power: int, *, trusted: bool = True) -> Array:
    """Smooths directions that are raised to `power`. If `trusted`, the longer ones move less."""
    reach = np.minimum(tuned.SMOOTHING * cell, np.sqrt(borders.clusters.areas.sum()) / 20)
    areas = borders.clusters.areas / reach**2
    mass = areas * (np.abs(values) + 1e-3) if trusted else areas
    turns = np.exp(1j * power * borders.turns)
    start = direction(values) if trusted else values
    return solve(
        borders.left, borders.right, 1 / borders.weights, areas * values, start, mass=mass, turns=turns
    )
