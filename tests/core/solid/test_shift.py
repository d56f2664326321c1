import numpy as np
import pytest

from seamless_textures.core import SeamlessError, pixel_shift
from seamless_textures.core.solid.lattice import Lattice

POINTS = np.random.default_rng(0).uniform(-40, 40, (5, 20, 3))
FIELD = Lattice(depth=3).sampler()


def same(points):
    return points


def test_points_move_by_k_times_the_field_along_the_unit_direction():
    moved = pixel_shift(POINTS, same, FIELD, k=16, direction=(0, 3, 4)) - POINTS
    assert np.allclose(moved, 16 * FIELD(POINTS)[..., None] * (0, 0.6, 0.8), atol=1e-5)


def test_a_radial_shift_changes_the_radius_and_leaves_the_axis():
    def outwards(points):
        return points * (1, 1, 0)

    def radius(points):
        return np.hypot(points[..., 0], points[..., 1])

    shifted = pixel_shift(POINTS, radius, FIELD, k=1.6, direction=outwards)
    assert np.allclose(shifted, abs(radius(POINTS) + 1.6 * FIELD(POINTS)), atol=1e-5)
    assert pixel_shift([0, 0, 3], radius, FIELD, k=1.6, direction=outwards) == 0


@pytest.mark.parametrize(
    ("points", "arguments", "message"),
    [
        (POINTS, {"k": np.nan}, "k must be a finite"),
        (POINTS, {"k": 1, "direction": (0, 0, 0)}, "direction must not be zero"),
        (POINTS, {"k": 1, "direction": (0, np.inf, 0)}, "direction must be three finite"),
        ([0, np.nan, 0], {"k": 1}, "points must be finite"),
        ([0, 0], {"k": 1}, "shape"),
    ],
)
def test_bad_input_is_named(points, arguments, message):
    with pytest.raises(SeamlessError, match=message):
        pixel_shift(points, same, FIELD, **arguments)
