"""An image's pixels as Blender holds them: float32, with the bottom row first."""

import numpy as np
from bpy.types import Image

from ...core.pixels import Array


def pixels_of(image: Image) -> Array:
    """Returns a copy, as (height, width, channels). It is empty if the image could not be loaded."""
    width, height = image.size
    values = np.empty((height, width, image.channels), np.float32)
    if values.size:
        image.pixels.foreach_get(values.reshape(-1))  # type: ignore[attr-defined]
    return values


def set_pixels(image: Image, values: Array) -> None:
    image.pixels.foreach_set(values.reshape(-1))  # type: ignore[attr-defined]
