import numpy as np

from seamless_textures.core.maps.normals import turn_map
from seamless_textures.core.numerics.warp import warped
from support.surfaces import relief


def test_a_quarter_turn_is_exact_and_turns_the_normals():
    maps = relief(40, 30)
    for name, image in warped(maps, (40, 30), lambda y, x: (x, 39 - y)).items():
        assert np.array_equal(image, turn_map(name, maps[name], 1))


def test_half_a_pixel_along_a_curve_lies_on_it():
    curve = (np.arange(12, dtype=np.float32) ** 2).reshape(1, 12, 1)
    moved = warped({"height": curve}, (1, 8), lambda y, x: (y, x + 1.5))["height"]
    assert np.allclose(moved.ravel(), (np.arange(8) + 1.5) ** 2)


def test_hidden_colour_leaves_no_rim():
    image = np.zeros((1, 8, 4), np.uint8)
    image[:, 4:] = 255
    assert warped({"color": image}, (1, 1), lambda y, x: (y, x + 3.5))["color"][0, 0].tolist() == [
        255,
        255,
        255,
        128,
    ]
