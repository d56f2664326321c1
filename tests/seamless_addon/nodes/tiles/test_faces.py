"""Per-face mapping in renders: no seams, the same cells as numpy finds, and no lines in EEVEE."""

import bpy
import numpy as np
import pytest
from mathutils import Vector

from seamless_textures.core import Tile, TileSet
from seamless_textures.core.layout.atlas import paint_atlas, plan_atlas
from seamless_textures.core.mapping.faces.cells import cell_at, choose_cells, to_cells
from seamless_textures.core.tileset import MAP_NAMES
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mesh.face_attributes import POINT, read_cells
from seamless_textures.seamless_addon.nodes.builder import Builder, Socket
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from support.noise_sets import TWO_CLASSES, UP_TO_TURNS, noise_set
from support.patchwork import add_patchwork
from support.render import add_floor, look_at, render, shade
from support.ripples import ripple_set
from support.shared import DATA, needs_shared

BOTH = ("color", "normal")
STEPS = {"Color": 0.03, "Normal": 0.1}


def show(material, what):
    """Glows with an output of our group, the position or an attribute, as 0.5 + value / 8."""
    b = Builder(material.node_tree)
    outputs = group_node(material).outputs
    if what in outputs:
        value = Socket(b, outputs[what])
    elif what == "Position":
        value = b.node("NewGeometry")[what]
    else:
        value = b.node("Attribute", attribute_name=what)["Vector"]
    glow = b.node("Emission", {"Color": value.times_plus(1 / 8, 0.5)})[0]
    b.tree.links.new(glow.output, b.tree.get_output_node("ALL").inputs["Surface"])


def seen(material, what, engine="cycles", size=160):
    show(material, what)
    return (render(engine, size) - 0.5) * 8


def steps(material, outputs=("Color", "Normal"), *, pixels=0.01):
    """How many of the surface's pixels jump as the camera moves twice by a fraction of a pixel.

    A smooth texture changes alike both times, however small its faces, while seams pass over some pixels.
    """
    camera = bpy.context.scene.camera.data
    shift, views = pixels / 160, []
    for moves in range(3):
        camera.shift_x, camera.shift_y = moves * shift, moves * shift * 0.7
        views.append({what: seen(material, what) for what in ("Position", *outputs)})
    first, middle, last = views
    # This leaves out the background, outlines, and surfaces seen edge-on.
    moved = np.abs(last["Position"] - first["Position"]).max(axis=-1)
    surface = (moved < 6 * shift * camera.ortho_scale) & (first["Position"][..., 0] > -3.9)
    assert surface.mean() > 0.1
    jumps = {what: np.abs(first[what] - 2 * middle[what] + last[what]).max(axis=-1) for what in outputs}
    return {what: int((jumps[what][surface] > STEPS[what]).sum()) for what in outputs}


def add_shape(name):
    if name.endswith(".obj"):
        bpy.ops.wm.obj_import(filepath=str(DATA / "meshes" / name))
    else:
        getattr(bpy.ops.mesh, f"primitive_{name}_add")()
    obj = bpy.context.selected_objects[0]
    obj.data.shade_smooth()
    centre = obj.matrix_world @ (sum(map(Vector, obj.bound_box), Vector()) / 8)
    look_at(
        centre, side=(0.6, -1, 0.9), span=max(obj.dimensions) * min(1.2, 40 / len(obj.data.polygons) ** 0.5)
    )
    return obj


def move(shape):
    """A cube has so few edges that they must sweep further to pass over some pixels."""
    return 0.25 if shape == "cube" else 0.01


FILES = ("bob_tri.obj", "spot_control_mesh.obj", "spot_quadrangulated.obj")
SHAPES = ["cube", "uv_sphere", "torus", "monkey", *(pytest.param(name, marks=needs_shared) for name in FILES)]


@pytest.mark.parametrize("shape", SHAPES)
def test_no_seam(blender, shape):
    material = api.apply(ripple_set(corners=UP_TO_TURNS, maps=BOTH), add_shape(shape), mapping="face")
    found = steps(material, pixels=move(shape))
    # Normals still bend sharply within a few warped quads and uneven n-gons.
    assert found["Color"] == 0 and found["Normal"] <= 10


@pytest.mark.parametrize("shape", ["cube", "monkey"])
def test_the_measure_finds_tiles_that_do_not_join(blender, shape):
    wrong = TileSet(ripple_set("translate", maps=BOTH).tiles, "quarter")
    material = api.apply(wrong, add_shape(shape), mapping="face")
    assert min(steps(material, pixels=move(shape)).values()) > 20


@pytest.mark.parametrize("symmetry", ["half", "translate"])
def test_directed_tiles_follow_the_flow_of_a_torus(blender, symmetry):
    obj = add_shape("torus")
    material = api.apply(ripple_set(symmetry, TWO_CLASSES, BOTH), obj, mapping="face", cell_size=0.1)
    assert not api.face_report(obj).seams.any()
    assert steps(material) == {"Color": 0, "Normal": 0}


@pytest.mark.parametrize("maps", [BOTH, ("color", "height")])
def test_no_seam_when_flipped_mirrored_subdivided_and_bent(blender, maps):
    obj = add_patchwork()
    obj.data.polygons[4].flip()
    material = api.apply(ripple_set(maps=maps), obj, mapping="face", scale=4, depth=0.3)
    obj.shape_key_add()
    key = obj.shape_key_add()
    key.data[5].co.x += 0.2
    key.value = 1
    bpy.ops.object.armature_add()
    obj.modifiers.new("Armature", "ARMATURE").object = rig = bpy.context.object
    obj.vertex_groups.new(name=rig.pose.bones[0].name).add([3, 7], 1, "REPLACE")
    rig.pose.bones[0].location.x = -0.2
    obj.modifiers.new("Mirror", "MIRROR")
    subdivision = obj.modifiers.new("Subdivision", "SUBSURF")
    subdivision.subdivision_type = "SIMPLE"
    obj.scale.y = -1
    look_at((0, -1.5, 0), span=6)
    assert steps(material, ["Color"]) == {"Color": 0}
    # Whatever the face, a normal leans away from higher ground.
    heights, normals = seen(material, "Color", size=320)[..., 0], seen(material, "Normal", size=320)
    down, right = np.gradient(heights)
    uphill = right * normals[..., 0] - down * normals[..., 1]
    steep = (np.hypot(down, right) > 0.02) & (np.hypot(down, right) < 0.2) & (heights > 0)
    assert steep.sum() > 5000
    assert (uphill[steep] < 0).mean() > 0.99
    if "normal" in maps:
        assert np.percentile(np.abs(seen(material, "Normal", "eevee", 320) - normals)[steep], 95) < 0.1


def ramps(symmetry, corners):
    """Red and green tell the place in the tile, and blue the tile."""
    x, y = np.meshgrid((np.arange(64) + 0.5) / 64, (np.arange(64)[::-1] + 0.5) / 64)
    images = (np.stack([x, y, x * 0 + n / len(corners)], -1).astype(np.float32) for n in range(len(corners)))
    return TileSet([Tile({"color": image}, c) for image, c in zip(images, corners, strict=True)], symmetry)


def expected(tileset, obj, material, seed):
    """What numpy makes of each pixel's face coordinates, and which pixels are well within a cell."""
    cells = read_cells(obj.data)[0]
    obj.data.attributes.new("number", "FLOAT", "FACE").data.foreach_set("value", range(len(cells.key)))
    faces = np.rint(seen(material, "number")[..., 0]).astype(int)
    kite, xy = to_cells(cells, faces, seen(material, POINT)[..., :2])
    cell = cell_at(cells, faces, kite, xy)
    within, atlas = xy - np.stack(cell, axis=-1), plan_atlas(tileset)
    x, y = (atlas.uv(choose_cells(tileset.joining, cells, faces, kite, *cell, seed), within) * atlas.size).T
    colours = paint_atlas(atlas, tileset, "color")[::-1][y.T.astype(int), x.T.astype(int)]
    return colours, (np.abs(within - 0.5) < 0.45).all(axis=-1)


@pytest.mark.parametrize(
    ("engine", "symmetry", "corners"),
    [
        ("cycles", "quarter", [(0, 0, 0, 0)] * 5),
        ("cycles", "half", [(0, 0, 0, 0)] * 5),
        ("cycles", "translate", TWO_CLASSES),
        ("cycles", "quarter", UP_TO_TURNS),
        ("eevee", "quarter", UP_TO_TURNS),
    ],
)
def test_shader_and_numpy_agree(blender, engine, symmetry, corners):
    tileset, obj = ramps(symmetry, corners), add_patchwork()
    material = api.apply(tileset, obj, mapping="face", scale=4, seed=2**23 - 3)
    api.reroll_faces(obj, faces=[2, 4])
    api.set_face_tile(obj, 0, faces=[0])
    if symmetry != "translate":
        api.turn_faces(obj, faces=[0])
    group_node(material).inputs["Seed"].default_value = 77
    look_at((1.5, 1.5, 0), span=2.99)
    colours, inside = expected(tileset, obj, material, 77)
    wrong = np.abs(seen(material, "Color", engine) - colours).max(axis=-1)[inside] > 0.03
    # In slivers, EEVEE's mips mix neighbouring tiles.
    assert wrong.mean() <= (0.005 if engine == "eevee" else 0)


def test_eevee_draws_no_lines_at_cells_or_spokes(blender):
    """Tiles are black but for their middles, so a blurred mip shows wherever Cycles has black all around."""
    spot = np.zeros((32, 32, 3), np.uint8)
    spot[13:19, 13:19] = 255
    obj = add_patchwork()
    shade(api.apply(TileSet([Tile({"color": spot})] * 6, "quarter"), obj, mapping="face", scale=4), "Color")
    look_at((1.5, 1.5, 0), span=2.99)
    lit, picture = render("cycles", 601)[..., 0] > 0, render("eevee", 601)[..., 0]
    near = np.lib.stride_tricks.sliding_window_view(np.pad(lit, 6), (13, 13)).any(axis=(2, 3))
    assert near.mean() < 0.5 and picture.max() > 0.99
    # Only at the very centre of the pentagon do two kites of one read meet.
    assert (picture[~near] > 0.002).sum() <= 4


def test_the_largest_material_leaves_room_on_the_stack_of_cycles(blender):
    """A shader that overflows renders black. Each attribute stands for 3 slots of the artist's own nodes."""
    varied = {f"{name}_variation": 0.5 for name in ("brightness", "color", "roughness")}
    tileset = noise_set(corners=UP_TO_TURNS, maps=MAP_NAMES)
    material = api.apply(tileset, add_patchwork(), mapping="face", vary_copies=True, **varied)
    b, link = Builder(material.node_tree), group_node(material).outputs["Normal"].links[0]
    normal, target = Socket(b, link.from_socket), link.to_socket
    for number in range(16):
        normal += b.node("Attribute", attribute_name=f"spare {number}")["Vector"]
    b.tree.links.new(normal.output, target)
    look_at()
    assert render(size=8).mean() > 0.01


def test_faces_without_the_attributes_are_plain(blender):
    material = api.material(ripple_set(corners=UP_TO_TURNS, maps=(*BOTH, "height")), mapping="face")
    add_floor(material)
    look_at(span=0.9)
    assert np.abs(seen(material, "Normal", size=8) - (0, 0, 1)).max() < 1e-3
    assert 0.2 < seen(material, "Color", size=8).min() < 0.6
