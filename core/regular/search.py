"""Tries the guesses at a period, coarse to fine, and keeps the first that the whole surface bears out."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

import numpy as np

from ..pixels import Array
from . import guess
from .cell import Cell, Samples
from .chart import Chart
from .track import aligned, grown
from .view import View

_GUESSING_SIDE = 128
_JUDGING = slice(20_000)
_REFINING = slice(40_000)
_LEAST_EXPLAINED = (0.25, 0.1)
_AT_PERIODS = (6, 20)
"""A few periods can agree by chance, so they must agree better than many."""

_LEAST_PERIODS = {1: 3.5, 2: 2.4}
_MOST_DEPTHS = 5
_FAMILIES = ((1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (1, 2), (2, -1), (1, -2))


def search(source: View) -> tuple[Chart, Samples] | None:
    """The chart of a regular surface, and the samples to which it was fitted last."""
    pyramid = source.pyramid()
    middle = pyramid[0].middle()
    for view in pyramid:
        part = view.around(middle, _GUESSING_SIDE * (2 if view is pyramid[0] else 1)).outlines()
        guesses = [(basis, 2) for basis in guess.lattices(part, middle)]
        guesses += [(basis, 1) for basis in [guess.lines(part, middle)] if basis is not None]
        samples = Samples.of(view.outlines()) if guesses else None
        for basis, ways in guesses:
            chart = samples and _tried(basis, ways, middle, samples)
            if chart:
                return _refined(chart, source, view)
    return None


def _tried(basis: Array, ways: int, middle: Array, samples: Samples) -> Chart | None:
    chart = grown(basis, ways, middle, samples)
    if chart is None or chart.depths(samples.places[_JUDGING]) > _MOST_DEPTHS:
        return None
    samples = samples.only(_JUDGING)
    chart = _smallest(chart, samples)
    cell = Cell(chart, samples)
    explained, periods = cell.explained(), np.ptp(cell.phases, axis=0)[:ways].min()
    if periods < _LEAST_PERIODS[ways] or explained < np.interp(periods, _AT_PERIODS, _LEAST_EXPLAINED):
        return None
    if ways == 2:
        lines = max(Cell(_lines(chart, family), samples).explained() for family in _FAMILIES)
        if explained < 1.05 * lines + 0.04:
            return None
    return chart


def _lines(chart: Chart, family: tuple[int, int]) -> Chart:
    """The chart of one family of lines through the lattice's points."""
    i, j = family
    return replace(chart.rebased(np.linalg.inv([[i, j], [-j, i]])), ways=1)


def _smallest(chart: Chart, samples: Samples) -> Chart:
    """Divides the period for as long as it holds several copies of one thing."""
    cell = Cell(chart, samples)
    likeness = np.tile(cell.likeness(), (2, 2))
    for parts in (2, 3, 5, 7):
        shifts = [(1, j) for j in range(parts)] + [(0, 1)] if chart.ways == 2 else [(1, 0)]
        for shift in np.array(shifts) / parts:
            steps = np.eye(2)
            steps[:, 0 if shift[0] else 1] = shift
            bins = shift * cell.shape
            nearest = product(*((int(at), int(np.ceil(at))) for at in bins))
            if max(likeness[at] for at in nearest) > 0.8:
                smaller = chart.rebased(steps).reduced()
                wide = np.linalg.norm(smaller.basis(), axis=0).min() > 4 * samples.scale
                if wide and Cell(smaller, samples).explained() > 0.95 * cell.explained():
                    return _smallest(smaller, samples)
    return chart


def _refined(chart: Chart, source: View, found_in: View) -> tuple[Chart, Samples]:
    """Fits at the finest scale, and with no more freedom than pays: a true grid must not be bent by noise."""
    ratio = found_in.scale / source.scale
    samples = Samples.of(source.outlines(max(0.8, 0.4 * ratio), 2.5 * ratio + 1)).only(_REFINING)
    chart = aligned(chart, samples, 4)
    explained = Cell(chart, samples).explained()
    for tilt in (True, False):
        plainer = aligned(chart, samples, 3, bend=False, tilt=tilt)
        if Cell(plainer, samples).explained() < 0.96 * explained:
            break
        chart = plainer
    return chart, samples
