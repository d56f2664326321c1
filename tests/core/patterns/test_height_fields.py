"""What fractals and waves both promise, for every symmetry."""

from functools import cache

import numpy as np
import pytest

from seamless_textures.core import Tile, TileSet
from seamless_textures.core.layout.layout import lay_out
from seamless_textures.core.patterns import fractal, waves
from seamless_textures.core.pixels import to_float
from seamless_textures.core.symmetry import SYMMETRIES, tile_size
from support.field_joins import SHAPES, by_distance, joins, jolt, likeness, shape_name, slope
from support.shared import judge, needs_shared

KINDS = {
    "smooth": lambda **values: fractal.fractal_tiles(fractal.FractalOptions(**values)),
    "diagonal": lambda **values: fractal.fractal_tiles(
        fractal.FractalOptions(interpolation="diagonal", **values)
    ),
    "waves": lambda **values: waves.wave_tiles(waves.WaveOptions(**values)),
}
GENTLE = {
    "smooth": {"roughness": 0.2},
    "diagonal": {"roughness": 0.3},
    "waves": {"frequency": 2, "crest": 0.2},
}
"""Settings so soft that a wrong join stands far out."""

every_kind = pytest.mark.parametrize("kind", KINDS)
every_symmetry = pytest.mark.parametrize("symmetry", SYMMETRIES)


@cache
def sets(kind, symmetry):
    return [KINDS[kind](symmetry=symmetry, size=128, seed=seed, offset=0.3) for seed in range(5)]


@every_kind
@pytest.mark.parametrize("shape", SHAPES, ids=shape_name)
def test_every_allowed_pair_joins(kind, shape):
    tileset = KINDS[kind](**shape, **GENTLE[kind])
    assert tileset.size == tile_size(shape["symmetry"], shape["size"])
    strips = list(joins(tileset))
    assert len(strips) >= 2 * len(tileset.tiles)
    assert max(jolt(strip, 1) for strip in strips) < 1.8
    if kind != "diagonal":
        assert max(jolt(strip, order) for strip in strips for order in (2, 3)) < 2.2
        assert max(jolt(strip, 1) for strip in joins(tileset, "normal")) < 2.2


def test_the_measure_sees_a_step_and_a_crease():
    upright = KINDS["smooth"](symmetry="translate", size=128, roughness=0.2)
    assert max(jolt(strip, 1) for strip in joins(TileSet(upright.tiles, "half"))) > 3
    roof = np.abs(np.linspace(-1, 1, 128, dtype=np.float32))
    height = to_float(upright.images("height")[0]) + (roof + roof[:, None])[..., None]
    assert all(jolt(strip, 2) > 2.2 for strip in joins(TileSet([Tile({"height": height})], "translate")))


@pytest.mark.parametrize("kind", ["smooth", "waves"])
@pytest.mark.parametrize(
    "shape",
    [
        {"variants": 6},
        {"symmetry": "half"},
        {"symmetry": "offset", "offset": 0.37},
        {"symmetry": "domino", "arrangement": "random"},
    ],
    ids=shape_name,
)
def test_a_layout_bends_no_more_at_joins_and_corners_than_inside(kind, shape):
    tileset = KINDS[kind](size=192, **shape, **GENTLE[kind])
    layout = to_float(lay_out(tileset, 6, 6, map_name="height"))
    inside = to_float(np.array(tileset.images("height")))
    most = max(np.abs(np.diff(inside, 2, axis)).max() for axis in (1, 2))
    assert max(np.abs(np.diff(layout, 2, axis)).max() for axis in (0, 1)) < 1.2 * most


@every_kind
@every_symmetry
def test_the_border_is_as_rough_and_as_lively_as_the_inside(kind, symmetry):
    assert np.allclose(by_distance(sets(kind, symmetry), slope), 1, atol=0.12)
    assert np.allclose(by_distance(sets(kind, symmetry), np.abs), 1, atol=0.3 if kind == "diagonal" else 0.15)


@every_kind
@every_symmetry
def test_joins_are_no_mirrors_and_variants_differ(kind, symmetry):
    assert np.mean([jolt(strip, 1) for each in sets(kind, symmetry) for strip in joins(each)]) > 0.7
    assert np.median([likeness(each) for each in sets(kind, symmetry)]) < 0.6


@every_kind
def test_a_seed_gives_the_same_maps(kind):
    first, second = sets(kind, "quarter")[:2]
    again = KINDS[kind](size=128)
    assert again.map_names == ("color", "normal", "height")
    assert again.images("height")[0].dtype == np.uint16
    assert np.array_equal(again.images("height"), first.images("height"))
    assert not np.array_equal(again.images("height"), second.images("height"))


@every_kind
@every_symmetry
def test_the_smallest_tiles_span_the_heights(kind, symmetry):
    count = {"frequency": 1} if kind == "waves" else {"features": 1}
    assert np.ptp(KINDS[kind](symmetry=symmetry, size=16, **count).images("height")) == 65535


@pytest.mark.parametrize(
    ("kind", "preset"),
    [
        pytest.param(kind, values, id=name)
        for kind, module in (("smooth", fractal), ("waves", waves))
        for name, values in module.PRESETS.items()
    ],
)
def test_presets_join_in_color(kind, preset):
    assert max(jolt(strip, 1) for strip in joins(KINDS[kind](size=128, **preset), "color")) < 2


@needs_shared
@pytest.mark.parametrize("kind", ["smooth", "waves"])
def test_the_judge_sees_no_seam_mirror_or_repetition(kind):
    layout = lay_out(KINDS[kind](size=256), 8, 8).astype(np.float32) / 255
    figures = judge().score(layout[:256, :256], layout, 8, 8)
    assert figures["seam"] <= 3 and figures["mirror"] >= 0.25 and figures["repetition"] <= 0.9
