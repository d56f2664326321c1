"""The mappings `surface` and `auto` on real objects."""

import numpy as np
import pytest

from seamless_textures.core import MAP_NAMES, SeamlessError, Tile, TileSet
from seamless_textures.core.errors import WarningNote
from seamless_textures.core.maps.normals import encode
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import storage
from seamless_textures.seamless_addon.mappings.material import options_of
from seamless_textures.seamless_addon.mesh.arrays import values
from seamless_textures.seamless_addon.mesh.surface_fit import read_fit
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support import meshes
from support.noise_sets import UP_TO_TURNS, noise_set
from support.render import add_mesh, look_at, render, shade

DEPTH = 0.03
SIDE = (1, -1, 0.6)


def waves(symmetry="quarter", maps=("color", "normal", "height")):
    """A tile whose normals are the slopes of its height at `DEPTH`, and which no turn leaves the same."""
    y, x = (np.mgrid[:128, :128] + 0.5) / 128
    height = 0.5 + 0.5 * (np.sin(np.pi * x) * np.sin(np.pi * y)) ** 2 * np.sin(19 * x + 7 * y)
    down, right = np.gradient(height * DEPTH * 128)
    made = {"color": height[..., None], "height": height[..., None], "normal": encode(-right, down, 1)}
    return TileSet([Tile({name: made[name].astype(np.float32) for name in maps})], symmetry)


def stones():
    y, x = np.mgrid[:128, :128] % 16 - 7.5
    dome = np.sqrt(np.clip(1 - (x**2 + y**2) / 6**2, 0, 1)).astype(np.float32)[..., None]
    return TileSet([Tile({"color": dome, "height": dome})], "quarter")


def ball():
    obj = add_mesh(*(each if isinstance(each, list) else each.tolist() for each in meshes.boulder(24)))
    obj.data.shade_smooth()
    look_at((0, 0, 0), side=SIDE, span=1.1)
    return obj


def glow(material, socket):
    """Shows a direction as a colour."""
    tree = material.node_tree
    colour = tree.nodes.new("ShaderNodeVectorMath")
    colour.operation, colour.inputs[1].default_value = "ADD", (1, 1, 1)
    tree.links.new(socket, colour.inputs[0])
    tree.links.new(colour.outputs[0], tree.get_output_node("ALL").inputs["Surface"])


def bend(bpy, obj):
    """Poses the object by one bone, which turns it about the line of sight."""
    bpy.ops.object.armature_add()
    rig = bpy.context.object
    obj.vertex_groups.new(name="Bone").add(range(len(obj.data.vertices)), 1, "REPLACE")
    obj.modifiers.new("Armature", "ARMATURE").object = rig
    rig.pose.bones[0].rotation_quaternion = (0.8, 0.3, 0.4, 0.33)
    return rig


@pytest.mark.parametrize("source", ["normal", "height"])
@pytest.mark.parametrize(
    ("mapping", "change"),
    [
        *(("surface", each) for each in ("none", "posed", "mirrored", "subdivided", "vector")),
        *((each, change) for each in ("object", "uv") for change in ("turned", "vector")),
    ],
)
def test_normals_are_those_that_blenders_bump_node_finds_in_the_height(blender, mapping, change, source):
    obj = ball()
    if mapping != "surface":  # A projection shears what it meets at a slant, and so do these UVs.
        obj.data = add_mesh([(-2, -2, 0), (2, -2, 0), (2, 2, 0), (-2, 2, 0)], [(0, 1, 2, 3)]).data
        blender.data.objects.remove(blender.data.objects["mesh.001"])
    tiles = waves(maps=(source, "height"))
    material = api.apply(
        tiles, obj, mapping=mapping, cell_size=1, rotation=35, depth=DEPTH * (source == "height")
    )
    tree, group = material.node_tree, group_node(material)
    if change == "posed":
        bend(blender, obj)
    elif change == "mirrored":
        obj.scale.x = -1
    elif change == "subdivided":
        obj.modifiers.new("Subdivision", "SUBSURF").render_levels = 1
    elif change == "turned":
        obj.rotation_euler = (0.3, 0.2, 1)
    elif change == "vector":
        turn, stored = tree.nodes.new("ShaderNodeMapping"), tree.nodes.new("ShaderNodeAttribute")
        stored.attribute_name = "seamless_chart" if mapping == "surface" else "UVMap"
        turn.inputs["Rotation"].default_value = (0, 0, 2)
        tree.links.new(stored.outputs["Vector"], turn.inputs["Vector"])
        tree.links.new(turn.outputs[0], group.inputs["Vector"])
    glow(material, group.outputs["Normal"])
    ours = render(size=96)
    bump = tree.nodes.new("ShaderNodeBump")
    bump.inputs["Distance"].default_value = DEPTH
    tree.links.new(group.outputs["Height"], bump.inputs["Height"])
    glow(material, bump.outputs[0])
    theirs = render(size=96)
    bump.inputs["Distance"].default_value = 0
    assert np.percentile(np.linalg.norm(render(size=96) - theirs, axis=2), 90) > 0.12
    assert np.percentile(np.linalg.norm(ours - theirs, axis=2), 97) < 0.05


def test_the_picture_stays_on_a_posed_and_moved_object(blender):
    obj = ball()
    shade(api.apply(stones(), obj, mapping="surface", cell_size=1), "Color")
    before = render(size=96)
    rig, camera = bend(blender, obj), blender.context.scene.camera
    blender.context.view_layer.update()
    bone = rig.pose.bones[0]
    camera.matrix_world = bone.matrix @ bone.bone.matrix_local.inverted() @ camera.matrix_world
    assert before.std() > 0.2
    assert np.abs(render(size=96) - before).mean() < 0.005
    assert not api.needs_refit(obj)


def test_stones_stay_whole_at_cuts_and_both_engines_agree(blender):
    obj = ball()
    shade(api.apply(stones(), obj, mapping="surface", cell_size=1.5), "Color")

    def cliffs():
        """Steps this large are cut stones, or the rims of whole ones seen at a slant."""
        picture = render(size=320)[..., 0]
        return sum((np.abs(np.diff(picture, axis=axis)) > 0.5).sum() for axis in (0, 1)), picture

    overlapped, picture = cliffs()
    assert np.abs(render("eevee", size=320)[..., 0] - picture).mean() < 0.02
    obj.data.attributes.remove(obj.data.attributes["seamless_cut"])
    obj.data.update()
    assert overlapped < 0.7 * cliffs()[0]


def test_displacement_moves_the_surface_by_the_height(blender):
    obj = add_mesh(*(each if isinstance(each, list) else each.tolist() for each in meshes.sphere(24)))
    obj.data.shade_smooth()
    flat = TileSet([Tile({"height": np.ones((16, 16, 1), np.float32)})], "quarter")
    shade(api.apply(flat, obj, mapping="surface", cell_size=1, height="displacement", depth=0.4), "Height")
    look_at((0, 0, 0), span=3)
    assert (render()[..., 0] > 0.9).mean() * 9 == pytest.approx(np.pi * 1.2**2, rel=0.03)


def test_the_shape_and_the_uv_maps_are_left_alone(blender):
    blender.ops.mesh.primitive_monkey_add()
    mesh = blender.context.object.data

    def state():
        uvs = {layer.name: values(layer.uv, "vector", np.float32, 2) for layer in mesh.uv_layers}
        return values(mesh.vertices, "co", np.float32, 3), values(mesh.loops, "vertex_index", np.int32), uvs

    before = state()
    api.apply(noise_set(), mapping="surface")
    np.testing.assert_equal(state(), before)


def test_a_subdivided_cube_gets_cells_of_the_size_that_renders(blender):
    blender.ops.mesh.primitive_cube_add()
    obj = blender.context.object
    subdivision = obj.modifiers.new("Subdivision", "SUBSURF")
    subdivision.levels = subdivision.render_levels = 3
    api.apply(noise_set(), mapping="surface")
    sides = np.diff(read_fit(obj.data).own[:, :2].reshape(6, 4, 2), axis=1)
    area = sum(
        face.area for face in obj.evaluated_get(blender.context.evaluated_depsgraph_get()).data.polygons
    )
    assert (np.linalg.norm(sides, axis=2) ** 2).mean() * 6 == pytest.approx(area, rel=0.02)


@pytest.mark.parametrize("change", ["moved vertex", "scaled", "resized", "another mesh"])
def test_an_edit_asks_for_a_refit_which_gives_what_applying_would(blender, change):
    obj = ball()
    material, size = api.apply(noise_set(), obj, mapping="surface", cell_size=1), 1
    obj.location.x, obj.rotation_euler.z = 3, 1
    blender.context.view_layer.update()
    assert not api.needs_refit(obj)
    if change == "moved vertex":
        obj.data.vertices[300].co *= 1.2
    elif change == "scaled":
        obj.scale.z = 2
    elif change == "resized":
        api.set_cell_size(material, size := 3)
    else:
        obj = ball()
        obj.active_material = material
    blender.context.view_layer.update()
    assert api.needs_refit(obj)
    assert api.refit(obj) == 1
    assert (api.needs_refit(obj), obj.active_material) == (False, material)
    refitted = read_fit(obj.data)
    api.apply(noise_set(), obj, mapping="surface", cell_size=size)
    np.testing.assert_allclose(refitted, read_fit(obj.data), atol=1e-3)


def test_two_materials_on_one_mesh_each_keep_their_fit(blender):
    blender.ops.mesh.primitive_cube_add()
    obj = blender.context.object
    api.apply(noise_set("translate"), mapping="surface")
    walls = read_fit(obj.data).own[:16]
    obj.data.materials.append(None)
    obj.data.polygons[5].material_index = obj.active_material_index = 1
    api.apply(noise_set(), mapping="surface")
    np.testing.assert_array_equal(read_fit(obj.data).own[:16], walls)
    assert api.refit() == 1
    assert np.ptp(read_fit(obj.data).own[20:, :2], axis=0) == pytest.approx([2, 2])


def test_a_mesh_with_nan_positions_is_named_and_left_as_it_was(blender):
    good, bad = ball(), ball()
    bad.name, bad.data.vertices[7].co.x = "Scan", np.nan
    names = [obj.data.attributes.keys() for obj in (good, bad)]
    for mapping in ("surface", "auto"):
        with pytest.raises(SeamlessError, match=r"Scan: .*NaN"):
            api.apply(noise_set(), [good, bad], mapping=mapping)
    assert [obj.data.attributes.keys() for obj in (good, bad)] == names
    assert (len(blender.data.materials), len(blender.data.images)) == (0, 0)


def test_stopping_the_fit_leaves_nothing(blender):
    def stop(fraction, activity):
        if fraction > 0.5:
            raise KeyboardInterrupt

    obj = ball()
    with pytest.raises(KeyboardInterrupt):
        api.apply(noise_set(), obj, mapping="surface", progress=stop)
    assert (obj.active_material, read_fit(obj.data).own.any()) == (None, False)


def test_auto_lays_level_courses_on_the_cube_and_says_so(blender):
    blender.ops.mesh.primitive_cube_add()
    ramp = np.linspace(1, 0, 64, dtype=np.float32)[:, None, None].repeat(64, axis=1)
    material = shade(api.apply(TileSet([Tile({"color": ramp})], "translate"), mapping="auto"), "Color")
    assert api.mapping_notes()[0].startswith("Chose the mapping surface, with cells of 1 m")
    assert options_of(material).mapping == "surface"
    for side in ((1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)):
        look_at((0, 0, 0.5), side=side)
        np.testing.assert_allclose(render()[..., :1], ramp, atol=0.01)


@pytest.mark.parametrize(
    ("shape", "modifier", "mapping"),
    [("cube", "ARRAY", "object"), ("monkey", "REMESH", "object"), ("monkey", "MIRROR", "surface")],
)
def test_auto_looks_at_what_the_modifiers_make(blender, shape, modifier, mapping):
    getattr(blender.ops.mesh, f"primitive_{shape}_add")()
    blender.context.object.modifiers.new("Maker", modifier)
    assert options_of(api.apply(noise_set("translate"), mapping="auto")).mapping == mapping
    assert any(isinstance(note, WarningNote) for note in api.mapping_notes()) == (mapping == "surface")
    assert len(blender.data.meshes) == 1


@pytest.mark.parametrize(("node", "mapping"), [("MeshUVSphere", "object"), ("SetShadeSmooth", "surface")])
def test_auto_tells_geometry_nodes_that_replace_the_mesh(blender, node, mapping):
    blender.ops.mesh.primitive_monkey_add()
    blender.ops.node.new_geometry_nodes_modifier()
    tree = blender.context.object.modifiers[0].node_group
    (link,), made = tree.links, tree.nodes.new(f"GeometryNode{node}")
    if made.inputs[0].type == "GEOMETRY":
        tree.links.new(link.from_socket, made.inputs[0])
    tree.links.new(made.outputs[0], link.to_socket)
    assert options_of(api.apply(noise_set(), mapping="auto")).mapping == mapping


def test_a_script_that_names_no_mapping_gets_uv(blender):
    assert options_of(api.apply(noise_set(), ball())).mapping == "uv"


@pytest.mark.parametrize("segments", [1, 2, 5])
def test_bevelled_walls_keep_level_courses_at_true_size(blender, segments):
    points, faces = meshes.walls_with_windows(thick=True)
    obj = blender.context.view_layer.objects.active = add_mesh(points.tolist(), faces)
    bevel = obj.modifiers.new("Bevel", "BEVEL")
    bevel.width, bevel.segments = 0.04, segments
    blender.ops.object.modifier_apply(modifier=bevel.name)
    api.apply(noise_set("translate"), obj, mapping="surface", cell_size=2)
    chart, mesh = read_fit(obj.data).own, obj.data
    for face in (face for face in mesh.polygons if face.area > 0.2):
        places = chart[face.loop_indices, :2]
        corners = np.array([mesh.vertices[each].co for each in face.vertices])
        sides = (np.linalg.norm(np.diff(each, axis=0), axis=1) for each in (places, corners))
        np.testing.assert_allclose(*sides, rtol=0.02)
        if abs(face.normal.z) < 0.01:
            np.testing.assert_allclose(places[:, 1], corners[:, 2], atol=0.01)


@pytest.mark.parametrize("height", ["bump", "displacement"])
@pytest.mark.parametrize("mapping", ["surface", "object"])
def test_the_largest_material_fits_in_the_stack_of_cycles(blender, capfd, mapping, height):
    """A shader that overflows renders black, and only logs it."""
    maps = [name for name in MAP_NAMES if name != "normal" or height == "bump"]
    varied = dict.fromkeys(("brightness_variation", "color_variation", "roughness_variation"), 0.5)
    placed = {"rotation": 20, "offset": "1,2", "vary_copies": True, "depth": 0.02, "height": height}
    api.apply(noise_set(corners=UP_TO_TURNS, maps=maps), ball(), mapping=mapping, **varied, **placed)
    assert render(size=16).mean() > 0.05
    assert "stack" not in "".join(capfd.readouterr()).lower()


@pytest.mark.parametrize(("known", "metres"), [(1.7, 1.7), (None, 1)])
def test_auto_takes_the_size_that_a_set_knows(blender, tmp_path, known, metres):
    blender.ops.mesh.primitive_cube_add()
    material = api.apply(storage.save(noise_set(cell_metres=known), tmp_path / "set"), mapping="auto")
    assert api.cell_size(material) == pytest.approx(metres)
