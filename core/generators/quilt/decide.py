"""Works out the sizes of tiles, patches and borders that the artist left automatic."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

from ...source.period.repeat import Repeat
from ...symmetry import TURNS, tile_size
from .border import Proportions
from .exemplar import Exemplar
from .options import QuiltOptions

_LARGEST_TILE = 4096
_FEATURES_IN_A_TILE, _PATCHES_IN_A_TILE = 12, 1.3
_MOST_STRETCH = 1.25
"""How far a source may be scaled so that whole periods fit a tile of a given size."""

_USUAL_PATCH, _MOST_OF_CELL = 0.36, 0.45
"""A patch's side as a share of the cell's: as a rule, and where it has to hold large features."""

_USUAL_OF_SOURCE, _MOST_OF_SOURCE = 0.4, 0.6
"""The same as a share of the source's side, which must leave the search a wide choice."""

LARGE_PATCH = 0.62
"""The share of the source's side in a patch that keeps cracks, strata and patches of moss whole."""

_LARGE_FROM = 0.5
_DEPTH, _LARGE_DEPTH, _LAP = 0.075, 0.11, 0.07
"""As shares of the cell. Large patches differ more from the border, so their cuts need more room."""

_Periods = tuple[float | None, float | None]


@dataclass(frozen=True)
class Decision:
    size: tuple[int, int]
    reason: str = ""
    """What there is to say of the lattice."""
    repeat: Repeat | None = None
    """Set if patches are to keep in step with it."""
    stretch: tuple[float, float] = (1, 1)


def decide(side: int, feature: float, repeat: Repeat | None, options: QuiltOptions) -> Decision:
    """The tiles' size, and how the source is scaled so that they hold whole periods.

    `side` is the exemplar's, and `feature` the width of a typical pebble or leaf.
    """
    size = tile_size(options.symmetry, options.size or _tile_side(side, feature, options.patch))
    if repeat is None or not options.in_step or len(TURNS[options.symmetry]) == 4:
        return Decision(size)
    if options.symmetry == "offset" and repeat.grid.across:
        return Decision(size, f"shifted rows cannot keep step with {repeat.words}")
    whole = repeat.grid.whole
    nearest = _nearest_size(size, whole)
    size = size if options.size else nearest
    stretch = _stretch(size, whole)
    most = max(*stretch, *(1 / each for each in stretch))
    if most > _MOST_STRETCH:
        return Decision(size, "this size holds no whole number of periods, but {}x{} would".format(*nearest))
    reason = f"the surface is regular, so they keep in step with {repeat.words}"
    if most > 1.005:
        reason += f"; the source is scaled by {most - 1:.0%} to fit whole periods"
    return Decision(size, reason, repeat, stretch)


def proportions(
    cell: tuple[int, int], exemplar: Exemplar, feature: float, options: QuiltOptions
) -> Proportions:
    """The sizes of patches and of the border, for cells of this (width, height)."""
    side, least = exemplar.side, min(cell)
    usual = max(3 * feature, min(_USUAL_PATCH * least, _USUAL_OF_SOURCE * side))
    wanted = options.patch or round(min(usual, _MOST_OF_CELL * least, _MOST_OF_SOURCE * side))
    patch = max(8, min(wanted, exemplar.largest_patch(), max(cell)))
    large = patch > _LARGE_FROM * side and options.patch is not None
    overlap = max(2, round(patch * options.overlap))
    # Half an edge holds a corner's depth and lap, and two laps of its middle.
    depth = max(2, min(round((_LARGE_DEPTH if large else _DEPTH) * least), patch // 3, side // 6))
    lap = max(1, min(overlap, round(_LAP * least), side // 8))
    return Proportions(cell, patch, overlap, depth, lap, large)


def _tile_side(source_side: int, feature: float, patch: int | None) -> int:
    """The largest power of two that the source holds, or the next if that would hold too few features."""
    side = 1 << (source_side.bit_length() - 1)
    needed = max(_FEATURES_IN_A_TILE * feature, min(_PATCHES_IN_A_TILE * (patch or 0), source_side))
    return min(_LARGEST_TILE, 2 * side if side < needed else side)


def _counts(length: int, period: float) -> tuple[int, int]:
    """The whole numbers of periods on either side of `length`."""
    return max(1, math.floor(length / period)), math.ceil(length / period)


def _nearest_size(size: tuple[int, int], whole: _Periods) -> tuple[int, int]:
    width, height = (
        round(min((n * period for n in _counts(side, period)), key=lambda near: abs(math.log(near / side))))
        if period
        else side
        for side, period in zip(size, whole, strict=True)
    )
    return width, height


def _stretch(size: tuple[int, int], whole: _Periods) -> tuple[float, float]:
    """The least scaling of the source that fits whole periods in `size`. Round things should stay round."""
    across, down = (
        [side / (n * period) for n in _counts(side, period)] if period else []
        for side, period in zip(size, whole, strict=True)
    )
    pairs = itertools.product(across, down) if across and down else ((each, each) for each in across + down)
    return min(
        pairs, key=lambda pair: max(abs(math.log(each)) for each in pair) + abs(math.log(pair[0] / pair[1]))
    )
