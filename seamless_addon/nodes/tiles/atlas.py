"""Reads a chosen tile: Position, Tile, Turn, Part -> atlas coordinates -> one Image Texture for each map."""

from __future__ import annotations

import math
from typing import Any

from ....core.layout.atlas import Atlas, paint_atlas
from ....core.pixels import split_alpha
from ....core.tileset import COLOR_MAPS, MAP_NAMES, TileSet
from ...io import images
from ..builder import Builder, Inputs, Node, Socket

MAP_KEY = "seamless_map"
"""The custom property by which an Image Texture node says which map it reads."""

SLOPE = "slope"
"""An output beside the maps: how much the height map rises over a cell's width, as (x, y, 0)."""

_SLOPE_STEP = 0.125
"""Texels between the reads that give the slope."""

MAP_KINDS = dict.fromkeys(MAP_NAMES, "Float") | dict.fromkeys(COLOR_MAPS, "Color") | {"normal": "Vector"}


def tiles_group(tileset: TileSet, atlas: Atlas, name: str) -> Any:
    """Position runs from 0 to 1 across the cell. Outputs bear the maps' names; normal is still encoded.

    Where the set has no alpha map, alpha is that of the colour map, if it has one.
    """
    b = Builder.group(f".{name} Tiles")
    position, tile = b.input("Position", "Vector"), b.input("Tile")
    turn = b.input("Turn") if len(tileset.joining.turns) > 1 else None
    with b.frame("Find the point in the atlas"):
        angle = turn * (math.pi / 2) if turn else None
        if angle:
            position = _turned(position, angle, invert=True)
        if tileset.symmetry == "domino":
            position = b.input("Part").times_plus((1, 0, 0), position)
        uv = _atlas_uv(atlas, position, tile)
    with b.frame("Read the maps"):
        maps = {}
        for map_name in tileset.map_names:
            color = map_name in COLOR_MAPS
            image = images.pack(f"{name} {map_name}", paint_atlas(atlas, tileset, map_name), color=color)
            texture = _texture(image, uv)
            texture.node[MAP_KEY] = map_name
            maps[map_name] = texture["Color"].named(map_name)
            if map_name == "color" and split_alpha(tileset.images("color")[0])[1] is not None:
                maps["alpha"] = texture["Alpha"]
        if angle and "normal" in maps:
            maps["normal"] = _turned(maps["normal"], angle).named("Turn the normal")
    if "height" in maps:
        with b.frame("Find the slope of the height map"):
            slope = _slope(atlas, maps["height"], uv)
            maps[SLOPE] = (_turned(slope, angle, centre=0) if angle else slope).named(SLOPE)
    return b.finish(maps, MAP_KINDS)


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


def _atlas_uv(atlas: Atlas, position: Socket, tile: Socket) -> Socket:
    """As `Atlas.uv`. Slots lie in one long row, and each full row of the atlas steps back and up."""
    width, height = atlas.size
    uv = position.times_plus(
        (atlas.cell_size[0] / width, atlas.cell_size[1] / height, 0),
        (atlas.padding / width, atlas.padding / height, 0),
    )
    if atlas.rows == 1:
        return tile.times_plus((1 / atlas.columns, 0, 0), uv) if atlas.columns > 1 else uv
    row = tile.times_plus(1 / atlas.columns, 0.5 / atlas.columns).floor().named("Row")
    slot = position.builder.vector(row.times_plus(-atlas.columns, tile), row)
    return slot.times_plus((1 / atlas.columns, 1 / atlas.rows, 0), uv)
