import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from support.render import add_floor


def volume(obj):
    """Negative where faces are inside out."""
    points = np.array([obj.matrix_world @ vertex.co for vertex in obj.data.vertices])
    return np.linalg.det(points[[triangle.vertices[:] for triangle in obj.data.loop_triangles]]).sum() / 6


def cube(bpy, x):
    bpy.ops.mesh.primitive_cube_add(size=1, location=(x, 0, 0))
    return bpy.context.object


def staged(bpy, path):
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.read_factory_settings(use_empty=True)
    return api.stage(path)


def moved_to_a_collection(bpy, obj):
    collection = bpy.data.collections.new("Other")
    bpy.context.scene.collection.children.link(collection)
    obj.users_collection[0].objects.unlink(obj)
    collection.objects.link(obj)
    return collection


def instanced(bpy, obj):
    collection = moved_to_a_collection(bpy, obj)
    bpy.context.view_layer.layer_collection.children[0].exclude = True
    for y in (2, 4, 6):
        bpy.ops.object.collection_instance_add(collection=collection.name, location=(0, y, 0))


CHANGES = {
    "array": (3, lambda bpy, obj: obj.modifiers.new("Array", "ARRAY")),
    "array in renders": (
        3,
        lambda bpy, obj: setattr(obj.modifiers.new("A", "ARRAY"), "show_viewport", False),
    ),
    "array in viewport": (2, lambda bpy, obj: setattr(obj.modifiers.new("A", "ARRAY"), "show_render", False)),
    "mirrored": (2, lambda bpy, obj: setattr(obj, "scale", (-1, 1, 1))),
    "hidden": (2, lambda bpy, obj: obj.hide_set(True)),
    "disabled in viewport": (2, lambda bpy, obj: setattr(obj, "hide_viewport", True)),
    "disabled in renders": (1, lambda bpy, obj: setattr(obj, "hide_render", True)),
    "collection disabled": (
        1,
        lambda bpy, obj: setattr(moved_to_a_collection(bpy, obj), "hide_render", True),
    ),
    "instanced": (4, instanced),
    "in decimetres": (0.002, lambda bpy, obj: setattr(bpy.context.scene.unit_settings, "scale_length", 0.1)),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_mesh_file_is_staged_as_it_renders(blender, tmp_path, change):
    expected, make = CHANGES[change]
    cube(blender, 0)
    make(blender, cube(blender, 2))
    assert volume(staged(blender, tmp_path / "a.blend")) == pytest.approx(expected, rel=1e-4)
    assert [len(kind) for kind in (blender.data.meshes, blender.data.scenes, blender.data.objects)] == [
        1,
        1,
        3,
    ]


def test_uv_maps_of_any_name_and_order_are_joined(blender, tmp_path):
    add_floor()
    layers = add_floor(low=(2, 0), high=(3, 1)).data.uv_layers
    layers.new(name="Other").active_render = True
    layers[0].uv.foreach_set("vector", [0] * 8)
    mesh = staged(blender, tmp_path / "a.blend").data
    (layer,) = mesh.uv_layers
    assert [each.vector[:] for each in layer.uv] == [
        mesh.vertices[loop.vertex_index].co[:2] for loop in mesh.loops
    ]


def test_a_mirrored_object_of_a_gltf_file_is_not_inside_out(blender, tmp_path):
    cube(blender, 0)
    cube(blender, 2).scale.x = -1
    blender.ops.export_scene.gltf(filepath=str(tmp_path / "a.glb"))
    assert volume(api.stage(tmp_path / "a.glb")) == pytest.approx(2)


def test_a_scene_that_writes_video_gives_a_picture_and_stays_as_it_was(blender, tmp_path):
    api.stage(resolution=8, samples=1)
    settings = blender.context.scene.render.image_settings
    if hasattr(settings, "media_type"):
        settings.media_type = "VIDEO"
    settings.file_format = "FFMPEG"
    api.write_scene(tmp_path / "a.png")
    assert (images.read(tmp_path / "a.png").shape[:2], settings.file_format) == ((8, 8), "FFMPEG")
