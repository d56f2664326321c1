"""The shader and export choose each piece's tile as numpy does, and EEVEE draws no line between pieces."""

from dataclasses import replace

import numpy as np
import pytest

from seamless_textures.core import Tile, lay_out
from seamless_textures.core.numerics.filters import around, outlines
from seamless_textures.core.pixels import srgb_to_linear, to_float
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.mappings.material import build_material
from seamless_textures.seamless_addon.mappings.options import MaterialOptions
from seamless_textures.seamless_addon.nodes.tiles.record import tile_group, tileset_of
from support.masonry import flat_pieces
from support.render import add_floor, add_sun, look_at, render, shade


def glowing(tileset, **options):
    return shade(build_material(tileset, "set", MaterialOptions(mapping="uv", **options)), "Color")


@pytest.mark.parametrize(("engine", "kind"), [("cycles", "running"), ("cycles", "flags"), ("eevee", "flags")])
def test_render_equals_layout(blender, engine, kind):
    tileset = flat_pieces(kind)
    add_floor(glowing(tileset, scale=2, seed=2**31 - 5))
    look_at()
    expected = srgb_to_linear(to_float(lay_out(tileset, 2, 2, seed=2**31 - 5)))
    assert np.abs(render(engine, len(expected)) - expected).max() < 0.03


def test_eevee_draws_no_lines_at_joints_or_borders(blender):
    """Where coordinates jump, EEVEE would show the mean colour. Here all is black but the pieces' middles."""
    tileset = flat_pieces("herringbone")
    numbers, _ = tileset.pieces.parts()
    anchors = tileset.pieces.anchors.astype(int) % 64
    far = ~around(outlines(anchors[..., 0] * 64 + anchors[..., 1], True), 7, True, np.maximum)
    tileset = replace(tileset, tiles=[Tile({"color": far[..., None].astype(np.float32)})] * 5)
    add_floor(glowing(tileset, scale=3))
    look_at()
    side = 3 * len(numbers) * 2 // 3 + 1
    picture = render("eevee", side)[..., 0]
    at = ((np.arange(side) + 0.5) * 3 * len(numbers) / side).astype(int) % len(numbers)
    lit = around(far, 4, True, np.maximum)[at][:, at]
    assert picture[~lit].max() < 0.002
    assert picture.max() > 0.99


def test_a_material_gives_its_pieces_back(blender):
    tileset = flat_pieces()
    again = tileset_of(build_material(tileset, "set", MaterialOptions(mapping="world")))
    assert np.array_equal(lay_out(again, 3, 3, seed=4), lay_out(tileset, 3, 3, seed=4))


def test_face_mapping_lays_tiles_that_join_as_wholes(blender):
    tileset, floor = flat_pieces(), add_floor()
    api.apply(tileset, floor, mapping="face")
    assert tile_group(floor.active_material).pieces() is None
    assert np.array_equal(
        tileset_of(floor.active_material).images("color"), tileset.as_cells().images("color")
    )


@pytest.mark.parametrize(
    ("kind", "mapping"), [("running", "uv"), ("herringbone", "world"), ("flags", "surface")]
)
def test_an_exported_mesh_has_the_same_face_on_every_piece(blender, tmp_path, kind, mapping):
    blender.context.scene.cycles.max_bounces = 0
    floor = add_floor(None, (-1, -1), (1, 1))
    api.apply(flat_pieces(kind, joint=4), floor, mapping=mapping, scale=1.3, seed=3, rotation=20)
    add_sun((0, 0, 1))
    look_at((0, 0, 0), span=2)
    before = render(size=160)
    api.export(floor, tmp_path / "wall.glb")
    floor.hide_render = True
    blender.ops.import_scene.gltf(filepath=str(tmp_path / "wall.glb"))
    assert before.std() > 0.1
    assert (np.abs(render(size=160) - before).max(axis=2) > 0.05).mean() < 0.002
