"""The joining rule: which tiles, at which turns, may lie side by side.

A turn is a quarter turn counter-clockwise as seen, which is what `numpy.rot90` does to an image.

Each corner of a tile has a class, and an edge's class is the pair of classes at its ends. Tiles join
where their corners agree. A set whose corners are all 0 has one border, and all its tiles join.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from .errors import SeamlessError
from .limits import MAX_TILES
from .options import Size


class Symmetry(NamedTuple):
    """How a set's tiles may be rotated and laid."""

    turns: tuple[int, ...]
    """Tiles are laid at these numbers of quarter turns."""
    cells: int = 1
    """A tile covers so many cells, side by side."""
    shifts_rows: bool = False
    """If true, each row lies a set's `offset` to the right of the row below."""

    @property
    def is_domino(self) -> bool:
        return self.cells == 2

    @property
    def is_grid(self) -> bool:
        """Tells whether tiles meet corner to corner, as corner classes and the mapping `face` need."""
        return not (self.is_domino or self.shifts_rows)

    @property
    def turns_freely(self) -> bool:
        """Tells whether tiles lie at every quarter turn, so that their cells are square and have no up."""
        return len(self.turns) == 4


SYMMETRY = {
    "quarter": Symmetry((0, 1, 2, 3)),
    "half": Symmetry((0, 2)),
    "translate": Symmetry((0,)),
    "offset": Symmetry((0,), shifts_rows=True),
    "domino": Symmetry((0, 1, 2, 3), cells=2),
}
"""Options, files and sets name a symmetry by its key. Code asks this table what that name allows."""

SYMMETRIES = tuple(SYMMETRY)
TURNS = {name: each.turns for name, each in SYMMETRY.items()}
ARRANGEMENTS = ("herringbone", "basket", "random")

Corners = tuple[int, int, int, int]
"""The classes of a tile's corners run counter-clockwise from the bottom left."""

PLAIN: Corners = (0, 0, 0, 0)
MAX_CLASSES = 4


def turn_corners(corners: Corners, turn: int) -> Corners:
    return (corners[-turn % 4], corners[(1 - turn) % 4], corners[(2 - turn) % 4], corners[(3 - turn) % 4])


def deal_corners(symmetry: str, count: int, classes: int | None = None) -> list[Corners]:
    """Returns the corners of `count` tiles, with as many classes as they can fill, up to `classes`."""
    kinds = {PLAIN: 1}
    for more in range(2, 1 + ((classes or MAX_CLASSES) if SYMMETRY[symmetry].is_grid else 1)):
        richer = Counter(
            min(turn_corners((a, b, c, d), turn) for turn in TURNS[symmetry])
            for a, b, c, d in itertools.product(range(more), repeat=4)
        )
        if len(richer) <= count:
            kinds = richer
    # Each spare tile goes to the kind whose tiles would otherwise be seen most often.
    tiles = dict.fromkeys(kinds, 1)
    for _ in range(count - len(kinds)):
        tiles[max(kinds, key=lambda kind: kinds[kind] / tiles[kind])] += 1
    return [kind for kind in sorted(tiles) for _ in range(tiles[kind])]


def tile_size(symmetry: str, size: Size) -> tuple[int, int]:
    """Returns a tile's (width, height). One number is the side of a cell, and a domino covers two cells."""
    rule = SYMMETRY.get(symmetry, Symmetry((0,)))
    if isinstance(size, int):
        return rule.cells * size, size
    width, height = size
    if rule.turns_freely and rule.is_grid and width != height:
        side = min(size)
        raise SeamlessError(f"size {width}x{height}: quarter tiles are square, such as {side}x{side}")
    if rule.is_domino and width != 2 * height:
        raise SeamlessError(
            f"size {width}x{height}: domino tiles are twice as wide as high, such as {2 * height}x{height}"
        )
    return width, height


@dataclass(frozen=True)
class Joining:
    """All that is needed to lay a set, without its pixels."""

    symmetry: str
    corners: tuple[Corners, ...]
    """It has one entry for each tile."""
    offset: float = 0.0
    """For `offset`: each row lies this fraction of a cell to the right of the row below."""
    arrangement: str = "herringbone"
    """It names the pattern in which `domino` tiles lie."""

    @classmethod
    def at_width(
        cls, width: int, symmetry: str, corners: tuple[Corners, ...], offset: float, arrangement: str
    ) -> Joining:
        """Returns the rule for tiles `width` pixels wide, whose rows shift by whole pixels."""
        stated = cls(symmetry, corners, offset, arrangement)
        return replace(stated, offset=round(offset * width) / width if stated.rule.shifts_rows else 0.0)

    def __post_init__(self) -> None:
        if self.symmetry not in SYMMETRIES:
            raise SeamlessError(f"symmetry must be one of {', '.join(SYMMETRIES)}, not {self.symmetry!r}")
        if self.arrangement not in ARRANGEMENTS:
            raise SeamlessError(
                f"arrangement must be one of {', '.join(ARRANGEMENTS)}, not {self.arrangement!r}"
            )
        if not (math.isfinite(self.offset) and 0 <= self.offset <= 1):
            raise SeamlessError(f"offset must be from 0 to 1, not {self.offset}")
        if not 1 <= len(self.corners) <= MAX_TILES:
            raise SeamlessError(f"tiles: a set has 1 to {MAX_TILES}, not {len(self.corners)}")
        if any(
            len(corners) != 4 or not 0 <= min(corners) <= max(corners) < MAX_CLASSES
            for corners in self.corners
        ):
            raise SeamlessError("corners must be four classes from 0 to 3")
        if self.classes > 1 and not self.rule.is_grid:
            raise SeamlessError(f"corners: {self.symmetry} tiles have only class 0")
        for corners, fits in self.fitting.items():
            if not fits:
                raise SeamlessError(f"corners: no tile has the classes {list(corners)} at any of its turns")

    @property
    def rule(self) -> Symmetry:
        return SYMMETRY[self.symmetry]

    @property
    def turns(self) -> tuple[int, ...]:
        return self.rule.turns

    @property
    def classes(self) -> int:
        return 1 + max(map(max, self.corners))

    @cached_property
    def fitting(self) -> dict[Corners, list[tuple[int, int]]]:
        """Lists the (tile, turn) pairs that fit, for each way to class a cell's corners."""
        fits: dict[Corners, list[tuple[int, int]]] = {
            (a, b, c, d): [] for a, b, c, d in itertools.product(range(self.classes), repeat=4)
        }
        for tile, corners in enumerate(self.corners):
            for turn in self.turns:
                fits[turn_corners(corners, turn)].append((tile, turn))
        return fits
