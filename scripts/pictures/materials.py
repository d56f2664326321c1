"""Tiles on objects."""

from typing import Any

import bpy

from seamless_textures.seamless_addon import api

from .rendering import empty_file, rendered
from .sheets import Picture, beside, image_of
from .surfaces import pebble_tiles, pebbles


def mappings() -> Picture:
    tiles = api.pattern("stamps", preset="pebbles", size=128, stamp_size=0.3)
    views = []
    for mesh, mapping, scale in (("torus", "uv", 8), ("cube", "world", 1), ("suzanne", "face", 1)):
        empty_file()
        api.apply(tiles, api.stage(mesh), mapping=mapping, scale=scale)
        scene: Any = bpy.context.scene
        scene.camera.data.lens *= 1.35
        views.append(rendered(270, 270))
    return beside(*views)


def any_shape() -> Picture:
    """Bricks on a cube and a dome, and pebbles on a monkey, with the mapping that `auto` chooses."""
    bricks = api.pattern("masonry", size=512, variants=3)
    stones = api.pattern("stamps", preset="pebbles", size=256, stamp_size=0.12)
    views = []
    for mesh, tiles, zoom in (("cube", bricks, 1.2), ("sphere", bricks, 1.8), ("suzanne", stones, 1.6)):
        empty_file()
        obj: Any = api.stage(mesh)
        if mesh == "suzanne":
            obj.modifiers.new("Subdivision", "SUBSURF")
            obj.rotation_euler.z = 0.3
        api.apply(tiles, obj, mapping="auto", cell_size=1.8 if tiles is bricks else 1.0)
        scene: Any = bpy.context.scene
        scene.camera.data.lens *= zoom
        views.append(rendered(340, 340))
    return beside(*views)


def variation() -> Picture:
    views = []
    for amount in (0, 0.7):
        empty_file()
        varied: dict[str, Any] = {"brightness_variation": amount, "color_variation": amount}
        api.apply(pebble_tiles(), api.stage("plane"), scale=10, variation_size=3, **varied)
        views.append(rendered(400, 300))
    return beside(*views)


def converting() -> Picture:
    """A photo on an Image Texture node, before and after."""
    floor: Any = api.stage("plane")
    for corner in floor.data.uv_layers[0].uv:
        corner.vector *= 4
    material: Any = bpy.data.materials.new("Pebbles")
    if material.node_tree is None:
        material.use_nodes = True
    tree = material.node_tree
    texture = tree.nodes.new("ShaderNodeTexImage")
    texture.image = image_of("Pebbles", pebbles()["color"][:192, :192])
    shader = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    tree.links.new(texture.outputs["Color"], shader.inputs["Base Color"])
    floor.data.materials.clear()
    floor.data.materials.append(material)
    before = rendered(400, 300)
    api.make_seamless(material)
    return beside(before, rendered(400, 300))


PICTURES = {"mappings": mappings, "any-shape": any_shape, "variation": variation, "converting": converting}
