import pytest

from seamless_textures.seamless_addon import api
from support.noise_sets import noise_set


@pytest.fixture
def folder(tmp_path):
    api.save(noise_set(), tmp_path / "set")
    return str(tmp_path / "set")


def blocks(bpy):
    return len(bpy.data.materials), len(bpy.data.node_groups), len(bpy.data.images)


def test_apply_can_be_undone_and_redone(addon, folder):
    addon.context.scene.seamless.tileset = folder
    addon.ops.ed.undo_push()
    # The positional True asks for the undo step that a click on the button gets.
    assert addon.ops.seamless.apply("EXEC_DEFAULT", True, material_name="Floor") == {"FINISHED"}
    applied = blocks(addon)
    addon.ops.ed.undo()
    assert blocks(addon) == (0, 0, 0)
    addon.ops.ed.redo()
    assert blocks(addon) == applied
    assert addon.data.objects["Plane"].active_material.name == "Floor"


def test_options_come_from_the_arguments_and_then_the_panel(addon, folder):
    settings = addon.context.scene.seamless.material
    settings.scale, settings.seed = 7, 3
    addon.ops.seamless.apply(tileset=folder, seed=9)
    nodes = addon.context.object.active_material.node_tree.nodes
    inputs = next(node.inputs for node in nodes if node.type == "GROUP" and "Seed" in node.inputs)
    assert (inputs["Scale"].default_value, inputs["Seed"].default_value) == (7, 9)


@pytest.mark.parametrize(
    ("arguments", "selected", "message"),
    [
        ({"tileset": ""}, True, "Generate tiles first"),
        ({"tileset": "nowhere"}, True, "nowhere"),
        ({"scale": -1}, True, "scale must be at least"),
        ({}, False, "(?i)select"),
    ],
)
def test_bad_input_is_reported_and_leaves_nothing(addon, folder, arguments, selected, message):
    addon.context.object.select_set(selected)
    with pytest.raises(RuntimeError, match=message) as report:
        addon.ops.seamless.apply(**{"tileset": folder, **arguments})
    assert "Traceback" not in str(report.value)
    assert blocks(addon) == (0, 0, 0)
