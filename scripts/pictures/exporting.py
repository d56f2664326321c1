"""What leaves Blender: each copy, beside the colour texture that it wears."""

from typing import Any

from seamless_textures.seamless_addon import api

from .rendering import rendered
from .sheets import Picture, beside, pixels_of

SIDE = 320


def export() -> Picture:
    ring = api.stage("torus")
    api.apply(api.pattern("stamps", preset="leaves", size=128, stamp_size=0.3), ring, scale=8)
    return _with_its_texture(api.export_copies(ring)[0], ring)


def baking() -> Picture:
    monkey = api.stage("suzanne")
    api.solid("marble", monkey, preset="green")
    return _with_its_texture(api.bake(monkey, size=SIDE, samples=1, margin=2), monkey)


def _with_its_texture(copy: Any, original: Any) -> Picture:
    original.hide_render = True
    view = rendered(420, SIDE)
    nodes = copy.active_material.node_tree.nodes
    images = [node.image for node in nodes if node.type == "TEX_IMAGE"]
    color = next(image for image in images if not image.colorspace_settings.is_data)
    color.scale(SIDE * color.size[0] // color.size[1], SIDE)
    return beside(view, pixels_of(color))


PICTURES = {"export": export, "baking": baking}
