import re

import numpy as np
import pytest

from seamless_textures.core import QuiltOptions, lay_out, quilt_tiles
from seamless_textures.core.generators.quilt.decide import _stretch
from seamless_textures.core.pixels import resize
from support.surfaces import clouds, join_steps, photo


def quilt(color, **options):
    return quilt_tiles({"color": color}, QuiltOptions(**options))


def wall(course=23, length=58, size=(360, 300)):
    """Running bond in white mortar, each brick of its own shade."""
    y, x = np.mgrid[: size[1], : size[0]]
    x = x + (y // course) * (length // 2)
    shades = np.random.default_rng(0).uniform(60, 130, (40, 40))[y // course, x // length]
    mortar = (y % course < 4) | (x % length < 4)
    return (np.where(mortar, 225, shades) + 4 * clouds(*size, 1)).astype(np.uint8)[..., None]


def lit_domes():
    image, (y, x) = np.full((200, 200), 100.0), np.mgrid[:200, :200]
    for top, left in np.random.default_rng(0).uniform(0, 200, (150, 2)):
        image = np.where(np.hypot(y - top, x - left) < 8, 140 - 6 * (y - top + x - left), image)
    return image.astype(np.uint8)[..., None]


@pytest.mark.parametrize(
    ("source", "symmetry", "why"),
    [
        (photo(), "quarter", "no direction"),
        (resize(photo(30, 160), 160, 160), "half", "a direction, at 0|a direction, at 1[78]"),
        (resize(photo(160, 30), 160, 160), "half", "a direction, at (8|9)"),
        (lit_domes(), "translate", "lit from one side"),
        (wall(), "translate", "regular"),
    ],
)
def test_auto_reads_the_surface_and_says_why(source, symmetry, why):
    tileset = quilt(source, variants=1)
    assert tileset.symmetry == tileset.origin["chosen"]["symmetry"] == symmetry
    (line,) = tileset.origin["notes"]
    assert re.search(f"{symmetry} tiles .*({why})", line)


def test_sizes_come_from_the_source():
    fine, coarse = (quilt(photo(300, 200, grain), variants=1).origin["chosen"] for grain in (0.7, 8))
    assert (fine["size"], coarse["size"]) == ([128, 128], [256, 256])
    assert fine["patch"] < coarse["patch"]
    assert quilt(photo(), size=(90, 60), variants=1).symmetry == "half"


@pytest.mark.parametrize("options", [{}, {"symmetry": "half"}, {"variants": 16}, {"size": (240, 180)}])
def test_mortar_runs_straight_through_cuts_and_joins(options):
    tileset = quilt(wall(), **options)
    width, height = tileset.size
    assert (width, height) == options["size"] if "size" in options else (width % 58, height % 46) == (0, 0)
    mortar = lay_out(tileset, 4, 3)[..., 0] > 170
    by_row = mortar.mean(axis=1)
    # The row at each edge of a joint may be mixed: a half turn, or scaling, moves it by up to a pixel.
    assert (np.minimum(np.abs(by_row - 1), np.abs(by_row - 4 / 58)) < 0.05).mean() > 20.5 / 23
    assert np.diff(by_row > 0.5).sum() == pytest.approx(2 * 3 * 2 * round(height / 46), abs=1)
    first, second = np.array(tileset.images("color")[:2], int)
    assert np.abs(first - second).mean() > 0.4 * first[first < 170].std()


def test_a_size_that_holds_no_whole_period_is_kept_and_told():
    tileset = quilt(wall(), size=32, variants=1)
    assert tileset.size == (32, 32)
    assert "58x46 would" in tileset.origin["notes"][0]


@pytest.mark.parametrize(
    ("symmetry", "variants", "classes"),
    [
        ("quarter", 5, 1),
        ("quarter", 6, 2),
        ("quarter", 24, 3),
        ("half", 10, 2),
        ("translate", 15, 1),
        ("translate", 16, 2),
        ("domino", 16, 1),
    ],
)
def test_tiles_fill_as_many_classes_as_they_can_and_join(symmetry, variants, classes):
    tileset = quilt(photo(), size=48, symmetry=symmetry, variants=variants)
    assert (len(tileset.tiles), tileset.joining.classes) == (variants, classes)
    assert join_steps(tileset).max() < 2


def test_with_classes_no_strip_recurs_at_every_join():
    for classes, kinds in ((1, 1), (None, 4)):
        tileset = quilt(photo(), size=48, symmetry="quarter", variants=16, classes=classes)
        below_joins = lay_out(tileset, 8, 8)[::48].reshape(-1, 48 * 3)
        assert len(np.unique(below_joins, axis=0)) == kinds


def test_a_few_scattered_circles_are_no_lattice():
    (y, x), centres = np.mgrid[:61, :97], []
    for centre in np.random.default_rng(1).uniform(0, (61, 97), (400, 2)):
        if all(np.hypot(*(centre - other)) > 15 for other in centres):
            centres.append(centre)
    circles = np.min([np.hypot(y - top, x - left) for top, left in centres], axis=0) < 5
    assert quilt((30 + 200 * circles[..., None]).astype(np.uint8), variants=1).symmetry == "quarter"


def test_a_source_is_scaled_alike_both_ways_where_it_can_be():
    assert _stretch((128, 128), (None, 37)) == pytest.approx((128 / 111,) * 2)
    assert _stretch((110, 110), (20, 25)) == pytest.approx((1.1, 1.1))
