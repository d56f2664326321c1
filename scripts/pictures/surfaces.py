"""Stand-ins for photos. None of them tiles."""

import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from seamless_textures import core
from seamless_textures.scripts import sample

from .sheets import Picture, halved, pixels_of


@cache
def pebbles() -> dict[str, Picture]:
    """The colour, normal and height of the demo's source, at 384 pixels."""
    with tempfile.TemporaryDirectory() as folder:
        sample.write("pebbles", Path(folder))
        maps = {}
        for name in ("color", "normal_gl", "height"):
            image: Any = bpy.data.images.load(f"{folder}/pebbles_{name}.png")
            image.colorspace_settings.is_data = True
            maps[name] = halved(pixels_of(image))
    return maps


@cache
def pebble_tiles() -> core.TileSet:
    return core.quilt_tiles({"color": pebbles()["color"]}, core.QuiltOptions(size=192, variants=6))


def grit() -> Picture:
    """The same pebbles from so far that they are grain."""
    return halved(pebbles()["color"])


def brick_wall(side: int = 384, length: int = 52, course: int = 22) -> Picture:
    rng = np.random.default_rng(0)
    y, x = np.mgrid[:side, :side]
    row, up = np.divmod(y, course)
    column, along = np.divmod(x + row % 2 * (length // 2), length)
    clay = rng.uniform(0.75, 1.2, (row.max() + 1, column.max() + 1, 1))[row, column] * (150, 78, 56)
    wall = np.where(((up < 3) | (along < 3))[..., None], (190, 182, 168), clay)
    grain = 1 + 0.06 * sample.noise(rng, 4)[:side, :side, None]
    return (wall * grain).clip(0, 255).astype(np.uint8)
