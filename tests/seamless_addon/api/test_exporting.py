import sys

import numpy as np
import pytest

from seamless_textures.core import SeamlessError, Tile, TileSet
from seamless_textures.core.maps.depth import at_depth
from seamless_textures.core.symmetry import PLAIN, tile_size
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mesh.arrays import values
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support import gltf
from support.extension import run
from support.noise_sets import RULES, noise_set
from support.render import add_floor, add_mesh, add_sun, look_at, render
from support.surfaces import clouds, relief


def bumpy_set(
    symmetry="quarter", *, corners=(PLAIN,) * 3, maps=("color", "normal", "height"), size=32, **rule
):
    """Tiles that differ, and that shade differently at every turn."""
    width, height = tile_size(symmetry, size)

    def tile(seed):
        made = relief(width, height, 2.5, seed)
        made["normal"] = relief(width, height, 2.5, seed + 50)["normal"]
        made["normal"][..., :2] = (made["normal"][..., :2] * 0.8 + (50, 25)).astype(np.uint8)
        for shift, name in enumerate(("ao", "roughness", "metallic", "specular", "alpha")):
            made[name] = (0.6 + clouds(width, height, 3, seed + 20 + shift)[..., None] / 5).clip(0, 1)
        made["emission"] = at_depth(made["color"], np.float32, color=True) * 8
        return {name: made[name] for name in maps}

    return TileSet([Tile(tile(seed), each) for seed, each in enumerate(corners)], symmetry, **rule)


def blocks(bpy):
    kinds = ("scenes", "objects", "meshes", "materials", "images", "node_groups")
    return {kind: sorted(getattr(bpy.data, kind).keys()) for kind in kinds}


def round_trip(bpy, obj, path, *, samples=1):
    """The mean difference between renders of `obj` and of its file, imported in its place."""

    def picture():
        # Sampled as a lamp, a glowing mesh would take the one sample from the sun at random.
        for material in bpy.data.materials:
            material.cycles.emission_sampling = "NONE"
        return render(size=96, samples=samples)

    add_sun((1, -0.4, 0.8), 4)
    before = picture()
    held = blocks(bpy)
    api.export(obj, path)
    assert blocks(bpy) == held
    obj.hide_render = True
    importers = {
        ".glb": bpy.ops.import_scene.gltf,
        ".fbx": bpy.ops.import_scene.fbx,
        ".obj": bpy.ops.wm.obj_import,
    }
    importers[path.suffix](filepath=str(path))
    if path.suffix == ".obj":  # Its importer takes every texture for a colour.
        bpy.data.images["a_Seamless_Export_normal.png"].colorspace_settings.is_data = True
    assert before.std() > 0.03
    return np.abs(picture() - before).mean()


@pytest.fixture
def direct(blender):
    """bpy, rendering with no bounces, so that one sample has no noise."""
    blender.context.scene.cycles.max_bounces = 0
    return blender


@pytest.mark.parametrize("rule", RULES)
def test_every_rule_looks_the_same_after_gltf_with_its_live_inputs(direct, tmp_path, rule):
    floor = add_floor(low=(-0.4, -0.3), high=(0.6, 0.7))
    material = api.apply(bumpy_set(**RULES[rule], maps=("color", "normal", "height", "ao")), floor)
    live = {"Scale": 3.3, "Seed": 11, "Normal Strength": 1.4, "AO Strength": 0.6, "Depth": 0.03}
    for name, value in live.items():
        group_node(material).inputs[name].default_value = value
    look_at((0.1, 0.2, 0))
    assert round_trip(direct, floor, tmp_path / "a.glb") < 0.02
    (primitive,) = gltf.document(tmp_path / "a.glb")["meshes"][0]["primitives"]
    assert "TANGENT" in primitive["attributes"]
    assert gltf.complaints(tmp_path / "a.glb") == []


@pytest.mark.parametrize("mapping", ["uv", "world", "face", "surface", "object"])
@pytest.mark.parametrize("shape", ["cube", "mirrored", "flipped", "monkey", "cone"])
def test_every_mapping_looks_the_same_after_gltf(direct, tmp_path, mapping, shape):
    add = {"monkey": direct.ops.mesh.primitive_monkey_add, "cone": direct.ops.mesh.primitive_cone_add}
    add.get(shape, direct.ops.mesh.primitive_cube_add)(
        location=(0.1, 0.2, 0.3), rotation=(0.2, 0.3, 0.1), **({"vertices": 5} if shape == "cone" else {})
    )
    obj = direct.context.object
    if shape == "mirrored":
        obj.scale = (-1.1, 1.1, 1.1)
    elif shape == "flipped":
        for face in obj.data.polygons[2:4]:
            face.flip()
    elif shape == "monkey":
        obj.data.shade_smooth()
        obj.modifiers.new("Subdivision", "SUBSURF").render_levels = 1
    elif shape == "cone":
        obj.rotation_euler = (0.3, -1.3, 0)
    scale = {"uv": 6, "face": 2}.get(mapping, 1.3)
    if shape in ("monkey", "cone"):
        tiles = bumpy_set(maps=("color", "normal"), **RULES["classes"])
    else:
        tiles = bumpy_set()
    placing = {} if mapping == "face" else {"rotation": 25, "offset": (0.3, -0.1)}
    api.apply(tiles, obj, mapping=mapping, scale=scale, seed=5, depth=0.1, vary_copies=True, **placing)
    look_at(obj.location, side=(1, -1, 0.8), span=2.2)
    assert round_trip(direct, obj, tmp_path / "a.glb") < 0.012
    assert gltf.complaints(tmp_path / "a.glb") == []


@pytest.mark.parametrize(
    "maps",
    [("color", "height"), ("ao",), ("color", "roughness", "metallic"), ("color", "specular"), ("emission",)],
)
@pytest.mark.parametrize("depth", [np.uint16, np.float32])
def test_deep_maps_look_the_same_after_gltf(direct, tmp_path, maps, depth):
    def deepened(tile):
        return {
            key: at_depth(each, depth, color=key in ("color", "emission")) for key, each in tile.maps.items()
        }

    floor = add_floor()
    api.apply(
        TileSet([Tile(deepened(tile)) for tile in bumpy_set(maps=maps).tiles], "quarter"), floor, depth=0.02
    )
    look_at(side=(-1, 0.4, 1.5), span=0.7)
    assert round_trip(direct, floor, tmp_path / "a.glb") < 0.012
    assert gltf.complaints(tmp_path / "a.glb") == []


def test_the_copy_itself_keeps_sharp_and_smooth_shading(direct):
    direct.ops.mesh.primitive_cylinder_add(vertices=12)
    obj = direct.context.object
    obj.data.shade_smooth()
    obj.data.set_sharp_from_angle(angle=1)
    api.apply(bumpy_set(maps=("color",)), obj)
    look_at((0, 0, 0), side=(1, -1, 1), span=2.2)
    add_sun((1, -0.4, 0.8), 4)
    before = render()
    api.export_copies(obj)
    obj.hide_render = True
    assert np.abs(render() - before).mean() < 0.001 < before.std()


def test_alpha_reaches_gltf(direct, tmp_path):
    floor = add_floor()
    api.apply(bumpy_set(maps=("color", "alpha")), floor)
    look_at()
    assert round_trip(direct, floor, tmp_path / "a.glb", samples=16) < 0.01
    assert gltf.document(tmp_path / "a.glb")["materials"][0]["alphaMode"] == "BLEND"


@pytest.mark.parametrize("suffix", [".fbx", ".obj"])
def test_other_formats_bring_their_textures(direct, tmp_path, suffix):
    floor = add_floor()
    api.apply(bumpy_set(), floor)
    look_at()
    assert round_trip(direct, floor, tmp_path / "out" / f"a{suffix}") < 0.02
    assert len(list((tmp_path / "out").iterdir())) == {".fbx": 1, ".obj": 4}[suffix]


def test_the_copy_is_closed_and_other_faces_keep_their_material_and_uvs(blender):
    blender.ops.mesh.primitive_cube_add()
    cube, paint = blender.context.object, blender.data.materials.new("Paint")
    cube.data.uv_layers.new(name="Light")
    tiled = api.apply(noise_set(**RULES["offset"]), cube, mapping="world", scale=1.7)
    cube.data.materials.append(paint)
    cube.data.polygons[5].material_index = 1
    (copy,) = api.export_copies(cube)
    assert (len(cube.data.polygons), cube.data.materials[:]) == (6, [tiled, paint])
    assert not copy.data.validate()
    import bmesh  # It exists only once bpy is loaded.

    solid = bmesh.new()
    solid.from_mesh(copy.data)
    assert all(edge.is_contiguous for edge in solid.edges)
    assert solid.calc_volume(signed=True) == pytest.approx(8)
    assert copy.data.materials[1] == paint
    corners = [corner for face in solid.faces if face.material_index == 1 for corner in face.loops]
    for layer in ("UVMap", "Light"):
        for corner in corners:
            x, y, _ = corner.vert.co
            assert corner[solid.loops.layers.uv[layer]].uv[:] == pytest.approx((0.75 - x / 8, 0.625 - y / 8))
    assert len(corners) > 20


def test_a_domino_is_one_uv_island(blender):
    floor = add_floor()
    api.apply(noise_set(**RULES["basket"]), floor)
    mesh = api.export_copies(floor)[0].data
    corners = np.column_stack(
        [values(mesh.loops, "vertex_index", np.int32), values(mesh.uv_layers[0].uv, "vector", np.float32, 2)]
    )
    assert len(np.unique(corners, axis=0)) <= 8 * 6


@pytest.mark.parametrize("mapping", ["uv", "world", "face"])
def test_broken_parts_stop_neither_the_rest_nor_the_validator(blender, tmp_path, mapping):
    points = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (0, -1, 0), (2, 0, 0)]
    points += [(5, 5, 5)] * 3 + [(7, 7, 7), (8, 7, 7)]
    obj = add_mesh(points, [(0, 1, 2, 3), (0, 1, 5, 4), (1, 0, 6), (0, 1, 7), (8, 9, 10)])
    obj.data.edges.add(1)
    obj.data.edges[-1].vertices = (11, 12)
    obj.data.shade_smooth()
    api.apply(bumpy_set(), obj, mapping=mapping)
    assert sum(face.area for face in api.export_copies(obj)[0].data.polygons) == pytest.approx(2.5)
    api.export(obj, tmp_path / "a.glb")
    assert gltf.complaints(tmp_path / "a.glb") == []


def test_only_the_objects_given_are_written_and_they_share_their_textures(blender, tmp_path):
    first, second, other = add_floor(), add_floor(), add_floor()
    api.apply(bumpy_set(), [first, second, other])
    other.select_set(True)
    blender.context.view_layer.objects.active = other
    blender.ops.object.mode_set(mode="EDIT")
    api.export([first, second], tmp_path / "a.glb")
    written = gltf.document(tmp_path / "a.glb")
    assert [len(written[kind]) for kind in ("scenes", "nodes", "materials", "images")] == [1, 2, 1, 2]
    assert (other.mode, blender.context.selected_objects) == ("EDIT", [other])


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("too fine", r"mesh.001: .* past the limit"),
        ("no area", "no face with an area"),
        ("no UVs", "lost the UV map"),
        ("no tiles", "material from a tile set"),
        ("no faces", "has no faces"),
        ("no mesh", "is not a mesh"),
        ("linked", "is linked"),
        ("format", "must end in .glb"),
        ("exists", "already exists"),
        ("companion", r"a\.mtl already exists"),
    ],
)
def test_bad_input_changes_nothing(blender, tmp_path, fault, message):
    good, bad = add_floor(), add_floor()
    api.apply(noise_set(), good)
    api.apply(noise_set(), bad, scale=1e5 if fault == "too fine" else 4)
    (tmp_path / "a.mtl").write_text("kept")
    name = {"format": "a.stl", "exists": "b.glb", "companion": "a.obj"}.get(fault, "a.glb")
    (tmp_path / "b.glb").write_text("kept")
    if fault == "no area":
        bad.scale = (0, 0, 1)
    elif fault == "no UVs":
        bad.data.uv_layers.remove(bad.data.uv_layers[0])
    elif fault == "no tiles":
        good.active_material = bad.active_material = None
    elif fault == "no faces":
        bad.data.clear_geometry()
    elif fault == "no mesh":
        bad = add_sun((0, 0, 1))
    elif fault == "linked":
        blender.data.libraries.write(str(tmp_path / "library.blend"), {bad})
        with blender.data.libraries.load(str(tmp_path / "library.blend"), link=True) as (held, taken):
            taken.objects = held.objects
        (bad,) = taken.objects
    before = blocks(blender), {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(SeamlessError, match=message):
        api.export([good, bad], tmp_path / name)
    assert (blocks(blender), {file: file.read_bytes() for file in tmp_path.iterdir()}) == before


def test_the_command_line_writes_a_glb_and_nothing_else(set_folder, tmp_path):
    script = "from seamless_textures.seamless_addon.cli import run; run()"
    command = [sys.executable, "-c", script, "apply", set_folder, "-o", "a.glb", "--mesh", "sphere"]
    assert run(*command, cwd=tmp_path) == "Wrote a.glb\n"
    assert [file.name for file in tmp_path.iterdir()] == ["a.glb"]
    assert gltf.complaints(tmp_path / "a.glb") == []
