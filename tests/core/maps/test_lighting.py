import numpy as np
import pytest

from seamless_textures.core.maps.lighting import even_light
from support.surfaces import clouds, photo


def corner_over_centre(image):
    return image[:32, :32].mean(axis=(0, 1)) / image[96:160, 96:160].mean(axis=(0, 1))


def under_a_flash(image, colours=(1, 1, 1)):
    y, x = np.mgrid[-1:1:256j, -1:1:256j]
    return (image * (1 - 0.3 * (x * x + y * y))[..., None] ** np.array(colours)).astype(np.uint8)


def test_dark_corners_are_lifted_by_as_much_as_asked():
    vignetted = under_a_flash(photo(256, 256, 2))
    none, half, full = (corner_over_centre(even_light(vignetted, each)).mean() for each in (0, 0.5, 1))
    assert none < 0.6 < half < 0.85
    assert full == pytest.approx(1, abs=0.1)


def test_the_mean_colour_and_the_depth_stay():
    vignetted = under_a_flash(photo(256, 256, 2))
    evened = even_light(vignetted.astype(np.uint16) * 257)
    assert evened.dtype == np.uint16
    assert evened.mean(axis=(0, 1)) / 257 == pytest.approx(vignetted.mean(axis=(0, 1)), rel=0.02)


def test_the_colour_of_a_flash_goes_with_its_brightness():
    assert np.ptp(corner_over_centre(even_light(under_a_flash(photo(256, 256, 2), (0.85, 1, 1.15))))) < 0.04


def test_strong_colours_in_even_light_are_left_alone():
    leaves = np.where(clouds(256, 256, 16)[..., None] > 0.5, (230, 20, 60), (240, 200, 120)).astype(np.uint8)
    assert np.abs(even_light(leaves).astype(int) - leaves).max() <= 6


@pytest.mark.parametrize("masked", [False, True])
def test_a_dark_door_leaves_no_halo(masked):
    wall, usable = photo(256, 256, 2), np.ones((256, 256), bool)
    wall[150:, 100:160], usable[150:, 100:160] = 25, not masked
    evened = even_light(under_a_flash(wall), usable=usable)
    assert evened[150:, 80:100].mean() == pytest.approx(evened[:100].mean(), rel=0.05)
