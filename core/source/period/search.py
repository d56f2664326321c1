"""Tries the guesses at a period, coarse to fine, and keeps the first that the whole surface bears out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...pixels import Array
from . import guess
from .cell import Cell, Samples
from .chart import PhaseChart
from .few import few_periods
from .multiples import complete, smallest, strongest_lines
from .track import aligned, grown, tightened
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

_LEAST_COARSE_GAIN, _LEAST_GAIN = 0.18, 0.25
"""The share of what its strongest lines leave unexplained that a lattice must explain."""

_CLOSE = 8
"""Between lines that are fewer pixels apart, a finer scale may yet show a lattice."""

_SURE, _BETTER = 0.93, 0.03
"""A lattice of few periods must correlate better by the second of these. Beyond the first, none is sought."""

_FEW_SIDE = 160
_AS_GOOD = 0.96
_CRISP = 0.6
"""Where the mean period explains this much, what is left is more likely a bend than the surface's own."""

_MOST_DEPTHS = 5


def search(source: View) -> tuple[PhaseChart, Samples] | None:
    """The chart of a regular surface, and the samples to which it was fitted last."""
    many = _many_periods(source)
    # A tartan's stripes have a lattice of their own, which explains less than the whole sett does.
    to_beat = 0.0 if many is None else max(0.0, Cell(*many).explained()) ** 0.5 + _BETTER
    if to_beat < _SURE and (chart := few_periods(source)):
        samples = _fine_samples(source, source.usable.size**0.5 / _FEW_SIDE)
        chart = aligned(chart, samples, 3)
        if many is not None:
            to_beat = max(0.0, Cell(many[0], samples).explained()) ** 0.5 + _BETTER
        if Cell(chart, samples).correlation() > to_beat:
            return _plainest(chart, samples, Cell.correlation), samples
    return many


def _many_periods(source: View) -> tuple[PhaseChart, Samples] | None:
    pyramid = source.pyramid()
    middle = pyramid[0].middle()
    close_lines = []
    for view in pyramid:
        for chart in _candidates(view, middle, _GUESSING_SIDE * (2 if view is pyramid[0] else 1)):
            if chart.ways == 1 and np.linalg.norm(chart.basis()[:, 0]) < _CLOSE * view.scale:
                close_lines.append((chart, view))
            elif found := _refined(chart, source, view):
                return found
    return next(filter(None, (_refined(chart, source, view) for chart, view in close_lines)), None)


def _candidates(view: View, middle: Array, side: int) -> Iterator[PhaseChart]:
    """The charts that convince at this scale, lattices before lines."""
    part = view.around(middle, side).outlines()
    lattices, across = guess.lattices(part, middle), guess.lines(part, middle)
    if not lattices and across is None:
        return
    outlines = view.outlines()
    samples = Samples.of(outlines)
    judging = samples.only(_JUDGING)

    def followed(guesses: list[Array], ways: int) -> Iterator[PhaseChart]:
        for basis in guesses:
            chart = grown(basis, ways, middle, samples)
            if chart and chart.depths(judging.places) < _MOST_DEPTHS:
                yield smallest(chart, judging)

    lines = []
    for chart in followed(lattices, 2):
        if _convincing(chart, judging, _LEAST_COARSE_GAIN):
            yield chart
        lines.append(smallest(aligned(strongest_lines(chart, Cell(chart, judging)), judging, 1), judging))
    lines += followed([] if across is None else [across], 1)
    best = max(lines, key=lambda each: Cell(each, judging).explained(), default=None)
    if best and _convincing(best, judging, 0):
        # Courses can drown the joints between their bricks.
        rest = _without(best, outlines).around(middle, side)
        for chart in followed(guess.lattices(rest, middle), 2):
            if _convincing(chart, judging, _LEAST_COARSE_GAIN):
                yield chart
        yield best


def _convincing(chart: PhaseChart, samples: Samples, least_gain: float) -> bool:
    cell = Cell(chart, samples)
    explained = cell.explained()
    if not cell.recurs or explained < np.interp(cell.periods, _AT_PERIODS, _LEAST_EXPLAINED):
        return False
    if chart.ways == 1:
        return bool(explained > np.interp(cell.periods, _AT_PERIODS, _LEAST_EVEN) * cell.lined())
    # Any lattice that lies along lines explains as much as they do.
    lines = Cell(strongest_lines(chart, cell), samples).explained(split_as=cell)
    return explained - lines > max(0.04, least_gain * (1 - lines))


def _without(chart: PhaseChart, view: View) -> View:
    """What the mean period leaves unexplained."""
    samples = Samples.of(view)
    cell = Cell(chart, samples)
    x, y = (samples.places // view.scale).astype(np.intp).T
    values = view.values.copy()
    values[y, x] -= cell.at_samples(cell.mean())
    return replace(view, values=values)


def _fine_samples(source: View, ratio: float) -> Samples:
    """Of the outlines that showed in a view `ratio` times smaller."""
    coarse = 2.5 * ratio + 1
    # The blur is lopsided at the image's edge, and would pull the outermost lines inward.
    return Samples.of(source.outlines(max(0.8, 0.4 * ratio), coarse).inside(int(1.5 * coarse))).only(
        _REFINING
    )


def _refined(chart: PhaseChart, source: View, found_in: View) -> tuple[PhaseChart, Samples] | None:
    """Fits a chart at the finest scale. It returns None if the chart does not convince there."""
    samples = _fine_samples(source, found_in.scale / source.scale)
    judging = samples.only(_JUDGING)
    chart = smallest(aligned(chart, samples, 4), judging)
    # The moire of a finer period passes for one at a coarse scale, but not here.
    if not _convincing(chart, judging, _LEAST_GAIN):
        return None
    return _plainest(complete(chart, judging), samples, Cell.explained), samples


def _plainest(chart: PhaseChart, samples: Samples, fit: Callable[[Cell], float]) -> PhaseChart:
    """The chart with no more freedom than its `fit` pays for: a true grid must not be bent by noise."""
    best = fit(Cell(chart, samples))
    for tilt in (True, False):
        plainer = aligned(chart, samples, 3, bend=False, tilt=tilt)
        if fit(Cell(plainer, samples)) < _AS_GOOD * best:
            break
        chart = plainer
    return tightened(chart, samples) if chart.bend.any() and chart.ways == 2 and best > _CRISP else chart
