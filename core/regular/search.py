"""Tries the guesses at a period, coarse to fine, and keeps the first that the whole surface bears out."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..pixels import Array
from . import guess
from .cell import Cell, Samples
from .chart import Chart
from .multiples import complete, smallest, strongest_lines
from .track import aligned, grown
from .view import View

_GUESSING_SIDE = 128
_JUDGING = slice(20_000)
_REFINING = slice(40_000)
_LEAST_EXPLAINED = (0.25, 0.1)
_LEAST_EVEN = (0.72, 0.4)
_AT_PERIODS = (6, 20)
"""A few periods can agree by chance, so they must agree better than many.

The first pair are shares of all the variance, the second of that which runs along the lines, as grain does.
"""

_LEAST_GAIN = 0.25
"""The share of what its strongest lines leave unexplained that a lattice must explain."""

_MOST_DEPTHS = 5


def search(source: View) -> tuple[Chart, Samples] | None:
    """The chart of a regular surface, and the samples to which it was fitted last."""
    pyramid = source.pyramid()
    middle = pyramid[0].middle()
    for view in pyramid:
        side = _GUESSING_SIDE * (2 if view is pyramid[0] else 1)
        part = view.around(middle, side).outlines()
        lattices, lines = guess.lattices(part, middle), guess.lines(part, middle)
        if not lattices and lines is None:
            continue
        outlines = view.outlines()
        samples = Samples.of(outlines)
        chart = _first(lattices, 2, middle, samples)
        if not chart and lines is not None and (chart := _first([lines], 1, middle, samples)):
            # Courses can drown the joints between their bricks.
            rest = _without(chart, outlines).around(middle, side)
            chart = _first(guess.lattices(rest, middle), 2, middle, samples) or chart
        if chart and (found := _refined(chart, source, view)):
            return found
    return None


def _first(guesses: list[Array], ways: int, middle: Array, samples: Samples) -> Chart | None:
    """The first guess that can be followed to the edges and explains enough."""
    judging = samples.only(_JUDGING)
    for basis in guesses:
        chart = grown(basis, ways, middle, samples)
        if chart and chart.depths(judging.places) < _MOST_DEPTHS:
            chart = smallest(chart, judging)
            if _convincing(chart, judging):
                return chart
    return None


def _convincing(chart: Chart, samples: Samples) -> bool:
    cell = Cell(chart, samples)
    explained = cell.explained()
    if not cell.recurs or explained < np.interp(cell.periods, _AT_PERIODS, _LEAST_EXPLAINED):
        return False
    if chart.ways == 1:
        return bool(explained > np.interp(cell.periods, _AT_PERIODS, _LEAST_EVEN) * cell.lined())
    # Any lattice that lies along lines explains as much as they do.
    lines = Cell(strongest_lines(chart, cell), samples).explained(split_as=cell)
    return explained - lines > max(0.04, _LEAST_GAIN * (1 - lines))


def _without(chart: Chart, view: View) -> View:
    """What the mean period leaves unexplained."""
    samples = Samples.of(view)
    cell = Cell(chart, samples)
    x, y = (samples.places // view.scale).astype(np.intp).T
    values = view.values.copy()
    values[y, x] -= cell.at_samples(cell.mean())
    return replace(view, values=values)


def _refined(chart: Chart, source: View, found_in: View) -> tuple[Chart, Samples] | None:
    """Fits at the finest scale, and with no more freedom than pays: a true grid must not be bent by noise."""
    ratio = found_in.scale / source.scale
    coarse = 2.5 * ratio + 1
    # The blur is lopsided at the image's edge, and would pull the outermost lines inward.
    samples = Samples.of(source.outlines(max(0.8, 0.4 * ratio), coarse).inside(int(1.5 * coarse))).only(
        _REFINING
    )
    judging = samples.only(_JUDGING)
    chart = smallest(aligned(chart, samples, 4), judging)
    # The moire of a finer period passes for one at a coarse scale, but not here.
    if not _convincing(chart, judging):
        return None
    chart = complete(chart, judging)
    explained = Cell(chart, samples).explained()
    for tilt in (True, False):
        plainer = aligned(chart, samples, 3, bend=False, tilt=tilt)
        if Cell(plainer, samples).explained() < 0.96 * explained:
            break
        chart = plainer
    return chart, samples
