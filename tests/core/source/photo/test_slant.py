import numpy as np
import pytest

from seamless_textures.core.source.photo.options import PhotoOptions
from seamless_textures.core.source.photo.slant import SlantNote, find_slant, with_slant

WHOLE = slice(0, 400), slice(0, 600)


def paving(view, seed=0):
    """Courses of stones of random tone, at p / (1 + view . p), with p in diagonals from the centre."""
    y, x = (np.mgrid[:400, :600] - np.array([200, 300])[:, None, None]) / np.hypot(400, 600)
    nearness = 1 + view[0] * x + view[1] * y
    row, down = np.divmod(24 * y / nearness, 1)
    column, across = np.divmod(14 * x / nearness + row / 2, 1)
    tones = np.random.default_rng(seed).uniform(0.5, 0.7, (64, 64))[row.astype(int), column.astype(int)]
    joints = np.clip(
        10 * np.minimum(np.minimum(down, 1 - down), 1.7 * np.minimum(across, 1 - across)), 0.2, 1
    )
    return (255 * tones * joints).astype(np.uint8)[..., None]


@pytest.mark.parametrize("view", [(0, 0.8), (0, -0.5), (0.7, 0.2)])
def test_the_corners_are_those_of_a_rectangle_on_the_surface(view):
    slant = find_slant(paving(view))
    assert slant.degrees == pytest.approx(np.degrees(np.arctan(0.75 * np.hypot(*view))), abs=4)
    points = (slant.corners - (300, 200)) / np.hypot(400, 600)
    a, b, c, d = points / (1 + points @ view)[:, None]
    assert np.hypot(*(a + c - b - d)) < 0.04 * np.hypot(*(a - c))
    assert abs((b - a)[1]) < 0.03 * (b - a)[0]


@pytest.mark.parametrize(
    "image",
    [
        paving((0, 0)),
        paving((0, 0.8))[:100],
        np.zeros((300, 300, 3), np.uint8),
        np.random.default_rng(0).random((300, 400, 3), np.float32),
    ],
)
def test_a_square_on_small_or_plain_photo_has_none(image):
    assert find_slant(image) is None


def test_a_slant_is_told_or_else_undone():
    maps = {"color": paving((0, 0.8))}
    options, (note,) = with_slant(maps, PhotoOptions(), WHOLE)
    assert (options.corners, type(note)) == (None, SlantNote)
    options, notes = with_slant(maps, PhotoOptions(straighten=True), WHOLE)
    assert (len(options.numbers("corners")), options.beyond, notes) == (8, True, [])
