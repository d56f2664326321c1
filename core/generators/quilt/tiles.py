"""A source's maps in, a tile set out."""

from __future__ import annotations

from dataclasses import replace

from ...limits import check_set_size
from ...pixels import Array
from ...progress import Progress, portion, silent
from ...symmetry import TURNS
from ...tileset import Maps, Tile, TileSet
from .apply import applied
from .decide import decide, proportions
from .options import QuiltOptions
from .plan import plan_tiles
from .prepare import Stock


def quilt_tiles(
    maps: Maps,
    options: QuiltOptions | None = None,
    *,
    usable: Array | None = None,
    hasty: bool = False,
    progress: Progress = silent,
) -> TileSet:
    """Quilts tiles that join from the maps of one surface, at the source's pixel scale.

    `maps` are arrays (height, width, channels) of one size by name, in uint8, uint16 or linear float32. Only
    pixels that are true in `usable` (height, width) are copied. `hasty` trades the best fit for speed.

    Returns a set with the same maps and depths, whose `origin` tells what was chosen. Patches are found and
    cut as by Efros and Freeman (2001), within borders that join as those of Hashimoto and Shimohara do.

        tiles = quilt_tiles({"color": photo}, QuiltOptions(size=512, variants=6))
    """
    progress(0, "Looking at the source")
    return tiles_from(Stock.of(maps, usable), options or QuiltOptions(), hasty=hasty, progress=progress)


def tiles_from(stock: Stock, options: QuiltOptions, *, hasty: bool, progress: Progress) -> TileSet:
    """As `quilt_tiles`. A stock that is used again remembers what was found out about it."""
    decision = decide(stock, options)
    symmetry, (width, height) = decision.symmetry, decision.size
    check_set_size(width, height, options.variants)
    if decision.repeat:
        stock = stock.straightened(decision.repeat, decision.stretch)
    cell = (height, height) if symmetry == "domino" else (width, height)
    sizes = proportions(cell, stock, decision.statistics, options)
    # Light is evened over less than a tile, but not over less than a feature, whose own shade it would take.
    reach = max(min(stock.side / 6, min(cell) / 3), min(decision.statistics.feature, stock.side / 2))
    stock = stock.evened(options.even_light, reach, turning=len(TURNS[symmetry]) > 1)

    progress(0.05, "Making the border")
    search = stock.search(sizes.patch, sizes.depth, options.tolerance, options.seed, hasty=hasty)
    corners = replace(options, symmetry=symmetry).corners()
    shift = round(options.offset * width)
    plans = plan_tiles(search, symmetry, corners, sizes, shift, portion(progress, 0.15, 1))
    made = applied(plans, stock.maps, level=options.level_cuts, hasty=hasty)
    tiles = [Tile(tile, kinds) for tile, kinds in zip(made, corners, strict=True)]
    chosen = {"symmetry": symmetry, "size": [width, height], "patch": sizes.patch, "reason": decision.reason}
    chosen["stretch"] = [float(each) for each in decision.stretch]
    note = f"Chose {symmetry} tiles of {width}x{height} and patches of {sizes.patch}: {decision.reason}"
    return TileSet(tiles, symmetry, options.offset, options.arrangement, {"chosen": chosen, "notes": [note]})
