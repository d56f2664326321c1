import sys

import numpy as np
import pytest
from mathutils import Matrix

from seamless_textures.core import lay_out
from seamless_textures.core.pixels import srgb_to_linear
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.io.color_spaces import from_rec709
from seamless_textures.seamless_addon.nodes.builder import Builder, Socket
from seamless_textures.seamless_addon.nodes.versions import material_tree
from support.extension import run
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


@pytest.mark.parametrize("mapping", ["uv", "world", "surface"])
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


def painted(bpy, color=(200, 60, 40)):
    """A material, its tree and its BSDF."""
    material = bpy.data.materials.new("Paint")
    tree = material_tree(material)
    bsdf = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    bsdf.inputs["Base Color"].default_value = (*from_rec709(srgb_to_linear(np.array(color) / 255)), 1)
    return material, tree, bsdf


def baked(obj, folder, **options):
    """The middle texel of each map."""
    api.bake(obj, folder, size=8, samples=1, force=True, **options)
    return {file.stem: images.read(file)[4, 4].tolist() for file in folder.glob("[a-z]*")}


def test_normals_are_the_same_whichever_uv_map_is_selected(blender, set_folder, tmp_path):
    floor = add_floor()
    api.apply(set_folder, floor, scale=1, mapping="uv")
    api.bake(floor, tmp_path / "one", size=32, samples=1)
    layers = floor.data.uv_layers
    layers.new(name="Turned").uv.foreach_set("vector", [1, 0, 1, 1, 0, 1, 0, 0])
    layers.active = layers["Turned"]
    api.bake(floor, tmp_path / "two", size=32, samples=1)
    np.testing.assert_array_equal(*(images.read(tmp_path / each / "normal.png") for each in ("one", "two")))
    assert layers.active.name == "Turned"


def test_a_bsdf_is_found_in_nested_groups(blender, tmp_path):
    material, tree, bsdf = painted(blender)
    inner, outer, top = Builder.group("Inner"), Builder.group("Outer"), Builder(tree)
    shader = inner.node("BsdfPrincipled", {"Base Color": inner.input("Tint", "Color"), "Roughness": 0.2})[0]
    group = inner.finish({"Out": shader}, {"Out": "Shader"})
    tint = tuple(bsdf.inputs["Base Color"].default_value)
    group = outer.finish({"Out": outer.call(group, {"Tint": tint})[0]}, {"Out": "Shader"})
    tree.nodes.clear()
    top.node("OutputMaterial", {"Surface": top.call(group)[0]})
    assert baked(add_floor(material), tmp_path) == {"color": [200, 60, 40], "roughness": [51]}
    assert len(blender.data.node_groups) == 2


@pytest.mark.parametrize(
    ("join", "other", "expected"),
    [
        ("MixShader", "BsdfTransparent", {"color": [200, 60, 40], "alpha": [191]}),
        ("AddShader", "Emission", {"color": [200, 60, 40], "emission": [0, 0, 255]}),
        ("MixShader", "BsdfDiffuse", {"color": [176, 52, 141], "roughness": [159], "specular": [96]}),
    ],
)
def test_shaders_are_baked_as_they_are_mixed(blender, tmp_path, join, other, expected):
    material, tree, bsdf = painted(blender)
    b = Builder(tree)
    shaders = [Socket(b, bsdf.outputs[0]), b.node(other, {"Color": (0, 0, 1, 1)})[0]]
    joined = b.node(join, dict(enumerate([0.25] * (join == "MixShader") + shaders)))
    tree.links.new(joined[0].output, tree.get_output_node("ALL").inputs[0])
    assert baked(add_floor(material), tmp_path) == {k: pytest.approx(v, abs=1) for k, v in expected.items()}


@pytest.mark.parametrize("trouble", ["no UV map", "overlap", "outside", "mirrored"])
def test_an_unwrapped_copy_is_lit_like_the_original(blender, set_folder, trouble):
    blender.ops.mesh.primitive_cube_add(size=1)
    cube = blender.context.object
    layers = cube.data.uv_layers
    if trouble == "no UV map":
        layers.remove(layers[0])
    elif trouble == "outside":
        layers[0].uv.foreach_set("vector", [0, 0, 2, 0, 2, 2, 0, 2] * 6)
    elif trouble == "overlap":
        array = cube.modifiers.new("Array", "ARRAY")
        array.show_viewport, array.relative_offset_displace = False, (-1.1, 0, 0)
    else:
        cube.scale.x = -1
    api.apply(set_folder, cube, mapping="uv" if trouble == "outside" else "world", scale=1, depth=0.1)
    look_at((0, 0, 0), side=(1, -1, 1), span=1.6)
    add_sun((0.3, -1, 0.4))
    before, count = render(samples=4), len(layers)
    cube.hide_render = cube.hide_viewport = True
    copy = api.bake(cube, size=384, unwrap="always" if trouble == "mirrored" else "auto")
    copy.hide_render = False
    assert before.std() > 0.05
    assert np.abs(render(samples=4) - before).mean() < 0.006
    assert trouble == "mirrored" or trouble in copy["seamless_notes"]
    assert (len(cube.data.uv_layers), len(copy.data.uv_layers), len(blender.data.meshes)) == (count, 1, 2)


def test_uvs_are_checked_on_the_mesh_that_renders(blender):
    floor = add_floor(painted(blender)[0], high=(0.5, 0.5))
    mirror = floor.modifiers.new("Mirror", "MIRROR")
    mirror.show_viewport = False
    assert "overlap" in api.bake(floor, size=8)["seamless_notes"]
    mirror.use_mirror_u = True
    assert api.bake(floor, size=8, unwrap="auto")["seamless_notes"] == ""


def test_colours_survive_a_working_space_of_acescg(tmp_path):
    script = f"""
import bpy, numpy as np
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import color_spaces, images
from seamless_textures.seamless_addon.export.plain_material import plain_material
assert np.allclose(color_spaces.from_rec709((1, 0, 0)), (0.6131, 0.0702, 0.0206), atol=1e-3)
floor = api.stage()
floor.active_material = plain_material("Red", {{"color": np.full((4, 4, 3), (200, 60, 40), np.uint8)}})
api.bake(floor, {str(tmp_path / "out")!r}, size=8, samples=1)
"""
    run(sys.executable, "-c", script, cwd=tmp_path, OCIO="ocio://cg-config-v1.0.0_aces-v1.3_ocio-v2.1")
    np.testing.assert_allclose(images.read(tmp_path / "out/color.png")[4, 4], (200, 60, 40), atol=1)


def test_what_is_random_for_each_object_is_baked_as_the_original_has_it(blender, tmp_path):
    material, tree, bsdf = painted(blender)
    random = Builder(tree).node("ObjectInfo")["Random"].output
    tree.links.new(random, bsdf.inputs["Roughness"])
    floor = add_floor(material)
    roughness = baked(floor, tmp_path)["roughness"][0] / 255
    blender.data.objects.remove(blender.data.objects["mesh baked"])
    tree.links.new(random, tree.get_output_node("ALL").inputs[0])
    look_at()
    assert (floor.name, roughness) == ("mesh", pytest.approx(render(size=4)[2, 2, 0], abs=0.004))


@pytest.mark.parametrize("look", ["surface", "marble"])
def test_a_subdivided_and_mirrored_monkey_with_no_uvs_is_baked(blender, set_folder, look):
    blender.ops.mesh.primitive_monkey_add(location=(0, 0, 0), calc_uvs=False)
    monkey = blender.context.object
    monkey.data.shade_smooth()
    monkey.data.transform(Matrix.Translation((1.4, 0, 0)))
    monkey.modifiers.new("Mirror", "MIRROR")
    monkey.modifiers.new("Subdivision", "SUBSURF").render_levels = 1
    api.solid(look, monkey) if look == "marble" else api.apply(set_folder, monkey, mapping=look, scale=0.7)
    look_at((0, 0, 0), side=(0, -1, 0), span=6)
    add_sun((0.3, -1, 0.4))
    before = render(size=(96, 48), samples=4)
    api.bake(monkey, size=512, samples=1, unwrap="auto")
    monkey.hide_render = True
    shown = before.sum(axis=2) > 0.1
    assert np.abs(render(size=(96, 48), samples=4) - before)[shown].mean() < 0.015
