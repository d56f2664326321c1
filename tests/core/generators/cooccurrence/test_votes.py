from collections import Counter

import numpy as np
import pytest

from seamless_textures.core.generators.cooccurrence.lattice import Domain, TileLattice
from seamless_textures.core.generators.cooccurrence.matching import match_levels
from seamless_textures.core.generators.cooccurrence.sheet import Sheet
from seamless_textures.core.generators.cooccurrence.votes import (
    DIAMOND,
    SQUARE,
    Ballots,
    Matrix,
    Vote,
    _tally,
)


def counted(levels, steps, corners):
    """The paper's sums, pixel by pixel, inside the source only."""
    found = Counter()
    for centre in np.ndindex(levels.shape):
        at = steps + centre
        if (at >= 0).all() and (at < levels.shape).all() and list(levels[tuple(at.T)]) == list(corners):
            found[levels[centre]] += 1
    return found


@pytest.mark.parametrize("steps", [SQUARE[:1], DIAMOND[1:2] * 3, SQUARE[:2] * 2, DIAMOND[2:], SQUARE[:2] * 9])
def test_matrices_count_inside_the_source_only(steps):
    levels = np.random.default_rng(0).integers(0, 3, (9, 12))
    for corners in np.ndindex((3,) * len(steps)):
        ballots = Matrix(levels, steps).ballots(*np.array(corners)[:, None])
        assert dict(zip(ballots.level, ballots.weight, strict=True)) == counted(levels, steps, corners)
        assert np.array_equal(levels.flat[ballots.pixel], ballots.level)


@pytest.mark.parametrize("extended", [False, True])
@pytest.mark.parametrize("steps", [SQUARE, DIAMOND * 2])
def test_a_centre_follows_equations_5_6_and_7(steps, extended):
    rng = np.random.default_rng(1)
    levels = rng.integers(0, 14, (12, 12))
    corners = rng.integers(0, levels.size, (60, 4))
    pixels, by_sides = Vote(levels, levels, steps, extended=extended).decide(corners, rng)
    seen = set()
    for four, level, used in zip(levels.flat[corners], levels.flat[pixels], by_sides, strict=True):
        sides = [[side, (side + 1) % 4] for side in range(4)]
        j3 = Counter(k for side in sides for k in counted(levels, steps[side], four[side]))
        most = max(j3.values(), default=0)
        seen.add(min(most, 2))
        assert used == (most > 1 or (extended and most == 1))
        if most > 1:
            assert j3[level] == most
        elif used:
            assert j3[level] == 1
            assert abs(level - four.mean()) == min(abs(k - four.mean()) for k in j3)
        else:
            j2 = sum((counted(levels, steps[[n]], four[[n]]) for n in range(4)), Counter())
            assert j2[level] == max(j2.values())
    assert seen == {0, 1, 2}


def test_colour_matching_finds_the_pixel_whose_mask_agrees_across_the_border():
    rng = np.random.default_rng(2)
    period = rng.permutation(256).reshape(16, 16)
    # Each level occurs in a wrapping pattern on the left, and among strangers on the right.
    levels = np.hstack([np.pad(period, 1, "wrap"), rng.permutation(324).reshape(18, 18) % 256])
    sheet = Sheet(levels.shape, (0,), 2)
    lattice = TileLattice(Domain("translate", 16, 16, 1, 0), sheet, 1)
    y, x = np.mgrid[1:17, 1:17]
    strangers = np.array([np.argwhere(levels[:, 18:] == level)[0] for level in period.flat]) + np.array(
        [0, 18]
    )
    lattice.tiles[0] = sheet.places[0, strangers @ (36, 1)].reshape(16, 16)
    lattice.join()
    match_levels(lattice, levels, rng)
    found = sheet.pixel[lattice.tiles[0]] == y * 36 + x
    assert found.mean() > 0.9
    assert found[[0, -1]].mean() > 0.8


def test_centres_are_told_apart_where_the_default_integer_has_32_bits():
    centres, levels, ones = np.array([[0, 1, 1, 2], [5, 5, 5, 5], [1, 1, 1, 1]], np.int32)
    counted = _tally([Ballots(centres, levels, ones, ones)])
    assert (counted.centre.tolist(), counted.weight.tolist()) == ([0, 1, 2], [1, 2, 1])
