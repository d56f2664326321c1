import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.patterns.fractal import PRESETS, FractalOptions, fractal_tiles
from seamless_textures.core.patterns.fractal_grid import remove_grid
from seamless_textures.core.patterns.fractal_lattice import subdivide
from seamless_textures.core.symmetry import PLAIN
from support.field_joins import slope


@pytest.mark.parametrize(
    ("preset", "rows"),
    [
        ("yamada-smooth", [1, 1, 0.424264, 0.3, 0.001031, 0.000729]),
        ("yamada-medium", [1, 1, 0.707107, 0.5, 0.022097, 0.015625]),
        ("yamada-rough", [1, 1, 0.989949, 0.7, 0.166381, 0.117649]),
    ],
)
def test_presets_give_the_three_damping_tables(preset, rows):
    levels = FractalOptions(**PRESETS[preset]).levels(14)
    assert levels[:4] + levels[-2:] == pytest.approx(rows, abs=1e-6)


def test_roughness_carries_on_from_the_damping_given():
    levels = FractalOptions(damping="0, 1, 0.5, 0.4", roughness=0.5).levels(6)
    assert levels == pytest.approx([0, 1, 0.5, 0.4, 0.2 * 2**0.5, 0.2])


@pytest.mark.parametrize("interpolation", ["smooth", "diagonal"])
def test_damping_sets_how_rough_the_tiles_are(interpolation):
    def steepness(damping):
        options = FractalOptions(size=128, interpolation=interpolation, damping=damping)
        return slope(fractal_tiles(options).images("height")[0][..., 0] / 65535).mean()

    assert steepness("0") == 0
    assert steepness("0,0,0,0,0,0,1") > 2 * steepness("1,1,0") > 0


@pytest.mark.parametrize("damping", ["1,,1", "2", "-0.1", "nan", "soft"])
def test_bad_damping_is_refused(damping):
    with pytest.raises(SeamlessError, match="damping must"):
        FractalOptions(damping=damping)


def test_too_many_features_are_refused_with_what_works():
    with pytest.raises(SeamlessError, match="ask for 8, or for size 36"):
        fractal_tiles(FractalOptions(size=32, features=9))


def test_a_midpoint_is_the_mean_of_one_diagonal():
    random = np.random.default_rng(0)
    old = random.random((33, 33), np.float32)
    new = subdivide(old[None], "translate", [PLAIN], (0, 0), random)[0]
    centres = new[1::2, 1::2]
    for points, one, other in (
        (centres, old[:-1, :-1] + old[1:, 1:], old[:-1, 1:] + old[1:, :-1]),
        (new[2:-1:2, 1::2], old[1:-1, :-1] + old[1:-1, 1:], centres[:-1] + centres[1:]),
    ):
        assert ((points == one / 2) | (points == other / 2)).all()
        assert 0.4 < (points == one / 2).mean() < 0.6


@pytest.mark.parametrize(("symmetry", "cells", "points"), [("quarter", 1, 4), ("domino", 2, 6)])
def test_border_points_are_shared_and_average_four_or_six(symmetry, cells, points):
    # Only the centres are displaced, so a border point's variance tells how many it averages.
    side = 1024
    flat = np.zeros((1, side + 1, cells * side + 1), np.float32)
    new = subdivide(flat, symmetry, [PLAIN], (1, 0), np.random.default_rng(0))[0]
    edge = new[:, 0]
    for other in (edge[::-1], new[:, -1], new[0, : len(edge)], new[-1, -len(edge) :]):
        assert np.array_equal(edge, other)
    across = edge[edge != 0]
    assert len(across) / side == pytest.approx(0.5, abs=0.08)
    assert new[1::2, 1::2].var() / across.var() == pytest.approx(points, rel=0.2)


def test_a_wave_in_every_cell_is_removed_and_detail_is_kept():
    x = 2 * np.pi * (np.arange(64) + 0.5) / 64
    detail = np.cos(5 * x) + np.cos(5 * x)[:, None]
    fields = (detail + np.cos(x) + np.cos(x)[:, None])[None].astype(np.float32)
    remove_grid(fields, FractalOptions(size=64, variants=1))
    assert np.allclose(fields, detail, atol=1e-4)
