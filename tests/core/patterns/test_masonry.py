"""Walls and floors from nothing."""

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.numerics.filters import outlines
from seamless_textures.core.patterns.masonry import PRESETS, MasonryOptions, masonry_tiles
from seamless_textures.core.source.pieces.find import find_pieces


@pytest.mark.parametrize("preset", PRESETS)
def test_tiles_share_their_joints_and_nothing_else(preset):
    tileset = masonry_tiles(MasonryOptions(**PRESETS[preset], size=(320, 160), variants=2))
    lines = outlines(tileset.pieces.parts()[0], False)
    assert tileset.size == (320, 160)
    for name in ("color", "height"):
        first, second = tileset.images(name)
        assert np.array_equal(first[lines], second[lines])
        assert (first != second)[~lines].mean() > 0.6


def test_a_tile_serves_as_a_scan_whose_bricks_are_found():
    tile = masonry_tiles(MasonryOptions(size=384, courses=12, variants=1)).tiles[0]
    assert find_pieces({"color": tile.maps["color"]}, give_up_early=True).whole.sum() == 48


def test_tiles_cannot_turn():
    with pytest.raises(SeamlessError, match="symmetry half"):
        MasonryOptions(symmetry="half")
