"""An export holds what the frame renders, in a file that is valid, and its size is known beforehand."""

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.errors import WarningNote
from seamless_textures.seamless_addon import api, cli
from seamless_textures.seamless_addon.mesh.arrays import values
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support import gltf
from support.frames import area, collection_instance, hanging_cloth, lowest, scattered
from support.masonry import flat_pieces
from support.noise_sets import noise_set
from support.render import add_floor, add_sun, look_at, render


def assert_looks_the_same(bpy, objects, **options):
    """Renders the scene, and then only the copies of `objects`. Returns those."""
    bpy.context.scene.cycles.max_bounces = 0
    before = render(size=96)
    copies = api.export_copies(objects, **options)
    for obj in bpy.context.scene.objects:
        obj.hide_render = obj not in copies and obj.type not in ("LIGHT", "CAMERA")
    assert np.abs(render(size=96) - before).mean() < 0.15 * before.std()
    return copies


def test_a_selected_collection_instance_is_exported(blender, tmp_path):
    floor = add_floor(high=(2, 2))
    empty, cube = collection_instance()
    api.apply(noise_set(), [floor, cube])
    for obj in (floor, empty, add_sun((0, 0, 1))):
        obj.select_set(True)
    api.export(None, tmp_path / "a.glb")
    blender.ops.wm.read_factory_settings(use_empty=True)
    blender.ops.import_scene.gltf(filepath=str(tmp_path / "a.glb"))
    assert area(blender.data.objects) == pytest.approx(28)


@pytest.mark.parametrize(
    ("options", "meshes"),
    [
        ({"mapping": "uv"}, 1),
        ({"mapping": "object"}, 2),
        ({"mapping": "world"}, 4),
        ({"mapping": "uv", "vary_copies": True}, 4),
    ],
)
def test_instances_look_as_they_render_and_share_meshes_where_they_can(blender, options, meshes):
    emitter, model = scattered()
    api.apply(noise_set(size=4), model, scale=2, **options)
    add_sun((0, 0, 1))
    look_at((0.5, 0.5, 0), span=2)
    copies = assert_looks_the_same(blender, emitter)
    assert (len(copies), len({copy.data for copy in copies})) == (4, meshes)


def test_text_is_exported_and_points_are_said_to_be_left_out(blender):
    blender.ops.object.text_add()
    text = blender.context.object
    text.data.materials.append(api.material(noise_set(), mapping="world"))
    cloud = scattered(instanced=False)[0]
    assert area(api.export_copies(text)) > 0.2
    assert "has points" in api.export_notes([text, cloud])[0]


@pytest.mark.parametrize("override", [True, False])
def test_an_object_of_a_library_is_exported(blender, tmp_path, override):
    floor = add_floor(high=(2, 2))
    api.apply(noise_set(), floor)
    blender.data.libraries.write(str(tmp_path / "library.blend"), {floor})
    blender.ops.wm.read_factory_settings(use_empty=True)
    with blender.data.libraries.load(str(tmp_path / "library.blend"), link=True) as (held, taken):
        taken.objects = held.objects
    blender.context.scene.collection.objects.link(obj := taken.objects[0])
    if override:
        obj = obj.override_create(remap_local_usages=True)
    assert area(api.export_copies(obj)) == pytest.approx(4)
    for suffix in (".glb", ".fbx", ".obj"):
        api.export(obj, tmp_path / f"a{suffix}")
    assert len(gltf.document(tmp_path / "a.glb")["images"]) == 1


def test_cloth_is_exported_as_it_hangs_and_keeps_its_cache(blender):
    cloth = hanging_cloth(lambda obj: api.apply(noise_set(), obj))
    drop = lowest(cloth)
    assert drop < -0.8
    for _ in range(2):
        assert lowest(api.export_copies(cloth)[0]) == pytest.approx(drop, abs=1e-4)
        assert lowest(cloth) == drop


def test_cloth_is_subdivided_as_it_renders(blender):
    def dress(obj):
        api.apply(noise_set(), obj, scale=1)
        smooth = obj.modifiers.new("Subdivision", "SUBSURF")
        smooth.levels, smooth.render_levels = 0, 1

    cloth = hanging_cloth(dress)
    (copy,) = api.export_copies(cloth)
    assert len(copy.data.loop_triangles) == 4 * len(cloth.data.loop_triangles)
    assert lowest(copy) == pytest.approx(lowest(cloth), abs=0.02)


def test_a_rigid_body_is_exported_where_it_has_fallen(blender):
    blender.ops.mesh.primitive_cube_add()
    cube = blender.context.object
    api.apply(noise_set(), cube)
    blender.ops.rigidbody.object_add()
    for frame in range(1, 21):
        blender.context.scene.frame_set(frame)
    drop = lowest(cube)
    assert drop < -3
    assert (lowest(api.export_copies(cube)[0]), lowest(cube)) == pytest.approx((drop, drop), abs=1e-4)


def test_drivers_on_the_mesh_and_on_the_material_are_followed(blender):
    scene, floor = blender.context.scene, add_floor()
    material = api.apply(noise_set(size=4), floor, scale=2)
    array = floor.modifiers.new("Array", "ARRAY")
    for driven in (
        array.driver_add("count"),
        group_node(material).inputs["Seed"].driver_add("default_value"),
    ):
        variable = driven.driver.variables.new()
        variable.type, driven.driver.expression = "CONTEXT_PROP", variable.name
        variable.targets[0].context_property, variable.targets[0].data_path = "ACTIVE_SCENE", '["count"]'
    scene["count"] = 3
    add_sun((0, 0, 1))
    look_at((1.5, 0.5, 0), span=3)
    assert area(assert_looks_the_same(blender, floor)) == pytest.approx(3)


def test_a_deformed_solid_is_baked_with_the_pattern_that_it_shows(blender):
    floor = add_floor()
    api.solid("wood", floor, preset="paper", grain="1,0,0", ring_width=0.3)
    floor.shape_key_add()
    moved = floor.shape_key_add()
    moved.value = 1
    for point in moved.data:
        point.co.y = point.co.y * 0.6 + 0.35
    add_sun((0, 0, 1))
    look_at((0.5, 0.65, 0), span=0.5)
    before = render(size=32)
    api.export_copies(floor, bake_size=128)
    floor.hide_render = True
    assert np.abs(render(size=32) - before).mean() < 0.2 * before.std(axis=(0, 1)).mean()


def test_the_scene_is_as_it_was(blender, tmp_path):
    scene, floor = blender.context.scene, add_floor()
    api.apply(noise_set(), floor)
    floor.hide_render = True
    before = scene.render.engine, scene.view_layers.keys(), blender.data.objects[:], blender.data.meshes[:]
    api.export(floor, tmp_path / "a.glb")
    assert (
        scene.render.engine,
        scene.view_layers.keys(),
        blender.data.objects[:],
        blender.data.meshes[:],
    ) == before
    assert floor.hide_render


@pytest.mark.parametrize("mapping", ["surface", "uv", "world"])
def test_a_monkeys_tangents_pass_the_validator(blender, tmp_path, mapping):
    blender.ops.mesh.primitive_monkey_add()
    blender.context.object.data.shade_smooth()
    api.apply(noise_set(maps=("color", "normal"), size=32), mapping=mapping, cell_size=1)
    api.export(None, tmp_path / "a.glb")
    assert gltf.complaints(tmp_path / "a.glb") == []


def test_names_keep_to_one_line_of_an_obj_file(blender, tmp_path):
    floor, plain = add_floor(), add_floor(blender.data.materials.new("paint\r\nv 7 7 7\\"))
    floor.name = "floor\nv 9 9 9"
    api.apply(noise_set(), floor, name="tiles\nv 8 8 8", scale=1)
    names = blender.data.materials.keys()
    api.export([floor, plain], tmp_path / "a.obj")
    lines = [
        line for suffix in ("obj", "mtl") for line in (tmp_path / f"a.{suffix}").read_text().splitlines()
    ]
    assert [sum(line.startswith(word) for line in lines) for word in ("v ", "o ", "newmtl ")] == [8, 2, 2]
    assert not any(line.endswith("\\") or line.startswith("v_") for line in lines)
    assert blender.data.materials.keys() == names
    with pytest.raises(SeamlessError, match="one line"):
        api.export(floor, tmp_path / "a\nb.obj")


def test_the_triangles_are_foretold_and_can_be_avoided(blender, tmp_path):
    blender.ops.mesh.primitive_cube_add(size=1, scale=(4, 0.3, 3))
    api.apply(flat_pieces(), mapping="surface", cell_size=0.25)
    counts = []
    for cut in ("pieces", "cells", "none"):
        counts.append(api.export_triangles(cut=cut))
        api.export(None, path := tmp_path / f"{cut}.glb", cut=cut, bake_size=64)
        written = gltf.document(path)
        assert (
            written["accessors"][written["meshes"][0]["primitives"][0]["indices"]]["count"] == 3 * counts[-1]
        )
        assert written["images"]
    assert counts[0] > 10 * counts[1] > counts[2] == 12
    (note,) = api.export_notes()
    assert isinstance(note, WarningNote)
    assert note == f"12 triangles become {counts[0]:,}: for fewer, set cut to cells, or to none, which bakes"
    assert api.export_notes(cut="cells") == []


@pytest.mark.parametrize("options", [{"mapping": "world"}, {"mapping": "uv", "vary_copies": True}])
def test_tiles_that_are_not_cut_look_the_same(blender, options):
    floor = add_floor()
    floor.location = 0.3, 0.2, 0
    api.apply(flat_pieces(), floor, scale=1, **options)
    add_sun((0, 0, 1))
    look_at((0.8, 0.7, 0))
    (copy,) = assert_looks_the_same(blender, floor, cut="none", bake_size=256)
    assert values(copy.data.polygons, "loop_total", np.intc).sum() == 6


def test_the_command_line_foretells_a_large_export_and_can_cut_less(blender, tmp_path, capsys):
    api.save(flat_pieces(), tmp_path / "set")
    command = ["apply", str(tmp_path / "set"), "--mapping", "world", "--scale", "16", "--force", "-o"]
    assert cli.main([*command, str(tmp_path / "a.glb")]) == 0
    assert capsys.readouterr().out.startswith("2 triangles become ")
    assert cli.main([*command, str(tmp_path / "a.glb"), "--cut", "cells"]) == 0
    assert "triangles" not in capsys.readouterr().out
    assert cli.main([*command, str(tmp_path / "a.png"), "--bake-size", "64"]) == 2
    assert "--bake-size goes with an export" in capsys.readouterr().err
