"""Fits a chart to a surface by aligning every period with their mean (Lucas and Kanade, 1981)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...pixels import Array, blur
from .cell import Cell, Samples
from .chart import PhaseChart

_GROWTH = 0.35
_BENT, _STRIDE = 0.15, 1.0
"""On cloth that is bent by so many periods, growth goes on by only so many at a time, or it would slip."""

_GROWING_SAMPLES = 7000
_MOST_NODES = 64
_TIGHTENINGS = 6
_PLAID = 0.6
"""The share of the mean period's variance in stripes from which it is a plaid."""

_LOST = 0.08
"""Growth is given up where the mean period explains less than this."""


def grown(basis: Array, ways: int, middle: Array, samples: Samples) -> PhaseChart | None:
    """Follows a guess outward from the middle, so that no period is skipped where the scale changes."""
    extent = samples.places.max(axis=0)
    homography = np.eye(3)
    homography[:2, :2] = np.linalg.inv(basis)
    chart = PhaseChart(middle, homography, ways, np.zeros((2, 2, 2)), 1.0).reduced()
    lengths = np.linalg.norm(chart.basis(), axis=0)
    step = max(0.5 * lengths.prod() ** 0.5, extent.max() / _MOST_NODES)
    columns, rows = (extent / step).astype(int) + 2
    chart = replace(chart, bend=np.zeros((rows, columns, 2)), step=step)
    offsets = samples.places - middle
    distances = np.hypot(offsets[:, 0], offsets[:, 1])
    radius = max(lengths.max() * (1.3 if ways == 2 else 2), 14 * samples.scale)
    while True:
        near = samples.only(np.flatnonzero(distances < radius)[:_GROWING_SAMPLES])
        if len(near.places) < 100:
            return None
        chart = aligned(chart, near, 3)
        if Cell(chart, near).explained() < _LOST:
            return None
        if radius > distances.max():
            return chart
        bent = np.abs(chart.bend).max() > _BENT
        radius += min(
            radius * _GROWTH, max(_STRIDE * lengths.max(), _GROWTH * radius / 3) if bent else radius
        )


def aligned(
    chart: PhaseChart, samples: Samples, rounds: int, *, bend: bool = True, tilt: bool = True
) -> PhaseChart:
    """A better chart. Without `bend` it is a plane, and without `tilt` one seen from straight above."""
    if not bend:
        chart = replace(chart, bend=np.zeros_like(chart.bend))
    if not tilt:
        chart = replace(chart, homography=np.concatenate([chart.homography[:2], [[0, 0, 1]]]))
    for _ in range(rounds):
        chart = _improved(chart, samples, bend=bend, tilt=tilt)
    return chart


def tightened(chart: PhaseChart, samples: Samples) -> PhaseChart:
    """Follows the bend of a crisp lattice more closely than `aligned`, whose smoothing rounds it off.

    A bend that all periods share cannot be told from the pattern, unless that is a plaid of straight stripes.
    """
    cell = Cell(chart, samples)
    plaid = (cell.stripes() ** 2).sum() > _PLAID * (cell.mean() ** 2).sum()
    for _ in range(_TIGHTENINGS):
        mean = cell.stripes() if plaid else cell.mean()
        firmness, pull = _pulls(_slopes(cell, mean, chart.ways), samples.values - cell.at_samples(mean))
        chart = replace(chart, bend=chart.bend + _bend(chart, samples, firmness, pull))
        cell = Cell(chart, samples)
    return chart


def agreement(chart: PhaseChart, samples: Samples) -> Array:
    """How much of the mean period shows around each node: 1 as a rule, 0 where it was lost."""
    cell = Cell(chart, samples)
    expected = cell.at_samples(cell.mean())
    products = np.stack([(expected * samples.values).sum(axis=1), (expected**2).sum(axis=1)], axis=1)
    sums = _around_nodes(chart, samples.places, products)
    return sums[..., :1] / (sums[..., 1:] + 1e-9)


def _around_nodes(chart: PhaseChart, places: Array, values: Array) -> Array:
    rows, columns = chart.bend.shape[:2]
    x, y = np.minimum(np.rint(places / chart.step).astype(np.intp), (columns - 1, rows - 1)).T
    sums = np.stack([np.bincount(y * columns + x, v, rows * columns) for v in values.T], axis=-1)
    return blur(sums.reshape(rows, columns, -1), 1.3 if chart.ways == 1 else 0.9)


def _slopes(cell: Cell, mean: Array, ways: int) -> list[Array]:
    """How the mean period changes with each phase, at each sample."""
    return [
        cell.at_samples((np.roll(mean, -1, axis) - np.roll(mean, 1, axis)) * (cell.shape[axis] / 2))
        for axis in range(ways)
    ]


def _pulls(slopes: list[Array], error: Array) -> tuple[Array, Array]:
    """The normal equations of each sample: firmness @ (the change of phases that it wants) = pull."""
    firmness = np.array([[np.einsum("nc,nc->n", a, b) for b in slopes] for a in slopes])
    return firmness, np.array([np.einsum("nc,nc->n", slope, error) for slope in slopes])


def _improved(chart: PhaseChart, samples: Samples, *, bend: bool, tilt: bool) -> PhaseChart:
    """One Gauss-Newton step: the plane takes what it can of each sample's error, and the bend the rest."""
    cell, ways = Cell(chart, samples), chart.ways
    mean = cell.mean()
    slopes = _slopes(cell, mean, ways)
    plane, depth = chart.plane(samples.places)
    error = samples.values - cell.at_samples(mean)
    for axis, slope in enumerate(slopes):
        error += slope * (cell.phases - plane)[:, axis, None]
    firmness, pull = _pulls(slopes, error)

    offsets = (samples.places - chart.middle).T
    reach = np.abs(offsets).max()
    terms = np.concatenate([offsets / reach, np.ones((1, len(depth)))]) / depth.T
    change = np.zeros((8, ways, len(depth)))
    for axis in range(ways):
        change[3 * axis : 3 * axis + 3, axis] = terms
        change[6:, axis] = -terms[:2] * plane[:, axis] * tilt
    weighed = change[:, :1] * firmness[0]
    if ways == 2:
        weighed += change[:, 1:] * firmness[1]
    weighed = weighed.reshape(8, -1)
    normal = weighed @ change.reshape(8, -1).T
    normal += np.diag(1e-3 * normal.diagonal() + 1e-6)
    step = np.linalg.solve(normal, change.reshape(8, -1) @ pull.ravel())
    homography = chart.homography + np.append(step, 0).reshape(3, 3) / (reach, reach, 1)
    if ways == 1:
        x, y = homography[0, :2] - homography[0, 2] * homography[2, :2]
        homography[1] = -y, x, 0
    if not bend:
        return replace(chart, homography=homography)

    rest = pull - (step @ weighed).reshape(ways, -1)
    return replace(chart, homography=homography, bend=_bend(chart, samples, firmness, rest))


def _bend(chart: PhaseChart, samples: Samples, firmness: Array, pull: Array) -> Array:
    """The smooth change of phases, at the chart's nodes, that the samples ask for."""
    ways = chart.ways
    sums = _around_nodes(chart, samples.places, np.concatenate([pull, firmness.reshape(ways * ways, -1)]).T)
    # Where the samples say little, as beyond those that have been reached, the bend nearby carries on.
    bent = np.zeros_like(chart.bend)
    for pooled, doubt in ((blur(sums, 2.5), 1e-3), (sums, 0.03)):
        local = pooled[..., ways:].reshape(*sums.shape[:2], ways, ways)
        prior = doubt * np.einsum("yxaa->yxa", local).max(axis=(0, 1)) + 1e-9
        wanted = pooled[..., :ways] + prior * bent[..., :ways]
        bent[..., :ways] = np.linalg.solve(local + np.eye(ways) * prior, wanted[..., None])[..., 0]
    return bent
