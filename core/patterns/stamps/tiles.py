"""Tile sets of stamps."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...errors import SeamlessError
from ...limits import check_set_size
from ...maps.colors import parse_colors
from ...pixels import Array, srgb_to_linear
from ...progress import Progress, portion, silent
from ...set_options import DEFAULT_SIZE
from ...source.derive import with_normals
from ...symmetry import SYMMETRY, tile_size
from ...tileset import Tile, TileSet
from .canvas import Painter
from .motifs import SHAPES
from .options import StampOptions
from .pictures import picture_motif
from .scatter import scatter
from .sites import view
from .stamp import Stamp


def stamp_tiles(
    options: StampOptions, *, images: Mapping[str, Array] | None = None, progress: Progress = silent
) -> TileSet:
    """Makes tiles of scattered shapes, with colour, normal, height and roughness maps.

    `images` are stamped in place of the shapes: by name, each (height, width, 1 to 4) as `core.pixels` has
    them. The set has `options.variants` tiles, which join by `options.symmetry`.

        stones = stamp_tiles(StampOptions(size=256, variants=6))

    Random writing: Hashimoto and Shimohara, section 5; Yamada (1999), sections 2.2.3 and 2.3.3.
    """
    width, height = tile_size(options.symmetry, options.size or DEFAULT_SIZE)
    check_set_size(width, height, options.variants)
    colors = srgb_to_linear(parse_colors(options.colors))
    background = srgb_to_linear(parse_colors(options.background, "background"))
    if len(background) > 1:
        raise SeamlessError(f"background must be one colour, not {options.background!r}")
    motifs = [SHAPES[options.shape]]
    if images:
        motifs, colors = [picture_motif(*named) for named in images.items()], np.ones((1, 3), np.float32)
    painter = Painter(options, motifs, background[0], options.stamp_size * min(width, height) / 2)
    aspects = [motif.aspects for motif in motifs]
    stamps = tile_stamps(options, width, height, aspects, colors, portion(progress, 0, 0.2))
    tiles: list[Tile] = []
    for own, corners in zip(stamps, options.corners(), strict=True):
        start, end = (0.2 + 0.7 * (len(tiles) + step) / len(stamps) for step in (0, 1))
        tiles.append(Tile(painter.maps(own, width, height, portion(progress, start, end)), corners))
    progress(0.9, "Deriving normals")
    return with_normals(TileSet(tiles, options.symmetry, options.offset, options.arrangement), options.depth)


def tile_stamps(
    options: StampOptions,
    width: int,
    height: int,
    aspects: list[tuple[float, float]],
    palette: Array,
    progress: Progress = silent,
) -> list[list[Stamp]]:
    """Returns for each tile its own stamps, and the copies of those that it shares."""
    shift = round(options.offset * width) % width if SYMMETRY[options.symmetry].shifts_rows else 0
    views = [
        view(options.symmetry, number, corners, width, height, shift)
        for number, corners in enumerate(options.corners())
    ]
    placed = scatter(views, options, min(width, height), aspects, palette, progress)
    tiles = []
    for shown in views:
        copies = (stamp.through(frame) for site, frame in shown for stamp in placed[site])
        # A stamp on a pivot is its own copy.
        tiles.append(list({(stamp.seed, stamp.centre): stamp for stamp in copies}.values()))
    return tiles
