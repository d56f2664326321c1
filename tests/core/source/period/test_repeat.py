"""Periods are found where they are, and only there, and straightened sources keep to them."""

import numpy as np
import pytest

from seamless_textures.core.pixels import blur, from_float, to_float
from seamless_textures.core.source.period.repeat import find_repeat
from seamless_textures.seamless_addon.io import sources
from support.courses import KINDS, regular
from support.shared import DATA, needs_shared


def assert_grid(grid, kind, across, down, rel):
    has_across, has_down, stagger = KINDS[kind]
    assert grid.across == (pytest.approx(across, rel=rel) if has_across else None)
    assert grid.down == (pytest.approx(down, rel=rel) if has_down else None)
    assert grid.stagger == stagger


@pytest.mark.parametrize(
    ("kind", "across", "down"),
    [
        ("tiles", 123.4, 123.4),
        ("tiles", 9.7, 9.7),
        ("bond", 71.3, 24.6),
        ("thirds", 85.3, 28.8),
        ("checker", 98.2, 49.1),
        ("bond", 36.5, 13.4),
        ("weave", 41.2, 20.6),
        ("uneven", 75.0, 23.7),
        ("stripes", 100.0, 53.4),
        ("planks", 87.5, 100.0),
    ],
)
def test_a_true_grid_is_measured_and_not_resampled(kind, across, down):
    maps = {"color": regular(kind, across, down)[0]}
    repeat = find_repeat(maps)
    assert_grid(repeat.grid, kind, across, down, 0.002)
    straight, usable, grid = repeat.straightened(maps, None)
    assert straight is maps
    assert usable is None
    assert_grid(grid, kind, across, down, 0.002)


@pytest.mark.parametrize("kind", ["bond", "uneven"])
@pytest.mark.parametrize("flaw", [{"degrees": 5}, {"tilt": 0.3}, {"wave": 2.5}, {}], ids=str)
def test_a_straightened_source_keeps_to_its_grid(kind, flaw):
    image, (true_y, true_x) = regular(kind, 66.6, 27.3, **flaw)
    repeat = find_repeat({"color": image})
    assert_grid(repeat.grid, kind, 66.6, 27.3, 0.02)
    truth = {"y": true_y[..., None].astype(np.float32), "x": true_x[..., None].astype(np.float32)}
    straight, usable, grid = repeat.straightened(truth, None, stretch=(0.9, 1.1))
    assert grid.down == pytest.approx(1.1 * repeat.grid.down)
    y, x = (at[usable if usable is not None else ...].ravel() for at in np.indices(straight["y"].shape[:2]))
    assert len(y) > 0.9 * image.size
    # The origin is in the middle of a course or of its joint.
    rows = straight["y"][y, x, 0] / 27.3 - (y + 0.5 - grid.origin[0]) / grid.down
    assert np.percentile(abs(rows - np.rint(2 * np.median(rows)) / 2), 95) * 27.3 < 1.2
    if grid.across:
        columns = straight["x"][y, x, 0] / 66.6 - x / grid.across
        assert np.percentile(abs(columns - np.median(columns)), 95) * 66.6 < 1.2


def test_courses_are_not_skipped_in_perspective():
    image = regular("uneven", 144.1, 61, shape=(1024, 1024), tilt=0.3, seed=269)[0]
    assert_grid(find_repeat({"color": image}).grid, "uneven", 144.1, 61, 0.02)


def test_height_alone_shows_the_period():
    height = from_float(to_float(regular("bond", 60, 25)[0]), np.uint16)
    colour = np.random.default_rng(0).integers(100, 140, (*height.shape[:2], 4), np.uint8)
    assert_grid(find_repeat({"color": colour, "height": height}).grid, "bond", 60, 25, 0.002)


def test_diagonal_stripes_stay_diagonal():
    repeat = find_repeat({"color": regular("stripes", 30, 30, degrees=30)[0]})
    assert repeat.grid.whole == pytest.approx((60, 30 / np.cos(np.radians(30))), rel=0.005)
    assert repeat.words == "diagonal lines every 30 px"


def test_what_is_masked_is_ignored_and_stays_masked():
    image = regular("tiles", 31, 31, degrees=3)[0]
    usable = np.ones(image.shape[:2], bool)
    usable[130:270, 160:320] = False
    image[~usable] = regular("checker", 24, 12)[0][~usable]
    repeat = find_repeat({"color": image}, usable)
    assert_grid(repeat.grid, "tiles", 31, 31, 0.005)
    straight, after, _ = repeat.straightened({"mask": usable[..., None].astype(np.float32)}, usable)
    assert straight["mask"][after].min() > 0.2
    assert after.sum() > 0.9 * usable.sum()


@pytest.mark.parametrize("shape", [(1, 1), (20, 20), (32, 32), (33, 900), (900, 40), (300, 300)])
def test_flat_and_noisy_images_have_no_period(shape):
    noise = np.random.default_rng(1).random((*shape, 3), np.float32)
    for image in (np.zeros((*shape, 1), np.uint8), noise, blur(noise, 3)):
        assert find_repeat({"color": image}) is None
    assert find_repeat({"color": noise}, np.zeros(shape, bool)) is None


@pytest.mark.parametrize("seed", range(6))
def test_streaks_have_no_period(seed):
    streaks = blur(np.random.default_rng(seed).normal(0.5, 0.4, (256, 1, 1)), 1 + seed)
    assert find_repeat({"color": from_float(np.repeat(streaks, 256, axis=1), np.uint8)}) is None


@needs_shared
@pytest.mark.parametrize(
    ("path", "whole"),
    [
        ("pbr/castle_brick_broken_06_1k", (0, 1024 / 37)),
        ("photos/cloth_weave.webp", (282, 266)),
        ("photos/metal_tread_plate.jpg", (64, 58)),
        ("photos/brick_skimage.png", (36, 0)),
        ("pbr/Bricks102_1K-JPG", None),
        ("pbr/wood_table_worn_1k", None),
        ("pbr/Bark014_generic_names", None),
        ("photos/wood_grain.webp", None),
        ("photos/cobblestone.jpg", None),
        ("photos/gravel_skimage.png", None),
    ],
)
def test_real_surfaces(path, whole):
    repeat = find_repeat(sources.load([DATA / path]).maps)
    assert (repeat and [side or 0 for side in repeat.grid.whole]) == (
        whole and pytest.approx(whole, rel=0.02)
    )
