import itertools

import numpy as np
import pytest

from seamless_textures.core.numerics.array_maths import ArrayMaths
from seamless_textures.core.numerics.maths import Value
from seamless_textures.core.solid.blocks.chips import chip_blocks
from seamless_textures.core.solid.blocks.crystals import crystal_blocks
from seamless_textures.core.solid.blocks.turns import COUNT, SIDE, TURNS, from_faces
from seamless_textures.core.solid.laying import choice

SEEDS = (0, 3)


def turned(array, turn):
    x, y, z = turn.sum(axis=1)
    return array.transpose(*np.abs(turn).argmax(axis=1), *range(3, array.ndim))[::x, ::y, ::z]


def named(centres, turn, layer):
    """The centres that one layer of a turned block names."""
    return turned(centres, turn)[layer] @ turn.T


@pytest.mark.parametrize("seed", SEEDS)
def test_every_pair_of_chip_blocks_joins_at_every_turn(seed):
    blocks = chip_blocks(seed)
    face = blocks.depths[0, -1]
    corners = np.max([face[1:, 1:], face[1:, :-1], face[:-1, 1:], face[:-1, :-1]], axis=0)
    assert 0.3 < (face > 0).mean() < 0.7
    chips = (blocks.centres[0, -1] - (SIDE // 2, 0, 0))[corners > 0]
    for block, turn, (layer, sign) in itertools.product(range(COUNT), TURNS, ((0, -1), (-1, 1))):
        assert np.array_equal(turned(blocks.depths[block], turn)[layer], face)
        found = named(blocks.centres[block], turn, layer) - (sign * SIDE // 2, 0, 0)
        assert np.array_equal(found[corners > 0], chips)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_pair_of_crystal_blocks_joins_at_every_turn(seed):
    blocks = crystal_blocks(seed)
    for block, turn, layer in itertools.product(range(COUNT), TURNS, (0, -1)):
        assert np.array_equal(named(blocks.centres[block], turn, layer), blocks.centres[0, layer])
        assert np.array_equal(turned(blocks.ranks[block], turn)[layer], blocks.ranks[0, layer])
    crossing = (blocks.centres[0, -1] == blocks.centres[0, 0] + (SIDE, 0, 0)).all(axis=-1)
    inside = (blocks.centres[:, 20:60] == blocks.centres[:, 21:61]).all(axis=-1)
    assert crossing.mean() > 0.7 * inside.mean()
    assert np.array_equal(blocks.ranks[0, -1][crossing], blocks.ranks[0, 0][crossing])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_border_is_like_the_inside_and_blocks_differ(seed):
    points = np.moveaxis(np.indices((SIDE,) * 3), 0, -1)
    border = from_faces(points + 0.5) < 6
    for values in (chip_blocks(seed).depths[:, :-1, :-1, :-1] > 0, crystal_blocks(seed).ranks / 255):
        assert values[:, border].mean() == pytest.approx(values[:, ~border].mean(), abs=0.1)
        middles = values[:, 15:-15, 15:-15, 15:-15].reshape(COUNT, -1)
        assert np.abs(np.corrcoef(middles) - np.eye(COUNT)).max() < 0.2


def test_every_block_and_turn_is_chosen_equally_often():
    m = ArrayMaths()
    cells = np.indices((42,) * 3, np.float32).reshape(3, -1).T - 20.5
    block, angles = choice(m, Value(m, cells, True))
    seen = Value(m, np.tile(np.float32((1, 2, 3)), (len(cells), 1)), True).mapped(angles=angles)
    kinds, counts = np.unique(np.rint(np.hstack([block.held, seen.held])), axis=0, return_counts=True)
    expected = {(number, *turn @ (1, 2, 3)) for number in range(COUNT) for turn in TURNS}
    assert set(map(tuple, kinds)) == expected
    assert counts.max() < 1.25 * counts.min()
