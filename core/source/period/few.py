"""Finds a lattice of which a source shows only two or three periods, as of a tartan or a few pavers.

So few periods have no mean that could be followed outwards from the middle. Instead every likely pair of
shifts is fitted to the whole source, and judged by how well each period foretells the others.
"""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from ...numerics.filters import around
from ...numerics.fourier import self_correlation
from ...pixels import Array, blur
from .cell import Cell, Samples
from .chart import PhaseChart
from .multiples import multiples, strongest_lines
from .track import aligned
from .view import View

_SIDE = 96
"""The search sees the source as about this many pixels each way."""

_LEAST_OVERLAP = 0.15
"""The share of the source that a shift must leave to compare."""

_PEAKS, _TRIALS = 12, 3
"""How many of the best shifts are paired, and how many of the best pairs are fitted."""

_LEAST_PEAK = 0.15
_MOST_CELLS = 14
"""With more periods than this in the source, following their mean is the surer way."""

_LEAST_CORRELATION = 0.5
"""Between periods, both of the whole picture and of what is left without its strongest lines."""

_AS_ALIKE = 0.93
_MOST_DEPTHS = 1.6
_NODES = 12
"""The bend is fitted at about this many places along the source's long side."""


def few_periods(source: View) -> PhaseChart | None:
    """The chart of the lattice that the source bears out best, if that has few periods and is convincing."""
    view = source.shrunk(max(1, round(source.usable.size**0.5 / _SIDE)))
    outlines = view.outlines(0.9, 6)
    samples = Samples.of(outlines)
    if len(samples.places) < 1000:
        return None
    middle, step = samples.places.mean(axis=0), samples.places.max() / _NODES
    nodes = np.zeros((*((samples.places.max(axis=0) / step).astype(int)[::-1] + 2), 2))
    best, most = None, _LEAST_CORRELATION
    for basis in _bases(outlines):
        homography = np.eye(3)
        homography[:2, :2] = np.linalg.inv(basis * view.scale)
        chart = PhaseChart(middle, homography, 2, nodes, step).reduced()
        if _correlation(chart, samples) < 0.4 * most:
            continue
        chart = aligned(chart, samples, 6, bend=False)
        if chart.depths(samples.places) > _MOST_DEPTHS or _correlation(chart, samples) < 0.6 * most:
            continue
        chart = aligned(chart, samples, 3)
        if (correlation := _correlation(chart, samples)) > most:
            best, most = chart, correlation
    return best and _finest(best, most, samples)


def _finest(chart: PhaseChart, correlation: float, samples: Samples) -> PhaseChart | None:
    """Divides the period for as long as its parts are as alike. None if they come to be many."""
    if len(samples.places) * samples.scale**2 > _MOST_CELLS * abs(np.linalg.det(chart.basis())):
        return None
    for shifts in multiples(2, (2, 3)):
        finer = chart.rebased(np.linalg.inv(shifts.T)).reduced()
        if _correlation(finer, samples) > 0.7 * correlation:
            finer = aligned(finer, samples, 3)
            if (alike := _correlation(finer, samples)) > _AS_ALIKE * correlation:
                return _finest(finer, alike, samples)
    return chart


def _bases(view: View) -> list[Array]:
    """Likely pairs of shifts, as columns in the view's pixels. There are none if the periods are many."""
    plain = self_correlation(view.values, view.usable, _LEAST_OVERLAP)
    # Any shift along a course fits its long joints. So the edges each way are compared, and both must fit.
    across, down = (
        self_correlation(np.gradient(blur(view.values, 1), axis=axis), view.usable, _LEAST_OVERLAP)
        for axis in (0, 1)
    )
    both = np.sqrt(np.maximum(across, 0) * np.maximum(down, 0)) + 0.01 * plain
    smallest = view.usable.sum() / _MOST_CELLS
    distinct: list[Array] = []
    for alike in (both, plain):
        ranked, most = _ranked(alike, view.usable.shape), len(distinct) + _TRIALS
        for basis in ranked if ranked and abs(np.linalg.det(ranked[0])) > smallest else ():
            if len(distinct) < most and not any(_same_lattice(basis, other) for other in distinct):
                distinct.append(basis)
    return distinct


def _ranked(alike: Array, shape: tuple[int, ...]) -> list[Array]:
    """Pairs of the highest peaks, by the mean correlation at all their multiples within `shape`."""
    y, x = np.meshgrid(*(np.fft.fftfreq(side, 1 / side) for side in alike.shape), indexing="ij")
    nearby = around(alike, 1, True, np.maximum)
    is_peak = (alike == around(alike, 2, True, np.maximum)) & (alike > _LEAST_PEAK)
    is_peak &= (np.hypot(x, y) > 5) & ((y > 0) | (y == 0) & (x > 0))
    peaks = np.column_stack([x[is_peak], y[is_peak]])[np.argsort(-alike[is_peak], kind="stable")[:_PEAKS]]
    steps = np.array([each for each in itertools.product(range(-4, 5), range(5)) if any(each)]).T
    scored = []
    for pair in itertools.combinations(peaks, 2):
        basis = np.stack(pair, axis=1)
        if abs(np.linalg.det(basis)) > 0.25 * np.linalg.norm(basis, axis=0).prod():
            shifts = (basis @ steps).astype(np.intp)
            columns, rows = shifts[:, (np.abs(shifts) < np.array(shape[::-1])[:, None]).all(axis=0)]
            seen = nearby[rows, columns][alike[rows, columns] != 0]
            scored.append((seen.sum() / (len(seen) + 1), basis))
    return [basis for _, basis in sorted(scored, key=lambda each: -each[0])]


def _same_lattice(first: Array, second: Array) -> bool:
    steps = np.linalg.solve(first, second)
    return bool(
        np.abs(steps - np.rint(steps)).max() < 0.08 and abs(round(np.linalg.det(np.rint(steps)))) == 1
    )


def _correlation(chart: PhaseChart, samples: Samples) -> float:
    """How alike the periods are. Any lattice that lies along lines fits them, so the rest must fit too."""
    cell = Cell(chart, samples)
    if np.ptp(cell.phases, axis=0).prod() > 16 * _MOST_CELLS:  # The fit has run away.
        return 0.0
    lines = Cell(strongest_lines(chart, cell), samples)
    rest = replace(samples, values=samples.values - lines.at_samples(lines.mean()))
    return min(cell.correlation(), Cell(chart, rest).correlation())
