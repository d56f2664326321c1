import numpy as np
import pytest

from seamless_textures.core import SeamlessError, Tile, TileSet, lay_out
from seamless_textures.core.layout.choice import choose
from seamless_textures.core.symmetry import ARRANGEMENTS, PLAIN, Joining


def numbered(symmetry, count=3, **more):
    tiles = [Tile({"color": (np.arange(4, dtype=np.uint8) + 4 * n).reshape(2, 2, 1)}) for n in range(count)]
    return TileSet(tiles, symmetry, **more)


def test_cell_zero_is_at_the_bottom_left_whatever_the_size():
    tileset = numbered("quarter")
    tile, turn, _ = choose(tileset.joining, 0, 0, 5)
    large = lay_out(tileset, 7, 5, seed=5)
    assert np.array_equal(large[-2:, :2], np.rot90(tileset.images("color")[tile], turn))
    assert np.array_equal(large[-4:, :6], lay_out(tileset, 3, 2, seed=5))


@pytest.mark.parametrize(("symmetry", "pairs"), [("quarter", 12), ("half", 6), ("translate", 3)])
def test_every_tile_and_turn_has_the_same_chance(symmetry, pairs):
    tile, turn, _ = choose(numbered(symmetry).joining, *np.mgrid[-60:60, -60:60], 1)
    counts = np.unique(4 * tile + turn, return_counts=True)[1]
    assert counts == pytest.approx([120 * 120 / pairs] * pairs, rel=0.1)


def test_offset_rows_step_to_the_right():
    tileset = TileSet([Tile({"color": np.arange(4, dtype=np.uint8).reshape(1, 4, 1)})], "offset", 0.25)
    assert lay_out(tileset, 1, 3)[..., 0].tolist() == [[2, 3, 0, 1], [3, 0, 1, 2], [0, 1, 2, 3]]


@pytest.mark.parametrize("arrangement", ARRANGEMENTS)
def test_both_halves_of_every_domino_lie_together(arrangement):
    joining = Joining("domino", (PLAIN,) * 3, arrangement=arrangement)
    x, y = np.mgrid[-20:20, -20:20]
    here = choose(joining, x, y, 2)
    towards = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])[(here.turn + 2 * here.part) % 4]
    there = choose(joining, x + towards[..., 0], y + towards[..., 1], 2)
    assert np.array_equal([here.tile, here.turn, here.part], [there.tile, there.turn, 1 - there.part])
    assert set(here.turn.ravel()) == {0, 1, 2, 3}


def test_a_missing_map_and_a_vast_layout_are_refused():
    with pytest.raises(SeamlessError, match="'normal' is not in this set, which has color"):
        lay_out(numbered("half"), 2, 2, map_name="normal")
    with pytest.raises(SeamlessError, match="past the limit"):
        lay_out(numbered("half"), 30000, 30000)
