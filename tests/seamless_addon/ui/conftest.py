import time
from contextlib import closing

import pytest

import seamless_textures
from seamless_textures.seamless_addon.ui.jobs.job import Job
from seamless_textures.seamless_addon.ui.shared.work import Work
from support.image_files import noise, write_file


@pytest.fixture
def addon(blender, tmp_path, monkeypatch):
    """bpy with the add-on enabled, an empty profile and a selected plane."""
    (tmp_path / "profile").mkdir()
    monkeypatch.setenv("BLENDER_USER_RESOURCES", str(tmp_path / "profile"))
    blender.ops.mesh.primitive_plane_add()
    seamless_textures.register()
    yield blender
    seamless_textures.unregister()


@pytest.fixture
def in_a_child(monkeypatch):
    """Operators do their work as they do after a click: in another Blender."""

    def perform(work, progress):
        with closing(Job(work)) as job:
            while not job.finished():
                time.sleep(0.01)
            list(job.take_in())
        return job.result

    monkeypatch.setattr(Work, "perform", perform)


@pytest.fixture
def settings(addon, tmp_path):
    """The panel's, for two small tiles of a small PBR set."""
    for name in ("rock_color", "rock_roughness", "moss_color"):
        write_file(tmp_path / f"{name}.png", noise(size=(64, 64)))
    tiles = addon.context.scene.seamless.tiles
    tiles.source, tiles.size, tiles.variants = str(tmp_path / "rock_roughness.png"), "32", 2
    tiles.symmetry = "quarter"
    return tiles
