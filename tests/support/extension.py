"""Building the extension, and running it in other processes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

BLENDER = os.environ.get("BLENDER") or shutil.which("blender")
"""The real application, where there is one."""

TOUR = Path(__file__).with_name("tour.py")
_ROOT = TOUR.resolve().parents[2]


def run(*command, cwd, **environment):
    """What a command printed. It must succeed."""
    done = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    printed = done.stdout + done.stderr
    assert done.returncode == 0, printed
    return printed


def builder():
    """The program behind `blender -c extension`."""
    import bpy

    return Path(bpy.utils.system_resource("SCRIPTS")) / "addons_core/bl_pkg/cli/blender_ext.py"


def build(folder):
    archive = folder / "extension.zip"
    run(sys.executable, builder(), "build", "--source-dir", _ROOT, "--output-filepath", archive, cwd=folder)
    return archive


def clean_clone(folder):
    """A repository of the checkout's files as they stand, committed or not, less those that git ignores."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    leftovers = shutil.ignore_patterns(".git", ".venv*", ".*_cache", "node_modules", "out")
    shutil.copytree(_ROOT, folder, ignore=leftovers, dirs_exist_ok=True)
    alone = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    commit = "-c user.name=tests -c user.email= commit --message Snapshot"
    for words in ("init", "add --all", commit, "clean -dfX"):
        run("git", *words.split(), cwd=folder, **alone)
    return folder


def clean_profile(folder):
    """The environment of a Blender that has never run, and cannot import the checkout by its path."""
    (folder / "profile").mkdir(exist_ok=True)
    return {"BLENDER_USER_RESOURCES": str(folder / "profile"), "PYTHONPATH": ""}
