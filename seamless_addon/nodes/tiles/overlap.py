"""`core.mapping.surface.guide` in nodes: both sides' points -> their guides -> which side shows -> maps."""

from __future__ import annotations

import dataclasses
import json
from typing import Any

import numpy as np
from bpy.types import NodeTree

from ....core.layout.atlas import Atlas, plan_atlas
from ....core.mapping.surface.guide import REACH, guide_tiles
from ....core.pixels import Array
from ....core.tileset import TileSet
from ..builder import Builder
from .atlas import MAP_KEY, choice_group, tiles_group
from .record import textures_within

GUIDE_KEY = "seamless_guide"
"""The custom property of the Image Texture that reads the guide: its atlas, as JSON."""


def guide_group(tileset: TileSet, grid: Atlas, choice: Any, name: str) -> NodeTree:
    """Builds the group that gives Height, and Gain: how much farther from the cut the stone's top lies.

    It also gives the inputs of `tiles_group` for that point, in the atlas `grid`. It shares the maps'
    `choice` group, if they have one, and so that group's sampler.
    One read serves EEVEE too: the guide is not seen, and its wrong mip at a cell's border only moves the cut.
    """
    guide, title = guide_tiles(tileset), f"{name} Guide"
    atlas = plan_atlas(guide)
    if not tileset.pieces:  # So that a slot of the guide is the same slot of the maps.
        atlas = dataclasses.replace(atlas, columns=grid.columns, rows=grid.rows)
    tiles, choice = tiles_group(guide, atlas, title), choice or choice_group(guide.joining, atlas, title)
    for node, image in textures_within(tiles, MAP_KEY):
        del node[MAP_KEY]
        node[GUIDE_KEY], node.label, image.name = json.dumps(dataclasses.asdict(atlas)), "Guide", f".{title}"
    b = Builder.group(f".{title}")
    point, seed, slope = b.input("Point", "Vector"), b.input("Seed"), b.input("Slope", "Vector")
    if offset := tileset.joining.offset:
        point = point.dot((0, 1, 0)).floor().times_plus((-offset, 0, 0), point)
    cell = point.floor()
    chosen = {"Position": point - cell, **b.call(choice, {"Cell": cell, "Seed": seed}).outputs()}
    read = b.call(tiles, chosen)[0]
    way = read.times_plus((2 * REACH, 2 * REACH, 0), (-REACH, -REACH, 0)).named("To the top")
    return b.finish({"Gain": way.dot(slope), "Height": read.dot((0, 0, 1)), **chosen})


def stored_guide(group: NodeTree) -> tuple[Atlas, Array] | None:
    """Returns the atlas in a material's group, and its pixels with the bottom row first."""
    for node, image in textures_within(group, GUIDE_KEY):
        pixels = np.empty((*image.size[:][::-1], image.channels), np.float32)
        image.pixels.foreach_get(pixels.reshape(-1))  # type: ignore[attr-defined]
        return Atlas(**json.loads(node[GUIDE_KEY])), pixels[..., :3]
    return None
