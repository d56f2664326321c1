"""Every panel draws in each of its states, into a real layout, and shows what that state calls for."""

import re
import shutil
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import bpy
import pytest

from seamless_textures.core.generators.catalogue import GENERATORS
from seamless_textures.core.patterns.catalogue import PATTERNS
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.core.symmetry import SYMMETRIES
from seamless_textures.seamless_addon import api, registration
from seamless_textures.seamless_addon.io import console
from seamless_textures.seamless_addon.ui.jobs import waiting
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared.work import saving
from support.noise_sets import noise_set

PANELS = {
    each.__name__.split("_", 2)[2]: each
    for each in registration.CLASSES
    if issubclass(each, bpy.types.Panel | bpy.types.Menu) and not hasattr(each, "preset_subdir")
}
"""By name. The lists of presets are Blender's own."""

_EDITORS = {"IMAGE_EDITOR": "IMAGE_EDITOR", "NODE_EDITOR": "ShaderNodeTree"}


def words(items):
    for item in items:
        yield from words(item["items"]) if "items" in item else [item["draw_string"]]


def sidebars():
    """Draws all the panels that would show, and returns the words on each."""
    windows, shown = bpy.context.window_manager, {}
    area = next(area for area in windows.windows[0].screen.areas if area.type == "VIEW_3D")
    with console.captured() as printed:
        for name, panel in PANELS.items():
            area.ui_type = _EDITORS.get(getattr(panel, "bl_space_type", ""), "VIEW_3D")
            with bpy.context.temp_override(window=windows.windows[0], area=area):
                if not hasattr(panel, "poll") or panel.poll(bpy.context):
                    # Of all layouts, only a popover's can be had with no display.
                    layout = windows.popover_begin__internal().layout
                    panel.draw(SimpleNamespace(layout=layout), bpy.context)
                    shown[name] = " ".join(filter(None, words(layout.introspect())))
        area.ui_type = "VIEW_3D"
    # Blender only prints that a property or an operator does not exist.
    assert [line for line in printed if re.search("not found|unknown operator", line)] == []
    return shown


def test_a_new_file_says_what_is_lacking(addon):
    shown = sidebars()
    assert set(PANELS) - set(shown) == {"roles", "tiles_candidates", "material_more", "faces"}
    assert "Choose a photo" in shown["tiles"]
    assert "Generate or choose a tile set" in shown["material_apply"]
    assert "Select a mesh" not in shown["export"]
    addon.data.objects.remove(addon.context.object)
    assert "Select a mesh" in sidebars()["export"]


def test_a_source_shows_its_maps_its_marks_and_its_preview(addon, settings):
    assert "rock_color.png Color" in sidebars()["roles"]
    settings.symmetry = "auto"
    settings.property_unset("size")
    addon.ops.seamless.preview()
    shown = sidebars()
    assert re.search("Seamless.*Plain.*MB in the .blend", shown["tiles"])
    assert "Half" in shown["tiles_candidates"]
    settings.crop, settings.mask_shapes, settings.map = "0,0,40,40", "rect 1,1,4,4", "roughness=none"
    settings.corners, settings.derive = "0,0 60,0 60,60 0,60", True
    shown = sidebars()
    assert "Cropped Straightened Masked" in shown["tiles"]
    assert "Beyond" in shown["photo"]
    assert "Undo My Choices" in shown["roles"]
    settings.image = addon.data.images.new("Sketch", 32, 32).name
    assert "roles" not in sidebars()


def test_each_choice_has_its_own_settings(addon):
    scene = addon.context.scene.seamless
    for owner, name, choices, panel in (
        (scene.tiles, "symmetry", SYMMETRIES, "tiles_advanced"),
        (scene.tiles, "method", GENERATORS, "tiles_advanced"),
        (scene.patterns, "kind", PATTERNS, "patterns_look"),
        (scene.solids, "kind", SOLIDS, "solids_look"),
        (scene.material, "fit", (True, False), "material_apply"),
    ):
        seen = set()
        for choice in choices:
            setattr(owner, name, choice)
            seen.add(sidebars()[panel])
        assert len(seen) == len(choices), name


@pytest.mark.parametrize("mapping", ["uv", "world", "object", "surface", "face"])
def test_a_material_of_tiles_shows_its_inputs(addon, mapping):
    api.apply(noise_set(), mapping=mapping)
    shown = sidebars()
    assert "Seed" in shown["material"]
    assert "Make Again" in shown["material"]
    assert "Link Images" in shown["material_more"]
    assert "Tiles of Seamless" in shown["add"]
    assert ("faces" in shown) == ("Change Size" in shown["material"]) == (mapping == "face")
    addon.context.object.scale.x = 3
    addon.context.view_layer.update()
    assert "Refit" in sidebars()["material"] or mapping != "surface"


def test_a_solid_shows_its_colours(addon):
    api.solid("marble", depth=2)
    assert "Vein Color" in sidebars()["material"]


def test_an_artists_material_can_be_converted_and_reverted(addon, tmp_path, settings):
    material = addon.context.object.active_material = addon.data.materials.new("Clay")
    assert "For a material with image textures" in sidebars()["material"]
    material.use_nodes = True
    tree = material.node_tree
    texture = tree.nodes.new("ShaderNodeTexImage")
    texture.image = addon.data.images.load(str(tmp_path / "rock_color.png"))
    tree.links.new(texture.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
    addon.ops.seamless.make_seamless(size="32", variants=2)
    shown = sidebars()
    assert "Revert to Images" in shown["material"]
    assert "Revert to Images" in shown["shader"]


def test_a_file_of_the_first_release_is_offered_the_update(addon, tmp_path):
    old = min((Path(__file__).parents[2] / "fixtures/format_1").glob("*.blend"))
    addon.ops.wm.open_mainfile(filepath=shutil.copy(old, str(tmp_path)), load_ui=False)
    assert "Update Materials" in sidebars()["material"]


def test_results_and_failures_stay_below_their_buttons(addon, tmp_path):
    addon.context.scene.seamless.tileset = str(tmp_path / "set")
    with pytest.raises(RuntimeError):
        addon.ops.seamless.measure()
    assert "measure again" in sidebars()["measure"]
    api.save(noise_set(), tmp_path / "set")
    addon.ops.seamless.measure()
    assert "Repetition, near" in sidebars()["measure"]
    addon.ops.seamless.find_unused()
    assert "Nothing is unused" in sidebars()["unused"]
    addon.ops.seamless.start_painting()
    assert "Finish Painting" in sidebars()["painting"]


def test_work_under_way_takes_the_place_of_its_button(addon, tmp_path, monkeypatch):
    with closing(Job(saving("pattern", tmp_path / "waves", {"kind": "waves"}))) as job:
        monkeypatch.setattr(waiting, "_running", waiting._Running(job, "seamless.pattern"))
        shown = sidebars()["patterns"]
    assert "Starting" in shown
    assert "Generate" not in shown
