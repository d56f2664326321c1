"""A source's maps in, a tile set out."""

from __future__ import annotations

from ..limits import check_set_size
from ..options import Size
from ..progress import Progress, portion, silent
from ..symmetry import TURNS, tile_size
from ..tileset import Maps, Tile, TileSet
from .apply import apply_plan
from .border import Proportions
from .options import QuiltOptions
from .plan import plan_tiles
from .prepare import prepared, search_in, short_side


def quilt_tiles(maps: Maps, options: QuiltOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Quilts tiles that share a border from the maps of one surface, at the source's pixel scale."""
    options = options or QuiltOptions()
    side = short_side(maps, options)
    width, height = tile_size(options.symmetry, options.size or _default_size(side))
    check_set_size(width, height, options.variants)
    cell = (height, height) if options.symmetry == "domino" else (width, height)
    sizes = _proportions(cell, side, options)

    progress(0, "Evening the light")
    ready = prepared(maps, options, min(side / 6, min(cell) / 3), turning=len(TURNS[options.symmetry]) > 1)
    progress(0.05, "Making the border")
    search = search_in(ready, sizes.patch, sizes.depth, options.tolerance, options.seed)
    corners = options.corners()
    shift = round(options.offset * width)
    plans = plan_tiles(search, options.symmetry, corners, sizes, shift, portion(progress, 0.15, 1))
    tiles = [
        Tile(apply_plan(plan, ready, level=options.level_cuts), kinds)
        for plan, kinds in zip(plans, corners, strict=True)
    ]
    return TileSet(tiles, options.symmetry, options.offset, options.arrangement)


def _default_size(source_side: int) -> Size:
    """The largest power of two that the source holds."""
    return min(4096, 1 << (source_side.bit_length() - 1))


def _proportions(cell: tuple[int, int], source_side: int, options: QuiltOptions) -> Proportions:
    patch = min(options.patch or max(8, min(round(0.36 * min(cell)), round(0.4 * source_side))), max(cell))
    overlap = max(2, round(patch * options.overlap))
    # Half an edge holds a corner's depth and lap, and two laps of its middle.
    depth = max(2, min(round(0.075 * min(cell)), patch // 3, source_side // 6))
    lap = max(1, min(overlap, round(0.07 * min(cell)), source_side // 8))
    return Proportions(cell, patch, overlap, depth, lap)
