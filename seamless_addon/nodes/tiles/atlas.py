"""Reads a chosen tile: Position, Slot, Angle, Part -> atlas coordinates -> Image Texture nodes -> maps."""

from __future__ import annotations

import math

import numpy as np
from bpy.types import Image, NodeTree

from ....core.layout.atlas import Atlas, paint_atlas
from ....core.layout.choice import TilePick, pick_on_grid
from ....core.limits import MAX_ATLAS_BYTES
from ....core.pixels import DEPTHS, Array, from_float, grey, split_alpha
from ....core.symmetry import Joining
from ....core.tileset import COLOR_MAPS, MAP_NAMES, TileSet
from ...io import images
from ..builder import Builder, Node, Socket
from ..samplers import MOST_SAMPLERS

MAP_KEY = "seamless_map"
"""The custom property by which an Image Texture node says which map it reads, or the first of several."""

SLOPE = "slope"
"""An output beside the maps: how much the height map rises over a cell's width, as (x, y, 0)."""

_SLOPE_STEP = 0.125
"""Texels between the reads that give the slope."""

_MOST_ATLASES = MOST_SAMPLERS - 3
"""The others are for the images by which tiles are chosen and laid."""

MAP_KINDS = dict.fromkeys(MAP_NAMES, "Float") | dict.fromkeys(COLOR_MAPS, "Color") | {"normal": "Vector"}


def choice_group(joining: Joining, atlas: Atlas, name: str) -> NodeTree:
    """Builds the group that picks a tile for Cell, which is (column, row, 0), and Seed."""
    b = Builder.group(f".{name} Choice")
    pick = pick_on_grid(joining, atlas.slots, b.input("Cell", "Vector"), b.input("Seed"))
    return b.finish(pick_sockets(pick))


def pick_sockets(pick: TilePick[Socket]) -> dict[str, Socket]:
    """Returns a pick's values by the names of the inputs of `tiles_group`."""
    return {name.title(): value for name, value in pick._asdict().items() if value}


def tiles_group(tileset: TileSet, atlas: Atlas, name: str) -> NodeTree:
    """Builds the group that reads a tile.

    Position runs from 0 to 1 across the cell, and Slot is `slot_of` the tile.

    Outputs bear the maps' names, and normal is still encoded. Where the set has no alpha map, alpha is that
    of the colour map, if it has one.
    """
    b = Builder.group(f".{name} Tiles")
    position, slot = b.input("Position", "Vector"), b.input("Slot", "Vector")
    angle = b.input("Angle") if len(tileset.joining.turns) > 1 else None
    with b.frame("Find the point in the atlas"):
        part = b.input("Part") if tileset.joining.rule.is_domino else None
        uv = atlas.coordinates(TilePick(slot, angle, part), position)
    with b.frame("Read the maps"):
        maps: dict[str, Socket] = {}
        height = None
        for names in packing(tileset, atlas):
            pixels = _painted(atlas, tileset, names)
            image = images.pack(f"{name} {names[0]}", pixels, color=names[0] in COLOR_MAPS)
            texture = _texture(image, uv)
            texture.node[MAP_KEY], texture.node.label = names[0], ", ".join(names)
            maps |= _unpacked(texture, names)
            if names[0] == "color" and split_alpha(pixels)[1] is not None:
                maps["alpha"] = texture["Alpha"]
            if "height" in names:
                height = image, names
            del pixels  # Before the next is painted.
        if angle and "normal" in maps:
            maps["normal"] = maps["normal"].rotated(angle, (0.5, 0.5, 0)).named("Turn the normal")
    if height:
        with b.frame("Find the slope of the height map"):
            slope = _slope(atlas, maps["height"], uv, *height)
            maps[SLOPE] = (slope.rotated(angle) if angle else slope).named(SLOPE)
    return b.finish(maps, MAP_KINDS)


def packing(tileset: TileSet, atlas: Atlas) -> list[tuple[str, ...]]:
    """Returns, for each of a material's atlases, the maps that it holds.

    Roughness is the alpha of the normals where it can be, which saves a read, a sampler and its memory.
    Where that leaves too many atlases, the grey maps share theirs by threes, as red, green and blue.
    """
    maps = tileset.tiles[0].maps

    def fits(names: tuple[str, ...], channels: int) -> bool:
        return (
            math.prod(atlas.size) * channels * max(maps[name].itemsize for name in names) <= MAX_ATLAS_BYTES
        )

    alone = list(tileset.map_names)
    shared: list[tuple[str, ...]] = []
    normal, roughness = map(maps.get, pair := ("normal", "roughness"))
    if (
        normal is not None
        and roughness is not None
        and (normal.shape[2], roughness.shape[2]) == (3, 1)
        and normal.dtype == roughness.dtype != np.float32
        and fits(pair, 4)
    ):
        shared, alone = [pair], [name for name in alone if name not in pair]
    if len(alone) + len(shared) > _MOST_ATLASES:
        greys = sorted(set(alone) - {*COLOR_MAPS, "normal"}, key=lambda name: (maps[name].itemsize, name))
        threes = (tuple(greys[start : start + 3]) for start in range(0, len(greys), 3))
        shared += [names for names in threes if fits(names, 3)]
    apart = [(name,) for name in alone if not any(name in names for names in shared)]
    return sorted(shared + apart, key=lambda names: MAP_NAMES.index(names[0]))


def _painted(atlas: Atlas, tileset: TileSet, names: tuple[str, ...]) -> Array:
    """Returns the pixels of one atlas. Grey maps that share it get the depth of the deepest."""
    planes = [paint_atlas(atlas, tileset, name) for name in names]
    if len(names) == 1 or names[0] == "normal":
        return np.dstack(planes) if len(names) > 1 else planes[0]
    depth = max((plane.dtype for plane in planes), key=DEPTHS.index)
    pixels = np.zeros((*planes[0].shape[:2], 3), depth)
    for channel, plane in enumerate(planes):
        pixels[..., channel] = from_float(grey(plane), depth)
    return pixels


def _unpacked(texture: Node, names: tuple[str, ...]) -> dict[str, Socket]:
    """Returns the maps that an Image Texture reads, by their names."""
    if len(names) > 1 and names[0] != "normal":
        return dict(zip(names, texture["Color"].split(), strict=False))
    return dict(zip(names, (texture["Color"], texture["Alpha"]), strict=False))


def _texture(image: Image, uv: Socket) -> Node:
    return uv.builder.node(
        "TexImage", {"Vector": uv}, image=image, interpolation="Linear", extension="EXTEND"
    )


def _slope(atlas: Atlas, height: Socket, uv: Socket, image: Image, names: tuple[str, ...]) -> Socket:
    """Finds the slope by two more reads of the same tile, which its padding allows at the border too."""
    steps = (_SLOPE_STEP / atlas.size[0], 0, 0), (0, _SLOPE_STEP / atlas.size[1], 0)
    beside = uv.builder.vector(*(_unpacked(_texture(image, uv + step), names)["height"] for step in steps))
    steps_across = atlas.cell_size[0] / _SLOPE_STEP
    return (beside - height) * (steps_across, steps_across, 0)
