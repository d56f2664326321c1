from pathlib import Path

import numpy as np
import pytest

import seamless_textures
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mappings.material import options_of
from seamless_textures.seamless_addon.nodes.tiles import record
from seamless_textures.seamless_addon.ui.shared import previews
from support.image_files import contents


def blocks(bpy):
    return sorted(
        each.name for kind in (bpy.data.materials, bpy.data.node_groups, bpy.data.images) for each in kind
    )


def test_generate_adds_a_floor_with_every_map_and_can_be_undone(addon, settings):
    addon.context.object.select_set(False)
    addon.ops.ed.undo_push()
    addon.ops.seamless.tile("EXEC_DEFAULT", True, apply=True)
    material = addon.data.objects["Floor"].active_material
    assert material.name == "rock"
    assert set(record.tile_group(material).atlases()) == {"color", "roughness"}
    assert api.cell_size(material) == pytest.approx(2)
    assert tuple(previews.shown()["laid"].image_size) == (512, 512)
    addon.ops.ed.undo()
    assert "Floor" not in addon.data.objects
    assert not blocks(addon)


def test_the_mapping_and_the_size_fit_the_object_unless_a_size_is_given(addon, settings):
    addon.ops.mesh.primitive_torus_add()
    addon.ops.seamless.tile(apply=True)
    material = addon.context.object.active_material
    assert (options_of(material).mapping, api.cell_size(material)) == ("surface", pytest.approx(1.25))
    addon.context.scene.unit_settings.scale_length, addon.context.scene.seamless.material.cell_size = 0.5, 3
    addon.ops.seamless.tile(apply=True)
    assert api.cell_size(addon.context.object.active_material) == pytest.approx(1.5)


def test_a_script_that_names_a_file_gets_that_file_alone(addon, settings):
    addon.ops.seamless.tile(source=settings.source)
    assert api.load(addon.context.scene.seamless.tileset).map_names == ("color",)


def test_generating_again_leaves_no_orphans(addon, settings):
    addon.ops.seamless.tile(apply=True)
    before = blocks(addon)
    addon.ops.seamless.tile(apply=True)
    assert len(blocks(addon)) == len(before)


def test_rerolling_swaps_the_tiles_and_keeps_all_else(addon, settings):
    assert not addon.ops.seamless.reroll.poll()
    addon.ops.seamless.tile(apply=True)
    material, folder = addon.context.object.active_material, Path(addon.context.scene.seamless.tileset)
    record.group_node(material).inputs["Scale"].default_value = 7
    before, inputs, links = blocks(addon), record.tile_group(material).values, len(material.node_tree.links)
    seen = [record.tileset_of(material).images("color")]
    for _ in range(2):
        addon.ops.seamless.reroll()
        tiles = record.tileset_of(material).images("color")
        assert not any(np.array_equal(tiles, each) for each in seen)
        seen.append(tiles)
    assert len(blocks(addon)) == len(before)
    assert (record.tile_group(material).values, len(material.node_tree.links)) == (inputs, links)
    assert list(folder.parent.iterdir()) == [folder]
    addon.ops.seamless.remake(size="48")
    assert record.tile_group(material).record.atlas.tile_size == (48, 48)


def test_rerolling_spares_a_folder_that_the_artist_named(addon, settings, tmp_path):
    addon.ops.seamless.tile(apply=True, output=str(tmp_path / "mine"))
    before = contents(tmp_path / "mine")
    addon.ops.seamless.reroll()
    assert contents(tmp_path / "mine") == before


def test_a_preview_writes_nothing_and_goes_with_the_add_on(addon, settings, tmp_path):
    before = contents(tmp_path)
    addon.ops.seamless.preview()
    assert len(set(previews.shown()["plain"].image_pixels[:512])) > 9
    assert (contents(tmp_path), blocks(addon)) == (before, [])
    seamless_textures.unregister()
    assert previews.shown() is None
    assert not dir(addon.ops.seamless)


def test_a_dropped_file_lands_on_the_selection(addon, settings, tmp_path):
    addon.ops.seamless.import_texture(filepath=str(tmp_path / "moss_color.png"))
    assert addon.context.object.active_material.name.startswith("moss")
    with pytest.raises(RuntimeError, match=r"^Error: \S*gone\.zip"):
        addon.ops.seamless.import_texture(filepath=str(tmp_path / "gone.zip"))


def test_a_saved_preset_brings_back_the_options_but_not_the_source(addon, settings, tmp_path):
    addon.ops.seamless.save_tiles_preset(name="Mine")
    (file,) = tmp_path.rglob("seamless/tiles/*.py")
    settings.variants, settings.source = 9, "other.png"
    addon.ops.script.execute_preset(filepath=str(file), menu_idname="SEAMLESS_PT_tiles_presets")
    assert (settings.variants, settings.source) == (2, "other.png")


def test_a_swatch_edits_its_own_colour_in_the_text(addon):
    stamps = addon.context.scene.seamless.patterns.stamps
    stamps.colors = "#000000, #ff0000,#0000ff"
    assert tuple(stamps.colors_swatch_1) == (1, 0, 0)
    stamps.colors_swatch_1 = (0, 1, 0.2)
    assert stamps.colors == "#000000, #00ff33,#0000ff"
    granite = addon.context.scene.seamless.solids.granite
    granite.colors, granite.shares, granite.colors_count = "#000000,#ff0000", "70,30", 3
    assert (granite.colors, granite.shares) == ("#000000,#ff0000,#ff0000", "70,30,30")


def test_even_a_fault_of_our_own_is_a_report(addon, settings, monkeypatch):
    addon.ops.seamless.tile(apply=True)
    monkeypatch.setattr(record, "tile_group", lambda material: 1 / 0)
    with pytest.raises(RuntimeError, match="Please report it") as report:
        addon.ops.seamless.reroll()
    assert "Traceback" not in str(report.value)
