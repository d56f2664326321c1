import numpy as np
import pytest

from seamless_textures.core.errors import SeamlessError
from seamless_textures.core.solid.catalogue import sample_solid
from seamless_textures.core.solid.lattice import Lattice
from seamless_textures.core.solid.wood import PRESETS

STRAIGHT = {"pith": 0, "lean": 0, "shift": 0, "widening": 0, "knots": 0, "fibres": 0, "ring_width": 0.004}
CLOUD = np.random.default_rng(0).uniform(-1, 1, (4000, 3))


def brightness(points, preset=None, **options):
    return sample_solid("wood", points, preset, **options)["color"].mean(axis=-1)


def ring_ends(**options):
    """Where, going out from the pith, latewood gives way to earlywood."""
    radii = np.linspace(0.02, 0.42, 40_000)
    colors = {"early_color": "#ffffff", "heart_color": "#ffffff", "late_color": "#000000"}
    line = brightness(radii[:, None] * (1, 0, 0), "pine", **STRAIGHT | colors | options)
    ends = radii[1:][(line[:-1] < 0.6) & (line[1:] >= 0.6)]
    # Fibres fray an edge, which is then crossed more than once.
    return ends[np.diff(ends, prepend=0) > 0.3 * np.median(np.diff(ends))], line


def test_the_paper_preset_is_equations_10_and_11():
    shown = brightness(CLOUD, "paper", early_color="#000000", late_color="#ffffff", seed=3)
    cells = CLOUD * 32
    radius = np.hypot(cells[:, 0], cells[:, 1]) + 1.6 * Lattice(depth=6, seed=3).sampler()(cells)
    assert shown == pytest.approx(np.sin(2 * np.pi / 3.2 * np.abs(radius)) / 2 + 0.5, abs=1e-3)


@pytest.mark.parametrize("preset", PRESETS)
def test_maps_stay_in_range_on_the_axis_and_far_away(preset):
    points = np.concatenate([CLOUD * (0, 0, 1), [(0, 0, 0)], CLOUD, CLOUD * 1000])
    for values in sample_solid("wood", points, preset, pith=0, lean=0).values():
        assert ((values >= 0) & (values <= 1)).all()


def test_rings_have_the_width_asked_for_and_differ_by_year():
    even, uneven = (np.diff(ring_ends(unevenness=amount)[0]) for amount in (0, 1))
    assert even.mean() == pytest.approx(0.004, rel=0.03)
    assert uneven.mean() == pytest.approx(0.004, rel=0.06)
    assert uneven.std() > 3 * even.std()


def test_another_seed_has_other_years():
    one, other = (np.diff(ring_ends(seed=seed)[0])[:80] for seed in (0, 1))
    assert np.corrcoef(one, other)[0, 1] < 0.5


def test_latewood_darkens_slowly_and_ends_at_once():
    slopes = np.diff(ring_ends()[1])
    assert (slopes < -1e-3).sum() > 3 * (slopes > 1e-3).sum()


def test_widening_widens_the_outer_rings():
    widths = np.diff(ring_ends(widening=1, unevenness=0)[0])
    assert widths[-1] > 3 * widths[0]


@pytest.mark.parametrize("axis", range(3))
def test_the_figure_runs_along_the_grain(axis):
    points = CLOUD * 0.05 + np.eye(3)[:, None] * 0.001
    grain = tuple(np.eye(3)[axis])
    change = np.abs(brightness(points, grain=grain) - brightness(CLOUD * 0.05, grain=grain)).mean(axis=1)
    assert 2 * change[axis] < np.delete(change, axis).min()


@pytest.mark.parametrize("feature", ["knots", "pores", "ring_pores"])
def test_features_darken_part_of_the_wood(feature):
    points = np.random.default_rng(1).uniform(-0.5, 0.5, (40_000, 3))
    plain = {"knots": 0, "pores": 0, "ring_pores": 0, "latewood": 0}
    ratio = brightness(points, **plain | {feature: 1}) / brightness(points, **plain)
    assert 0.0005 < (ratio < 0.55).mean() < 0.5


def test_rays_run_out_from_the_pith():
    flat = CLOUD * (0.1, 0.1, 0)
    outward = flat / np.linalg.norm(flat, axis=1, keepdims=True) * 0.002
    points = np.stack([flat, flat + outward, flat + np.cross(outward, (0, 0, 1))])
    here, beyond, beside = brightness(points, rays=1, **STRAIGHT) != brightness(points, rays=0, **STRAIGHT)
    assert beyond[here].mean() > 2 * beside[here].mean()


def test_a_zero_grain_is_refused():
    with pytest.raises(SeamlessError, match="grain must not be zero"):
        brightness(CLOUD, grain=(0, 0, 0))
