"""The material as a whole: its maps, its graph, and what it leaves in the file."""

import itertools
import shutil
import subprocess
import sys

import numpy as np
import pytest

from seamless_textures.core import MAP_NAMES, SeamlessError, Tile, TileSet
from seamless_textures.core.symmetry import PLAIN
from seamless_textures.seamless_addon.mappings.material import build_material
from seamless_textures.seamless_addon.mappings.options import MaterialOptions
from seamless_textures.seamless_addon.nodes.arrange import box_of
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support.noise_sets import noise_set
from support.render import ENGINES, add_floor, add_sun, look_at, read_render, render, shade

SIX_MAPS = ("color", "normal", "height", "roughness", "metallic", "ao")


def flat_material(**values):
    maps = {name: np.full((16, 16, np.size(value)), value, np.uint8) for name, value in values.items()}
    return build_material(TileSet([Tile(maps)], "translate"), "flat", MaterialOptions())


def bsdf_of(material):
    (bsdf,) = (node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")
    return bsdf


@pytest.mark.parametrize("engine", ENGINES)
def test_data_maps_reach_the_shader_as_stored(blender, engine):
    add_floor(shade(flat_material(roughness=128), "Roughness"))
    look_at()
    assert render(engine, 8) == pytest.approx(0.502, abs=0.003)


@pytest.mark.parametrize(
    ("maps", "output", "value"),
    [
        ({"color": 128, "ao": 128}, "Color", 0.216 * 0.502),
        ({"ao": 128}, "Color", 0.8 * 0.502),
        ({"color": (128, 128, 128, 51)}, "Color", 0.216),
        ({"color": (128, 128, 128, 51)}, "Alpha", 0.2),
        ({"color": (128, 51)}, "Alpha", 0.2),
        ({"color": (128, 128, 128, 51), "alpha": 204}, "Alpha", 0.8),
        ({"emission": 128}, "Emission", 0.216),
    ],
)
def test_maps_combine(blender, maps, output, value):
    add_floor(shade(flat_material(**maps), output))
    look_at()
    assert render(size=8) == pytest.approx(value, abs=0.003)


def test_every_map_feeds_the_bsdf(blender):
    material = build_material(noise_set(maps=MAP_NAMES), "all", MaterialOptions())
    bsdf = bsdf_of(material)
    assert {
        socket.identifier: socket.links[0].from_socket.name for socket in bsdf.inputs if socket.links
    } == {
        "Base Color": "Color",
        "Metallic": "Metallic",
        "Roughness": "Roughness",
        "Alpha": "Alpha",
        "Normal": "Normal",
        "Specular IOR Level": "Specular",
        "Emission Color": "Emission",
    }
    assert bsdf.inputs["Emission Strength"].default_value == 1
    assert len(material.node_tree.nodes) == 3


@pytest.mark.parametrize(
    ("height", "extra"), [("none", []), ("bump", ["Depth"]), ("displacement", ["Depth", "Midlevel"])]
)
def test_the_public_inputs(blender, height, extra):
    material = build_material(noise_set(maps=SIX_MAPS), "set", MaterialOptions(height=height))
    names = [socket.name for socket in group_node(material).inputs]
    variation = ["Variation Size", "Brightness Variation", "Color Variation", "Roughness Variation"]
    placing = ["Size", "Rotation", "Offset", "Vary Copies", "Vector"]
    assert names == ["Scale", "Seed", "AO Strength", "Normal Strength", *extra, *variation, *placing]


@pytest.mark.parametrize("name", MAP_NAMES)
def test_any_map_may_stand_alone(blender, name):
    material = build_material(noise_set(maps=[name]), "one", MaterialOptions(mapping="world"))
    assert sum(socket.is_linked for socket in bsdf_of(material).inputs) == 1


def test_sixteen_variants_of_six_maps_compile_in_eevee(blender):
    """A shader that fails to compile renders magenta, far from what Cycles shows."""
    tileset = noise_set(corners=[PLAIN] * 16, maps=SIX_MAPS)
    for tile in tileset.tiles:
        tile.maps["normal"][:] = tile.maps["normal"] // 4 + np.array([96, 96, 190], np.uint8)
    add_floor(build_material(tileset, "set", MaterialOptions(depth=0.002)))
    reads = [node for group in blender.data.node_groups for node in group.nodes if node.type == "TEX_IMAGE"]
    samplers = {(node.image, node.interpolation, node.extension) for node in reads}
    assert len(samplers) == 6  # The probe, and five atlases: roughness is packed.
    add_sun((1, 0, 1))
    look_at()
    cycles, eevee = render("cycles"), render("eevee")
    assert cycles.std() > 0.05
    assert np.abs(eevee - cycles).mean() < 0.02


def test_a_moved_file_renders_the_same_without_the_addon(blender, tmp_path):
    add_floor(build_material(noise_set(maps=SIX_MAPS), "set", MaterialOptions(seed=5)))
    add_sun((1, 0, 1))
    look_at()
    before = render()
    (tmp_path / "first").mkdir()
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "first" / "floor.blend"))
    shutil.move(tmp_path / "first" / "floor.blend", tmp_path)
    (tmp_path / "first").rmdir()
    script = (
        "import bpy, sys; bpy.ops.wm.open_mainfile(filepath=sys.argv[1]);"
        "bpy.context.scene.render.filepath = '//after.exr'; bpy.ops.render.render(write_still=True)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "floor.blend"], timeout=120)
    assert before.std() > 0.05
    assert np.abs(read_render(tmp_path / "after.exr") - before).max() < 1e-5


def test_a_failure_leaves_nothing(blender):
    tileset = TileSet(noise_set().tiles, "quarter", origin={"not JSON": object()})
    with pytest.raises(TypeError):
        build_material(tileset, "set", MaterialOptions())
    with pytest.raises(SeamlessError, match="cell_metres"):
        build_material(noise_set(), "set", MaterialOptions(), cell_metres=float("nan"))
    assert not [*blender.data.materials, *blender.data.node_groups, *blender.data.images]


def test_no_two_nodes_share_a_place(blender):
    build_material(noise_set("domino", maps=MAP_NAMES), "set", MaterialOptions(mapping="world"))
    for group in blender.data.node_groups:
        nodes = [node for node in group.nodes if node.type != "FRAME"]
        for a, b in itertools.combinations(nodes, 2):
            assert not box_of(a).overlaps(box_of(b))
        assert all(link.from_node.location.x < link.to_node.location.x for link in group.links)
