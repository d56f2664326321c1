import time
from contextlib import closing

import numpy as np
import pytest

from seamless_textures.core import SYMMETRIES, QuiltOptions
from seamless_textures.core.generators.quilt.exemplar import Exemplar
from seamless_textures.core.generators.survey import Survey
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.api.previews import is_quick, remember
from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared import looking
from seamless_textures.seamless_addon.ui.shared.work import Work
from support.courses import regular
from support.masonry import wall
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
    tiles = Survey(Exemplar.of({"color": photo(600, 600)}, None)).sketch(
        QuiltOptions(size=301, symmetry=symmetry, variants=1)
    )
    assert tiles.cell_size == (100, 100)


def test_the_preview_chooses_as_generate_does_where_only_the_height_has_a_direction(tmp_path):
    images.write(tmp_path / "a_color.png", photo(300, 300), color=True)
    images.write(tmp_path / "a_height.png", photo(30, 300)[..., :1].repeat(10, axis=1), color=False)
    made = api.tile(tmp_path, size=64, variants=1)
    assert made.symmetry == "half"
    assert api.preview(tmp_path, size=64, variants=1).notes[-1] == made.origin["notes"][-1]


def test_the_runners_up_are_shown_and_can_be_taken(tmp_path):
    images.write(file := tmp_path / "wall.png", wall()["color"], color=True)
    best, *others = api.candidates(file)
    assert best.name == api.tile(file, variants=1).origin["chosen"]["candidate"] == "pieces"
    assert {each.name for each in others} == {"lattice", "quarter", "half", "translate", "large"}
    assert max(each.flaws for each in others) > 0.5 > 4 * best.flaws
    assert api.tile(file, candidate="half", variants=1).symmetry == "half"
    assert api.preview(file, candidate="half").notes[0].startswith("Chose half tiles")


def test_another_seed_gives_another_sketch_of_a_regular_source():
    survey = Survey(Exemplar.of({"color": regular("tiles", 40, 40)[0]}, None))
    tiles = [
        survey.sketch(QuiltOptions(symmetry="translate", size=160, variants=1, seed=seed))
        for seed in range(4)
    ]
    assert len({each.images("color")[0].tobytes() for each in tiles}) == 4


def test_only_a_preview_that_needs_no_reading_and_no_search_is_quick(tmp_path):
    images.write(file := tmp_path / "wall.png", wall()["color"], color=True)
    assert not is_quick(file)
    api.preview(file)
    assert is_quick(file, seed=1) and is_quick(file, method="quilt")
    assert not is_quick(file, rows=6) and not is_quick(file, crop="0,0,99,99")
    api.preview(file, rows=6)
    assert is_quick(file, rows=6, bond="stack")
    images.write(file, photo(), color=True)
    assert not is_quick(file)


def test_what_a_child_found_gives_the_next_preview_here(blender, tmp_path):
    images.write(file := tmp_path / "wall.png", wall()["color"], color=True)
    with closing(Job(Work(looking.look, {"inputs": [file]}))) as job:
        while not job.finished():
            time.sleep(0.05)
        list(job.take_in())
    theirs, _, _, known = job.result[0]
    assert not is_quick([file])
    remember(known)
    assert is_quick([file], seed=1)
    assert np.array_equal(api.preview([file]).laid, theirs.laid)
    assert not np.array_equal(api.preview([file], seed=1).laid, theirs.laid)
