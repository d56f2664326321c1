"""One image of any size from a source of bricks, planks or stones, in which every piece is whole."""

from __future__ import annotations

import math
from dataclasses import replace

from ..layout.layout import lay_out
from ..options import width_and_height
from ..pixels import Array, resize
from ..progress import Progress, portion, silent
from ..tileset import Maps, Tile, TileSet, check_maps
from .automatic import surveyed, tiles_of
from .candidates import best_candidate
from .catalogue import AutomaticOptions
from .quilt.options import ExpandOptions, PatchOptions

_STRETCH_COST, _ENLARGING_COST = 8, 2
"""How much worse it is to stretch the pieces by a factor, or to enlarge them, than to shrink them."""
_SPARE_CELLS = 8
"""How many more cells than the size has room for are tried along a side, to keep the pieces' proportions."""


def expand_pieces(
    maps: Maps, options: ExpandOptions, *, usable: Array | None = None, progress: Progress = silent
) -> tuple[dict[str, Array], list[str]] | None:
    """Returns the maps at `options.size`, and notes on how they were made.

    Returns None if the source is better quilted, or if `options` ask for quilting by setting one of its own.
    """
    if not options.whole_pieces or any(
        getattr(options, name) != usual for name, _, usual in PatchOptions.specs()
    ):
        return None
    width, height = width_and_height(options.size)
    # An image that one tile covers needs few faces for each piece.
    small = all(new <= old for new, old in zip((width, height), check_maps(maps), strict=True))
    chosen = AutomaticOptions(seed=options.seed, variants=2 if small else None)
    exemplar, survey = surveyed(maps, usable, progress)
    best = best_candidate(survey, chosen, lambda: survey.search(exemplar), portion(progress, 0, 0.2))
    if best.name != "pieces":
        return None
    tileset = tiles_of(best, exemplar, survey, portion(progress, 0.2, 0.9))
    progress(0.9, "Laying the pieces")
    across, down = width / tileset.size[0], height / tileset.size[1]
    if options.wrap:
        across, down = _cells_to_wrap(across, down)
    elif (share := max(across, down)) < 1:
        across, down = across / share, down / share
    notes, columns, rows = list(tileset.origin.get("notes", ())), math.ceil(across), math.ceil(down)
    if abs((scale := width / across / tileset.size[0]) - 1) > 0.005:
        notes.append(f"Scaled the pieces to {scale:.0%}, so that their pattern fits this size")
    tileset = _resized(tileset, *(math.ceil(round(side, 3)) for side in (width / across, height / down)))
    laid = {}
    for name in tileset.map_names:
        image = lay_out(tileset, columns, rows, map_name=name, seed=options.seed, wrap=options.wrap)
        laid[name] = resize(image, width, height) if options.wrap else image[:height, :width].copy()
    return laid, notes


def _cells_to_wrap(across: float, down: float) -> tuple[int, int]:
    """Returns the whole numbers of cells that best stand in for these fractional ones."""

    def cost(cells: tuple[int, int]) -> float:
        x, y = math.log(across / cells[0]), math.log(down / cells[1])
        return _STRETCH_COST * abs(x - y) + max(-(x + y) / 2, _ENLARGING_COST * max(x, y))

    shorter = min(across, down)
    counts = (count / shorter for count in range(1, math.ceil(shorter) + _SPARE_CELLS))
    return min(((round(across * each), round(down * each)) for each in counts), key=cost)


def _resized(tileset: TileSet, width: int, height: int) -> TileSet:
    tiles = [
        Tile({name: resize(each, width, height) for name, each in tile.maps.items()})
        for tile in tileset.tiles
    ]
    return replace(tileset, tiles=tiles)
