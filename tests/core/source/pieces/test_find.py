"""Pieces are found where there are some, however their joints show, and nowhere else."""

from dataclasses import replace

import numpy as np
import pytest

from seamless_textures.core import SeamlessError
from seamless_textures.core.measure.resemblance import POOR, turning_flaw
from seamless_textures.core.numerics.filters import outlines, smoothed
from seamless_textures.core.source.pieces.courses import planks
from seamless_textures.core.source.pieces.find import find_pieces
from seamless_textures.core.source.pieces.found import NoPiecesError
from seamless_textures.core.source.texture_statistics import texture_statistics
from support import surfaces
from support.masonry import KINDS, labels_of, photo, wall


def agreement(found, truth):
    """The share of pixels whose piece is the one that covers most of their true piece, and no other."""
    counts = np.zeros((truth.max() + 1, found.labels.max() + 1))
    np.add.at(counts, (truth, found.labels), 1)
    return min(counts.max(axis=0).sum(), counts.max(axis=1).sum()) / truth.size


@pytest.mark.parametrize("kind", KINDS)
def test_pieces_that_the_border_cuts_are_joined_up(kind):
    truth, found = labels_of(kind), find_pieces(wall(kind), give_up_early=True)
    assert found.wraps
    assert found.whole.sum() == truth.max() + 1
    assert agreement(found, truth) > 0.95


@pytest.mark.parametrize("mortar", [0.1, 0.97])
def test_colour_alone_will_do_with_dark_or_light_mortar(mortar):
    found = find_pieces({"color": wall(mortar=mortar)["color"]}, give_up_early=True)
    assert agreement(found, labels_of("running")) > 0.95


def test_joints_that_show_only_in_the_height_and_stand_proud():
    maps = {"color": surfaces.photo(288, 288), "height": ~wall()["height"]}
    assert agreement(find_pieces(maps, give_up_early=True), labels_of("running")) > 0.9


def test_in_a_photo_cut_and_masked_pieces_are_left_out():
    maps, truth = photo(wall()), photo({"": labels_of("running")})[""]
    usable = np.ones(truth.shape, bool)
    usable[100:104, 100:104] = False
    found = find_pieces(maps, usable)
    left_out = np.unique([*truth[[0, -1]].ravel(), *truth[:, [0, -1]].ravel(), *truth[~usable]])
    assert not found.wraps
    assert not find_pieces(maps).wraps
    assert (found.whole[found.labels] == ~np.isin(truth, left_out)).mean() > 0.9
    assert not found.whole[found.labels[102, 102]]


def toned_planks():
    """No joint at all: only tone, under streaks."""
    labels, rng = labels_of("planks", 432), np.random.default_rng(2)
    streaks = rng.normal(0, 0.03, (432, 1)) * np.sin(
        np.arange(432) * np.pi / 72 + rng.uniform(0, 7, (432, 1))
    )
    tone = rng.permutation(np.linspace(0.4, 0.7, labels.max() + 1))[labels] + streaks
    return {"color": (255 * tone[..., None]).astype(np.uint8)}, labels


def test_planks_that_differ_only_in_tone():
    maps, truth = toned_planks()
    found = find_pieces(maps, rows=18)
    assert agreement(found, truth) > 0.8
    unaided = planks({"color": maps["color"][..., 0].astype(np.float32)}, True)
    assert agreement(replace(found, labels=unaided), truth) > 0.8


@pytest.mark.parametrize("source", [surfaces.photo(256, 256), np.full((64, 64, 3), 9, np.uint8)])
def test_what_has_no_pieces_is_refused(source):
    with pytest.raises(NoPiecesError):
        find_pieces({"color": source}, give_up_early=True)


@pytest.mark.parametrize("way", ["white", "black", "opaque"])
def test_a_joint_mask_overrides_the_search(way):
    truth = labels_of("flags")
    lines = outlines(truth, True)[..., None] * np.uint8(255)
    mask = {"white": lines, "black": ~lines, "opaque": np.dstack([0 * lines, lines])}[way]
    source = np.full((*truth.shape, 3), 99, np.uint8)
    found = find_pieces({"color": source}, joints=mask.repeat(2, 0).repeat(2, 1))
    assert agreement(found, truth) > 0.97


def test_rows_and_columns_override_the_search():
    found = find_pieces(wall(), rows=6, columns=2)
    assert found.whole.sum() == 12
    assert agreement(find_pieces(wall(), rows=12, columns=4), labels_of("running")) > 0.9
    with pytest.raises(SeamlessError, match="rows 100 is too many"):
        find_pieces(wall(), rows=100)


def test_a_wall_of_nearly_square_stones_takes_no_quarter_turns():
    """Its upright joints cancel most of the direction of its beds."""
    y, x = np.mgrid[:384, :384]
    joints = (y % 32 < 3) | ((x + y // 32 * 17) % 40 < 3)
    statistics = texture_statistics(
        {"color": np.where(joints[..., None], np.uint8(100), surfaces.photo(384, 384) // 4 + 120)}
    )
    assert turning_flaw(replace(statistics, direction=0.05), 4) > POOR
    assert turning_flaw(replace(statistics, direction=0.05, squareness=0), 4) < POOR
    assert not texture_statistics({"color": surfaces.photo(384, 384)}).squareness > 0.05


def test_streaks_are_not_taken_for_planks():
    rng = np.random.default_rng(0)
    streaks = smoothed(rng.normal(size=(400, 50)).repeat(8, axis=1).astype(np.float32), 1, False)
    assert planks({"color": streaks}, False) is None


def test_a_dark_corner_hides_no_pieces():
    y, x = np.mgrid[:288, :288] / 288
    color = (wall()["color"] * (1 - 0.45 * (x + y))[..., None]).astype(np.uint8)
    assert find_pieces({"color": color}, give_up_early=True).whole.sum() >= 24


@pytest.mark.parametrize("stub", [5, 8, 12])
def test_a_stub_at_the_border_is_no_part_of_its_neighbour(stub):
    found = find_pieces({name: image[13:-30, 72 - stub : -17] for name, image in wall().items()})
    assert found.shapes.area[found.whole] == pytest.approx(72 * 24, rel=0.05)
