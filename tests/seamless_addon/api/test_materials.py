import shutil

import numpy as np
import pytest

from seamless_textures.core.maps.normals import flip_green
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.nodes.tiles.record import tile_group


def test_apply_takes_the_active_slot_of_every_selected_mesh(blender, set_folder):
    blender.ops.mesh.primitive_cube_add()
    cube, kept = blender.context.object, blender.data.materials.new("Kept")
    cube.data.materials.append(kept)
    cube.data.materials.append(None)
    cube.active_material_index = 1
    plane = api.stage("plane")
    blender.ops.object.select_all(action="SELECT")
    material = api.apply(set_folder)
    assert (list(cube.data.materials), list(plane.data.materials)) == ([kept, material], [material])


def test_in_edit_mode_only_the_selected_faces_get_it(blender, set_folder):
    cube = api.stage("cube")
    blender.context.tool_settings.mesh_select_mode = (False, False, True)
    for elements in (cube.data.vertices, cube.data.edges, cube.data.polygons):
        elements.foreach_set("select", [False] * len(elements))
    cube.data.polygons[2].select = True
    blender.ops.object.mode_set(mode="EDIT")
    material = api.apply(set_folder)
    assert cube.mode == "EDIT"
    blender.ops.object.mode_set(mode="OBJECT")
    assert [cube.data.materials[face.material_index] for face in cube.data.polygons].count(material) == 1


def test_depth_follows_the_size_of_a_cell_on_the_object(blender, set_folder):
    plane = api.stage("plane")
    plane.scale = (5, 5, 5)
    blender.context.view_layer.update()
    assert tile_group(api.apply(set_folder, plane, scale=4, depth=0.1)).values["Depth"] == pytest.approx(0.25)


def test_what_cannot_take_a_material_is_named_and_nothing_is_made(blender, set_folder):
    plane = api.stage("plane")
    plane.data.uv_layers.remove(plane.data.uv_layers[0])
    empty = blender.data.objects.new("Hollow", blender.data.meshes.new("Hollow"))
    for target, cause in (
        (plane, "no UV map"),
        ("Sun", "not a mesh"),
        (empty, "no faces"),
        ("Nil", "no object"),
    ):
        with pytest.raises(api.SeamlessError, match=cause):
            api.apply(set_folder, target)
    with pytest.raises(api.SeamlessError, match="did you mean scale"):
        api.apply(set_folder, plane, scael=2)
    assert not (blender.data.materials or blender.data.images or blender.data.node_groups)


@pytest.mark.parametrize("name", ["clay_normal.png", "clay_NormalDX.png"])
def test_directx_normals_give_the_same_tiles(source_folder, set_folder, tmp_path, name):
    folder = shutil.copytree(source_folder, tmp_path / "dx", ignore=shutil.ignore_patterns("*normal*"))
    images.write(folder / name, flip_green(images.read(source_folder / "clay_normal.png")), color=False)
    tileset = api.tile(folder, size=48, variants=4, symmetry="quarter")
    assert np.array_equal(tileset.images("normal"), api.load(set_folder).images("normal"))
