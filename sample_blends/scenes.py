"""The sample scenes. Each function fills an empty file through the public api, from our own generators."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from seamless_textures.core import (
    MasonryOptions,
    PiecesOptions,
    QuiltOptions,
    Tile,
    TileSet,
    masonry_tiles,
    piece_tiles,
    quilt_tiles,
)
from seamless_textures.core.pixels import Array
from seamless_textures.sample_blends import props
from seamless_textures.sample_blends.courtyard import Cover, courtyard
from seamless_textures.seamless_addon import api


def floor() -> None:
    """A 60-metre floor from one small picture: simply repeated on the left, and quilted on the right."""
    picture = _snapshot()
    plain = TileSet([Tile(picture)], "translate")
    quilted = quilt_tiles(picture, QuiltOptions(size=176, variants=6))
    for x, name, tiles in ((-15.02, "Plain tiling", plain), (15.02, "Seamless", quilted)):
        ground = props.slab(name, (x, 26, 0), (30, 60))
        api.apply(tiles, ground, mapping="world", cell_size=tiles.size[0] / 200, name=name)
    props.daylight((0, -5.2, 4.6), (0, 0.3, 0), lens=26)


def faces() -> None:
    """A monkey and a ring under pebbles and terrazzo, laid face by face with no unwrap."""
    props.studio((0.16, 0.19, 0.22), span=4.8)
    bpy.ops.mesh.primitive_monkey_add(location=(-0.75, 0.3, 0.52), rotation=(-0.62, 0, 0.35), calc_uvs=False)
    monkey: Any = bpy.context.object
    monkey.modifiers.new("Subdivision", "SUBSURF").render_levels = 2
    bpy.ops.mesh.primitive_torus_add(
        major_segments=12, minor_segments=5, major_radius=0.62, minor_radius=0.3, generate_uvs=False
    )
    ring: Any = bpy.context.object
    ring.location = (1.25, -0.45, 0.24)
    ring.modifiers.new("Subdivision", "SUBSURF").render_levels = 3
    for obj, preset, size, stamp in ((monkey, "terrazzo", 64, 0.45), (ring, "pebbles", 128, 0.22)):
        obj.data.shade_smooth()
        tiles = api.pattern("stamps", preset=preset, size=size, stamp_size=stamp, variants=6)
        api.apply(_only(tiles, "color", "normal", "roughness"), obj, mapping="face", name=preset.title())


def bricks() -> None:
    """A wall whose bricks were found in one picture, and the same bricks in herringbone as a pavement."""
    picture = _masonry(384)
    wall = props.slab("Wall", (0, 1.2, 1.5), (9, 3))
    wall.rotation_euler.x = math.pi / 2
    for obj, bond in ((wall, {}), (props.slab("Pavement", (0, -1.8, 0), (9, 6)), {"bond": "herringbone"})):
        tiles = piece_tiles(picture, PiecesOptions.of(variants=3, **bond))
        api.apply(
            _only(tiles, "color"), obj, mapping="auto", cell_size=tiles.size[0] / 384 * 1.35, name=obj.name
        )
    props.daylight((1.1, -1.5, 1.15), (0, 1.0, 0.33), lens=36)


def shapes() -> None:
    """Bricks on a gatehouse and a tower, and rock on boulders, with the mapping that `auto` chooses."""
    wall = piece_tiles(_masonry(224), PiecesOptions(variants=3))
    ground = api.pattern("stamps", preset="pebbles", size=112, variants=3, stamp_size=0.12)
    rock = api.pattern(
        "fractal", size=128, variants=3, colors="#3c3834,#77706a,#a59c8e", roughness=0.75, depth=0.1
    )
    parts = courtyard(
        Cover(_only(wall, "color"), 1.35, "Bricks"),
        Cover(_only(ground, "color", "normal"), 0.7, "Pebbles"),
        Cover(_only(rock, "color", "normal"), 0.9, "Rock"),
    )
    api.solid("marble", parts["Ring"], preset="green", scale=1.2, depth=4)


def patterns() -> None:
    """Six presets, each on a panel of two by two cells."""
    props.studio((0.1, 0.1, 0.11), span=4.1)
    presets = {
        "stamps": ("pebbles", "leaves", "terrazzo"),
        "fractal": ("clouds", "rust"),
        "waves": ("water",),
    }
    chosen = [(kind, preset) for kind, names in presets.items() for preset in names]
    for number, (kind, preset) in enumerate(chosen):
        row, column = divmod(number, 3)
        bpy.ops.mesh.primitive_cube_add(
            size=1, location=(1.2 * column - 1.16, 1.2 - 1.35 * row, 0.25 + 0.35 * (1 - row))
        )
        panel: Any = bpy.context.object
        panel.name, panel.rotation_euler.x = preset.title(), math.radians(24)
        for vertex in panel.data.vertices:
            vertex.co *= Vector((1.1, 1.1, 0.05))
        for loop, corner in zip(panel.data.loops, panel.data.uv_layers[0].uv, strict=True):
            corner.vector = panel.data.vertices[loop.vertex_index].co.xy / 1.1 + Vector((0.5, 0.5))
        tiles = api.pattern(kind, preset=preset, size=128, variants=3)
        api.apply(_only(tiles, "color", "normal"), panel, scale=2, name=panel.name)


def solids() -> None:
    """The cup, ashtray and torus of the pixel-shift paper, carved from marble and wood."""
    cup, ashtray, torus = props.still_life()
    props.studio(span=0.365)
    # A lattice of 33 points keeps the file small.
    api.solid("marble", [ashtray], preset="white", scale=7, depth=5)
    api.solid("marble", [torus], preset="green", scale=7, depth=5)
    api.solid("wood", [cup], preset="walnut", depth=5)


SCENES = {scene.__name__: scene for scene in (floor, shapes, faces, bricks, patterns, solids)}


def _snapshot() -> dict[str, Array]:
    """Pebbles as a camera would catch them: cut off at the edges, and darker in the corners."""
    pebbles = api.pattern(
        "stamps", preset="pebbles", size=400, variants=1, symmetry="translate", stamp_size=0.075
    )
    color, normal = (pebbles.images(name)[0][:288, :288] for name in ("color", "normal"))
    y, x = np.mgrid[-1:1:288j, -1:1:288j]
    light = 1.12 - 0.17 * ((x + 0.2) ** 2 + y**2)
    return {"color": (color * light[..., None]).clip(0, 255).astype(np.uint8), "normal": normal}


def _masonry(side: int) -> dict[str, Array]:
    """A picture of 1.35 metres of brick wall."""
    maps = masonry_tiles(MasonryOptions(variants=1, size=side)).tiles[0].maps
    return {name: maps[name] for name in ("color", "normal")}


def _only(tileset: TileSet, *names: str) -> TileSet:
    """Fewer maps keep the file small."""
    tiles = [Tile({name: tile.maps[name] for name in names}, tile.corners) for tile in tileset.tiles]
    return replace(tileset, tiles=tiles)
