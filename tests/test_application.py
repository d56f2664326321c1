"""The smoke test: the zip as a user meets it, in the real application."""

import os
import shutil
import sys
from functools import partial

import pytest

from support.extension import BLENDER, TOUR, clean_clone, clean_profile, run
from support.image_files import noise, read_file, shows_a_texture, write_file

pytestmark = pytest.mark.application


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    clean_clone(folder / "clone")
    words = "-c extension build --source-dir clone --output-filepath extension.zip"
    run(BLENDER, *words.split(), cwd=folder, **clean_profile(folder))
    return folder / "extension.zip"


@pytest.fixture
def application(archive, tmp_path):
    """Runs Blender in a clean profile, in a folder with the zip and a photo."""
    shutil.copy(archive, tmp_path)
    write_file(tmp_path / "photo.png", noise(size=(96, 96)))
    return partial(run, BLENDER, cwd=tmp_path, **clean_profile(tmp_path))


def test_the_command_line_makes_a_file_that_renders_without_the_add_on(application, tmp_path):
    for words in (
        "-c extension validate extension.zip",
        "-c extension install-file -r user_default -e extension.zip",
        "-c seamless tile photo.png -o set --size 48",
        "-c seamless apply set -o floor.png --resolution 64x48 --samples 2",
        "-c seamless apply set -o floor.blend --resolution 64x48 --samples 2",
        "-b --factory-startup floor.blend -o //farm# -F PNG -f 1",
    ):
        assert "Traceback" not in application(*words.split())
    assert shows_a_texture(tmp_path / "floor.png")
    assert shows_a_texture(tmp_path / "farm1.png")
    with pytest.raises(AssertionError, match=r"seamless: .*missing.png does not exist"):
        application("-c", "seamless", "tile", "missing.png", "-o", "other")


def test_disabling_takes_the_command_away(application):
    application("-c", "extension", "install-file", "-r", "user_default", "-e", "extension.zip")
    disable = "import bpy; bpy.ops.preferences.addon_disable(module='bl_ext.user_default.seamless_textures')"
    assert "seamless" in application("-c", "help").split()
    left = application("--python-expr", disable, "-c", "help").split()
    assert "extension" in left
    assert "seamless" not in left


def test_the_operators_work_and_leave_nothing_behind(application, tmp_path):
    shutil.copy(TOUR, tmp_path)
    assert "The tour is over" in application("-b", "--python-exit-code", 1, "-P", TOUR.name)
    assert read_file(tmp_path / "cube.png")[..., :3].std() > 3


def test_a_script_that_registers_the_package_itself_exits_cleanly(application, tmp_path):
    shutil.unpack_archive(tmp_path / "extension.zip", tmp_path / "seamless_textures")
    code = "import sys; sys.path.append('.'); import seamless_textures; seamless_textures.register()"
    assert "Blender quit" in application("-b", "--python-exit-code", 1, "--python-expr", code)


@pytest.mark.skipif(sys.platform == "linux" and not os.environ.get("DISPLAY"), reason="needs a display")
def test_esc_changes_nothing_and_undo_in_any_window_is_safe(application, tmp_path):
    shutil.copy(TOUR.with_name("window_jobs.py"), tmp_path)
    application("-c", "extension", "install-file", "-r", "user_default", "-e", "extension.zip")
    words = "--enable-event-simulate -p 0 0 640 480 -P window_jobs.py"
    printed = application(*words.split(), TMPDIR=str(tmp_path))
    assert all(line in printed for line in ("Esc stops work", "Esc stops loading", "Undo is safe"))
    assert "Traceback" not in printed
