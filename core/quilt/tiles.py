"""A source's maps in, a tile set out."""

from __future__ import annotations

import numpy as np

from ..errors import SeamlessError
from ..limits import check_set_size
from ..maps.lighting import even_light
from ..maps.normals import remove_tilt
from ..options import Size
from ..pixels import Array
from ..progress import Progress, portion, silent
from ..symmetry import TURNS, tile_size
from ..tileset import Maps, Tile, TileSet, check_maps
from .apply import apply_plan
from .border import Proportions
from .guide import Guide
from .options import QuiltOptions
from .plan import plan_tiles
from .search import Search

MIN_SOURCE_SIDE = 24
_SMALL_PATCH = 44
"""A patch's side in the small guide."""


def quilt_tiles(maps: Maps, options: QuiltOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Quilts tiles that share a border from the maps of one surface, at the source's pixel scale."""
    options = options or QuiltOptions()
    source_size = check_maps(maps)
    if min(source_size) < MIN_SOURCE_SIDE:
        raise SeamlessError(
            f"the source is too small: {source_size[0]}x{source_size[1]} pixels, "
            f"where quilting needs {MIN_SOURCE_SIDE} a side"
        )
    width, height = tile_size(options.symmetry, options.size or _default_size(source_size))
    check_set_size(width, height, options.variants)
    cell = (height, height) if options.symmetry == "domino" else (width, height)
    sizes = _proportions(cell, min(source_size), options)

    progress(0, "Evening the light")
    prepared = _prepared(maps, options, min(min(source_size) / 6, min(cell) / 3))
    progress(0.05, "Making the border")
    guide = Guide(prepared, max(1, min(-(-sizes.patch // _SMALL_PATCH), sizes.depth // 2)))
    search = Search(guide, options.tolerance, np.random.default_rng(options.seed))
    corners = options.corners()
    shift = round(options.offset * width)
    plans = plan_tiles(search, options.symmetry, corners, sizes, shift, portion(progress, 0.15, 1))
    tiles = [
        Tile(apply_plan(plan, prepared, level=options.level_cuts), kinds)
        for plan, kinds in zip(plans, corners, strict=True)
    ]
    return TileSet(tiles, options.symmetry, options.offset, options.arrangement)


def _default_size(source_size: tuple[int, int]) -> Size:
    """The largest power of two that the source holds."""
    return min(4096, 1 << (min(source_size).bit_length() - 1))


def _proportions(cell: tuple[int, int], source_side: int, options: QuiltOptions) -> Proportions:
    if options.patch is not None and options.patch > source_side:
        raise SeamlessError(
            f"patch {options.patch} is larger than the source, whose short side is {source_side}"
        )
    patch = min(options.patch or max(8, min(round(0.36 * min(cell)), round(0.4 * source_side))), max(cell))
    overlap = max(2, round(patch * options.overlap))
    # Half an edge holds a corner's depth and lap, and two laps of its middle.
    depth = max(2, min(round(0.075 * min(cell)), patch // 3, source_side // 6))
    lap = max(1, min(overlap, round(0.07 * min(cell)), source_side // 8))
    return Proportions(cell, patch, overlap, depth, lap)


def _prepared(maps: Maps, options: QuiltOptions, light_reach: float) -> dict[str, Array]:
    prepared = {name: np.ascontiguousarray(image) for name, image in maps.items()}
    for name, image in prepared.items():
        if image.dtype.kind == "f" and not np.isfinite(image).all():
            raise SeamlessError(f"the {name} map holds values that are not finite")
    if "color" in maps:
        prepared["color"] = even_light(prepared["color"], light_reach, options.even_light)
    if "normal" in maps and len(TURNS[options.symmetry]) > 1:
        prepared["normal"] = remove_tilt(prepared["normal"])
    return prepared
