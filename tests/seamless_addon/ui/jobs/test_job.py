import tempfile
import time
from contextlib import closing

import numpy as np
import pytest

from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared.work import saving
from support.image_files import noise


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty folder, which is also that for temporary files."""
    (folder := tmp_path / "home").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def wait(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_a_child_makes_the_same_set_of_an_image_that_was_never_saved(blender, home):
    image = blender.data.images.new("Paint", 64, 64)
    image.pixels = np.dstack([noise(size=(64, 64))[..., :3] / 255, np.ones((64, 64))]).ravel()
    arguments = {"inputs": [image], "size": 32, "variants": 2}
    with closing(Job(saving("tile", home / "set", arguments))) as job:
        wait(job.finished)
        list(job.take_in())
    made, expected = api.load(home / "set"), api.tile(**arguments)
    assert np.array_equal(made.images("color"), expected.images("color"))
    assert made.origin["source"] == {"inputs": [{"image": "Paint"}]}
    assert job.result == expected.origin["notes"]
    assert [each.name for each in home.iterdir()] == ["set"]


def test_a_job_stopped_while_it_writes_leaves_nothing(blender, home):
    arguments = {"kind": "fractal", "size": 512, "variants": 8}
    with closing(Job(saving("pattern", home / "sets/clouds", arguments))) as job:
        wait(lambda: job.finished() or job.activity.startswith("Writing"))
        assert 0 < job.fraction < 1
        assert list((home / "sets").iterdir())
    assert job.process.poll() is not None
    assert not list(home.iterdir())


def test_the_childs_error_is_raised_in_its_own_words(blender, home):
    job = Job(saving("tile", home / "set", {"inputs": [home / "gone.png"]}))
    with closing(job), pytest.raises(api.SeamlessError, match=r"gone\.png does not exist: check the path"):
        wait(job.finished)
    assert not list(home.iterdir())


def test_a_child_that_dies_is_reported(blender, home):
    with closing(Job(saving("pattern", home / "set", {"kind": "waves"}))) as job:
        job.process.kill()
        with pytest.raises(api.SeamlessError, match="ended early"):
            wait(job.finished)
