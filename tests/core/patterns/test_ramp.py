import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.maps.colors import parse_colors
from seamless_textures.core.patterns.ramp import RampOptions, ramp, ramp_tiles


def test_colors_are_read_in_order():
    assert np.allclose(parse_colors(" #FF0033, 006699 "), [[1, 0, 0.2], [0, 0.4, 0.6]])


@pytest.mark.parametrize("text", ["", "red", "#fff", "#ffffff,", "#ffffff #000000", "#gg0000"])
def test_bad_colors_are_refused(text):
    with pytest.raises(SeamlessError, match="colors must"):
        RampOptions(colors=text)


def test_a_ramp_passes_through_its_colors():
    places = np.array([0, 0.25, 0.5, 1])
    shades = ramp(parse_colors("#000000,#ff0000,#ffffff"), places)
    assert np.allclose(shades, [[0, 0, 0], [0.5, 0, 0], [1, 0, 0], [1, 1, 1]])
    assert np.allclose(ramp(parse_colors("#ff0000"), places), [1, 0, 0])


def test_one_normalisation_serves_the_whole_set():
    fields = np.stack([np.full((16, 16), level, np.float32) for level in (-3, -1, 5)])
    tileset = ramp_tiles(fields, RampOptions(size=16, variants=3, contrast=0))
    assert [image[8, 8, 0] for image in tileset.images("height")] == [0, 16384, 65535]
    assert [image[8, 8, 0] for image in tileset.images("color")] == [0, 64, 255]


def test_full_contrast_gives_each_color_the_same_area():
    fields = np.random.default_rng(0).standard_normal((1, 64, 64), np.float32)
    color = ramp_tiles(fields, RampOptions(size=64, variants=1, contrast=1)).images("color")[0]
    assert np.allclose(np.percentile(color, [25, 50, 75]), [64, 128, 191], atol=1.5)


def test_a_flat_field_is_half_high():
    tileset = ramp_tiles(np.zeros((1, 16, 16), np.float32), RampOptions(size=16, variants=1))
    assert (tileset.images("height")[0] == 32768).all()
