"""How likely each tile and turn is in a cell, and beside each other."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from ..layout.choice import choose
from ..pixels import Array
from ..symmetry import Joining

Pick = tuple[int, int, int]
"""Tile, turn and part, as in `choice.Choice`."""

Probabilities = dict[Pick, float]

_DOMINO_CELLS = 128
"""A multiple of the regular arrangements' period. For `random`, a sample of how dominoes meet."""


class Join(NamedTuple):
    """A kind of join. What lies on its one side tells nothing more of the other."""

    share: float
    """Its share of all the joins that run the same way."""
    before: Probabilities
    """The cell on the left, or above."""
    after: Probabilities


def cell_probabilities(joining: Joining) -> list[Probabilities]:
    """Returns the probabilities in each kind of cell. Only dominoes have several kinds: four halves."""
    if joining.rule.is_domino:
        return [_domino_half(joining, kind) for kind in range(4)]
    return [_mixed(list(joining.fitting.values()))]


def joins(joining: Joining, *, upright: bool) -> list[Join]:
    """Returns the joins between columns, if `upright`, or else between rows."""
    if joining.rule.is_domino:
        return _domino_joins(joining, upright)

    def by_edge(first: int, second: int) -> dict[tuple[int, int], Probabilities]:
        fits = defaultdict(list)
        for corners, picks in joining.fitting.items():
            fits[corners[first], corners[second]].append(picks)
        return {edge: _mixed(each) for edge, each in fits.items()}

    before, after = (by_edge(1, 2), by_edge(0, 3)) if upright else (by_edge(0, 1), by_edge(3, 2))
    return [Join(1 / len(before), before[edge], after[edge]) for edge in before]


def _mixed(fits: list[list[tuple[int, int]]]) -> Probabilities:
    probabilities: Probabilities = defaultdict(float)
    for picks in fits:
        for tile, turn in picks:
            probabilities[tile, turn, 0] += 1 / (len(picks) * len(fits))
    return dict(probabilities)


def _domino_half(joining: Joining, kind: int) -> Probabilities:
    standing, second = divmod(kind, 2)
    count = len(joining.corners)
    return {
        (tile, standing + 2 * about, second ^ about): 0.5 / count for tile in range(count) for about in (0, 1)
    }


def _domino_joins(joining: Joining, upright: bool) -> list[Join]:
    steps = np.arange(_DOMINO_CELLS)
    x, y = np.meshgrid(steps, steps)

    def kinds(columns: Array, rows: Array) -> list[int]:
        _, turn, part = choose(joining, columns, rows, 0)
        return list((2 * (turn % 2) + (part ^ (turn // 2))).ravel().tolist())

    pairs = Counter(zip(kinds(x, y), kinds(x + 1, y) if upright else kinds(x, y - 1), strict=True))
    del pairs[(0, 1) if upright else (3, 2)]  # The middle of a domino is no join.
    return [
        Join(count / pairs.total(), _domino_half(joining, before), _domino_half(joining, after))
        for (before, after), count in pairs.items()
    ]
