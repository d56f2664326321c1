"""The options that every generator of tile sets has."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .limits import MAX_SIDE, MAX_TILES, MIN_TILE_SIDE
from .options import Options, Size, option, seed_option
from .symmetry import ARRANGEMENTS, MAX_CLASSES, SYMMETRIES, Corners, deal_corners

DEFAULT_SIZE = 512
"""The side in pixels of tiles that have no source to go by."""


def symmetry_option(default: str, choices: tuple[str, ...] = SYMMETRIES) -> Any:
    return option(
        default,
        "choice",
        "Turning",
        "How tiles may be turned. Turning hides repeats, but breaks a grain, courses or one-sided light",
        choices=choices,
    )


@dataclass(frozen=True, kw_only=True)
class SetOptions(Options):
    size: Size | None = option(
        None,
        "size",
        "Tile Size",
        "A tile's size in pixels. Larger ones hold more of the source and repeat less, but weigh more",
        low=MIN_TILE_SIDE,
        high=MAX_SIDE,
    )
    variants: int = option(
        4, "int", "Tiles", "How many tiles to make. More repeat less", low=1, high=MAX_TILES
    )
    symmetry: str = symmetry_option("quarter")
    seed: int = seed_option()
    classes: int | None = option(
        None,
        "int",
        "Border Kinds",
        "More kinds of border hide the grid from afar, but need more tiles. With 1, all share one border",
        low=1,
        high=MAX_CLASSES,
    )
    offset: float = option(
        0.5, "float", "Row Offset", "For offset tiles: how far each row is shifted, in tiles", low=0, high=1
    )
    arrangement: str = option(
        "herringbone", "choice", "Arrangement", "For domino tiles: how they are laid", choices=ARRANGEMENTS
    )

    def corners(self) -> list[Corners]:
        """Returns the classes at the corners of each tile."""
        return deal_corners(self.symmetry, self.variants, self.classes)
