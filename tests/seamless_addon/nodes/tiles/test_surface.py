"""Cycles' bump, which comes from the slope of the height map, is what a Bump node would give."""

import bpy
import numpy as np
import pytest

from seamless_textures.core import Tile, TileSet
from seamless_textures.seamless_addon.mappings.material import build_material
from seamless_textures.seamless_addon.mappings.options import MaterialOptions
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support.render import add_floor, add_sun, look_at, render, shade
from support.surfaces import relief

SIZE = 64 if bpy.app.version >= (4, 5) else 640
"""The Bump node, which is the reference, steps a tenth of a pixel from 4.5 on, and a whole one before."""


def bumpy(mapping, symmetry="quarter", size=(32, 32), maps=("height", "normal")):
    tiles = [Tile({name: relief(*size, 4, seed)[name] for name in maps}) for seed in range(3)]
    options = MaterialOptions(mapping=mapping, scale=3, depth=0.1)
    return shade(build_material(TileSet(tiles, symmetry), "set", options), "Normal", lit=True)


def use_the_bump_node(material):
    tree = group_node(material).node_tree
    (bump,) = (node for node in tree.nodes if node.label == "Bump in EEVEE")
    (output,) = (node for node in tree.nodes if node.type == "GROUP_OUTPUT")
    tree.links.new(bump.outputs[0], output.inputs["Normal"])


@pytest.mark.parametrize("mapping", ["uv", "world"])
@pytest.mark.parametrize(
    "rule", [{}, {"symmetry": "half", "size": (32, 16)}, {"symmetry": "domino", "size": (64, 32)}]
)
def test_slope_shades_as_a_bump_node_on_a_stretched_and_tilted_floor(blender, mapping, rule):
    material = bumpy(mapping, **rule)
    floor = add_floor(material, (-1, -1), (2, 2))
    floor.scale, floor.rotation_euler = (-1.6, 0.8, 1), (0.3, -0.2, 0.5)
    add_sun((1, 0.4, 1))
    look_at((0, 0, 0), span=0.4)
    by_slope = render(size=SIZE)
    use_the_bump_node(material)
    by_node = render(size=SIZE)
    group_node(material).inputs["Depth"].default_value = 0
    assert np.abs(render(size=SIZE) - by_node).mean() > 0.05
    # The two take steps of different lengths, so they differ where a step crosses into the next texel.
    assert np.percentile(np.abs(by_slope - by_node), 75) < 0.01


def test_world_bump_seen_from_behind_is_that_of_uvs(blender):
    floor = add_floor(material := bumpy("uv", maps=["height"]))
    use_the_bump_node(material)
    add_sun((1, 0.4, -1))
    look_at(side=(0, 0, -1), span=0.4)
    by_uv = render(size=SIZE)
    floor.data.materials[0] = bumpy("world", maps=["height"])
    assert np.abs(render(size=SIZE) - by_uv).mean() < 0.15 * by_uv.std()
