import sys

import numpy as np
import pytest
from mathutils import Matrix

from seamless_textures.core import sample_solid
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from support.extension import run
from support.render import add_floor, add_mesh, add_sun, look_at, render

SIZE = 48
SPANS = {"marble": 3, "wood": 3, "granite": 0.12, "terrazzo": 0.12}
"""Cycles moves its sample by a hundredth of a pixel, which must be less than a grain of sand."""


LIMITS = {"marble": 0.001, "wood": 0.001, "granite": 0.002, "terrazzo": 0.002}
"""Grains have sharp edges and fine relief, where single precision in the position shows."""


def glowing(material):
    tree = material.node_tree
    emission = tree.nodes.new("ShaderNodeEmission")
    tree.links.new(tree.nodes["Surface"].outputs["Color"], emission.inputs["Color"])
    tree.links.new(emission.outputs[0], tree.get_output_node("ALL").inputs["Surface"])
    return tree


def ramp():
    """Longer than it is wide, off its origin, and slanted so as to cross many slices and the wrap."""
    corners = [(x, y, x / 4 + y / 2) for x, y in ((-30, -20), (50, -20), (50, 21), (-30, 21))]
    return add_mesh(corners, [(0, 1, 2, 3)])


def seen(span, *, slanted=True):
    """Aims the camera at the origin from above, and returns the points under its pixels."""
    look_at((0, 0, 0), span=span, distance=30)
    steps = ((np.arange(SIZE) + 0.5) / SIZE - 0.5) * span
    x, y = np.meshgrid(steps, -steps)
    return np.stack([x, y, (x / 4 + y / 2) * slanted], axis=-1)


def difference(points, kind="marble", engine="cycles", **options):
    expected = sample_solid(kind, points, **options)["color"]
    assert expected.std(axis=(0, 1)).max() > 0.004
    return abs(render(engine, SIZE) - expected)


@pytest.mark.parametrize(
    ("kind", "preset"), [(kind, each) for kind in SOLIDS for each in SOLIDS[kind].presets]
)
def test_cycles_agrees_with_core(blender, kind, preset):
    glowing(api.solid(kind, ramp(), preset=preset, seed=3))
    assert difference(seen(SPANS[kind]), kind, preset=preset, seed=3).mean() < LIMITS[kind]


def test_eevee_agrees_with_core_near_and_far_with_no_lines(blender):
    options = {"preset": "paper", "veins": "many"}
    glowing(api.solid("marble", ramp(), **options))
    for span in (0.3, 3, 30):
        assert difference(seen(span), engine="eevee", **options).max() < 0.01


@pytest.mark.parametrize("kind", SOLIDS)
def test_eevee_agrees_with_core_on_the_default_look(blender, kind):
    glowing(api.solid(kind, ramp()))
    assert difference(seen(SPANS[kind]), kind, "eevee").mean() < 0.003


@pytest.mark.parametrize("kind", SOLIDS)
def test_bump_shows_and_fits_in_the_stack_of_cycles(blender, kind):
    material = api.solid(kind, add_floor(low=(-2, -2), high=(2, 2)), relief=0.002)
    seen(0.5)
    add_sun((1, 0, 0.5))
    bumpy = render(size=SIZE)
    material.node_tree.nodes["Surface"].inputs["Relief"].default_value = 0
    flat = render(size=SIZE)
    assert bumpy.mean() == pytest.approx(flat.mean(), rel=0.2)
    assert flat.mean() > 0.02
    assert abs(bumpy - flat).max() > 0.01


def test_inputs_are_live_and_a_zero_direction_shifts_nothing(blender):
    nodes = glowing(api.solid("marble", ramp())).nodes
    nodes["Block"].inputs["Scale"].default_value = 2
    nodes["Shift"].inputs["Shift"].default_value = 11
    nodes["Shift"].inputs["Direction"].default_value = (3, 0, 0)
    nodes["Base Pattern"].inputs["Spacing"].default_value = 0.3
    nodes["Surface"].inputs["Vein Color"].default_value = (1, 0, 0, 1)
    options = {"scale": 2, "spacing": 0.3, "vein_color": "#ff0000"}
    assert difference(seen(1), shift=11, direction=(1, 0, 0), **options).mean() < 0.001
    nodes["Shift"].inputs["Direction"].default_value = (0, 0, 0)
    assert difference(seen(1), shift=0, **options).mean() < 0.001


def test_a_stone_s_grain_size_colours_and_shares_are_live(blender):
    nodes = glowing(api.solid("granite", ramp(), colors="#ffffff,#808080", shares="1,1")).nodes
    nodes["Shift"].inputs["Grain Size"].default_value = 0.2
    nodes["Surface"].inputs["Color 1"].default_value = (1, 0, 0, 1)
    nodes["Surface"].inputs["Share 2"].default_value = 0.125
    options = {"grain_size": 0.2, "colors": "#ff0000,#808080", "shares": "4,1"}
    assert difference(seen(3), "granite", **options).mean() < 0.001


def test_chips_agree_with_core_across_many_blocks(blender):
    options = {"mottle": 0, "grit": 0, "grain_size": 0.07}
    glowing(api.solid("terrazzo", ramp(), **options))
    assert (difference(seen(3), "terrazzo", **options).max(axis=2) > 0.01).mean() < 0.04


def test_lengths_are_metres_in_a_scene_of_centimetres(blender):
    blender.context.scene.unit_settings.scale_length = 0.01
    nodes = glowing(api.solid("terrazzo", ramp(), relief=0.002)).nodes
    assert difference(seen(12) / 100, "terrazzo").mean() < 0.001
    assert nodes["Surface"].inputs["Relief"].default_value == pytest.approx(0.2)


def test_colours_survive_a_working_space_of_acescg(tmp_path):
    script = f"""
from seamless_textures.seamless_addon import api
floor = api.stage()
nodes = api.solid("marble", floor, preset="paper", width=10, vein_color="#c83c28").node_tree.nodes
assert abs(nodes["Surface"].inputs["Vein Color"].default_value[0] - 0.371) < 0.002
api.bake(floor, {str(tmp_path / "out")!r}, size=8, samples=1)
"""
    run(sys.executable, "-c", script, cwd=tmp_path, OCIO="ocio://cg-config-v1.0.0_aces-v1.3_ocio-v2.1")
    np.testing.assert_allclose(images.read(tmp_path / "out/color.png")[4, 4], (200, 60, 40), atol=1)


def test_an_artist_can_plug_in_a_base_pattern(blender):
    tree = glowing(api.solid("marble", ramp(), preset="paper"))
    own = tree.nodes.new("ShaderNodeSeparateXYZ")
    below = tree.nodes.new("ShaderNodeMath")
    below.operation, below.inputs[1].default_value = "LESS_THAN", 0
    tree.links.new(tree.nodes["Shift"].outputs["Shifted"], own.inputs[0])
    tree.links.new(own.outputs["Z"], below.inputs[0])
    tree.links.new(below.outputs[0], tree.nodes["Surface"].inputs["Pattern"])
    # Half of space is vein: the same as one vein 10 m wide that ends at 0. The lattice repeats after 2 m.
    points = seen(3) + np.array((0, 0, 4))
    assert difference(points, preset="paper", width=8, bleed=1e-5).mean() < 0.002


def by_shape_key(blender, obj):
    obj.shape_key_add()
    key = obj.shape_key_add()
    for point in key.data:
        point.co *= 2
    key.value = 1


def by_armature(blender, obj):
    blender.ops.object.armature_add()
    rig = blender.context.object
    rig.pose.bones[0].scale = (2, 2, 2)
    obj.vertex_groups.new(name=rig.pose.bones[0].name).add(range(4), 1, "REPLACE")
    obj.modifiers.new("Rig", "ARMATURE").object = rig
    obj.modifiers.new("Finer", "SUBSURF").subdivision_type = "SIMPLE"


def by_scaling(blender, obj):
    obj.scale = (2, 2, 2)


def by_editing(blender, obj):
    obj.data.transform(Matrix.Scale(2, 4))


@pytest.mark.parametrize("anchor", ["mesh", "vertices"])
@pytest.mark.parametrize("double", [by_shape_key, by_armature, by_scaling, by_editing])
def test_the_pattern_stays_with_an_object_that_is_deformed_and_moved(blender, anchor, double):
    obj = ramp()
    glowing(api.solid("marble", obj, anchor=anchor))
    double(blender, obj)
    obj.location.z += 0.7 * (double is not by_armature)
    carved = double is by_editing and anchor == "mesh"
    assert difference(seen(3) / (1 if carved else 2)).mean() < 0.001


def halves():
    left, right = add_floor(low=(0, -2), high=(2, 2)), add_floor(low=(0, -2), high=(0.5, 2))
    left.location.x, right.scale.x = -2, 4
    return left, right


def test_objects_that_share_a_block_continue_each_other(blender):
    glowing(api.solid("marble", halves(), block="shared"))
    assert difference(seen(3, slanted=False)).mean() < 0.001


def test_each_object_has_a_cut_of_its_own(blender):
    glowing(api.solid("marble", halves()))
    points = seen(4, slanted=False) + np.array((2, 0, 0))
    assert difference(points)[:, : SIZE // 2].mean() < 0.001
    left, right = np.split(render(size=SIZE), 2, axis=1)
    assert abs(left - right).mean() > 0.03


def test_every_cut_of_wood_keeps_the_grain_and_its_distance_from_the_pith(blender):
    objects = halves()
    api.solid("wood", objects, grain=(1, 0, 0), anchor="vertices")
    first, second = (np.array([obj["seamless_block_x"], obj["seamless_block_origin"]]) for obj in objects)
    assert np.allclose([first[0, 1:], second[0, 1:]], 0, atol=1e-6)
    assert second[1] - first[1] == pytest.approx((2.37, 0, 0), abs=1e-5)


def test_an_object_given_the_material_by_hand_uses_its_own_coordinates(blender):
    first = ramp()
    material = api.solid("marble", first)
    glowing(material)
    blender.data.objects.remove(first)
    ramp().active_material = material
    assert difference(seen(3)).mean() < 0.001
