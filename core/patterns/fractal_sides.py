"""The sides of a tile's cells, named so that sides which must be alike have one name."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..symmetry import SYMMETRY, TURNS, Corners


class Side(NamedTuple):
    """One bank of an edge, walked counter-clockwise round its tile."""

    facing: int
    """Bottom, right, top or left, from 0 to 3, less any turn that the symmetry allows."""
    start: int
    end: int
    """The classes of its corners."""


def facings(symmetry: str) -> int:
    """Returns how many of the four directions the symmetry tells apart."""
    return 4 // len(TURNS[symmetry])


def opposite(side: Side, symmetry: str) -> Side:
    """Returns the other bank of an edge. Where that is `side` itself, the edge is its own half turn."""
    return Side((side.facing + 2) % facings(symmetry), side.end, side.start)


def sides(symmetry: str, corners: Corners) -> Iterator[tuple[int, int, Side]]:
    """Yields (turn, cell, side): after `turn` turns clockwise, `side` is the bottom of that cell."""
    for turn in range(4):
        for cell in range(2 if SYMMETRY[symmetry].is_domino and turn % 2 == 0 else 1):
            yield turn, cell, Side(turn % facings(symmetry), corners[turn], corners[(turn + 1) % 4])
