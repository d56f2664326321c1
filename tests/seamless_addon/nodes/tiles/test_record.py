"""A material gives back the set and the settings that it was made from."""

import numpy as np
import pytest

from seamless_textures.core import SeamlessError, Tile, TileSet
from seamless_textures.core.pixels import from_float
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.export.cut_mesh import can_cut
from seamless_textures.seamless_addon.mappings.material import build_material, options_of
from seamless_textures.seamless_addon.mappings.options import MaterialOptions
from seamless_textures.seamless_addon.nodes.builder import Builder
from seamless_textures.seamless_addon.nodes.tiles.record import (
    RECORD_KEY,
    group_node,
    tile_group,
    tile_groups,
    tileset_of,
)
from support.noise_sets import RULES, noise_set
from support.render import add_floor, look_at, render, shade


@pytest.mark.parametrize("rule", ["offset", "random", "classes"])
def test_the_set_comes_back_from_a_saved_file(blender, tmp_path, rule):
    made = noise_set(**RULES[rule], maps=("color", "normal", "roughness"), origin={"seed": 4})
    build_material(made, "set", MaterialOptions()).use_fake_user = True
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "set.blend"))
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "set.blend"))
    read = tileset_of(blender.data.materials[0])
    assert (read.joining, read.origin, read.map_names) == (made.joining, made.origin, made.map_names)
    for name in made.map_names:
        assert np.array_equal(read.images(name), made.images(name))


@pytest.mark.parametrize("depth", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_depth_and_channels_come_back(blender, depth, channels):
    top = 3 if depth is np.float32 else np.iinfo(depth).max
    image = (np.random.default_rng(0).uniform(0.1, 1, (16, 16, channels)) * top).astype(depth)
    made = TileSet([Tile({"color": image, "height": image})], "half")
    for back in tileset_of(build_material(made, "set", MaterialOptions())).tiles[0].maps.values():
        assert back.dtype == depth
        assert np.array_equal(back, image)


@pytest.mark.parametrize("depths", [(np.uint8, np.uint8), (np.uint16, np.uint16), (np.uint16, np.uint8)])
@pytest.mark.parametrize("share", [0, 0.4, 1])
def test_roughness_in_the_normals_alpha_comes_back_and_renders_as_it_is(blender, depths, share):
    normal, roughness = (
        from_float(np.full((16, 16, len(values)), values), depth)
        for values, depth in zip(((0.8, 0.5, 0.9), (share,)), depths, strict=True)
    )
    made = TileSet([Tile({"normal": normal, "roughness": roughness})], "translate")
    material = build_material(made, "set", MaterialOptions())
    assert ("roughness" in tile_group(material).atlases()) == (depths[0] != depths[1])
    np.testing.assert_equal(dict(tileset_of(material).tiles[0].maps), dict(made.tiles[0].maps))
    add_floor(material)
    look_at()
    shade(material, "Roughness")
    assert np.abs(render(size=4) - share).max() < 0.003
    shade(material, "Normal")
    assert np.abs(render(size=4) - (0.6, 0, 0.8)).max() < 0.01


def test_nothing_is_found_by_its_name(blender):
    options = MaterialOptions(mapping="world", depth=0.1)
    material = build_material(noise_set(maps=["height"]), "set", options, cell_metres=2.5)
    node = group_node(material)
    node.inputs["Seed"].default_value = 9
    for tree in (material.node_tree, *blender.data.node_groups):
        for each in tree.nodes:
            each.name = each.label = "Knoten"
    node.node_tree.name = node.node_tree.interface.items_tree["Seed"].name = "Zufall"
    assert (
        tile_group(material).values.items()
        >= {"Scale": 1, "Seed": 9, "Depth": 0.25, "Offset": (0, 0, 0)}.items()
    )
    assert "Vector" not in tile_group(material).values
    assert options_of(material) == MaterialOptions(mapping="world", depth=0.1, scale=1, seed=9)
    assert tileset_of(material).map_names == ("height",)


def test_foreign_and_damaged_materials_are_named(blender):
    with pytest.raises(SeamlessError, match="'plain' was not made"):
        tileset_of(blender.data.materials.new("plain"))
    material = build_material(noise_set(), "set", MaterialOptions())
    blender.data.images.remove(tile_group(material).atlases()["color"])
    with pytest.raises(SeamlessError, match="lost its color atlas"):
        tileset_of(material)
    for text, message in (
        ('{"format": 6}', "update the add-on"),
        ('{"format": 4}', "damaged"),
        ("{", "damaged"),
    ):
        group_node(material).node_tree[RECORD_KEY] = text
        with pytest.raises(SeamlessError, match=message):
            tileset_of(material)


def test_a_material_with_two_groups_reports_both(blender):
    floor, other = add_floor(), api.material(noise_set("half"), mapping="surface", color_variation=0.5)
    material = api.apply(noise_set(), floor, mapping="world")
    assert can_cut(material)
    assert not api.needs_refit(floor)
    tree = material.node_tree
    second = Builder(tree).call(group_node(other).node_tree)
    tree.links.new(second["Color"].output, tree.nodes["Principled BSDF"].inputs["Emission Color"])
    found = [(each.record.symmetry, each.varies) for each in tile_groups(material)]
    assert found == [("quarter", False), ("half", True)]
    assert len(api.inspecting.input_nodes(material)) == 2
    assert not can_cut(material)
    assert api.needs_refit(floor)
    assert api.refit(floor) == 1
    assert not api.needs_refit(floor)


@pytest.mark.parametrize("mapping", ["uv", "world", "face"])
def test_the_record_is_the_only_property_that_holds_the_size(blender, mapping):
    material = api.apply(noise_set(cell_metres=1.7), add_floor(), mapping=mapping, cell_size=0.25)
    api.set_cell_size(material, 0.5)
    assert api.cell_size(material) == pytest.approx(0.5)
    assert not {"seamless_built", "seamless_cell", "seamless_resized"} & set(tile_group(material).tree.keys())
    assert tileset_of(material).cell_metres == 1.7
