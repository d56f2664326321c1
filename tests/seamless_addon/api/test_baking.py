import numpy as np
import pytest

from seamless_textures.core import lay_out
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from support.render import add_floor, add_sun, look_at, render


def blocks(bpy):
    return [len(kind) for kind in (bpy.data.scenes, bpy.data.objects, bpy.data.materials, bpy.data.images)]


def test_the_baked_maps_are_the_layout(blender, set_folder, tmp_path):
    floor = add_floor()
    material = api.apply(set_folder, floor, scale=2, seed=3, height="none")
    api.bake(floor, tmp_path / "baked", size=96, samples=1)
    for name in ("color", "normal", "height"):
        baked = images.read(tmp_path / f"baked/{name}.png")
        expected = lay_out(api.load(set_folder), 2, 2, map_name=name, seed=3)
        assert baked.dtype == expected.dtype
        assert np.abs(baked.astype(float) - expected).mean() < 0.004 * np.iinfo(baked.dtype).max
    assert (floor.active_material, len(blender.data.scenes), len(blender.data.materials)) == (material, 1, 2)


@pytest.mark.parametrize("mapping", ["uv", "world"])
def test_the_copy_is_lit_like_the_original(blender, set_folder, mapping):
    blender.ops.mesh.primitive_cube_add(size=1)
    cube = blender.context.object
    api.apply(set_folder, cube, mapping=mapping, scale=4 if mapping == "uv" else 1, depth=0.1)
    look_at((0, 0, 0), side=(1, -1, 1), span=1.3)
    add_sun((0.3, -1, 0.4))
    before = render(samples=4)
    api.bake(cube, size=256)
    cube.hide_render = True
    assert before.std() > 0.05
    assert np.abs(render(samples=4) - before).mean() < 0.005


def test_other_materials_are_baked_with_ours(blender, set_folder, tmp_path):
    blender.ops.mesh.primitive_grid_add(x_subdivisions=2, y_subdivisions=1)
    grid, red = blender.context.object, blender.data.materials.new("Red")
    red.diffuse_color = (1, 0, 0, 1)
    if red.node_tree:
        red.node_tree.nodes.clear()
    api.apply(set_folder, grid)
    grid.data.materials.append(red)
    grid.data.polygons[1].material_index = 1
    api.bake(grid, tmp_path / "out", size=32)
    color = images.read(tmp_path / "out/color.png")
    assert (color[:, 18:] == (255, 0, 0)).all()
    assert color[:, :14, 1].mean() > 80


def test_bad_uvs_are_named(blender, set_folder):
    floor = add_floor(high=(2, 2))
    api.apply(set_folder, floor)
    assert "outside 0 to 1" in api.bake(floor, size=8)["seamless_notes"]
    before = blocks(blender)
    floor.data.uv_layers[0].uv.foreach_set("vector", [0] * 8)
    with pytest.raises(api.SeamlessError, match="no area"):
        api.bake(floor)
    floor.data.uv_layers.remove(floor.data.uv_layers[0])
    with pytest.raises(api.SeamlessError, match="no UV map"):
        api.bake(floor)
    assert blocks(blender) == before
