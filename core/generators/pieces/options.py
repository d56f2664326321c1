"""The options of laying whole pieces."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ...errors import SeamlessError
from ...limits import MAX_TILES
from ...options import Options, option
from ...set_options import SetOptions, symmetry_option
from ...symmetry import SYMMETRIES

BONDS = {
    "source": ("As the Source", "Keep the pattern in which the source's pieces lie"),
    "running": ("Running", "Each course is shifted by half a piece"),
    "stack": ("Stack", "Joints run straight through, both ways"),
    "herringbone": ("Herringbone", "Lying and standing pieces in a zigzag"),
    "basket": ("Basket Weave", "Squares of lying pieces and of standing ones, by turns"),
    "planks": ("Random Lengths", "Courses of pieces of uneven length, as in a plank floor"),
}
_FEWER_FACES = 2600**2
"""Pixels of a source from which eight tiles would weigh too much."""


def suits_pieces(options: SetOptions) -> bool:
    """Returns whether `check_for_pieces` would accept these options."""
    try:
        check_for_pieces(options)
    except SeamlessError:
        return False
    return True


def check_for_pieces(options: SetOptions) -> None:
    if options.symmetry not in ("auto", "translate"):
        raise SeamlessError(f"symmetry {options.symmetry} is not for whole pieces, which turn one by one")
    if (options.classes or 1) > 1:
        raise SeamlessError("classes is not for whole pieces, which share no border")


def more_variants(source: tuple[int, int]) -> int:
    """Returns how many tiles to make of a source of this (width, height), if they are not turned."""
    return 8 if source[0] * source[1] < _FEWER_FACES else 4


def variants_option() -> Any:
    text = "How many tiles to make. More repeat less. Automatic is 4 or 8, by how they can be turned"
    return option(None, "int", "Tiles", text, low=1, high=MAX_TILES)


@dataclass(frozen=True, kw_only=True)
class BondOptions(Options):
    bond: str = option("source", "choice", "Bond", "The pattern in which the pieces are laid", choices=BONDS)
    joint_width: float = option(
        1.0, "float", "Joint Width", "As a multiple of the source's joints", low=0.25, high=3
    )
    tone_variation: float = option(
        1.0,
        "float",
        "Tone Variation",
        "How much the pieces differ in colour: 0 is not at all, and 1 as in the source",
        low=0,
        high=3,
    )
    joints: str | None = option(
        None, "image", "Joint Mask", "A picture of the source with its joints white on black, to find them by"
    )
    rows: int | None = option(
        None, "int", "Rows", "How many courses the source has, if they are not found", low=1, high=170
    )
    columns: int | None = option(
        None, "int", "Columns", "How many pieces a course has, if they are of one length", low=1, high=170
    )


@dataclass(frozen=True, kw_only=True)
class PiecesOptions(BondOptions, SetOptions):
    variants: int | None = variants_option()  # type: ignore[assignment]
    symmetry: str = symmetry_option("auto", ("auto", *SYMMETRIES))

    def __post_init__(self) -> None:
        super().__post_init__()
        check_for_pieces(self)
        if self.joints is not None and (self.rows or self.columns):
            raise SeamlessError("give either joints, or rows and columns: each says where the joints are")

    def sized_for(self, source: tuple[int, int]) -> PiecesOptions:
        """Fills in the number of tiles that suits a source of this (width, height), if none is given."""
        return replace(self, variants=self.variants or more_variants(source))
