"""Steps and mirror images at the joins.

Both are sums of products of the two sides, which are independent once the kind of join is known. So the
means of each side give the expectation over every pair of tiles, at a cost that is linear in the tiles.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..maps.normals import turn_map
from ..pixels import Array, shrink
from ..tileset import TileSet
from .probabilities import Pick, Probabilities, joins
from .values import FAINT, seen, some_lines

_DEPTH = 96
"""Pixels on each side of a join whose own steps say what is usual."""

_MIRROR_DEPTH = 24  # Pixels on each side of a join that are compared for a mirror image.
_COARSE = 4
"""Fine grain hides a change of tone from single pixels, but not from blocks of this size."""

_USUAL = 0.9
"""The quantile of lines that a join is held to. Not the mean, or a mortar line on a join would be a seam."""


class Seams(NamedTuple):
    step: float
    mirror: float


class _Side(NamedTuple):
    """Expectations for one side of a join, whose strips are (along, away from the join, channel)."""

    mean: Array
    edge_square: float
    steps: Array
    """The mean square step from each line to the next."""
    slope_square: float


def seams(tileset: TileSet, name: str) -> Seams:
    """Measures one map's joins between columns and between rows, and returns the worse."""
    found = [each for upright in (True, False) for each in _one_way(tileset, name, upright)]
    return Seams(max(each.step for each in found), max(each.mirror for each in found))


def _one_way(tileset: TileSet, name: str, upright: bool) -> list[Seams]:
    factors = (1, _COARSE) if min(tileset.cell_size) >= 32 * _COARSE else (1,)

    def sides(probabilities: Probabilities, before: bool) -> list[_Side]:
        totals: list[list[Any]] = [[0.0] * len(_Side._fields) for _ in factors]
        for pick, probability in probabilities.items():
            strip = _strip(tileset, name, pick, upright, before)
            for total, factor in zip(totals, factors, strict=True):
                side: tuple[Any, ...] = _side(shrink(strip, factor) if factor > 1 else strip)
                total[:] = (old + probability * new for old, new in zip(total, side, strict=True))
        return [_Side._make(total) for total in totals]

    kinds = joins(tileset.joining, upright=upright)
    shares = [kind.share for kind in kinds]
    pairs = [zip(sides(kind.before, True), sides(kind.after, False), strict=True) for kind in kinds]
    return [_compared(level, shares) for level in zip(*pairs, strict=True)]


def _strip(tileset: TileSet, name: str, pick: Pick, upright: bool, before: bool) -> Array:
    tile, turn, part = pick
    width = tileset.cell_size[0]
    cell = np.rot90(tileset.tiles[tile].maps[name][:, part * width : (part + 1) * width], turn)
    cell = cell if upright else cell.swapaxes(0, 1)
    lines = some_lines(len(cell))
    if before and not upright:
        lines = (lines - round(tileset.joining.offset * width)) % width
    strip = cell[lines, -_DEPTH:][:, ::-1] if before else cell[lines, :_DEPTH]
    # The pixels are in place already, but a normal map's vectors have yet to turn.
    return seen(name, turn_map(name, np.rot90(strip, -turn), turn))


def _side(strip: Array) -> _Side:
    steps = np.diff(strip, axis=1) if strip.shape[1] > 1 else np.zeros_like(strip)
    squares = np.einsum("ijk,ijk->j", steps, steps) / strip[:, 0].size
    edge = strip[:, 0].astype(np.float64)
    near = strip[:, : _MIRROR_DEPTH + 1].astype(np.float64)
    return _Side(near, float(np.mean(edge**2)), squares, float(np.sum(_slopes(near) ** 2)) / edge.size)


def _slopes(strip: Array) -> Array:
    """Returns slopes away from the join, without the lines along it, which are their own mirror image."""
    slopes = np.diff(strip, axis=1)
    return slopes - slopes.mean(axis=0)


def _compared(pairs: tuple[tuple[_Side, _Side], ...], shares: list[float]) -> Seams:
    step = alike = slope_square = 0.0
    lines: Array = np.zeros(1)
    for (one, other), share in zip(pairs, shares, strict=True):
        product = float(np.mean(one.mean[:, 0] * other.mean[:, 0]))
        step += share * (one.edge_square + other.edge_square - 2 * product)
        lines = lines + share * np.stack([one.steps, other.steps])
        alike += share * float(np.sum(_slopes(one.mean) * _slopes(other.mean))) / one.mean[:, 0].size
        slope_square += share * (one.slope_square + other.slope_square) / 2
    usual = max(float(np.quantile(lines, _USUAL)), float(lines[:, 0].mean()))
    return Seams((max(step, 0) / (usual + FAINT**2)) ** 0.5, max(alike, 0) / (slope_square + FAINT**2))
