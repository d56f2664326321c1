import numpy as np
import pytest

from seamless_textures.core import SeamlessError, pixel_shift, sample_solid
from seamless_textures.core.solid.lattice import Lattice

POINTS = np.random.default_rng(0).uniform(-2, 2, (20000, 3))


def veins(points=POINTS, preset=None, **options):
    return 1 - sample_solid("marble", points, preset, **options)["height"][..., 0]


def test_the_paper_preset_is_equation_8_on_65_points_with_k_16():
    def vein(cells):
        return np.exp(-np.maximum(abs(cells[:, 2]) / 32 - 0.03, 0) / 0.1)

    expected = pixel_shift(POINTS * 32, vein, Lattice(depth=6, seed=5).sampler(), k=16)
    assert expected.max() == 1
    assert np.allclose(veins(preset="paper", seed=5), expected, atol=1e-3)


def test_many_veins_lie_a_spacing_apart():
    heights = np.outer(np.arange(-4, 5) * 0.5, (0, 0, 1))
    found = veins(heights, "paper", veins="many", spacing=1, shift=0)
    assert (found[::2] == 1).all()
    assert (found[1::2] < 0.02).all()


@pytest.mark.parametrize("preset", ["white", "black", "green"])
def test_veins_are_a_small_part_of_the_stone_and_branches_add_to_them(preset):
    share = (veins(preset=preset) > 0.1).mean()
    assert 1.3 * (veins(preset=preset, branches=0) > 0.1).mean() < share < 0.2


def test_branching_marble_does_not_repeat_with_its_lattice():
    for step in 2 * np.eye(3):
        assert abs(np.corrcoef(veins(), veins(POINTS + step))[0, 1]) < 0.1


@pytest.mark.parametrize("options", [{"width": 0, "bleed": 1e-5}, {"scale": 1e4}, {"beta": 0, "depth": 2}])
def test_extreme_options_give_values_in_range(options):
    for values in sample_solid("marble", POINTS, "green", **options).values():
        assert 0 <= values.min() <= values.max() <= 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"depth": 8}, "depth must be at most 7"),
        ({"direction": (0, 0, 0)}, "direction must not be zero"),
        ({"across": "1,nan,0"}, "across must be three finite"),
        ({"shift": np.inf}, "shift must be a finite"),
        ({"vein_color": "red"}, "vein_color must be written"),
        ({"preset": "oak"}, "preset must be one of white"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(SeamlessError, match=message):
        sample_solid("marble", POINTS, **options)


def test_every_seed_has_the_same_overall_tone():
    tones = [sample_solid("marble", POINTS, "green", seed=seed)["color"].mean() for seed in range(6)]
    assert max(tones) < 1.25 * min(tones)
