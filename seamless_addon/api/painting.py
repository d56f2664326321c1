"""Painting a tile set by hand."""

from __future__ import annotations

import dataclasses

import numpy as np
from bpy.types import Image, Object

from ...core.errors import SeamlessError
from ...core.generators.painting import Canvas
from ...core.limits import check_set_size
from ...core.set_options import DEFAULT_SIZE, SetOptions
from ...core.symmetry import tile_size
from ...core.tileset import Tile, TileSet
from ..io.rollback import all_or_nothing
from ..mesh import targets
from ..scene import paint_canvas
from ..scene.paint_canvas import Start, Strokes, advance, set_up, strokes_on, take_down
from .paths import PathLike
from .sets import SetLike, load, save

__all__ = ["Start", "Strokes", "advance", "set_up", "strokes_on", "take_down"]
"""The steps of `start_painting` and `finish_painting` that the Paint panel takes one by one."""

_BLANK_GREY = 200


def start_painting(tileset: SetLike | None = None, **options: object) -> Object:
    """Adds a canvas of joined cells to the scene, and makes its paint layer the one that brushes write to.

    Without a set it starts from blank tiles, whose `options` are those of `SetOptions`. Returns the canvas.

    >>> canvas = api.start_painting(size=256, variants=2)
    """
    with all_or_nothing():
        return set_up(start_of(tileset, **options))


def start_of(tileset: SetLike | None = None, **options: object) -> Start:
    """Prepares a canvas for `start_painting`, without changing the scene."""
    if tileset is not None and options:
        raise SeamlessError(f"{', '.join(options)}: these are for blank tiles, but a set was given")
    return paint_canvas.start_of(_blank(SetOptions.of(**options)) if tileset is None else load(tileset))


def painted(canvas: targets.Objects = None) -> TileSet:
    """Returns the set as it is painted so far, and redraws the canvas."""
    return _as_painting(paint_canvas.refresh(targets.mesh_objects(canvas)[0]))


def painted_with(strokes: Strokes) -> TileSet:
    """Returns the set with these strokes on it. It needs no canvas, so a child Blender can do it."""
    return _as_painting(Canvas(strokes.tileset).painted(strokes.layer, strokes.age))


def layer_of(obj: Object) -> Image | None:
    """Returns the image that brushes write to, if the object is a canvas."""
    return obj.get(paint_canvas.LAYER_KEY)


def _as_painting(tileset: TileSet) -> TileSet:
    origin = {"name": tileset.origin.get("name", "Painting"), "method": "painting"}
    return dataclasses.replace(tileset, origin=origin)


def finish_painting(
    canvas: targets.Objects = None, output: PathLike | None = None, *, force: bool = False
) -> TileSet:
    """Returns the painted set, saved if there is an `output` folder, and removes the canvas.

    `canvas` is what `start_painting` returned, or None for the selection.
    """
    obj = targets.mesh_objects(canvas)[0]
    tileset = painted(obj)
    if output is not None:
        save(tileset, output, force=force)
    take_down(obj)
    return tileset


def _blank(options: SetOptions) -> TileSet:
    width, height = tile_size(options.symmetry, options.size or DEFAULT_SIZE)
    check_set_size(width, height, options.variants)
    tile = Tile({"color": np.full((height, width, 3), _BLANK_GREY, np.uint8)})
    return TileSet([tile] * options.variants, options.symmetry, options.offset, options.arrangement)
