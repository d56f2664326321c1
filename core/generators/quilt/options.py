"""The options of quilting."""

from __future__ import annotations

from dataclasses import dataclass

from ...limits import MAX_SIDE, MIN_TILE_SIDE
from ...options import Options, Size, option, seed_option
from ...set_options import SetOptions, symmetry_option
from ...symmetry import SYMMETRIES


@dataclass(frozen=True, kw_only=True)
class PatchOptions(Options):
    patch: int | None = option(
        None,
        "int",
        "Patch Size",
        "The largest piece copied from the source, in pixels. It should hold a few pebbles, leaves or knots",
        low=8,
        unit="pixels",
        high=MAX_SIDE,
    )
    overlap: float = option(
        0.27,
        "float",
        "Overlap",
        "The share of a patch in which its cut may wander. "
        "More hides cuts better, and keeps less of the source whole",
        low=0.05,
        high=0.45,
    )
    tolerance: float = option(
        0.03,
        "float",
        "Tolerance",
        "How far from the best match a patch may be. More gives more variety, but cuts may show",
        low=0,
        high=10,
    )
    even_light: float | None = option(
        None,
        "float",
        "Even Light",
        "How far uneven light and dark corners are evened out. Automatic is 1, but 0 for a tileable source",
        low=0,
        high=1,
    )
    in_step: bool = option(
        True,
        "bool",
        "Keep in Step",
        "Find the period of bricks, planks or weave, and keep every patch in step",
    )
    level_cuts: bool = option(
        True,
        "bool",
        "Level Cuts",
        "Take out steps of tone and height where patches meet. Off, pixels are only copied",
    )


@dataclass(frozen=True, kw_only=True)
class QuiltOptions(PatchOptions, SetOptions):
    symmetry: str = symmetry_option("auto", ("auto", *SYMMETRIES))


@dataclass(frozen=True, kw_only=True)
class ExpandOptions(PatchOptions):
    size: Size = option(
        2048, "size", "Image Size", "The new image's size in pixels", low=MIN_TILE_SIDE, high=8192
    )
    wrap: bool = option(False, "bool", "Wrap", "Make the image join itself, so that it can be repeated")
    whole_pieces: bool = option(
        True,
        "bool",
        "Whole Pieces",
        "Lay bricks, planks or stones whole where the source has them, unless a patch option is changed",
    )
    seed: int = seed_option()
