import os
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import support
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared.work import Work, saving
from support.image_files import contents, noise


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


def waves(folder, **arguments):
    return saving("pattern", folder, {"kind": "waves", "size": 32, "variants": 2, **arguments})


@pytest.mark.parametrize("name", ["notes.txt", "color_0.png"])
def test_a_stopped_job_spares_a_file_that_has_come_into_its_folder(blender, home, name):
    with closing(Job(waves(home / "sets/waves"))) as job:
        wait(job.finished)
        (home / "sets/waves").mkdir()
        (home / "sets/waves" / name).write_bytes(b"mine")
    assert contents(home) == {"sets": False, "sets/waves": False, f"sets/waves/{name}": b"mine"}


def test_a_job_that_cannot_take_its_place_spares_what_is_there(blender, home):
    with closing(Job(waves(home / "waves"))) as job:
        wait(job.finished)
        (home / "waves").mkdir()
        (home / "waves/notes.txt").write_bytes(b"mine")
        with pytest.raises(api.SeamlessError, match="already exists"):
            list(job.take_in())
    assert contents(home) == {"waves": False, "waves/notes.txt": b"mine"}


def test_a_set_is_replaced_only_in_the_last_step(blender, home):
    api.pattern("waves", home / "waves", size=32, variants=3)
    before = contents(home / "waves")
    with closing(Job(waves(home / "waves", force=True, seed=5))) as job:
        wait(job.finished)
        next(steps := job.take_in())
        steps.close()
        assert contents(home / "waves") == before
        list(job.take_in())
    assert api.load(home / "waves").origin["options"]["seed"] == 5
    assert [each.name for each in home.iterdir()] == ["waves"]


@pytest.mark.parametrize("operator", ["reroll", "tile", "export"])
def test_work_that_is_stopped_when_all_but_done_changes_nothing(
    addon, settings, tmp_path, monkeypatch, operator
):
    def stop_late(work, progress):
        with closing(Job(work)) as job:
            wait(job.finished)
            next(steps := job.take_in())
            steps.close()
        raise api.SeamlessError("Stopped")

    addon.ops.wm.save_as_mainfile(filepath=str(tmp_path / "room.blend"))
    addon.context.scene.seamless.material.images = "link"
    addon.ops.seamless.tile(apply=True)
    (tmp_path / "room.glb").write_bytes(b"an earlier export")
    before = contents(tmp_path), addon.data.images[:], addon.data.materials[:]
    monkeypatch.setattr(Work, "perform", stop_late)
    arguments = {"tile": {"apply": True, "seed": 7}, "export": {"filepath": "//room.glb", "force": True}}
    with pytest.raises(RuntimeError, match="Stopped"):
        getattr(addon.ops.seamless, operator)(**arguments.get(operator, {}))
    assert (contents(tmp_path), addon.data.images[:], addon.data.materials[:]) == before


PARENT = """
import sys, time
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared.work import Work
from support.stalling import stall
job = Job(Work(stall, {}))
while not (job.finished() or job.fraction):
    time.sleep(0.01)
print("Working", file=sys.stderr, flush=True)
time.sleep(600)
"""


def test_the_child_ends_when_its_blender_is_killed(blender, home):
    environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(home))
    environment["PYTHONPATH"] = os.pathsep.join(
        [str(Path(support.__file__).parents[1]), os.environ.get("PYTHONPATH", "")]
    )
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", PARENT], cwd=home, env=environment, **streams) as parent:
        assert any(line.startswith(b"Working") for line in parent.stderr)
        parent.kill()
        parent.communicate(timeout=60)  # The child shares a pipe, which closes when both have ended.
    Job(waves(home / "set")).close()
    assert not list(home.glob(".seamless-*"))
