"""What a child Blender makes arrives as if this one had made it."""

import time
from contextlib import closing

import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.api import changes, placing
from seamless_textures.seamless_addon.nodes.tiles import record
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared.work import Work
from support.artists import artist_material
from support.surfaces import photo


def names(bpy):
    kinds = ("objects", "meshes", "materials", "node_groups", "images", "texts", "libraries", "scenes")
    return {kind: sorted(getattr(bpy.data, kind).keys()) for kind in kinds}


def test_selected_faces_in_edit_mode_get_the_same_fit_as_from_a_script(addon, set_folder, in_a_child):
    for _ in range(2):
        addon.ops.mesh.primitive_monkey_add()
        addon.context.tool_settings.mesh_select_mode = False, False, True
        addon.ops.object.mode_set(mode="EDIT")
        addon.ops.mesh.select_all(action="DESELECT")
        addon.ops.mesh.select_random(ratio=0.7, seed=1)
        if len(addon.data.objects) == 2:
            api.apply(set_folder, mapping="auto")
        else:
            addon.ops.seamless.apply(tileset=str(set_folder), fit=True)
        assert addon.context.mode == "EDIT_MESH"
        addon.ops.object.mode_set(mode="OBJECT")
    script, click = (addon.data.objects[name] for name in ("Suzanne", "Suzanne.001"))
    assert list(changes.since(changes.state_of(script), click).changed) == [("slot", "1")]
    assert click.active_material.name.startswith("clay")
    assert (
        record.tile_group(click.active_material).atlases()
        == record.tile_group(script.active_material).atlases()
    )
    assert not api.needs_refit(click)
    assert not [*addon.data.libraries, *addon.data.texts, *addon.utils.blend_paths()]


def test_a_painted_image_is_converted_and_the_material_stays_itself(addon, in_a_child):
    material = addon.context.object.active_material = artist_material({"color": photo(64, 64)})
    image = addon.data.images["color.png"]
    image.pixels = [1, 0, 0, 1] * 64 * 64
    addon.ops.seamless.make_seamless()
    (atlas,) = {each for each in addon.data.images if not each.name.startswith(".")} - {image}
    assert (atlas.pixels[:4], atlas.filepath[:11]) == ((1, 0, 0, 1), "//textures/")
    assert list(addon.data.materials) == [material]


def test_a_baked_copy_has_the_artists_own_parent(addon, set_folder, in_a_child):
    plane = addon.context.object
    plane.parent = addon.data.objects.new("Rig", None)
    addon.context.collection.objects.link(plane.parent)
    api.apply(set_folder)
    addon.ops.seamless.bake(size="16", samples=1)
    assert names(addon)["objects"] == ["Plane", "Plane baked", "Rig"]
    assert (addon.context.object.name, addon.context.object.parent) == ("Plane baked", plane.parent)
    assert len(addon.data.materials) == 2


def test_a_mesh_that_was_edited_meanwhile_is_left_as_it_is(addon):
    plane = addon.context.object
    before = names(addon)
    with closing(Job(Work(placing.carve, {"kind": "marble", "objects": [plane]}, changed=(plane,)))) as job:
        plane.data.vertices.add(1)
        while not job.finished():
            time.sleep(0.01)
        with pytest.raises(api.SeamlessError, match="Plane was edited"):
            list(job.take_in())
    assert (names(addon), plane.active_material) == (before, None)
