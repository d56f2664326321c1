import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, QuiltOptions
from seamless_textures.core.generators.preview import Sketch
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from support.surfaces import photo


def one_cell_along(picture):
    grey = picture.mean(axis=2)
    return np.corrcoef(grey[:, :-128].ravel(), grey[:, 128:].ravel())[0, 1]


def test_plain_tiling_repeats_and_the_laid_patch_does_not(source_folder, set_folder):
    for shown in (api.preview(source_folder, size=64), api.preview_set(set_folder)):
        assert {picture.shape for picture in shown[:3]} == {(512, 512, 3)}
        assert one_cell_along(shown.laid) < 0.5 < 0.95 < one_cell_along(shown.plain)


def test_another_seed_or_a_changed_file_gives_another_preview(tmp_path):
    images.write(tmp_path / "a.png", photo(), color=True)
    first, again, other = (api.preview(tmp_path / "a.png", seed=seed).laid for seed in (0, 0, 1))
    assert np.array_equal(first, again) and not np.array_equal(first, other)
    images.write(tmp_path / "a.png", photo() // 2, color=True)
    assert api.preview(tmp_path / "a.png").laid.mean() < 0.6 * first.mean()


@pytest.mark.parametrize("symmetry", SYMMETRIES)
def test_a_sketch_keeps_the_size_of_a_tile_against_the_source(symmetry):
    tiles = Sketch.of({"color": photo(800, 780)}).tiles(QuiltOptions(size=301, symmetry=symmetry, variants=1))
    assert tiles.cell_size == (100, 100)
