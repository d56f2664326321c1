import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, QuiltOptions, Tile, TileSet, lay_out, quilt_tiles
from seamless_textures.core.solid.flat import ShiftOptions, shift_image, shift_tiles
from support.surfaces import join_steps, relief, slope_agreement


@pytest.mark.parametrize("symmetry", SYMMETRIES)
@pytest.mark.parametrize("variants", [1, 6])
def test_a_shifted_set_has_changed_and_still_joins(symmetry, variants):
    tileset = quilt_tiles(relief(), QuiltOptions(size=96, symmetry=symmetry, variants=variants, offset=0.3))
    shifted = shift_tiles(tileset, ShiftOptions(amount=0.04, angle=30))
    before, after = (lay_out(each, 3, 3, map_name="height") for each in (tileset, shifted))
    assert np.abs(before.astype(int) - after).mean() > 0.2 * before.std()
    assert join_steps(shifted, "height").max() < 2
    assert slope_agreement(after, lay_out(shifted, 3, 3, map_name="normal")) > 0.85


def test_an_image_moves_along_the_direction_by_the_amount_and_still_wraps():
    y, x = np.mgrid[:128, :128] * (2 * np.pi / 128)
    maps = {"color": np.dstack([np.cos(y), np.sin(y), np.sin(x)]).astype(np.float32)}
    shifted = shift_image(maps, ShiftOptions(amount=0.05, angle=90))["color"]
    moved = np.angle((shifted[..., 0] + 1j * shifted[..., 1]) * np.exp(-1j * y)) / (2 * np.pi)
    assert moved.std() == pytest.approx(0.05, rel=0.1)
    assert np.allclose(shifted[..., 2], maps["color"][..., 2], atol=1e-5)
    assert join_steps(TileSet([Tile({"color": shifted})], "translate"), cells=2).max() < 2
