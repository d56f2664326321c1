"""Blender's own exporters end on our materials, and write the means of what Cycles renders."""

import shutil

import numpy as np
import pytest

import seamless_textures
from seamless_textures.core import Tile, TileSet
from seamless_textures.core.errors import WarningNote
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mappings.catalogue import MAPPINGS
from seamless_textures.seamless_addon.nodes.solids.parts import SHALLOW_KEY, stage_nodes
from support import gltf, stock_exporters
from support.artists import artist_material
from support.masonry import flat_pieces
from support.noise_sets import TWO_CLASSES, noise_set
from support.render import add_floor, look_at, render
from support.shared import ROOT
from support.surfaces import relief


def tinted(tileset, tint=(1, 0.6, 0.2)):
    """Returns the set with a colour and a roughness far from Blender's defaults."""

    def maps(tile):
        color = ((tile.maps["color"] // 3 + 150) * tint).astype(np.uint8)
        return {**tile.maps, "color": color, "roughness": 180 + color[..., :1] // 4}

    tiles = [Tile(maps(tile), tile.corners) for tile in tileset.tiles]
    return TileSet(tiles, tileset.symmetry, pieces=tileset.pieces)


def rendered_means(material):
    """Returns the means of the BSDF's colour and roughness over the square from -1 to 1."""
    tree = material.node_tree
    shader = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    surface, means = tree.get_output_node("ALL").inputs["Surface"], []
    look_at((0, 0, 0), span=2)
    for name in ("Base Color", "Roughness"):
        tree.links.new(shader.inputs[name].links[0].from_socket, surface)
        means.append(render(size=96).mean(axis=(0, 1)))
    tree.links.new(shader.outputs[0], surface)
    return np.append(means[0], means[1][0])


def assert_exported(material, folder, suffixes=stock_exporters.SUFFIXES, within=0.02):
    wanted = rendered_means(material)
    for suffix in suffixes:
        found = stock_exporters.color_and_roughness(stock_exporters.write(folder / f"scene{suffix}"))
        assert found == pytest.approx(wanted, abs=within), suffix


@pytest.fixture
def floor(blender):
    obj = add_floor(low=(-1, -1))
    obj.select_set(True)
    blender.context.view_layer.objects.active = obj
    return obj


@pytest.fixture
def addon(blender):
    seamless_textures.register()
    yield blender
    seamless_textures.unregister()


@pytest.mark.parametrize("mapping", MAPPINGS)
def test_tiles_export_their_means(floor, tmp_path, mapping):
    tiles = noise_set("translate", corners=TWO_CLASSES, maps=("color", "normal", "height", "ao"))
    assert_exported(api.apply(tinted(tiles), floor, mapping=mapping, scale=4), tmp_path)
    assert not gltf.complaints(tmp_path / "scene.glb")


def test_pieces_export_their_means_and_other_tiles_theirs(floor, tmp_path):
    material = api.apply(tinted(flat_pieces()), floor, mapping="world", scale=4)
    assert_exported(material, tmp_path)
    api.replace_tiles(material, tinted(flat_pieces(), (0.1, 0.3, 1)))
    assert_exported(material, tmp_path)


def test_metal_and_transparency_are_exported(floor, tmp_path):
    maps = {"color": np.full((16, 16, 4), 102, np.uint8), "metallic": np.full((16, 16, 1), 204, np.uint8)}
    api.apply(TileSet([Tile(maps)], "translate"), floor)
    (material,) = gltf.document(stock_exporters.write(tmp_path / "scene.glb"))["materials"]
    values = material["pbrMetallicRoughness"]
    assert material["alphaMode"] == "BLEND"
    assert (values["baseColorFactor"][3], values["metallicFactor"]) == pytest.approx((0.4, 0.8), abs=1e-3)


@pytest.mark.parametrize(("kind", "preset"), [("marble", "green"), ("wood", "walnut"), ("granite", "red")])
def test_a_solid_exports_its_means(floor, tmp_path, kind, preset):
    assert_exported(api.solid(kind, floor, preset=preset), tmp_path, within=0.03)


def test_a_recoloured_copy_of_a_solid_exports_its_own_means(addon, floor, tmp_path):
    original = api.solid("marble", floor)
    copy = floor.active_material = original.copy()
    inputs = stage_nodes(copy.node_tree)[-1].inputs
    inputs["Ground Color"].default_value, inputs["Roughness"].default_value = (0.7, 0.3, 0.2, 1), 0.6
    addon.context.view_layer.update()
    assert_exported(copy, tmp_path, within=0.05)
    floor.active_material = original
    assert_exported(original, tmp_path, [".glb"], within=0.05)


@pytest.mark.parametrize("kind", ["wood", "shift", "tiles"])
def test_groups_that_are_wired_by_hand_export(addon, floor, tmp_path, kind):
    source = api.material(tinted(noise_set()))
    material = floor.active_material = artist_material({"color": relief(16, 16)["color"]})
    addon.ops.seamless.add_nodes(kind=kind, source=source.name)
    tree = material.node_tree
    output = [node for node in tree.nodes if node.type == "GROUP"][-1].outputs[0]
    shader = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    tree.links.new(output, shader.inputs["Base Color"])
    (written,) = gltf.document(stock_exporters.write(tmp_path / "scene.glb"))["materials"]
    values = written["pbrMetallicRoughness"]
    assert "baseColorTexture" not in values
    assert kind == "shift" or values["baseColorFactor"][0] > 2 * values["baseColorFactor"][2]


def test_a_converted_material_exports_its_own_images_as_before(floor, tmp_path):
    maps = relief(64, 64)
    maps["orm"] = np.full((64, 64, 3), (255, 204, 0), np.uint8)
    material = floor.active_material = artist_material(maps)
    material.node_tree.nodes["Hue"].inputs["Value"].default_value = 1
    before = gltf.document(stock_exporters.write(tmp_path / "before.glb"))
    api.make_seamless(material, size=32, variants=2)
    after = gltf.document(stock_exporters.write(tmp_path / "after.glb"))
    assert (after["materials"], after["images"]) == (before["materials"], before["images"])
    assert_exported(material, tmp_path, [".fbx", ".obj", ".usda"])


@pytest.mark.parametrize("file", ["format_1/project/materials.blend", "later_formats/format_3.blend"])
def test_an_older_file_is_updated_and_renders_as_before(addon, tmp_path, file):
    if addon.app.version < (4, 5):
        pytest.skip("the file was saved by Blender 4.5")
    addon.ops.wm.open_mainfile(filepath=shutil.copy(ROOT / "tests/fixtures" / file, tmp_path))
    worn = {obj.active_material for obj in addon.data.objects if obj.type == "MESH"}
    assert set(api.outdated_materials()) >= worn
    before = render(size=(192, 32))
    assert addon.ops.seamless.update_materials() == {"FINISHED"}
    assert (api.outdated_materials(), api.update_materials()) == ([], [])
    assert render(size=(192, 32)) == pytest.approx(before, abs=1e-4)
    written = gltf.document(stock_exporters.write(tmp_path / "all.glb"))["materials"]
    assert len(written) == len(worn)
    for name in {"uv", "marble", "wood", "wall"} & set(addon.data.objects.keys()):
        values = next(
            each for each in written if each["name"] == addon.data.objects[name].active_material.name
        )
        assert 0.02 < min(values["pbrMetallicRoughness"]["baseColorFactor"][:3]) < 0.79


def test_a_linked_material_is_left_with_a_warning(blender, tmp_path):
    path = shutil.copy(ROOT / "tests/fixtures/format_1/scene.blend", tmp_path)
    with blender.data.libraries.load(path, link=True) as (held, taken):
        taken.materials = held.materials[:1]
    (note,) = api.update_materials()
    assert isinstance(note, WarningNote)
    assert "scene.blend: update it in that file" in note


def test_eevee_bumps_all_of_wood_once_its_relief_is_deep(addon, floor):
    def is_whole(material):
        nodes = stage_nodes(material.node_tree)[-1].node_tree.nodes
        return next(node for node in nodes if SHALLOW_KEY in node).mute

    assert is_whole(api.solid("wood", floor, relief=0.001, depth=2))
    material = api.solid("wood", floor, depth=2)
    addon.context.view_layer.update()
    assert not is_whole(material)
    stage_nodes(material.node_tree)[-1].inputs["Relief"].default_value = 0.001
    addon.context.view_layer.update()
    assert is_whole(material)
