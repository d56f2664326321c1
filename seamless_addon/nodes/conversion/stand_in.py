"""One group that gives what several Image Textures gave: Vector -> grid (choice, each image's tiles)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import bpy
from bpy.types import Image, NodeTree
from numpy.typing import ArrayLike

from ....core.layout.atlas import Atlas, plan_atlas
from ....core.layout.choice import SEED_PERIOD
from ....core.pixels import split_alpha
from ....core.tileset import TileSet
from ..builder import Builder, Socket
from ..tiles.atlas import MAP_KEY, tiles_group
from ..tiles.plane import laying_group
from .originals import add_originals, image_means
from .search import Found, own_mapping


@dataclass(frozen=True, eq=False)
class Held:
    """How a tile set holds one of the artist's images."""

    found: Found
    map_name: str
    directx: bool = False
    """Whether green was flipped for the set, and so has to be flipped back."""


def or_uv(vector: Socket) -> Socket:
    """Returns a group's Vector input or, as in an Image Texture, the UV map where nothing is linked to it."""
    unlinked = (vector.length() < 1e-12).named("Not linked")
    return vector.builder.node("TexCoord")["UV"].times_plus(unlinked, vector)


def stand_in_group(
    tileset: TileSet, held: Mapping[str, Held], name: str, image_size: tuple[float, float], seed: int
) -> NodeTree:
    """Has the outputs KEY and, where one is used, "KEY Alpha". `image_size` texels span a unit of Vector."""
    atlas = plan_atlas(tileset)
    grid, _ = laying_group(tileset, atlas, _tiles(tileset, atlas, held, name), name)
    b = Builder.group(f"{name} Seamless")
    point = b.input("Vector", "Vector", hide_value=True, description="As an Image Texture's")
    limits = {"default_value": seed % SEED_PERIOD, "min_value": 0, "max_value": SEED_PERIOD - 1}
    chosen = b.input("Seed", "Int", description="Another seed lays the tiles another way", **limits)
    with b.frame("Keep the image's scale"):
        point = or_uv(point)
        kind, *moves = own_mapping(next(iter(held.values())).found.nodes[0])
        if moves != [(0, 0, 0), (0, 0, 0), (1, 1, 1)]:
            point = b.node("Mapping", dict(enumerate([point, *moves])), vector_type=kind)[0]
        point *= (image_size[0] / tileset.cell_size[0], image_size[1] / tileset.cell_size[1], 0)
    with b.frame("Lay the tiles"):
        maps = b.call(grid, {"Point": point.named("In cells"), "Seed": chosen}).outputs()
    group = b.finish(maps, dict.fromkeys(held, "Color"))
    means: dict[str, ArrayLike] = {}
    for key, each in held.items():
        means |= image_means(key, each.found.image, tileset.images(each.map_name))
    add_originals(group, {key: each.found.image for key, each in held.items()}, means)
    return group


def _tiles(tileset: TileSet, atlas: Atlas, held: Mapping[str, Held], name: str) -> Any:
    b = Builder.group(f".{name} Images")
    groups = {key: _image_tiles(tileset, atlas, each, f"{name} {key}") for key, each in held.items()}
    items = next(iter(groups.values())).interface.items_tree
    chosen = {
        item.name: b.input(item.name, item.socket_type.removeprefix("NodeSocket"))
        for item in items
        if item.in_out == "INPUT"
    }
    maps = {}
    for key, each in held.items():
        with b.frame(each.found.image.name):
            color, *alpha = b.call(groups[key], chosen).outputs().values()
            maps[key] = _as_before(color, each, alpha[0] if alpha else None)
            if _uses_alpha(each):
                maps[f"{key} Alpha"] = alpha[0] if alpha else b.math("ADD", 1, 0)
    return b.finish(maps)


def _image_tiles(tileset: TileSet, atlas: Atlas, held: Held, name: str) -> Any:
    """Returns tiles with all channels of one image, then its alpha.

    Only a map named "alpha" lets hidden colours change.
    """
    image = held.found.image
    chief = "normal" if held.map_name == "normal" else "color"
    tiles = []
    for tile in tileset.tiles:
        color, alpha = split_alpha(tile.maps[held.map_name])
        extra = {} if alpha is None else {"alpha" if _covers(image) else "specular": alpha}
        tiles.append(replace(tile, maps={chief: color, **extra}))
    group = tiles_group(replace(tileset, tiles=tiles), atlas, name)
    for node in group.nodes:
        if isinstance(node, bpy.types.ShaderNodeTexImage) and node.get(MAP_KEY):
            node.interpolation = held.found.nodes[0].interpolation
            if image.colorspace_settings.is_data:
                node.image.colorspace_settings.is_data = True
    return group


def _as_before(color: Socket, held: Held, alpha: Socket | None) -> Socket:
    b, image = color.builder, held.found.image
    if held.directx:
        color = color.times_plus((1, -1, 1), (0, 1, 0)).named("Back to DirectX")
    if held.map_name == "normal" and not image.colorspace_settings.is_data:
        # Only the stored values can be turned, so sRGB's curve comes afterwards.
        color = b.node("Gamma", {0: color.times_plus(1 / 1.055, 0.055 / 1.055), 1: 2.4})[0].named("As sRGB")
    if alpha and _covers(image) and not _uses_alpha(held):
        color = (color * alpha).named("Unused alpha darkens")
    return color


def _covers(image: Image) -> bool:
    """Tells whether the image's alpha is coverage, and no fourth channel of data."""
    return image.alpha_mode != "CHANNEL_PACKED" and not image.colorspace_settings.is_data


def _uses_alpha(held: Held) -> bool:
    return any(node.outputs["Alpha"].is_linked for node in held.found.nodes)
