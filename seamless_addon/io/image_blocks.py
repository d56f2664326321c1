"""The pixels of an artist's image as Blender holds them now, saved or not. The image is only read."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

from ...core.errors import SeamlessError
from ...core.files import header
from ...core.pixels import Array, from_float, linear_to_srgb
from . import console, images
from .color_spaces import to_rec709


def label(block: Any) -> str:
    """What messages call it."""
    try:
        return f'image "{block.name}"'
    except ReferenceError:
        raise SeamlessError("an image of the source has been removed from the .blend file") from None


def read(block: Any, *, color: bool) -> Array:
    """A `color` map is converted from the image's colour space; any other keeps its stored values."""
    values = _values(block)
    space = block.colorspace_settings
    srgb = space.name in images.SRGB_SPACES
    if block.alpha_mode == "NONE" or (values[..., 3:] >= 1).all():
        values = values[..., :3]
    if not block.is_float:
        if space.is_data or srgb or not color:
            return from_float(values, np.uint8)
        values[..., :3] = to_rec709(_through(from_float(values[..., :3], np.uint16), space.name))
    elif not space.is_data:
        colours, alpha = values[..., :3], values[..., 3:]
        if alpha.size and block.alpha_mode != "CHANNEL_PACKED":
            np.divide(colours, alpha, out=colours, where=alpha > 0)
        from_file = block.source == "FILE"
        if colours.shape[2] == 3 and (color or from_file):
            colours[:] = to_rec709(colours)
        if srgb and from_file and not color:  # Blender took a 16-bit map for colour, and bent its values.
            return from_float(np.dstack([linear_to_srgb(colours), alpha]), np.uint16)
    return images.finite(np.ascontiguousarray(values))


def _values(block: Any) -> Array:
    if block.source == "TILED":
        raise SeamlessError(f"{label(block)} has UDIM tiles: name the file of one")
    with console.captured():
        width, height = block.size
    if not width * height:
        cause = "save the render first" if block.source == "VIEWER" else "its file is missing or damaged"
        raise SeamlessError(f"{label(block)} has no pixels: {cause}")
    try:
        header.check_size(width, height)
    except SeamlessError as error:
        raise SeamlessError(f"{label(block)} {error}") from None
    values = np.empty((height, width, block.channels), np.float32)
    block.pixels.foreach_get(values.reshape(-1))
    return values[::-1]


def _through(image: Array, space: str) -> Array:
    """Colours of `space` in the scene's linear space. Blender converts only deep files, as it loads them."""
    block: Any = images.pack("conversion", image, color=True)
    try:
        block.colorspace_settings.name = space
        return _values(block)[..., :3]
    finally:
        bpy.data.images.remove(block)
