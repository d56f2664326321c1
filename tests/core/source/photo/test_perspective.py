import numpy as np
import pytest

from seamless_textures.core.source.photo.perspective import ordered, true_aspect


def seen(aspect, lens, pitch, yaw):
    """A rectangle's corners through a pinhole camera of 1200 x 900 pixels."""
    flat = np.array([[-aspect, -1, 0], [aspect, -1, 0], [aspect, 1, 0], [-aspect, 1, 0]])
    tip = np.array([[1, 0, 0], [0, np.cos(pitch), -np.sin(pitch)], [0, np.sin(pitch), np.cos(pitch)]])
    swing = np.array([[np.cos(yaw), -np.sin(yaw), 0], [np.sin(yaw), np.cos(yaw), 0], [0, 0, 1]])
    points = flat @ swing.T @ tip.T + (0, 0, lens / 220)
    return points[:, :2] / points[:, 2:] * lens + (600, 450)


@pytest.mark.parametrize("aspect", [0.7, 1, 1.6])
@pytest.mark.parametrize("lens", [700, 1800])
def test_two_vanishing_points_give_the_true_aspect(aspect, lens):
    assert true_aspect(seen(aspect, lens, 0.8, 0.5), 1200, 900) == (pytest.approx(aspect), True)


def test_one_vanishing_point_leaves_a_guess_and_none_needs_no_guess():
    assert true_aspect(seen(1.5, 1200, 0.7, 0).round(), 1200, 900) == (pytest.approx(1.5, rel=0.05), False)
    assert true_aspect(seen(1.5, 1200, 0, 0.3), 1200, 900) == (pytest.approx(1.5), True)


def test_every_order_that_goes_round_means_the_same():
    points = seen(1.3, 1000, 0.6, 0.3)
    for first in range(4):
        for way in (1, -1):
            assert np.array_equal(ordered(np.roll(points, first, axis=0)[::way], 1200, 900), points)
