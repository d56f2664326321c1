"""The shader lays tiles as numpy does, and draws no line between them."""

import itertools

import numpy as np
import pytest

from seamless_textures.core import Tile, TileSet, lay_out
from seamless_textures.core.layout.choice import choose, draw
from seamless_textures.core.numerics.hashing import white_noise
from seamless_textures.core.pixels import srgb_to_linear, to_float
from seamless_textures.core.symmetry import PLAIN
from seamless_textures.seamless_addon.mappings.material import build_material
from seamless_textures.seamless_addon.mappings.options import MaterialOptions
from seamless_textures.seamless_addon.nodes.builder import Builder
from seamless_textures.seamless_addon.nodes.engine import in_eevee
from seamless_textures.seamless_addon.nodes.tiles.record import group_node
from seamless_textures.seamless_addon.nodes.versions import material_tree
from support.noise_sets import RULES, TWO_CLASSES, noise_set
from support.render import ENGINES, add_floor, look_at, render, shade


def glowing(tileset, **options):
    return shade(build_material(tileset, "set", MaterialOptions(**options)), "Color")


def flat_tiles(corners):
    """Each of one grey, which tells its number."""
    greys = (np.full((16, 16, 3), k / len(corners), np.float32) for k in range(len(corners)))
    return TileSet(
        [Tile({"color": grey}, each) for grey, each in zip(greys, corners, strict=True)], "quarter"
    )


def expected(tileset, cells, seed):
    width, height = tileset.cell_size
    return srgb_to_linear(to_float(lay_out(tileset, cells, cells * width // height, seed=seed)))


@pytest.mark.parametrize(
    ("engine", "rule"),
    # EEVEE compiles slowly, and these three use every kind of node. The next test has it lay `quarter`.
    [("cycles", rule) for rule in RULES] + [("eevee", rule) for rule in ("offset", "random", "classes")],
)
def test_render_equals_layout(blender, engine, rule):
    tileset = noise_set(**RULES[rule])
    add_floor(glowing(tileset, scale=8, seed=2**31 - 5))
    look_at()
    assert np.abs(render(engine, 128) - expected(tileset, 8, 2**31 - 5)).max() < 0.03


@pytest.mark.parametrize("engine", ENGINES)
def test_seed_and_scale_are_live(blender, engine):
    tileset = noise_set(**RULES["quarter"])
    material = glowing(tileset)
    add_floor(material)
    look_at()
    assert np.abs(render(engine, 64) - expected(tileset, 4, 0)).max() < 0.03
    inputs = group_node(material).inputs
    inputs["Seed"].default_value, inputs["Scale"].default_value = 7, 6
    assert np.abs(render(engine, 96) - expected(tileset, 6, 7)).max() < 0.03


@pytest.mark.parametrize("engine", ENGINES)
def test_cells_left_of_and_below_the_origin(blender, engine):
    tileset = flat_tiles([PLAIN] * 8)
    add_floor(glowing(tileset, scale=1, seed=3), (-1004, -4), (-996, 4))
    look_at((-1000, 0, 0), span=8)
    x, y = np.meshgrid(np.arange(-1004, -996), np.arange(3, -5, -1))
    tiles = np.floor(white_noise(x + 0.5, y + 0.5, 3) * 8)
    assert np.abs(render(engine, 128)[8::16, 8::16, 0] - tiles / 8).max() < 0.005


@pytest.mark.parametrize("rule", ["quarter", "offset"])
def test_eevee_draws_no_lines_at_borders(blender, rule):
    """An odd size, so that borders cut through the 2 x 2 pixels from which EEVEE takes the mip."""
    spot = np.zeros((64, 64, 3), np.uint8)
    spot[20:44, 20:44] = 255
    tileset = TileSet([Tile({"color": spot})] * 6, rule)
    add_floor(glowing(tileset, scale=16))
    look_at()
    picture = render("eevee", 16 * 21)[..., 0]
    slide = np.floor((1 - (np.arange(336) + 0.5) / 336) * 16)[:, None] * tileset.joining.offset
    near_x = np.abs(((np.arange(336) + 0.5) / 21 - slide) % 1 - 0.5) > 0.4
    near_y = np.abs((np.arange(336) + 0.5) / 21 % 1 - 0.5)[:, None] > 0.4
    assert picture[near_x | near_y].max() < 0.002
    assert picture.max() > 0.99


@pytest.mark.parametrize("rule", ["translate", "offset"])
def test_eevee_shows_what_cycles_does_across_borders_at_a_slant(blender, rule):
    """The tile is steep at its borders, so a pixel that is blurred or moved there would differ."""
    wave = np.sin((np.arange(64, dtype=np.float32) + 0.5) * (8 * np.pi / 64))
    tile = Tile({"color": np.dstack([0.5 + 0.25 * (wave[:, None] + wave)] * 3)})
    tileset = TileSet([tile] * 3, rule)
    add_floor(glowing(tileset, scale=1), (-9, -9), (9, 9))
    look_at((0.13, 0.21, 0), span=4).rotation_euler.z = 0.4
    assert np.abs(render("eevee", 300) - render("cycles", 300)).max() < 0.01


@pytest.mark.parametrize("engine", ENGINES)
def test_variants_do_not_bleed_at_a_grazing_angle(blender, engine):
    """Cells are 6 pixels deep on screen: every pixel is wholly bright or wholly dark."""
    tileset = TileSet([Tile({"color": np.full((256, 256, 3), v, np.float32)}) for v in (50, 0.01)], "quarter")
    add_floor(glowing(tileset, scale=1), (-40, -40), (40, 40))
    look_at((0.13, 0.21, 0), side=(0.1, -1, 0.2), span=5, distance=30)
    picture = render(engine, 150)[..., 0]
    dark = picture < 25
    assert 0.3 < dark.mean() < 0.7
    assert np.abs(picture / np.where(dark, 0.01, 50) - 1).max() < 0.02


@pytest.mark.parametrize("corners", [TWO_CLASSES, list(itertools.product(range(3), repeat=4))])
def test_cells_far_off_with_a_large_seed_have_their_own_corners(blender, corners):
    """Keys are made by Mix nodes, whose products must stay exact."""
    tileset, seed, left, bottom = flat_tiles(corners), 2**31 - 5, 40_000, -40_000
    floor = add_floor(glowing(tileset, scale=1, seed=seed), (0, 0), (16, 16))
    for corner in floor.data.uv_layers[0].data:
        corner.uv = corner.uv.x + left, corner.uv.y + bottom
    look_at((8, 8, 0), span=16)
    x, y = np.meshgrid(np.arange(16) + left, np.arange(15, -1, -1) + bottom)
    tiles = choose(tileset.joining, x, y, seed).tile
    assert np.abs(render(size=16)[..., 0] * len(corners) - tiles).max() < 0.1


def test_a_draw_of_two_changes_at_the_noise_at_which_a_product_would(blender):
    b = Builder(material_tree(material := blender.data.materials.new("draw")))
    b.tree.nodes.clear()
    u = b.node("TexCoord")["UV"].dot((32, 0, 0)).floor()
    b.node("OutputMaterial", {"Surface": draw(u.times_plus(2.0**-24, 0.5), 2) + 0})
    add_floor(material)
    look_at()
    drawn = np.floor((0.5 + np.arange(32) * 2.0**-24).astype(np.float32) * np.float32(2 - 2.0**-19))
    assert 0 < drawn.sum() < 32
    assert render(size=32)[0, :, 0] == pytest.approx(drawn)


def test_cycles_drops_the_link_that_tells_of_eevee(blender):
    b = Builder(material_tree(material := blender.data.materials.new("flag")))
    b.tree.nodes.clear()
    b.node("OutputMaterial", {"Surface": in_eevee(b) + 0.25})
    add_floor(material)
    look_at()
    assert render(size=4) == pytest.approx(0.25)
