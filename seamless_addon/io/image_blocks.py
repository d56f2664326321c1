"""The pixels of an artist's image as Blender holds them now, saved or not. The image is only read."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np
from bpy.types import Image

from ...core.errors import SeamlessError
from ...core.files import header
from ...core.maps.conventions import Stored
from ...core.maps.depth import at_depth
from ...core.pixels import Array, from_float, linear_to_srgb
from . import console, images
from .buffers import pixels_of
from .color_spaces import to_rec709
from .material_images import file_of


def label(block: Image) -> str:
    """Returns the image's name for a message."""
    try:
        return f'image "{block.name}"'
    except ReferenceError:
        raise SeamlessError("an image of the source has been removed from the .blend file") from None


def read(block: Image, *, color: bool) -> Array:
    """Returns an image's pixels. A `color` map is converted from its colour space, and no other is."""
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


def stored(block: Image, *, color: bool) -> Stored:
    """Reads an image as a source, in the colour space that its file declares or the artist has set."""
    stated, space = _header(block), block.colorspace_settings.name
    image = read(block, color=color)
    if not (color and stated and stated.color_space):
        return Stored(image)
    if space not in (images.LINEAR_SPACES if stated.floating else images.SRGB_SPACES):
        return Stored(image)
    if block.is_float and not stated.floating:  # Blender has taken 16 bits through sRGB's curve.
        if stated.color_space.is_ours(np.dtype(np.uint16)) and not stated.color_space.obstacle:
            return Stored(image)
        image = at_depth(image, np.uint16, color=True)
    return Stored(image, color_space=stated.color_space)


def _header(block: Image) -> header.Header | None:
    """Returns that of the image's file, if we read its format. Blender may have loaded a mere thumbnail."""
    name = label(block)
    try:
        if block.source == "FILE":
            return header.parse(block.packed_file.data) if block.packed_file else header.read(file_of(block))
    except header.ThumbnailError as error:
        raise SeamlessError(f"{name} {error}" if block.packed_file else str(error)) from None
    except SeamlessError:
        pass
    return None


def _values(block: Image) -> Array:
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
    return pixels_of(block)[::-1]


def _through(image: Array, space: str) -> Array:
    """Converts colours from `space` to the scene's, by having Blender load them as a 16-bit file."""
    block: Any = images.pack("conversion", image, color=True)
    try:
        block.colorspace_settings.name = space
        return _values(block)[..., :3]
    finally:
        bpy.data.images.remove(block)
