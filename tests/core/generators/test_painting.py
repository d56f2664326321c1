import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, Tile, TileSet, lay_out
from seamless_textures.core.generators.painting import Canvas
from seamless_textures.core.symmetry import tile_size

CELL = 64


def blank(symmetry, count=3, value=0, dtype=np.uint8):
    width, height = tile_size(symmetry, CELL)
    return TileSet([Tile({"color": np.full((height, width, 3), value, dtype)})] * count, symmetry, 0.3)


def dab(canvas, x, y, radius, color=(255, 255, 255)):
    rows, columns = np.mgrid[: canvas.size[1], : canvas.size[0]]
    alpha = np.cos(np.minimum(np.hypot(columns - x, rows - y) / radius, 1) * np.pi / 2) ** 2
    return np.dstack([np.broadcast_to(color, (*alpha.shape, 3)), np.rint(alpha * 255)]).astype(np.uint8)


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_soft_strokes_anywhere_leave_no_step_at_any_join(symmetry):
    canvas, rng = Canvas(blank(symmetry)), np.random.default_rng(3)
    for _ in range(6):
        layer = np.max([dab(canvas, *rng.uniform(22, 170, 2), 20) for _ in range(2)], axis=0)
        laid = lay_out(canvas.painted(layer), 8, 8, seed=9)[..., 0].astype(int)
        assert laid.max() > 240
        # The brush itself rises by up to 20 a pixel, and two copies may meet.
        assert max(np.abs(np.diff(laid, axis=axis)).max() for axis in (0, 1)) < 50


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_a_stroke_stays_where_it_was_painted(symmetry):
    canvas = Canvas(blank(symmetry))
    layer = dab(canvas, 80, 94, 9)
    shown = canvas.picture(canvas.painted(layer))[..., 0].astype(int)
    assert np.abs(shown - layer[..., 3])[layer[..., 3] > 0].max() <= 1


def test_only_a_stroke_that_crosses_a_border_reaches_the_other_tiles():
    canvas = Canvas(blank("quarter"))
    inside, across = (canvas.painted(dab(canvas, x, 50, 5)).images("color") for x in (40, 32))
    assert sum(image.any() for image in inside) == 1
    assert all(np.rot90(image, turn)[0].max() > 200 for image in across for turn in range(4))


def test_the_newer_stroke_lies_on_top_at_every_copy():
    canvas = Canvas(blank("translate"))
    old, new = dab(canvas, 32, 60, 8, (255, 0, 0)), dab(canvas, 96, 60, 8, (0, 0, 255))
    is_new = new[..., 3] > 0
    for image in canvas.painted(np.where(is_new[..., None], new, old), is_new.astype(np.int32)).images(
        "color"
    ):
        assert image[28, 0].tolist() == [0, 0, 255]


def test_paint_on_a_float_set_is_made_linear():
    canvas = Canvas(blank("half", 1, 2.0, np.float32))
    image = canvas.painted(dab(canvas, 64, 64, 9, (128, 128, 128))).images("color")[0]
    assert (image.min(), image.max()) == pytest.approx((0.216, 2), abs=1e-3)
