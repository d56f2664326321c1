"""Flat cuts through a solid, as images."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..errors import SeamlessError
from ..limits import MAX_SIDE
from ..numerics.vectors import unit
from ..options import Size, option, width_and_height
from ..pixels import Array, from_float, linear_to_srgb
from ..progress import Progress, silent
from .options import VectorOptions, direction_option, point_option

MAX_PIXELS = 1 << 27
"""The most pixels in one map of all the slices together."""

_BAND = 1 << 17


@dataclass(frozen=True, kw_only=True)
class SliceOptions(VectorOptions):
    size: Size = option(1024, "size", "Size", "Each slice's size in pixels", low=1, high=MAX_SIDE)
    span: float = option(2.0, "float", "Span", "A slice's width in metres", low=1e-4, high=1e4)
    normal: str = direction_option("0,-1,0", "Facing", "The side from which the cut is seen")
    center: str = point_option("0,0,0", "Center", "The middle of the cut or the stack, in metres")
    count: int = option(1, "int", "Slices", "How many parallel cuts to make", low=1, high=4096)
    step: float = option(
        0.02, "float", "Step", "From one slice to the next in metres, towards the viewer", low=0, high=1e4
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        width, height = width_and_height(self.size)
        if width * height * self.count > MAX_PIXELS:
            raise SeamlessError(
                f"{self.count} slices of size {width}x{height} are past the limit of "
                f"{MAX_PIXELS >> 20} megapixels: ask for fewer or smaller ones"
            )

    def axes(self) -> tuple[Array, Array, Array]:
        """Returns right, up and towards the viewer. Up is nearest to Z, or to Y in a level cut."""
        normal = np.array(self.live("normal"))
        right = unit(np.cross((0, 0, 1) if normal[:2].any() else (0, 1, 0), normal))
        return right, np.cross(normal, right), normal


def slice_images(
    sample: Callable[[Array], dict[str, Array]], options: SliceOptions, progress: Progress = silent
) -> dict[str, Array]:
    """Returns `color` in 8-bit sRGB, `roughness` and `height` in 16 bits: numbered, in a stack."""
    width, height = width_and_height(options.size)
    right, up, normal = options.axes()
    pixel = options.span / width
    across = (np.arange(width) - (width - 1) / 2)[:, None] * pixel * right
    down = ((height - 1) / 2 - np.arange(height))[:, None, None] * pixel * up
    rows = max(1, _BAND // width)
    images = {}
    for number in range(options.count):
        middle = options.live("center") + (number - (options.count - 1) / 2) * options.step * normal
        bands = []
        for top in range(0, height, rows):
            progress((number + top / height) / options.count, "Cutting")
            maps = sample(middle + across + down[top : top + rows])
            bands.append({name: _stored(name, values) for name, values in maps.items()})
        for name in bands[0]:
            key = name if options.count == 1 else f"{name}_{number:04}"
            images[key] = np.concatenate([band[name] for band in bands])
    return images


def _stored(name: str, values: Array) -> Array:
    return from_float(linear_to_srgb(values), np.uint8) if name == "color" else from_float(values, np.uint16)
