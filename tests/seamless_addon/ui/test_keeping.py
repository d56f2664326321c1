"""Nothing that the artist did is lost, and nothing else piles up."""

import shutil
from pathlib import Path

import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io.material_images import images_of
from seamless_textures.seamless_addon.nodes.tiles import record
from seamless_textures.seamless_addon.ui.shared import messages
from support.image_files import contents, noise, write_file


def bsdf(material):
    return next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")


def counts(bpy):
    return len(bpy.data.materials), len(bpy.data.node_groups), len(bpy.data.images)


@pytest.fixture
def material(addon, settings):
    addon.ops.seamless.tile(apply=True)
    return addon.context.object.active_material


def test_generating_again_keeps_values_and_nodes_and_no_old_images(addon, settings, material):
    before = counts(addon)
    bsdf(material).inputs["Metallic"].default_value = 0.77
    record.group_node(material).inputs["Rotation"].default_value = 0.5
    tint = material.node_tree.nodes.new("ShaderNodeHueSaturation")
    material.node_tree.links.new(record.group_node(material).outputs["Color"], tint.inputs["Color"])
    material.name, tint.name, settings.variants = "Mine", "Tint", 3
    for size in (0, 0.3):
        addon.context.scene.seamless.material.cell_size = size
        addon.ops.seamless.tile(apply=True)
        now = addon.context.object.active_material
        assert (now.name, counts(addon), len(record.tile_group(now).record.joining.corners)) == (
            "Mine",
            before,
            3,
        )
        assert bsdf(now).inputs["Metallic"].default_value == pytest.approx(0.77)
        assert record.tile_group(now).values["Rotation"] == 0.5
        assert now.node_tree.nodes["Tint"].inputs["Color"].links[0].from_node == record.group_node(now)
        assert api.cell_size(now) == pytest.approx(size or 1)


@pytest.mark.parametrize("operator", ["tile", "solid", "ready_material"])
@pytest.mark.parametrize("tuned", [False, True])
def test_another_material_removes_an_untouched_one_and_keeps_a_tuned_one(
    addon, settings, material, tmp_path, operator, tuned
):
    if tuned:
        record.group_node(material).inputs["Size"].default_value = 3
    settings.source = str(tmp_path / "moss_color.png")
    arguments = {"tile": {"apply": True}, "solid": {}, "ready_material": {"material": "oak"}}[operator]
    getattr(addon.ops.seamless, operator)(**arguments)
    addon.ops.wm.save_as_mainfile(filepath=str(tmp_path / "room.blend"))
    addon.ops.wm.revert_mainfile()
    assert ("rock" in addon.data.materials, "rock color" in addon.data.images) == (tuned, tuned)


def test_the_artists_own_material_outlives_its_place(addon, settings):
    own = addon.context.object.active_material = addon.data.materials.new("Own")
    addon.ops.seamless.tile(apply=True)
    assert own.use_fake_user
    assert messages.kept("seamless.tile") == ['"Own" stays in the list of materials']


def test_a_material_is_still_untouched_after_a_reroll_and_a_reopening(addon, settings, material, tmp_path):
    addon.ops.seamless.reroll()
    addon.ops.wm.save_as_mainfile(filepath=str(tmp_path / "room.blend"))
    addon.ops.wm.revert_mainfile()
    addon.ops.seamless.solid()
    assert "rock" not in addon.data.materials


@pytest.mark.parametrize("operator", ["reroll", "remake"])
def test_retouched_images_are_not_written_over(addon, material, operator):
    folder = Path(addon.context.scene.seamless.tileset)
    write_file(folder / "color_0.png", noise(size=(32, 32)))
    before = contents(folder)
    getattr(addon.ops.seamless, operator)()
    assert contents(folder) == before
    assert addon.context.scene.seamless.tileset == f"{folder}_2"
    assert "were changed" in messages.kept(f"seamless.{operator}")[0]


def test_a_group_that_was_edited_outlives_a_reroll(addon, material):
    group = record.group_node(material).node_tree
    group.nodes.new("ShaderNodeMath")
    addon.ops.seamless.reroll()
    assert group.use_fake_user
    assert record.group_node(material).node_tree != group


def test_a_set_is_packed_once_for_all_its_materials(addon, material):
    images = set(addon.data.images)
    addon.ops.mesh.primitive_cube_add()
    addon.ops.seamless.apply(mapping="world", seed=3)
    assert addon.context.object.active_material != material
    assert set(addon.data.images) == images


def test_a_moved_project_finds_its_linked_images_and_its_source(addon, settings, tmp_path, in_a_child):
    (home := tmp_path / "here").mkdir()
    settings.source = shutil.copy(tmp_path / "moss_color.png", home)
    addon.ops.wm.save_as_mainfile(filepath=str(home / "room.blend"))
    addon.context.scene.seamless.material.images = "link"
    addon.ops.seamless.tile(apply=True)
    addon.ops.wm.save_mainfile()
    addon.ops.wm.open_mainfile(filepath=str(home.rename(tmp_path / "there") / "room.blend"))
    material = addon.context.object.active_material
    assert record.tileset_of(material).size == (32, 32)
    addon.ops.seamless.reroll()
    assert Path(addon.context.scene.seamless.tileset).is_relative_to(tmp_path / "there")
    assert not home.exists()
    assert not any(image.packed_file for image in images_of(material.node_tree))
    addon.ops.seamless.store_images(images="pack")
    shutil.rmtree(tmp_path / "there/seamless")
    assert record.tileset_of(material).origin["options"]["seed"] == 1
