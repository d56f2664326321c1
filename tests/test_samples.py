import subprocess
import sys

import bpy
import numpy as np
import pytest

from seamless_textures.sample_blends.build import build
from seamless_textures.sample_blends.scenes import SCENES
from seamless_textures.seamless_addon import api
from seamless_textures.seamless_addon.io import images
from support.shared import ROOT

RENDER = """
import sys, bpy
file, picture = sys.argv[1:]
bpy.ops.wm.open_mainfile(filepath=file)
assert bpy.data.images and all(image.packed_file for image in bpy.data.images)
scene = bpy.context.scene
scene.render.resolution_percentage, scene.cycles.samples, scene.render.filepath = 10, 4, picture
bpy.ops.render.render(write_still=True)
assert "seamless_textures" not in sys.modules
"""


def blocks(picture):
    return images.read(picture)[..., :3].reshape(5, 12, 8, 12, 3).mean(axis=(1, 3))


@pytest.mark.parametrize("name", SCENES)
def test_a_sample_is_small_and_renders_without_the_add_on_as_its_script_does(name, tmp_path):
    file = ROOT / "sample_blends" / f"{name}.blend"
    assert file.stat().st_size < 3_000_000
    subprocess.run(
        [sys.executable, "-c", RENDER, file, tmp_path / "saved.png"], check=True, capture_output=True
    )
    build(name)
    bpy.context.scene.render.resolution_percentage, bpy.context.scene.cycles.samples = 10, 4
    api.write_scene(tmp_path / "built.png")
    saved, built = (blocks(tmp_path / f"{each}.png") for each in ("saved", "built"))
    assert images.read(tmp_path / "saved.png")[..., :3].std(axis=(0, 1)).min() > 8
    assert np.abs(saved - built).mean() < 6
