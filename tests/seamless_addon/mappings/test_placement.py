"""Size, rotation, offset, the Vector input, copies and units: one meaning for every mapping."""

import numpy as np
import pytest

from seamless_textures.core import SeamlessError, lay_out
from seamless_textures.core.mapping.placement import COPY_SHIFTS, copy_number
from seamless_textures.core.pixels import srgb_to_linear, to_float
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support.noise_sets import noise_set
from support.render import add_floor, look_at, render, shade

FLAT = ("uv", "world", "object", "surface")
TILES = noise_set()


def laid(columns=4, rows=4, seed=0):
    return srgb_to_linear(to_float(lay_out(TILES, columns, rows, seed=seed)))


def floor(mapping, **options):
    obj = add_floor(low=(-2, -2), high=(2, 2))
    look_at()
    return obj, shade(api.apply(TILES, obj, mapping=mapping, **{"cell_size": 0.25} | options), "Color")


def shows(expected, engine="cycles"):
    errors = np.abs(render(engine) - expected).mean(axis=2)
    # Mesa's software driver has no object's data just outside a triangle, and so blurs along its edges.
    return (errors.mean() if engine == "cycles" else np.percentile(errors, 90)) < 0.01


@pytest.mark.parametrize("mapping", FLAT)
def test_size_is_a_cells_width_in_metres_and_scale_still_counts_cells(blender, mapping):
    _, material = floor(mapping, cell_size=0.5)
    inputs = group_node(material).inputs
    assert (inputs["Size"].default_value, inputs["Scale"].default_value) == (0.5, 2)
    inputs["Size"].default_value = 0.25
    assert shows(laid())
    inputs["Size"].default_value, inputs["Scale"].default_value = 0.5, 4
    assert shows(laid())
    assert api.cell_size(material) == pytest.approx(0.25)


@pytest.mark.parametrize("mapping", [*FLAT, "face"])
def test_the_size_can_be_set_for_every_mapping(blender, mapping):
    _, material = floor(mapping, cell_size=0.25)
    before = render()
    api.set_cell_size(material, 1)
    assert api.cell_size(material) == pytest.approx(1)
    assert not shows(before)
    api.set_cell_size(material, 0.25)
    assert shows(before)


@pytest.mark.parametrize(("mapping", "engine"), [*((each, "cycles") for each in FLAT), ("object", "eevee")])
def test_the_picture_turns_anticlockwise_about_the_origin_and_then_moves(blender, mapping, engine):
    floor(mapping, rotation=90, offset=(1, 0))
    assert shows(np.rot90(laid()), engine)


@pytest.mark.parametrize("mapping", FLAT)
def test_rotation_and_offset_are_live(blender, mapping):
    inputs = group_node(floor(mapping)[1]).inputs
    inputs["Rotation"].default_value, inputs["Offset"].default_value = -np.pi / 2, (0, 1, 0)
    assert shows(np.rot90(laid(), -1))


@pytest.mark.parametrize("mapping", FLAT)
def test_a_linked_vector_takes_the_place_of_the_mappings_own(blender, mapping):
    _, material = floor(mapping)
    tree = material.node_tree
    turn = tree.nodes.new("ShaderNodeMapping")
    turn.inputs["Rotation"].default_value, turn.inputs["Location"].default_value = (0, 0, np.pi), (1, 1, 0)
    tree.links.new(tree.nodes.new("ShaderNodeNewGeometry").outputs["Position"], turn.inputs["Vector"])
    tree.links.new(turn.outputs[0], group_node(material).inputs["Vector"])
    assert shows(np.rot90(laid(), 2))


@pytest.mark.parametrize("mapping", ["object", "surface"])
def test_the_picture_moves_with_the_object(blender, mapping):
    obj, _ = floor(mapping)
    obj.location, obj.rotation_euler = (1, 0, 0.3), (0, 0, np.pi / 2)
    assert shows(np.rot90(laid()))


@pytest.mark.parametrize("mapping", ["world", "object", "surface"])
def test_cells_keep_their_size_on_a_scaled_object(blender, mapping):
    obj = add_floor(low=(-1, -1), high=(1, 1))
    obj.scale = (3, 1.5, 1)
    shade(api.apply(TILES, obj, mapping=mapping, cell_size=0.25), "Color")
    look_at()
    assert shows(laid())


@pytest.mark.parametrize("mapping", [*FLAT, "face"])
def test_sizes_are_metres_whatever_the_scenes_unit(blender, mapping):
    placing = {} if mapping == "face" else {"offset": "0.1,0.2"}
    obj, _ = floor(mapping, **placing)
    in_metres = render()
    blender.context.scene.unit_settings.scale_length, obj.scale = 0.01, (100, 100, 100)
    material = shade(api.apply(TILES, obj, mapping=mapping, cell_size=0.25, **placing), "Color")
    look_at((50, 50, 0), span=100)
    assert shows(in_metres)
    assert api.cell_size(material) == pytest.approx(0.25)


@pytest.mark.parametrize("engine", ["cycles", "eevee"])
def test_each_copy_has_the_layout_that_its_name_draws(blender, engine):
    obj, _ = floor("object", vary_copies=True)
    for name in ("Floor", "Plancher \u00e9.001"):
        obj.name, number = name, copy_number(name)
        look_at((0.5 - number % COPY_SHIFTS / COPY_SHIFTS / 4, 0.5, 0))
        assert shows(laid(seed=number), engine)
    assert copy_number("Floor") != number


def test_instances_differ_only_when_asked_to(blender):
    obj, material = floor("surface")
    collection = blender.data.collections.new("Part")
    collection.objects.link(obj)
    blender.context.scene.collection.objects.unlink(obj)
    for x in (0, 5):
        blender.ops.object.collection_instance_add(collection="Part", location=(x, 0, 0))
    for varies in (False, True):
        group_node(material).inputs["Vary Copies"].default_value = varies
        look_at()
        first = render()
        look_at((5.5, 0.5, 0))
        assert shows(first) != varies


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"offset": "1"}, "offset must be X,Y"),
        ({"offset": (1, float("nan"))}, "offset must be X,Y"),
        ({"offset": 3}, "offset must be"),
        ({"rotation": float("inf")}, "rotation must be a finite"),
        ({"mapping": "face", "rotation": 10}, "takes no rotation or offset"),
    ],
)
def test_a_wrong_placement_is_refused(blender, options, cause):
    with pytest.raises(SeamlessError, match=cause):
        api.apply(TILES, add_floor(), **options)


def test_the_flags_reach_the_saved_material(blender, set_folder, tmp_path):
    flags = "--mapping surface --cell-size 0.5 --rotation -30 --offset -0.25,1 --vary-copies"
    assert cli.main(["apply", str(set_folder), "-o", str(tmp_path / "a.blend"), *flags.split()]) == 0
    blender.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    inputs = group_node(blender.data.objects["Plane"].active_material).inputs
    assert inputs["Rotation"].default_value == pytest.approx(-np.pi / 6)
    assert (inputs["Offset"].default_value[:], inputs["Vary Copies"].default_value) == ((-0.25, 1, 0), True)


@pytest.mark.parametrize(
    ("maps", "options", "depth"),
    [
        (("normal", "height"), {}, 0),
        (("height",), {}, 0.02),
        (("normal", "height"), {"height": "displacement"}, 0.02),
        (("normal", "height"), {"depth": 0.1}, 0.1),
    ],
)
def test_relief_counts_once_unless_a_depth_is_given(blender, maps, options, depth):
    material = api.material(noise_set(maps=maps), mapping="world", **options)
    assert group_node(material).inputs["Depth"].default_value == pytest.approx(depth)
