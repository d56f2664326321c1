import numpy as np
import pytest

from seamless_textures.core.generators.cooccurrence.conversion import best_channel, convert, count_difference
from seamless_textures.core.generators.cooccurrence.options import VoteOptions
from support.surfaces import photo

TONES = photo(128, 128)[..., 0] // 4


def counts(**options):
    levels = convert(TONES, VoteOptions(**options))
    tone_of = np.zeros(levels.max() + 1, np.uint8)
    tone_of[levels] = TONES
    assert np.array_equal(tone_of[levels], TONES), "the conversion must be reversible"
    return np.bincount(levels.ravel())


def test_count_difference_is_the_fullest_level_less_the_mean_of_those_present():
    assert count_difference(np.array([0, 10, 0, 2, 3])) == 5


@pytest.mark.parametrize("target", [1, 30, 200])
def test_splitting_stops_at_a_count_difference(target):
    assert target / 2 - 1 < count_difference(counts(count_difference=target)) <= target


@pytest.mark.parametrize("target", [100, 777, TONES.size])
def test_splitting_stops_at_a_number_of_levels(target):
    assert np.count_nonzero(counts(levels=target)) == target


def test_the_default_splits_at_40_pixels_and_off_splits_nothing():
    assert counts().max() == 40
    assert len(counts(convert=False)) == len(np.unique(TONES))


def test_the_best_channel_is_the_most_even_that_is_not_flat():
    assert best_channel(np.array([[9, 2, 1], [12, 0, 0], [5, 4, 3]])) == 2
