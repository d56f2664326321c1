import numpy as np
import pytest

from seamless_textures.core import SeamlessError, Tile, TileSet, lay_out
from seamless_textures.core.layout.choice import choose
from seamless_textures.core.symmetry import ARRANGEMENTS, PLAIN, Joining, deal_corners
from support.masonry import flat_pieces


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


def test_pieces_that_the_rim_cuts_go_on_at_the_other_side_and_no_others_change():
    tileset = flat_pieces("herringbone")
    wrapped, endless = (lay_out(tileset, 3, 2, seed=4, wrap=wrap) for wrap in (True, False))
    tile = tileset.images("color")[0]
    for axis, repeats in ((0, 3), (1, 2)):
        same_piece = np.tile((tile.take(0, axis) == tile.take(-1, axis)).all(axis=1), repeats)
        assert same_piece.mean() > 0.8
        assert np.array_equal(wrapped.take(0, axis)[same_piece], wrapped.take(-1, axis)[same_piece])
        assert not np.array_equal(endless.take(0, axis)[same_piece], endless.take(-1, axis)[same_piece])
    assert np.array_equal(wrapped[72:-72, 72:-72], endless[72:-72, 72:-72])


@pytest.mark.parametrize(
    "joining",
    [
        Joining("quarter", tuple(deal_corners("quarter", 6))),
        *(Joining("domino", (PLAIN,) * 3, arrangement=each) for each in ARRANGEMENTS),
    ],
)
def test_with_a_period_the_cells_past_the_rim_are_those_at_the_other_side(joining):
    x, y = np.mgrid[:8, :4]
    within = choose(joining, x, y, 3, (8, 4))
    for beyond in ((x + 8, y), (x - 8, y)):
        assert np.array_equal(choose(joining, *beyond, 3, (8, 4)), within)
    if joining.arrangement != "random":  # Its courses of blocks end at the rim, and need not repeat.
        assert np.array_equal(choose(joining, x, y + 4, 3, (8, 4)), within)


def test_cells_that_cannot_wrap_are_refused_with_those_that_can():
    with pytest.raises(SeamlessError, match="take 3x4"):
        lay_out(numbered("offset"), 3, 3, wrap=True)
