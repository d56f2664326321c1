"""Renders the paper's cup, ashtray and torus in every preset of a solid, as one sheet for the manual.

Usage: python scripts/pictures.py FOLDER [KIND...]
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
    """(HEIGHT, WIDTH, 4) as displayed, bottom row first."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    cup, *lying = props.still_life()
    cup.rotation_euler.z = 1.1
    props.studio()
    options = FITTED.get((kind, preset), {})
    api.solid(kind, [cup], preset=preset, **options)
    # A turner cuts a dish from a plank, with the grain running across it.
    across: dict[str, Any] = {"grain": (1, 0.5, 0)} if kind == "wood" else {}
    api.solid(kind, lying, preset=preset, block="shared", **options, **across)
    scene: Any = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.render.resolution_x, scene.render.resolution_y = WIDTH, HEIGHT
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.filter_width = SAMPLES, 4, 1.2
    scene.cycles.denoising_prefilter = "NONE"
    scene.view_settings.exposure = 0.25
    scene.view_settings.view_transform = "Khronos PBR Neutral"
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(Path(folder) / "picture.png")
        bpy.ops.render.render(write_still=True)
        image: Any = bpy.data.images.load(scene.render.filepath)
        pixels = np.empty((HEIGHT, WIDTH, 4), np.float32)
        image.pixels.foreach_get(pixels.ravel())
    return pixels


def write_sheet(pictures: list[Array], path: Path) -> None:
    """In reading order, at the best quality that fits `MOST_BYTES`."""
    filled = pictures + [np.ones_like(pictures[0])] * (-len(pictures) % COLUMNS)
    sheet = np.vstack([np.hstack(filled[at : at + COLUMNS]) for at in range(0, len(filled), COLUMNS)][::-1])
    image: Any = bpy.data.images.new(path.stem, sheet.shape[1], sheet.shape[0])
    image.pixels.foreach_set(sheet.ravel())
    image.file_format = "JPEG"
    for quality in range(94, 0, -2):
        image.save(filepath=str(path), quality=quality)
        if path.stat().st_size <= MOST_BYTES:
            return


def main(folder: str, *kinds: str) -> None:
    if unknown := set(kinds) - set(SOLIDS):
        sys.exit(f"there is no picture of {', '.join(sorted(unknown))}: choose from {', '.join(SOLIDS)}")
    for kind in kinds or SOLIDS:
        pictures = [photograph(kind, preset) for preset in SOLIDS[kind].presets]
        write_sheet(pictures, Path(folder).resolve() / f"{kind}.jpg")


if __name__ == "__main__":
    main(*sys.argv[1:])
