"""Every piece is laid whole, chosen on its own, and only as its light and grain allow."""

from functools import cache

import numpy as np
import pytest

from seamless_textures.core import SeamlessError, lay_out, measure_tiles, piece_tiles
from seamless_textures.core.generators.pieces.options import PiecesOptions
from seamless_textures.core.generators.pieces.tiles import laid_pieces
from seamless_textures.core.maps.normals import handedness
from seamless_textures.core.numerics.filters import outlines
from seamless_textures.core.pixels import from_float, grey, to_float
from seamless_textures.core.source.derive import normals_of
from seamless_textures.core.source.pieces.find import find_pieces
from support import surfaces
from support.masonry import KINDS, flat_pieces, labels_of, photo, raised, wall


@cache
def source(kind="running", cropped=False):
    maps = photo(wall(kind, 384)) if cropped else wall(kind)
    return maps, find_pieces(maps)


def laid(tileset, cells=3):
    return [lay_out(tileset, cells, cells, map_name=name) for name in ("color", "height")]


@pytest.mark.parametrize("cropped", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_pieces_are_whole_and_do_not_repeat(kind, cropped):
    maps, found = source(kind, cropped)
    tileset = laid_pieces(maps, found, PiecesOptions())
    color, height = laid(tileset, 4)
    # Repeated, a source that tiles also shows the pieces on its border.
    known = raised(*(np.tile(maps[name], 1 if cropped else (3, 3, 1)) for name in ("color", "height")))
    area, fullness, tone, uneven = raised(color, height)
    whole = (area > 0.5 * known[0].min()) & (area < 1.5 * known[0].max()) & (fullness > known[1].min() - 0.05)
    assert (whole & (uneven < 2 * known[3].max())).mean() > 0.95
    assert 0.8 < tone.std() / known[2].std() < 1.2
    faces = grey(height) > 0.75
    tones, step = (grey(color) - grey(color)[faces].mean()) * faces, tileset.size[0]
    assert abs(np.corrcoef(tones[:, step:].ravel(), tones[:, :-step].ravel())[0, 1]) < 0.2


@pytest.mark.parametrize("cropped", [False, True])
def test_all_tiles_agree_where_pieces_meet(cropped):
    tileset = laid_pieces(*source("flags", cropped), PiecesOptions(variants=3))
    lines = outlines(tileset.pieces.parts(tileset.size)[0], False)
    for name in tileset.map_names:
        first, *others = tileset.images(name)
        assert all(np.array_equal(first[lines], each[lines]) for each in others)
        assert not np.array_equal(first, others[0])
    assert measure_tiles(tileset).seam < 1.3


@pytest.mark.parametrize("cropped", [False, True])
def test_a_herringbone_keeps_its_angle(cropped):
    height = grey(laid(laid_pieces(*source("herringbone", cropped), PiecesOptions(variants=2)), 2)[1])
    across, down = np.abs(np.diff(height, axis=1))[:-1], np.abs(np.diff(height, axis=0))[:, :-1]
    assert np.minimum(across, down).sum() < 0.2 * np.maximum(across, down).sum()


def test_normals_turn_with_their_pieces():
    maps, found = source("herringbone")
    bumps = grey(maps["height"]) + 0.05 * surfaces.clouds(288, 288, 2, 0)
    maps = {"height": bumps[..., None].astype(np.float32), "normal": normals_of(np.pad(bumps, 1, "wrap"), 4)}
    tile = laid_pieces(maps, found, PiecesOptions(variants=2)).tiles[1].maps
    expected = normals_of(np.pad(grey(tile["height"]), 1, "wrap"), 4)
    faces = found.joints < 0.02
    for channel in (0, 1):
        assert np.corrcoef(tile["normal"][faces, channel], expected[faces, channel])[0, 1] > 0.9
    assert handedness(tile["normal"]) > 0.3


def test_a_shadow_under_every_brick_stays_under_it():
    maps, found = source()
    shade = np.where(np.arange(288) % 24 > 16, 0.55, 1)[:, None, None]
    lit = {**maps, "color": from_float(to_float(maps["color"]) * shade, np.uint8)}
    for image in laid_pieces(lit, found, PiecesOptions(variants=4)).images("color"):
        assert (grey(image)[19::24] < 0.8 * grey(image)[5::24] + 0.1).all()


def test_a_chequered_floor_stays_chequered():
    y, x = np.mgrid[:288, :288]
    white, joints = (y // 36 + x // 36) % 2 == 0, ((y + 2) % 36 < 4) | ((x + 2) % 36 < 4)
    color = np.where(joints, 110, np.where(white, 230, 30)).astype(np.uint8)[..., None]
    tileset = piece_tiles({"color": color, "height": ~joints[..., None] * np.uint8(200)})
    assert np.array_equal(
        lay_out(tileset, 2, 2)[18::36, 18::36, 0] > 128, np.tile(white[18::36, 18::36], (2, 2))
    )


def test_a_patch_of_plaster_does_not_recur_in_every_cell():
    maps, labels = wall(), labels_of("running")
    patch = np.isin(labels, np.unique(labels[100:140, 100:150]))
    joints = outlines(np.where(patch, -1, labels), True)[..., None] * np.uint8(255)
    maps["color"][patch] = 250
    images = piece_tiles(maps, joints=joints).images("color")
    assert np.mean([grey(image)[patch] > 0.93 for image in images]) < 0.1


@pytest.mark.parametrize(
    ("bond", "standing", "lengths"),
    [("running", 0, 1), ("stack", 0, 1), ("herringbone", 0.5, 1), ("basket", 0.5, 1), ("planks", 0, 2.5)],
)
def test_other_bonds(bond, standing, lengths):
    color, height = laid(laid_pieces(*source(), PiecesOptions(bond=bond, variants=2)), 2)
    area, fullness, _, uneven = raised(color, height)
    assert fullness.min() > 0.95
    assert uneven.max() < 0.03
    assert area.max() / area.min() == pytest.approx(lengths, rel=0.35)
    across, down = (np.abs(np.diff(grey(height), axis=axis)).sum() for axis in (1, 0))
    assert across / (across + down) == pytest.approx(standing or 0.23, abs=0.06)
    assert ((grey(height) < 0.5).all(axis=0).any()) == (bond in ("stack", "basket"))


@pytest.mark.parametrize("factor", [0.5, 2])
def test_joint_width(factor):
    maps, found = source()
    height = laid_pieces(maps, found, PiecesOptions(joint_width=factor, variants=2)).images("height")[1]
    widths = [(grey(each)[:, 18] < 0.5).mean() for each in (maps["height"], height)]
    assert widths[1] / widths[0] == pytest.approx(factor, rel=0.25)


@pytest.mark.parametrize("amount", [0, 0.5, 1.4])
def test_tone_variation(amount):
    maps, found = source()
    tones = raised(*laid(laid_pieces(maps, found, PiecesOptions(tone_variation=amount))))[2]
    assert tones.std() / raised(maps["color"], maps["height"])[2].std() == pytest.approx(amount, abs=0.15)


def test_size_depth_alpha_and_seed():
    maps, found = source()
    maps = {"color": np.dstack([to_float(maps["color"]) * 4, np.full((288, 288), 0.5, np.float32)])}
    first, again, other = (
        laid_pieces(maps, found, PiecesOptions(size=144, variants=2, seed=seed)).images("color")
        for seed in (1, 1, 2)
    )
    assert (first[0].shape, first[0].dtype) == ((144, 144, 4), np.float32)
    assert first[0][..., 0].max() > 2
    assert first[0][..., 3] == pytest.approx(0.5)
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_as_cells_joins_and_keeps_pieces_whole():
    tileset = flat_pieces("flags")
    cells = tileset.as_cells()
    assert cells.pieces is None
    first, *others = cells.images("color")
    assert all(np.array_equal(first[[0, -1]], each[[0, -1]]) for each in others)
    assert all(np.array_equal(first[:, [0, -1]], each[:, [0, -1]]) for each in others)
    assert not np.array_equal(first, others[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [({"symmetry": "quarter"}, "not for whole pieces"), ({"joints": "a.png", "rows": 3}, "either joints")],
)
def test_options_that_cannot_be_met(options, message):
    with pytest.raises(SeamlessError, match=message):
        PiecesOptions(**options)


@pytest.mark.parametrize("light", [0, 0.5])
def test_a_photos_light_is_evened_out_but_not_the_tones_of_its_pieces(light):
    """The pieces get darker downwards. With `light` that is the light's doing, and else their own."""
    course = np.arange(48) // 4
    maps = photo(wall(tones=0.8 - 0.03 * course * (not light)))
    fall = 1 - light * np.linspace(0, 1, len(maps["color"]))[:, None, None]
    tileset = piece_tiles({**maps, "color": (maps["color"] * fall).astype(np.uint8)})
    _, _, tones, uneven = raised(*laid(tileset))
    assert (tones.std() < 0.015) == bool(light)
    assert uneven.max() < 0.02
