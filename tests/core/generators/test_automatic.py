"""With default options, each kind of source comes out as that surface, or a warning says why not."""

import numpy as np
import pytest

from seamless_textures.core import PiecesOptions, SeamlessError, lay_out, piece_tiles
from seamless_textures.core.errors import WarningNote
from seamless_textures.core.generators.automatic import automatic_tiles
from seamless_textures.core.generators.catalogue import AutomaticOptions
from seamless_textures.core.numerics.filters import components
from seamless_textures.core.pixels import blur, from_float, grey, shrink
from seamless_textures.core.source.pieces.regions import Moments
from seamless_textures.core.source.texture_statistics import texture_statistics
from support import masonry
from support.snapshots import chequer, gingham, match, metro_tiles, snapshot, tartan, tileable_clouds
from support.surfaces import photo


def tiled(color, **options):
    return automatic_tiles({"color": color}, AutomaticOptions(**options))


def warnings(tileset):
    return [note for note in tileset.origin["notes"] if isinstance(note, WarningNote)]


def as_image(tone):
    return from_float(tone[..., None] * (1, 0.9, 0.8), np.uint8)


@pytest.mark.parametrize(
    ("surface", "bend", "period"),
    [(gingham, 4, 32), (chequer, 0, 128), (tartan, 2, 170), (metro_tiles, 0, 270)],
)
def test_a_regular_pattern_keeps_its_lattice_from_two_periods_and_on_bent_cloth(surface, bend, period):
    tileset = tiled(snapshot(surface, 1, bend=bend))
    assert (tileset.origin["chosen"]["candidate"], warnings(tileset)) == ("lattice", [])
    # The camera's own scale is not known, so the truth is scaled to hold whole periods in a tile.
    across, down = (
        round(side / each) * each / side
        for side, each in zip(tileset.size, (period, 180 if surface is metro_tiles else period), strict=True)
    )
    assert match(lay_out(tileset, 2, 2), lambda y, x: surface(y * down, x * across), 2 * period) > 0.85


def test_one_whole_tile_is_enough_for_another_bond():
    tileset = piece_tiles({"color": snapshot(metro_tiles)}, PiecesOptions(bond="herringbone", variants=2))
    faces = Moments.of(components(grey(lay_out(tileset, 2, 2)) < 0.35, False) + 1, False)
    whole = faces.area > 0.85 * 265 * 85
    standing = faces.spread[whole, 2] > faces.spread[whole, 0]
    assert np.median(faces.area[whole]) == pytest.approx(265 * 85, rel=0.12)
    assert 0.35 < standing.mean() < 0.65


def test_bricks_are_laid_whole_and_sand_is_turned_every_way():
    assert tiled(masonry.wall()["color"]).pieces
    sand = tiled(photo(200, 200, 1))
    assert (sand.symmetry, len(sand.tiles), warnings(sand)) == ("quarter", 4, [])


def test_oblique_ripples_keep_their_direction():
    y, x = np.indices((256, 256))
    ripples = as_image(0.5 + 0.1 * tileable_clouds(256, (2, 4))[(y + x) % 256, x])
    before, after = (texture_statistics({"color": each}) for each in (ripples, lay_out(tiled(ripples), 2, 2)))
    assert after.direction > 0.8 * before.direction
    assert after.angle == pytest.approx(before.angle, abs=5)


def test_patches_of_moss_keep_their_size_and_do_not_repeat():
    source = as_image(0.5 + 0.08 * tileable_clouds(256, 1.5) + 0.07 * tileable_clouds(256, 30, 1))
    laid = lay_out(tiled(source), 4, 4)
    before, after = (blur(shrink(grey(each), 4), 4) for each in (source, laid))
    assert after.std() > 0.75 * before.std()
    assert np.corrcoef(after[:, 64:].ravel(), after[:, :-64].ravel())[0, 1] < 0.4


def test_a_long_crack_stays_long():
    crack = np.abs(np.arange(256) - 100 - 5 * tileable_clouds(256, 12, 2)[:, :1]) < 2
    tileset = tiled(as_image(np.where(crack, 0.1, 0.5 + 0.04 * tileable_clouds(256, 1))))
    cracks = Moments.of(components(grey(lay_out(tileset, 4, 4)) < 0.2, False) + 1, False)
    assert tileset.origin["chosen"]["candidate"] == "large"
    assert cracks.area[1:].sum() > 0.6 * 16 * crack.sum()
    assert np.average(cracks.sides[0][1:], weights=cracks.area[1:]) > 0.45 * 256


def test_a_vendors_set_is_not_evened_out_unless_that_is_asked_for():
    band = np.cos(np.arange(128) * np.pi / 64)
    source = as_image(0.5 + 0.05 * tileable_clouds(128, 2) + 0.15 * band)
    kept, evened = (
        blur(grey(lay_out(tiled(source, **options), 2, 2)), 10).std() for options in ({}, {"even_light": 1})
    )
    assert kept > 0.06 > 2 * evened


def test_a_poor_result_names_its_cause_and_a_cure():
    (warning,) = warnings(tiled(snapshot(gingham), candidate="translate"))
    assert "broken" in warning and "would help" in warning


def test_too_few_slabs_get_a_warning():
    slabs = masonry.wall("flags")["color"][:110, :130].repeat(3, 0).repeat(3, 1)
    assert warnings(tiled(slabs))


def test_a_candidate_that_the_source_does_not_have_is_refused():
    with pytest.raises(SeamlessError, match=r"candidate lattice does not suit .* try .*quarter"):
        tiled(photo(), candidate="lattice")
