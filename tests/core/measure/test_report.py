"""Sets that are bad on purpose get the right advice, good ones get none, and the figures are expectations."""

import dataclasses
import json

import numpy as np
import pytest

from seamless_textures.core import (
    SYMMETRIES,
    FractalOptions,
    QuiltOptions,
    SeamlessError,
    Tile,
    TileSet,
    fractal_tiles,
    lay_out,
    measure_tiles,
    quilt_tiles,
)
from seamless_textures.core.layout.choice import choose
from seamless_textures.core.measure.probabilities import joins
from seamless_textures.core.pixels import blur, resize, srgb_to_linear, to_float
from support.noise_sets import RULES, noise_set
from support.surfaces import photo, relief

SOURCE = photo(320, 320, grain=1.5)
PLAIN_TILING = {"repetition", "far_repetition"}


def plain(image, symmetry="translate", **rule):
    return TileSet([Tile({"color": image})], symmetry, **rule)


def faults(tileset, source=None):
    return set(measure_tiles(tileset, source).advice) - PLAIN_TILING


def wrapping(size=128, seed=0):
    noise = np.random.default_rng(seed).normal(size=(size, size))
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(size), np.fft.fftfreq(size)))
    field = np.fft.ifft2(np.fft.fft2(noise) * np.exp(-((6 * frequency) ** 2))).real
    return (128 + 30 * field / field.std()).clip(0, 255).astype(np.uint8)[..., None]


def cross_faded(image, size=240, band=60):
    image, weights = image.astype(float), ((np.arange(band) + 0.5) / band)[:, None, None]
    for _ in range(2):
        faded = image[:band] * weights + image[size : size + band] * (1 - weights)
        image = np.concatenate([faded, image[band:size]]).swapaxes(0, 1)
    return image.astype(np.uint8)


def test_a_plain_crop_has_a_seam():
    assert faults(plain(SOURCE[:200, :200]), {"color": SOURCE}) == {"seam"}


def test_a_mirror_has_no_step_but_is_caught():
    mirrored = np.pad(SOURCE[:100, :100], ((0, 100), (0, 100), (0, 0)), "symmetric")
    assert faults(plain(mirrored)) == {"mirror"}
    assert measure_tiles(plain(mirrored)).mirror == pytest.approx(1, abs=0.01)


def test_a_cross_fade_has_soft_bands():
    assert faults(plain(cross_faded(SOURCE))) == {"softness"}


def test_a_blur_is_less_sharp_than_its_source():
    sharp = wrapping()
    soft = blur(np.tile(sharp, (3, 3, 1)).astype(np.float32), 2)[128:256, 128:256].astype(np.uint8)
    assert faults(plain(soft), {"color": sharp}) == {"sharpness"}
    assert measure_tiles(plain(sharp), {"color": sharp}).sharpness == 1


def test_a_tile_that_wraps_only_repeats_unless_it_is_laid_by_another_rule():
    found = measure_tiles(plain(wrapping()))
    assert set(found.advice) == PLAIN_TILING
    assert "Add variants" in found.advice["repetition"]
    assert (found.repetition, found.far_repetition) == pytest.approx((1, 1))
    for symmetry in ("quarter", "half", "offset"):
        assert faults(plain(wrapping(), symmetry)) == {"seam"}


def test_copies_are_no_variants():
    copies = TileSet([Tile({"color": wrapping()})] * 16, "translate")
    assert "hardly differ" in measure_tiles(copies).advice["repetition"]


def test_a_seam_is_found_in_any_map():
    found = measure_tiles(
        TileSet([Tile({"color": wrapping(), "roughness": SOURCE[:128, :128]})], "translate")
    )
    assert (found.map, found.seam_map) == ("color", "roughness")
    assert "roughness map" in found.advice["seam"]


def test_a_directional_surface_may_not_take_quarter_turns():
    grain = {"color": resize(SOURCE[:, :40], 320, 320)}
    turned, kept = (plain(grain["color"], symmetry) for symmetry in ("quarter", "half"))
    assert "direction" in measure_tiles(turned).advice
    assert "direction" not in measure_tiles(plain(SOURCE, "quarter")).advice
    assert "has a direction" in measure_tiles(turned, grain).advice["direction"]
    assert "direction" not in measure_tiles(kept, grain).advice


def test_turns_move_the_shadows_of_a_surface_lit_from_one_side():
    lit = (60 + wrapping(256) // 2 + np.arange(256)[:, None, None] % 16 * 5).astype(np.uint8)
    assert "light" in measure_tiles(plain(lit, "half")).advice
    assert "light" not in measure_tiles(plain(lit)).advice


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_good_patterns_have_no_faults(symmetry):
    assert faults(fractal_tiles(FractalOptions(size=128, symmetry=symmetry))) == set()


def test_a_good_quilt_raises_no_alarm():
    source = relief(200, 200, grain=1.5)
    tileset = quilt_tiles(source, QuiltOptions(size=96, symmetry="quarter", variants=4))
    assert measure_tiles(tileset, source).advice == {}


@pytest.mark.parametrize(
    ("symmetry", "picks"), [("translate", 3), ("half", 6), ("quarter", 12), ("domino", 6)]
)
def test_unrelated_tiles_repeat_by_one_over_their_number(symmetry, picks):
    assert measure_tiles(noise_set(symmetry, size=64)).repetition == pytest.approx(1 / picks, rel=0.1)


@pytest.mark.parametrize("rule", ["quarter", "classes", "upright classes"])
def test_repetition_is_the_correlation_of_cells_in_a_large_layout(rule):
    tileset = noise_set(**RULES[rule], size=32)
    cells = lay_out(tileset, 60, 60).reshape(60, 32, 60, 32, 3).astype(np.float32)
    sampled = np.corrcoef(cells[:-3, :, :-5].ravel(), cells[3:, :, 5:].ravel())[0, 1]
    assert measure_tiles(tileset).repetition == pytest.approx(sampled, abs=0.015)


@pytest.mark.parametrize("upright", [True, False])
@pytest.mark.parametrize("rule", RULES)
def test_the_joins_are_those_of_a_large_layout(rule, upright):
    joining = noise_set(**RULES[rule]).joining
    x, y = np.meshgrid(np.arange(200), np.arange(200))
    sides = choose(joining, x, y, 5), choose(joining, x + upright, y - (not upright), 5)
    pairs, counts = np.unique(np.reshape(sides, (6, -1)).T, axis=0, return_counts=True)
    kinds = joins(joining, upright=upright)
    expected = np.array(
        [
            sum(k.share * k.before.get(tuple(p[:3]), 0) * k.after.get(tuple(p[3:]), 0) for k in kinds)
            for p in pairs.tolist()
        ]
    )
    joined = expected > 0
    # A domino's middle is every fourth pair of cells.
    assert counts[joined].sum() / counts.sum() == pytest.approx(
        0.75 if "domino" in RULES[rule].values() else 1, abs=0.02
    )
    assert np.abs(counts[joined] / counts[joined].sum() - expected[joined]).sum() < 0.15


def test_depth_changes_no_figure():
    crop = SOURCE[:200, :200]
    depths = crop, crop.astype(np.uint16) * 257, srgb_to_linear(to_float(crop))
    first, *others = (measure_tiles(plain(each), {"color": SOURCE}).figures() for each in depths)
    assert others == [pytest.approx(first, abs=1e-3)] * 2


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("value", [0, 0.5, 1e30, np.nan, np.inf])
def test_flat_tiles_have_figures_and_no_faults(rule, value):
    noise = noise_set(**RULES[rule])
    flat = {"height": np.full((*noise.size[::-1], 1), value, np.float32)}
    found = measure_tiles(
        dataclasses.replace(noise, tiles=[Tile(flat, t.corners) for t in noise.tiles]), flat
    )
    json.dumps(dataclasses.asdict(found), allow_nan=False)
    assert found.advice == {}


@pytest.mark.parametrize("size", [(1, 1), (2, 1), (3, 700), (513, 515)])
@pytest.mark.parametrize("name", ["color", "normal", "alpha"])
def test_any_size_and_map(size, name):
    figures = measure_tiles(noise_set("half", size=size, maps=[name])).figures()
    assert np.isfinite(list(figures.values())).all()


def test_a_source_needs_a_map_of_the_set():
    with pytest.raises(SeamlessError, match="source has color, but the set only height"):
        measure_tiles(noise_set(maps=["height"]), {"color": SOURCE})
