import numpy as np
import pytest

from seamless_textures.core.generators.cooccurrence.histogram import Histogram
from support.surfaces import photo


def image(*channels):
    return np.array(channels, np.uint8).T[None]


def test_restoration_follows_equation_8_at_any_size_and_averages_the_channels():
    source, made = [0, 1, 2, 3], [0, 0, 1, 2]
    rate = (1 - 2 / 8) * 3 / 4
    assert Histogram(image(source)).restoration(image(made)) == pytest.approx(rate)
    assert Histogram(image(source * 5)).restoration(image(made)) == pytest.approx(rate)
    colour = Histogram(image(source, source, source))
    assert colour.restoration(image(made, source, [9] * 4)) == pytest.approx((rate + 1 + 0) / 3)


def test_matching_keeps_the_order_of_tones_and_the_held_pixels():
    source = photo(200, 200)[..., :1]
    dull = source[:100, :100] // 2 + 60
    free = np.ones((100, 100), bool)
    free[0] = False
    histogram = Histogram(source)
    matched = histogram.matched(dull, free)
    assert histogram.restoration(dull) < 0.5 < 0.98 < histogram.restoration(matched)
    assert np.array_equal(matched[0], dull[0])
    order = np.lexsort((matched[free, 0], dull[free, 0]))
    assert (np.diff(matched[free, 0][order].astype(int)) >= 0).all()
