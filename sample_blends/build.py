"""Rebuilds the sample scenes, or those named, beside this file.

Usage: scripts/samples [SCENE...]. Built with the oldest supported Blender, they open in all.
"""

import sys
from pathlib import Path
from typing import Any

import bpy

from seamless_textures.sample_blends.scenes import SCENES
from seamless_textures.seamless_addon import api


def build(name: str) -> None:
    """Leaves the scene open, ready to render."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    SCENES[name]()
    finish(name)


def finish(name: str) -> None:
    """Sets the open scene up to be rendered and looked at."""
    scene: Any = bpy.context.scene
    scene.name, scene.render.filepath, scene.frame_end = name.title(), f"//{name}_", 1
    scene.render.engine, scene.render.resolution_x, scene.render.resolution_y = "CYCLES", 960, 600
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.adaptive_threshold = 64, 4, 0.03
    # Some builds of Blender have no denoiser, and refuse to render a file that asks for one.
    scene.cycles.use_denoising = False
    scene.view_settings.view_transform, scene.view_settings.exposure = "Khronos PBR Neutral", 0.25
    for screen in bpy.data.screens:
        views: list[Any] = [area.spaces[0] for area in screen.areas if area.type == "VIEW_3D"]
        for view in views:
            view.shading.type, view.region_3d.view_perspective = "MATERIAL", "CAMERA"


def main(folder: Path, *names: str) -> None:
    if unknown := set(names) - set(SCENES):
        sys.exit(f"there is no scene {', '.join(sorted(unknown))}: choose from {', '.join(SCENES)}")
    for name in names or SCENES:
        build(name)
        api.write_scene(folder / f"{name}.blend", force=True)


if __name__ == "__main__":
    main(Path(__file__).resolve().parent, *sys.argv[1:])
