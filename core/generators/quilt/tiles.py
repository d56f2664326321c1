"""Quilts a tile set from an exemplar, once the symmetry has been chosen."""

from __future__ import annotations

import numpy as np

from ...limits import check_set_size
from ...maps.lighting import mean_colour, with_gain
from ...pixels import Array
from ...progress import Progress, portion, silent
from ...source.period.repeat import Repeat
from ...symmetry import TURNS
from ...tileset import Tile, TileSet
from .apply import applied
from .decide import decide, proportions
from .exemplar import Exemplar
from .options import QuiltOptions
from .plan import plan_tiles
from .search import search_in

_UNSEEN_CAST, _MOST_CAST = 0.015, 0.15
"""The share by which the tiles' mean colour may differ from the source's, and the most that is undone."""


def quilted(
    exemplar: Exemplar,
    feature: float,
    repeat: Repeat | None,
    options: QuiltOptions,
    *,
    preview_quality: bool = False,
    progress: Progress = silent,
) -> TileSet:
    """Makes tiles of `options.symmetry`, which is not "auto". Their `origin` tells the sizes that were taken.

    `feature` is the width of a typical pebble or leaf, and `repeat` the lattice to keep in step with.
    """
    decision = decide(exemplar.side, feature, repeat, options)
    symmetry, (width, height) = options.symmetry, decision.size
    check_set_size(width, height, options.variants)
    if decision.repeat:
        exemplar = exemplar.straightened(decision.repeat, decision.stretch)
    cell = (height, height) if symmetry == "domino" else (width, height)
    sizes = proportions(cell, exemplar, feature, options)
    exemplar = exemplar.evened(options.even_light, turning=len(TURNS[symmetry]) > 1)

    progress(0.05, "Making the border")
    search = search_in(
        exemplar,
        sizes.patch,
        sizes.depth,
        options.tolerance,
        options.seed,
        large=sizes.large,
        preview_quality=preview_quality,
    )
    corners = options.corners()
    shift = round(options.offset * width)
    plans = plan_tiles(search, symmetry, corners, sizes, shift, portion(progress, 0.15, 1))
    broad = max(feature, sizes.depth / 8) * sizes.large
    made = applied(plans, exemplar, level=options.level_cuts, broad=broad, preview_quality=preview_quality)
    finished = list(made)
    if options.level_cuts and "color" in exemplar.maps:
        _keep_mean_colour(finished, exemplar)
    tiles = [Tile(tile, kinds) for tile, kinds in zip(finished, corners, strict=True)]
    chosen = {"symmetry": symmetry, "size": [width, height], "patch": sizes.patch, "reason": decision.reason}
    chosen |= {"stretch": [float(each) for each in decision.stretch], "in_step": bool(decision.repeat)}
    return TileSet(tiles, symmetry, options.offset, options.arrangement, {"chosen": chosen})


def _keep_mean_colour(tiles: list[dict[str, Array]], exemplar: Exemplar) -> None:
    """Gives all tiles one gain, in place. The search favours some parts of a source, and so their colour."""
    own = np.mean([mean_colour(tile["color"]) for tile in tiles], axis=0)
    cast = (mean_colour(exemplar.maps["color"], exemplar.usable) - own) / (np.abs(own) + 1e-3)
    if np.abs(cast).max() > _UNSEEN_CAST:
        gain = (1 + cast.clip(-_MOST_CAST, _MOST_CAST)).astype(np.float32)[None, None]
        for tile in tiles:
            tile["color"] = with_gain(tile["color"], gain)
