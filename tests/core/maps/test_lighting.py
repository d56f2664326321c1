import numpy as np
import pytest

from seamless_textures.core.maps.lighting import even_light
from support.surfaces import photo


def corner_over_centre(image):
    return image[:32, :32].mean() / image[96:160, 96:160].mean()


@pytest.fixture
def vignetted():
    y, x = np.mgrid[-1:1:256j, -1:1:256j]
    return (photo(256, 256, 2) * (1 - 0.3 * (x * x + y * y))[..., None]).astype(np.uint8)


def test_dark_corners_are_lifted_by_as_much_as_asked(vignetted):
    none, half, full = (corner_over_centre(even_light(vignetted, 32, strength)) for strength in (0, 0.5, 1))
    assert none < 0.6 < half < 0.85
    assert full == pytest.approx(1, abs=0.1)


def test_the_mean_colour_and_the_depth_stay(vignetted):
    evened = even_light(vignetted.astype(np.uint16) * 257, 32)
    assert evened.dtype == np.uint16
    assert evened.mean(axis=(0, 1)) / 257 == pytest.approx(vignetted.mean(axis=(0, 1)), rel=0.02)
