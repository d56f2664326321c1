import numpy as np
import pytest

from seamless_textures.core import ExpandOptions, Tile, TileSet, expand
from support.surfaces import join_steps, photo, relief, slope_agreement


def test_the_papers_setting_lays_patches_of_70_that_overlap_by_a_sixth():
    y, x = np.mgrid[:160, :160]
    maps = {"color": photo(), "emission": np.dstack([y, x, x]).astype(np.uint16)}
    paper = ExpandOptions(size=420, patch=70, overlap=1 / 6, tolerance=0.002, even_light=0, level_cuts=False)
    larger = expand(maps, paper)
    places = larger["emission"][..., :2].astype(int)
    assert np.array_equal(larger["color"], maps["color"][places[..., 0], places[..., 1]])
    shifts = places - np.moveaxis(np.mgrid[:420, :420], 0, 2)
    cuts_by_column = np.diff(shifts, axis=1).any(axis=2)[12:58].sum(axis=0)
    assert all(0 <= (column + 1) % 58 <= 12 for column in np.flatnonzero(cuts_by_column))
    assert len(np.unique(shifts.reshape(-1, 2), axis=0)) > 40
    steps = np.abs(np.diff(larger["color"].astype(int), axis=1))
    assert steps[np.diff(shifts, axis=1).any(axis=2)].mean() < 2 * steps.mean()


@pytest.mark.parametrize("size", [(300, 17), (16, 16), (123, 257)])
def test_any_size_comes_out_with_all_maps(size):
    larger = expand(relief(), ExpandOptions(size=size))
    assert {image.shape[1::-1] for image in larger.values()} == {size}
    assert slope_agreement(larger["height"], larger["normal"]) > 0.9


def test_it_joins_itself_only_when_asked():
    plain, wrapped = (
        expand({"color": photo()}, ExpandOptions(size=(260, 200), wrap=wrap)) for wrap in (0, 1)
    )
    assert join_steps(TileSet([Tile(wrapped)], "translate"), cells=2).max() < 1.5
    assert join_steps(TileSet([Tile(plain)], "translate"), cells=2).min() > 3
