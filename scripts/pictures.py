"""Renders the manual's pictures: the sample scenes, and the paper's props in every preset of a solid.

Usage: python scripts/pictures.py FOLDER [NAME...]
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from seamless_textures.core.pixels import Array
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.sample_blends import props
from seamless_textures.sample_blends.build import build
from seamless_textures.sample_blends.scenes import SCENES
from seamless_textures.seamless_addon import api

WIDTH, HEIGHT, COLUMNS = 640, 470, 2
SAMPLES = 6
MOST_BYTES = 145_000
FITTED: dict[tuple[str, str], dict[str, Any]] = {
    ("marble", "white"): {"scale": 7},
    ("marble", "black"): {"scale": 7},
    ("marble", "green"): {"scale": 7},
    ("marble", "paper"): {"scale": 14, "across": (0.7, 0, 1)},
    ("wood", "paper"): {"scale": 16, "pith": 1.3},
}
"""Options that bring a preset down from the size of a slab to that of a cup."""


def photograph(kind: str, preset: str) -> Array:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    cup, *lying = props.still_life()
    cup.rotation_euler.z = 1.1
    props.studio()
    options = FITTED.get((kind, preset), {})
    api.solid(kind, [cup], preset=preset, **options)
    # A turner cuts a dish from a plank, with the grain running across it.
    across: dict[str, Any] = {"grain": (1, 0.5, 0)} if kind == "wood" else {}
    api.solid(kind, lying, preset=preset, block="shared", **options, **across)
    return rendered(WIDTH, HEIGHT, denoised=True)


def sample(name: str, width: int, height: int, *, denoised: bool = True) -> Array:
    build(name)
    return rendered(width, height, denoised=denoised)


def rendered(width: int, height: int, *, denoised: bool) -> Array:
    """The open scene as displayed: (height, width, 4), bottom row first."""
    scene: Any = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = width, height
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.filter_width = (
        SAMPLES * (1 if denoised else 2),
        4,
        1.2,
    )
    scene.cycles.use_denoising, scene.cycles.denoising_prefilter = denoised, "NONE"
    scene.view_settings.exposure = 0.25
    scene.view_settings.view_transform = "Khronos PBR Neutral"
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder) / "picture.png")
        bpy.ops.render.render(write_still=True)
        image: Any = bpy.data.images.load(scene.render.filepath)
        pixels = np.empty((height, width, 4), np.float32)
        image.pixels.foreach_get(pixels.ravel())
    return pixels


def in_columns(pictures: list[Array]) -> Array:
    filled = pictures + [np.ones_like(pictures[0])] * (-len(pictures) % COLUMNS)
    return np.vstack([np.hstack(filled[at : at + COLUMNS]) for at in range(0, len(filled), COLUMNS)][::-1])


def write(sheet: Array, path: Path) -> None:
    """At the best quality that fits `MOST_BYTES`."""
    image: Any = bpy.data.images.new(path.stem, sheet.shape[1], sheet.shape[0])
    image.pixels.foreach_set(sheet.ravel())
    image.file_format = "JPEG"
    for quality in range(94, 0, -2):
        image.save(filepath=str(path), quality=quality)
        if path.stat().st_size <= MOST_BYTES:
            return


def main(folder: str, *names: str) -> None:
    known = ("floor", "samples", *SOLIDS)
    if unknown := set(names) - set(known):
        sys.exit(f"there is no picture of {', '.join(sorted(unknown))}: choose from {', '.join(known)}")
    for name in names or known:
        if name == "floor":
            sheet = sample("floor", 1100, 560, denoised=False)
        elif name == "samples":
            sheet = in_columns([sample(scene, WIDTH, 400) for scene in SCENES if scene != "floor"])
        else:
            sheet = in_columns([photograph(name, preset) for preset in SOLIDS[name].presets])
        write(sheet, Path(folder).resolve() / f"{name}.jpg")


if __name__ == "__main__":
    main(*sys.argv[1:])
