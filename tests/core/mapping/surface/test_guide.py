import numpy as np

from seamless_textures.core import Tile, TileSet
from seamless_textures.core.mapping.surface.guide import REACH, guide_tiles, shows_other


def test_every_texel_of_a_stone_points_to_its_top():
    y, x = np.mgrid[:128, :128] % 32 - 15.5
    dome = np.sqrt(np.clip(1 - (x**2 + y**2) / 13**2, 0, 1)).astype(np.float32)
    guide = guide_tiles(TileSet([Tile({"height": dome[..., None]})], "quarter")).images("normal")[0] / 255
    way = (2 * guide[..., :2] - 1) * REACH * 128
    assert np.abs(way - np.dstack([-x, y]))[dome > 0].max() < 1


def test_a_stone_shows_on_the_side_of_its_top_and_both_sides_agree():
    assert not shows_other(0.1, 0.1, 0.0, 1.0, 1)
    assert shows_other(-0.1, -0.1, 1.0, 0.0, 1)
    assert shows_other(0.1, -0.1, 0.2, 0.9, 1), "of two that belong, the higher"
    assert shows_other(-0.1, 0.1, 0.9, 0.2, 1), "of two that do not, the lower"
    tops, heights = np.random.default_rng(0).uniform(-1, 1, (2, 2, 500))
    assert (shows_other(*tops, *heights, 1) != shows_other(*-tops[::-1], *heights[::-1], -1)).all()
