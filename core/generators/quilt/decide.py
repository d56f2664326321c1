"""Chooses what the artist left automatic: the symmetry, and the sizes of tiles and patches."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

from ...source.period.repeat import Repeat
from ...source.texture_statistics import TextureStatistics
from ...symmetry import tile_size
from .border import Proportions
from .options import QuiltOptions
from .prepare import Stock

_LARGEST_TILE = 4096
_FEATURES_IN_A_TILE = 12
_MOST_STRETCH = 1.25
"""How far a source may be scaled so that whole periods fit a tile of a given size."""

_Periods = tuple[float | None, float | None]


@dataclass(frozen=True)
class Decision:
    symmetry: str
    size: tuple[int, int]
    reason: str
    statistics: TextureStatistics
    repeat: Repeat | None = None
    """Set if patches are to keep in step with it."""
    stretch: tuple[float, float] = (1, 1)


def decide(stock: Stock, options: QuiltOptions) -> Decision:
    statistics = stock.statistics
    may_step = options.in_step and options.symmetry not in ("quarter", "domino")
    repeat = stock.repeat if may_step else None
    symmetry, reason = _symmetry(options, statistics, repeat)
    size = tile_size(symmetry, options.size or _tile_side(stock.side, statistics))
    if repeat is None:
        return Decision(symmetry, size, reason, statistics)
    if symmetry == "offset" and repeat.grid.across:
        return Decision(
            symmetry, size, f"{reason}; shifted rows cannot keep step with {repeat.words}", statistics
        )
    whole = repeat.grid.whole
    nearest = _nearest_size(size, whole)
    size = size if options.size else nearest
    stretch = _stretch(size, whole)
    most = max(*stretch, *(1 / each for each in stretch))
    if most > _MOST_STRETCH:
        reason += f"; this size holds no whole number of periods, but {nearest[0]}x{nearest[1]} would"
        return Decision(symmetry, size, reason, statistics)
    if options.symmetry != "auto":
        reason += f", in step with {repeat.words}"
    if most > 1.005:
        reason += f"; the source is scaled by {most - 1:.0%} to fit whole periods"
    return Decision(symmetry, size, reason, statistics, repeat, stretch)


def proportions(
    cell: tuple[int, int], stock: Stock, statistics: TextureStatistics, options: QuiltOptions
) -> Proportions:
    # A patch should hold a few of the surface's features, and leave the source a wide choice.
    few = 3 * statistics.feature
    wanted = min(max(few, min(0.36 * min(cell), 0.4 * stock.side)), 0.45 * min(cell), 0.6 * stock.side)
    patch = min(stock.checked_patch(options) or max(8, round(wanted)), max(cell))
    overlap = max(2, round(patch * options.overlap))
    # Half an edge holds a corner's depth and lap, and two laps of its middle.
    depth = max(2, min(round(0.075 * min(cell)), patch // 3, stock.side // 6))
    lap = max(1, min(overlap, round(0.07 * min(cell)), stock.side // 8))
    return Proportions(cell, patch, overlap, depth, lap)


def _symmetry(options: QuiltOptions, statistics: TextureStatistics, repeat: Repeat | None) -> tuple[str, str]:
    if options.symmetry != "auto":
        return options.symmetry, "the symmetry is as asked"
    if repeat:
        return "translate", f"the surface is regular, with {repeat.words}"
    if statistics.one_sided:
        return "translate", "the surface is lit from one side"
    if statistics.directional:
        return "half", f"the surface has a direction, at {statistics.angle:.0f} degrees"
    if isinstance(options.size, tuple) and options.size[0] != options.size[1]:
        return "half", "only square tiles can make a quarter turn"
    return "quarter", "the surface has no direction, no period and no one-sided light"


def _tile_side(source_side: int, statistics: TextureStatistics) -> int:
    """The largest power of two that the source holds, or the next if that would hold too few features."""
    side = 1 << (source_side.bit_length() - 1)
    return min(_LARGEST_TILE, 2 * side if side < _FEATURES_IN_A_TILE * statistics.feature else side)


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
