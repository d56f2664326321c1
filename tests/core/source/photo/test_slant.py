import numpy as np
import pytest

from seamless_textures.core.numerics.filters import components
from seamless_textures.core.source.photo.options import PhotoOptions
from seamless_textures.core.source.photo.slant import SlantNote, StraightenedNote, find_slant
from seamless_textures.core.source.photo.surface import surface_of
from seamless_textures.core.source.pieces.regions import Moments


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


def test_a_slant_is_undone_with_a_note_unless_that_is_forbidden():
    maps = {"color": paving((0, 0.8))}
    straight, kept = (surface_of(maps, PhotoOptions(straighten=each)) for each in (None, False))
    assert [type(each.notes[-1]) for each in (straight, kept)] == [StraightenedNote, SlantNote]
    assert find_slant(straight.clear_part().maps["color"]) is None
    assert np.array_equal(kept.maps["color"], maps["color"])


def test_a_photo_taken_face_on_is_left_alone():
    surface = surface_of({"color": (photo := paving((0, 0))[7:, 11:])}, PhotoOptions())
    assert np.array_equal(surface.maps["color"], photo) and not surface.notes


def test_oblique_joints_come_out_at_right_angles_whatever_the_lens():
    """Squares that lie on the diagonal, shortened twice as much as a usual lens would."""
    y, x = (np.mgrid[:400, :600] - np.array([200, 300])[:, None, None]) / np.hypot(400, 600)
    y, x = 2 * y / (1 + y), x / (1 + y) + 0.013
    lines = np.minimum(*(np.abs(np.sin(35 * each)) for each in (x + y, x - y)))
    photo = (40 + 150 * np.minimum(5 * lines, 1)).astype(np.uint8)[..., None]
    faces = surface_of({"color": photo}, PhotoOptions()).clear_part().maps["color"][..., 0] > 150
    shapes = Moments.of(components(faces, False) + 1, False)
    whole = shapes.area > 0.8 * np.percentile(shapes.area, 80)
    assert np.median(np.divide(*shapes.sides)[whole]) < 1.15
