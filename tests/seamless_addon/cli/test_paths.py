"""Names and places as people have them, on every system."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest

from seamless_textures.seamless_addon import api, cli
from support.systems import on_windows

MAIN = "import sys; from seamless_textures.seamless_addon import cli; sys.exit(cli.main(sys.argv[1:]))"
SMALL = ["--size", "32", "--variants", "2"]


@pytest.mark.parametrize(
    "place",
    ["my sets [old] 100%", "Кирпич/石畳 é\U0001f9f1", "/".join(["a long name " * 5 + "x"] * 5)],
    ids=["spaces", "scripts", "long"],
)
def test_every_step_works_in_a_folder_of_any_name(blender, source_folder, tmp_path, place):
    home = tmp_path / place
    shutil.copytree(source_folder, home / "source")
    assert cli.main(["tile", str(home / "source" / "*.png"), "-o", str(home / "set"), *SMALL]) == 0
    np.testing.assert_equal(
        api.remake(f'"{home / "set"}"').tiles[1].maps, api.load(home / "set").tiles[1].maps
    )
    for suffix in ("blend", "png", "glb", "fbx"):
        output = home / f"Пол 1.{suffix}"
        assert (
            cli.main(["apply", str(home / "set"), "-o", str(output), "--resolution", "8", "--samples", "1"])
            == 0
        )
        assert output.stat().st_size > 60
    assert len(api.stage(home / "Пол 1.glb").data.polygons) > 0
    # In a process of its own: under Wine, Blender crashes after a few runs of its OBJ code.
    command = [sys.executable, "-c", MAIN, "apply", home / "set", "-o", home / "Пол 1.obj"]
    subprocess.run(command, capture_output=True, input=b"", check=True)
    named = re.findall(r"map_Kd (.+)", (home / "Пол 1.mtl").read_text("utf-8"))
    assert [(home / name).is_file() for name in named] == [True]


def test_a_path_that_blender_stored_on_windows_is_found(blender, set_folder, tmp_path):
    shutil.copytree(set_folder, tmp_path / "sets" / "clay")
    blender.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    assert len(api.load("//sets\\clay\\").tiles) == 4


def test_a_name_that_the_code_page_lacks_is_printed(source_folder, tmp_path):
    command = [sys.executable, "-c", MAIN, "tile", source_folder, "-o", tmp_path / "石", *SMALL]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True, input=b""
    )
    assert (done.returncode, rb"\u77f3" in done.stdout) == (0, True), done.stderr


@on_windows
@pytest.mark.parametrize(
    ("output", "cause"), [("nul", "for a device"), ("a?", "allows no"), ("Q:/set", "no drive Q:")]
)
def test_a_place_that_windows_has_not_is_refused_before_the_work(source_folder, capsys, output, cause):
    assert cli.main(["tile", str(source_folder), "-o", output]) == 2
    assert cause in capsys.readouterr().err


@on_windows
def test_a_set_finds_its_source_on_another_drive(source_folder):
    if Path.cwd().drive == source_folder.drive:
        pytest.skip("the checkout and the temporary folder are on one drive")
    with tempfile.TemporaryDirectory(dir=Path.cwd()) as folder:
        made = api.tile(source_folder, Path(folder, "set"), size=32, variants=1)
        np.testing.assert_equal(api.remake(Path(folder, "set")).tiles[0].maps, made.tiles[0].maps)


@on_windows
def test_export_works_with_a_console(set_folder, tmp_path):
    script = """
import ctypes, os, sys
ctypes.windll.kernel32.AllocConsole()
for number in (1, 2):
    os.dup2(os.open("CONOUT$", os.O_RDWR), number)
sys.stdout, sys.stderr = (open(number, "w", buffering=1, closefd=False) for number in (1, 2))
assert type(sys.stdout.buffer.raw).__name__ == "_WindowsConsoleIO"
from seamless_textures.seamless_addon import cli
codes = [cli.main(["apply", sys.argv[1], "-o", f"a.{suffix}"]) for suffix in ("glb", "fbx", "obj")]
print("The console still works")
sys.exit(max(codes))
"""
    command = [sys.executable, "-c", script, set_folder]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, input=b"", creationflags=subprocess.CREATE_NO_WINDOW
    )
    assert done.returncode == 0, done.stderr
    assert {".glb", ".fbx", ".obj"} <= {file.suffix for file in tmp_path.iterdir()}
