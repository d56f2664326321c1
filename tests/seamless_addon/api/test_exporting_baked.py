"""Export of what cannot be cut."""

import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mesh.arrays import values
from seamless_textures.seamless_addon.nodes.tiles import record
from support import gltf
from support.artists import artist_material
from support.noise_sets import noise_set
from support.surfaces import photo


def blocks(bpy):
    return [
        set(getattr(bpy.data, kind)) for kind in ("objects", "meshes", "materials", "images", "node_groups")
    ]


def solid(obj):
    obj.data.uv_layers.remove(obj.data.uv_layers[0])
    api.solid("marble", obj)


def converted(obj):
    obj.active_material = artist_material({"color": photo(64, 64)})
    api.make_seamless(obj.active_material)


def moved_by_nodes(obj):
    material = api.apply(noise_set(), obj)
    place = material.node_tree.nodes.new("ShaderNodeTexCoord").outputs["Object"]
    material.node_tree.links.new(place, record.group_node(material).inputs["Vector"])


@pytest.mark.parametrize("dress", [solid, converted, moved_by_nodes])
def test_it_is_baked_and_says_so_and_leaves_nothing(blender, tmp_path, dress):
    blender.ops.mesh.primitive_cube_add()
    dress(cube := blender.context.object)
    before = blocks(blender)
    api.export(cube, tmp_path / "cube.glb", bake_size=32)
    document = gltf.document(tmp_path / "cube.glb")
    assert "baseColorTexture" in document["materials"][0]["pbrMetallicRoughness"]
    assert api.export_notes(cube) == [f"{cube.active_material.name}: baked to a texture on each object"]
    assert blocks(blender) == before


def test_only_the_faces_that_need_it_are_baked(blender):
    blender.ops.mesh.primitive_cube_add()
    cube = blender.context.object
    green = dict.fromkeys(("ground_color", "cloud_color", "vein_color", "accent_color"), "#00ff00")
    api.solid("marble", cube, **green)
    cube.data.materials.append(api.material(noise_set(), mapping="world", name="Wall"))
    cube.data.polygons.foreach_set("material_index", [1, 1, 0, 1, 0, 1])
    mesh = api.export_copies(cube, bake_size=64)[0].data
    assert [each.name for each in mesh.materials] == ["Cube Marble", "Wall Export"]
    baked = [face for face in mesh.polygons if face.material_index == 0]
    assert sum(face.area for face in baked) == pytest.approx(8)
    uvs = values(mesh.uv_layers[0].uv, "vector", np.float32, 2)
    pixels = np.reshape(blender.data.images["Cube Marble color"].pixels[:], (64, 64, 4))
    for x, y in ((64 * uvs[face.loop_indices].mean(axis=0)).astype(int) for face in baked):
        assert pixels[y, x, 1] > 0.5 > pixels[y, x, 0]
