"""Reads a chosen tile: Position, Slot, Angle, Part -> atlas coordinates -> Image Texture nodes -> maps."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ....core.layout.atlas import Atlas, paint_atlas
from ....core.limits import MAX_ATLAS_BYTES
from ....core.pixels import Array, split_alpha
from ....core.tileset import COLOR_MAPS, MAP_NAMES, TileSet
from ...io import images
from ..builder import Builder, Inputs, Node, Socket

MAP_KEY = "seamless_map"
"""The custom property by which an Image Texture node says which map it reads."""

SLOPE = "slope"
"""An output beside the maps: how much the height map rises over a cell's width, as (x, y, 0)."""

QUARTER = math.pi / 2
"""The Angle of a turn of 1."""

_SLOPE_STEP = 0.125
"""Texels between the reads that give the slope."""

MAP_KINDS = dict.fromkeys(MAP_NAMES, "Float") | dict.fromkeys(COLOR_MAPS, "Color") | {"normal": "Vector"}


def tiles_group(tileset: TileSet, atlas: Atlas, name: str) -> Any:
    """Position runs from 0 to 1 across the cell, and Slot is `slot_of` the tile.

    Outputs bear the maps' names, and normal is still encoded. Where the set has no alpha map, alpha is that
    of the colour map, if it has one.
    """
    b = Builder.group(f".{name} Tiles")
    position, slot = b.input("Position", "Vector"), b.input("Slot", "Vector")
    angle = b.input("Angle") if len(tileset.joining.turns) > 1 else None
    with b.frame("Find the point in the atlas"):
        if angle:
            position = _turned(position, angle, invert=True)
        if tileset.symmetry == "domino":
            position = b.input("Part").times_plus((1, 0, 0), position)
        uv = _atlas_uv(atlas, position, slot)
    with b.frame("Read the maps"):
        maps = {}
        for map_name, image in _atlases(tileset, atlas):
            texture = _texture(images.pack(f"{name} {map_name}", image, color=map_name in COLOR_MAPS), uv)
            texture.node[MAP_KEY] = map_name
            maps[map_name] = texture["Color"].named(map_name)
            if map_name == "color" and split_alpha(image)[1] is not None:
                maps["alpha"] = texture["Alpha"]
            if map_name == "normal" and packs_roughness(tileset, atlas):
                maps["roughness"] = texture["Alpha"].named("normal, roughness")
            del image  # Before the next is painted.
        if angle and "normal" in maps:
            maps["normal"] = _turned(maps["normal"], angle).named("Turn the normal")
    if "height" in maps:
        with b.frame("Find the slope of the height map"):
            slope = _slope(atlas, maps["height"], uv)
            maps[SLOPE] = (_turned(slope, angle, centre=0) if angle else slope).named(SLOPE)
    return b.finish(maps, MAP_KINDS)


def packs_roughness(tileset: TileSet, atlas: Atlas) -> bool:
    """Whether it can be the alpha of the normals' atlas, which saves a read, a sampler and its memory."""
    normal, roughness = map(tileset.tiles[0].maps.get, ("normal", "roughness"))
    return (
        normal is not None
        and roughness is not None
        and (normal.shape[2], roughness.shape[2]) == (3, 1)
        and normal.dtype == roughness.dtype != np.float32
        and math.prod(atlas.size) * 4 * normal.itemsize <= MAX_ATLAS_BYTES
    )


def _atlases(tileset: TileSet, atlas: Atlas) -> Iterator[tuple[str, Array]]:
    packed = packs_roughness(tileset, atlas)
    for name in tileset.map_names:
        if packed and name == "normal":
            yield name, np.dstack([paint_atlas(atlas, tileset, each) for each in (name, "roughness")])
        elif not (packed and name == "roughness"):
            yield name, paint_atlas(atlas, tileset, name)


def slot_of(atlas: Atlas, tile: Socket) -> Socket:
    """(column, row, 0) in the atlas."""
    if atlas.rows == 1:
        return tile.builder.vector(tile)
    row = tile.times_plus(1 / atlas.columns, 0.5 / atlas.columns).floor()
    return tile.builder.vector(row.times_plus(-atlas.columns, tile), row).named("Slot")


def _texture(image: Any, uv: Socket) -> Node:
    return uv.builder.node(
        "TexImage", {"Vector": uv}, image=image, interpolation="Linear", extension="EXTEND"
    )


def _slope(atlas: Atlas, height: Socket, uv: Socket) -> Socket:
    """Two more reads of the same tile, which its padding allows at the border too."""
    steps = (_SLOPE_STEP / atlas.size[0], 0, 0), (0, _SLOPE_STEP / atlas.size[1], 0)
    beside = uv.builder.vector(*(_texture(height.output.node.image, uv + step)["Color"] for step in steps))
    steps_across = atlas.cell_size[0] / _SLOPE_STEP
    return (beside - height) * (steps_across, steps_across, 0)


def _turned(vector: Socket, angle: Socket, *, centre: float = 0.5, invert: bool = False) -> Socket:
    inputs: Inputs = {"Vector": vector, "Center": (centre, centre, 0), "Angle": angle}
    return vector.builder.node("VectorRotate", inputs, rotation_type="Z_AXIS", invert=invert)[0]


def _atlas_uv(atlas: Atlas, position: Socket, slot: Socket) -> Socket:
    """As `Atlas.uv`, by two Mix nodes. The second shrinks the slot's corner, so the first enlarges it."""
    size, cell = np.array(atlas.size), np.array(atlas.cell_size)
    first, second = ((*(atlas.padding + step) / (size - cell), 0) for step in (0, np.array(atlas.slot_size)))
    return slot.builder.mix((*cell / size, 0), slot.mix(first, second), position)
