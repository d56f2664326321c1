"""Normals at every turn, and the box projection on floors and walls."""

import numpy as np
import pytest

from seamless_textures.core import Tile, TileSet, lay_out
from seamless_textures.core.layout.choice import choose
from seamless_textures.core.maps.normals import encode
from seamless_textures.core.pixels import srgb_to_linear, to_float
from seamless_textures.seamless_addon.mappings.material import build_material
from seamless_textures.seamless_addon.mappings.options import MaterialOptions
from seamless_textures.seamless_addon.mappings.world import write_facing
from support.noise_sets import noise_set
from support.render import ENGINES, add_floor, add_mesh, add_sun, look_at, render, shade

SUN = np.array([0.8, 0.3, 0.52]) / np.linalg.norm([0.8, 0.3, 0.52])
X, Y = np.meshgrid(np.linspace(-15, 15, 16) / 32, np.linspace(15, -15, 16) / 32)
SIDES = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]


def lit(maps, **options):
    tileset = TileSet([Tile(maps)], "quarter")
    return shade(
        build_material(tileset, "set", MaterialOptions(scale=4, **options), cell_metres=0.25),
        "Normal",
        lit=True,
    )


def turns():
    """Of 4 x 4 cells, as seen."""
    joining = noise_set(corners=[(0, 0, 0, 0)]).joining
    found = choose(joining, np.arange(4), np.arange(3, -1, -1)[:, None], 0).turn
    assert set(found.ravel()) == {0, 1, 2, 3}
    return found


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("mapping", ["uv", "world"])
def test_domes_are_lit_from_one_side_at_every_turn(blender, engine, mapping):
    dome = encode(0.6 * X, 0.6 * Y, 1)
    add_floor(lit({"normal": dome}, mapping=mapping))
    add_sun(SUN)
    look_at()
    turns()
    assert np.abs(render(engine)[..., 0] - np.tile((dome * 2 - 1) @ SUN, (4, 4))).max() < 0.04


@pytest.mark.parametrize(
    ("engine", "source"), [("cycles", "normal"), ("cycles", "height"), ("eevee", "height")]
)
def test_a_ramp_is_shaded_like_geometry_at_every_turn(blender, engine, source):
    """A depth of 0.3 cells over one cell is a slope of 0.3."""
    ramp = encode(np.full_like(X, -0.3), 0 * X, 1) if source == "normal" else (X + 0.5)[..., None]
    add_floor(lit({source: ramp.astype(np.float32)}, depth=0.3))
    add_sun(SUN)
    look_at()
    normals = np.array([(-0.3, 0, 1), (0, -0.3, 1), (0.3, 0, 1), (0, 0.3, 1)]) / np.hypot(0.3, 1)
    assert np.abs(render(engine)[8::16, 8::16, 0] - (normals @ SUN)[turns()]).max() < 0.03


def add_wall(side, material):
    """A square metre that looks along `side`, on which the texture runs from (0, 0) to (1, 1). No UVs."""
    up = np.array((0, 1, 0) if side[2] else (0, 0, 1))
    right = np.cross(up, side)
    wall = add_mesh([0 * up, right, right + up, up], [(0, 1, 2, 3)], material)
    wall.data.uv_layers.remove(wall.data.uv_layers[0])
    return wall, (right + up) / 2


@pytest.mark.parametrize("engine", ENGINES)
def test_world_mapping_is_upright_and_unmirrored_on_every_side(blender, engine):
    tileset = noise_set()
    material = shade(build_material(tileset, "set", MaterialOptions(mapping="world", scale=4)), "Color")
    layout = srgb_to_linear(to_float(lay_out(tileset, 4, 4)))
    for side in SIDES:
        wall, centre = add_wall(side, material)
        camera = look_at(centre, side=side)
        if side[2] < 0:
            camera.rotation_euler = (0, np.pi, 0)
        assert np.abs(render(engine) - layout).max() < 0.03, side
        if side == (1, 0, 0):
            look_at(centre, side=(-1, 0, 0))
            assert np.abs(render(engine)[:, ::-1] - layout).max() < 0.03, "from behind"
        blender.data.objects.remove(wall)


@pytest.mark.parametrize("side", SIDES[:4])
@pytest.mark.parametrize("behind", [False, True])
def test_world_normals_on_walls_are_those_of_a_normal_map_node(blender, side, behind):
    maps = {"normal": encode(0.6 * X + 0.1, 0.4 * Y, 1)}
    wall, centre = add_wall(side, lit(maps, mapping="world"))
    view = np.array(side) * (-1 if behind else 1)
    add_sun(view + np.array([0.3, 0.4, 0.6]))
    look_at(centre, side=view)
    projected = render()
    wall.data.uv_layers.new().data.foreach_set("uv", [0, 0, 1, 0, 1, 1, 0, 1])
    wall.data.materials[0] = lit(maps)
    assert projected.std() > 0.05
    assert np.abs(projected - render()).max() < 0.01


def displaced_floor(blender, tileset):
    options = MaterialOptions(mapping="world", scale=1, height="displacement", depth=0.5)
    blender.ops.mesh.primitive_grid_add(x_subdivisions=64, y_subdivisions=64, size=1)
    floor = blender.context.object
    floor.location = (0.5, 0.5, 0)
    floor.data.materials.append(shade(build_material(tileset, "set", options), "Color"))
    return floor


@pytest.mark.parametrize("engine", ENGINES)
def test_displacement_is_in_metres_and_keeps_its_axis_on_steep_slopes(blender, engine):
    colour = noise_set().images("color")[0]
    ridges = (0.5 + 0.5 * np.cos(4 * np.pi * (X - X[0, 0])))[..., None].astype(np.float32)
    tileset = TileSet([Tile({"color": colour // 2 + 100, "height": ridges})], "translate")
    write_facing(displaced_floor(blender, tileset).data)
    look_at()
    near = render(engine, 80)[2::5, 2::5]
    assert np.abs(near - srgb_to_linear(to_float(tileset.images("color")[0]))).max() < 0.03
    look_at(side=(1, 0, 0.001))
    assert (render(engine)[:32, 32, 0] > 0).sum() == pytest.approx(0.25 * 64, abs=1)


@pytest.mark.parametrize("stored", [False, True])
def test_a_displaced_wall_is_mapped_as_a_wall(blender, stored):
    maps = {"color": noise_set().images("color")[0], "height": np.full((16, 16, 1), 0.5, np.float32)}
    wall = displaced_floor(blender, TileSet([Tile(maps)], "translate"))
    wall.location, wall.rotation_euler, wall.scale = (0.5, 0, 0.5), (np.pi / 2, 0, 0), (2, 3, 0.01)
    if stored:
        write_facing(wall.data)
    look_at((0.5, 0, 0.5), side=(0, -1, 0))
    assert np.abs(render(size=16) - srgb_to_linear(to_float(maps["color"]))).max() < 0.03
