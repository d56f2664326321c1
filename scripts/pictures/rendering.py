"""Small, quick renders."""

import tempfile
from pathlib import Path
from typing import Any

import bpy

from .sheets import Picture, pixels_of

SAMPLES = 6


def empty_file() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)


def rendered(width: int, height: int, *, denoised: bool = False) -> Picture:
    """The open scene as displayed."""
    scene: Any = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = width, height
    scene.cycles.samples = SAMPLES if denoised else 2 * SAMPLES
    scene.cycles.max_bounces, scene.cycles.filter_width = 4, 1.2
    scene.cycles.use_denoising, scene.cycles.denoising_prefilter = denoised, "NONE"
    scene.view_settings.exposure = 0.25
    scene.view_settings.view_transform = "Khronos PBR Neutral"
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder) / "picture.png")
        bpy.ops.render.render(write_still=True)
        return pixels_of(bpy.data.images.load(scene.render.filepath))
