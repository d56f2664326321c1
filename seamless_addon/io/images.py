"""Image files and data-blocks, to and from arrays in the convention of `core.pixels`."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Image

from ...core.errors import SeamlessError
from ...core.files import exr, header, png
from ...core.files.system import real
from ...core.maps.alpha import associated, straight
from ...core.maps.color_space import converted
from ...core.maps.conventions import Stored, conformed
from ...core.maps.depth import at_depth, widened
from ...core.maps.names import Pick
from ...core.maps.vocabulary import Content
from ...core.pixels import Array, from_float, split_alpha, to_float
from . import console
from .buffers import pixels_of, set_pixels

_BLENDER_FORMATS = {
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".tif": "TIFF",
    ".tiff": "TIFF",
    ".webp": "WEBP",
    ".tga": "TARGA",
    ".bmp": "BMP",
}
_LARGEST_SIDE = {"JPEG": 65500, "WEBP": 16383, "TARGA": 65535}

# The names in Blender's own colour configuration and in those of ACES 1.0 to 2.0.
SRGB_SPACES = ("sRGB", "sRGB - Texture", "sRGB Encoded Rec.709 (sRGB)", "Utility - sRGB - Texture")
LINEAR_SPACES = ("Linear Rec.709", "Linear Rec.709 (sRGB)", "Utility - Linear - sRGB")

_INCOMPLETE = re.compile("read error|failed to decode|premature end|instead of RST", re.IGNORECASE)
"""What decoders print where Blender goes on with half an image."""

_UPRIGHT = {
    2: (True, 0),
    3: (False, 2),
    4: (True, 2),
    5: (True, 1),
    6: (False, 3),
    7: (True, 3),
    8: (False, 1),
}
"""For each EXIF orientation: whether to mirror, and then how many turns to make."""


def read(path: Path, *, color: bool = False) -> Array:
    """Returns the values that a file stores, upright. Alpha is left out where all is opaque.

    A `color` image gets straight alpha and our colour space, and loses a fourth channel that is no opacity.
    """
    if color:
        return conformed(stored(path), Pick(path, Content("color")), "auto").image
    return stored(path).image


def read_tile(path: Path, *, color: bool) -> Array:
    """Reads a tile of a set. Our first release wrote EXR files bare, and with straight alpha."""
    image, multiplied, _, space = stored(path)
    if color and multiplied and not header.read(path).bare:
        image = straight(image)
    return converted(image, space).image if color and space and not space.is_ours(image.dtype) else image


def stored(path: Path) -> Stored:
    """Returns a file's values, with what it says of its fourth channel and of its colours."""
    stated = header.read(path)
    with console.captured() as complaints:
        values, deep = _decode_unclosed(path) if stated.unclosed else _decode(path)
    if values.size == 0 or any(map(_INCOMPLETE.search, complaints)):
        raise SeamlessError(f"{path} is cut off or damaged")
    depth = np.float32 if stated.floating else np.uint16 if deep else np.uint8
    channels = [0] if stated.grey or values.shape[2] < 3 else [0, 1, 2]
    if values.shape[2] == 4 and (values[..., 3] < 1).any():
        channels.append(3)
    image = np.empty((*values.shape[:2], len(channels)), depth)
    for start in range(0, len(image), 16):
        rows = from_float(values[::-1][start : start + 16], depth)
        for place, channel in enumerate(channels):
            image[start : start + 16, :, place] = rows[..., channel]
    if stated.floating:
        finite(image)
    mirror, turn = _UPRIGHT.get(stated.orientation, (False, 0))
    image = np.ascontiguousarray(np.rot90(image[:, ::-1] if mirror else image, turn))
    return Stored(image, stated.alpha == "associated", stated.alpha == "spare", stated.color_space)


def finite(image: Array) -> Array:
    """Replaces, in place, NaN by 0 and an infinity by the nearest value that the image has."""
    if not (good := np.isfinite(image)).all():
        low, high = (image[good].min(), image[good].max()) if good.any() else (0, 0)
        np.nan_to_num(image, copy=False, nan=np.clip(0, low, high), neginf=low, posinf=high)
    return image


def suffix(image: Array) -> str:
    """Returns the suffix of the format that holds `image` exactly."""
    return ".exr" if image.dtype.kind == "f" else ".png"


def check_format(path: Path) -> None:
    """Refuses a name whose suffix `write` does not know."""
    known = (".png", ".exr", *_BLENDER_FORMATS)
    if path.suffix.lower() not in known:
        raise SeamlessError(
            f"{path}: an image's name must end in one of {', '.join(known)}, not {path.suffix!r}"
        )


def write(path: Path, image: Array, *, color: bool) -> None:
    """Writes the format that the suffix names, at the nearest depth it has. May raise `OSError`."""
    check_format(path)
    ending = path.suffix.lower()
    if ending == ".exr":
        depth: type = np.float32
    else:
        depth = np.uint16 if image.itemsize > 1 and ending in (".png", ".tif", ".tiff") else np.uint8
    image = at_depth(image, depth, color=color)
    if ending in _BLENDER_FORMATS:
        _save(path, image, _BLENDER_FORMATS[ending])
    else:
        path.write_bytes(_encode(associated(image) if color and ending == ".exr" else image))


def pack(name: str, image: Array, *, color: bool) -> Image:
    """Returns a data-block that carries its own file, so that a saved .blend needs nothing beside it."""
    data = _encode(image)
    block: Any = bpy.data.images.new(name, 1, 1, alpha=True, float_buffer=image.dtype.kind == "f")
    try:
        # Until told otherwise, the block has the configuration's default space for bytes or for floats.
        settings = block.colorspace_settings
        default = settings.name
        block.filepath_raw = f"//textures/{bpy.path.clean_name(block.name)}{suffix(image)}"
        block.pack(data=data, data_len=len(data))
        block.source = "FILE"
        if color:
            for space in (*(LINEAR_SPACES if image.dtype.kind == "f" else SRGB_SPACES), default):
                with suppress(TypeError):
                    settings.name = space
                    break
        else:
            settings.is_data = True
        block.alpha_mode = "CHANNEL_PACKED"
        block.use_half_precision = False
    except BaseException:
        bpy.data.images.remove(block)
        raise
    return block


def _encode(image: Array) -> bytes:
    return exr.encode(image) if image.dtype.kind == "f" else png.encode(image)


@contextmanager
def _as_data(block: Image) -> Iterator[Image]:
    """Yields an image whose values no colour space and no alpha touch, and then removes it."""
    try:
        block.colorspace_settings.is_data = True
        block.alpha_mode = "CHANNEL_PACKED"
        yield block
    finally:
        bpy.data.images.remove(block)


def _decode(path: Path) -> tuple[Array, bool]:
    """Returns a file's floats, bottom row first or empty, and whether it has more than 8 bits."""
    try:
        loaded = bpy.data.images.load(os.fspath(real(path)))
    except RuntimeError:
        return np.empty(0), False
    with _as_data(loaded) as block:
        values = pixels_of(block)
        return values, values.size > 0 and block.is_float


def _decode_unclosed(path: Path) -> tuple[Array, bool]:
    """Decodes a JPEG with no end marker. It is whole if bytes added to it change no pixel."""
    data, decoded = path.read_bytes().removesuffix(b"\xff"), []
    with tempfile.TemporaryDirectory() as folder:
        for added in (b"", bytes(range(90, 122))):
            (copy := Path(folder) / f"{len(added)}.jpg").write_bytes(data + added + b"\xff\xd9")
            decoded.append(_decode(copy)[0])
    return decoded[0] if np.array_equal(decoded[0], decoded[1]) else np.empty(0), False


def _save(path: Path, image: Array, file_format: str) -> None:
    height, width = image.shape[:2]
    if max(width, height) > (largest := _LARGEST_SIDE.get(file_format, width + height)):
        raise SeamlessError(f"{path.suffix} holds {largest} pixels a side, not {width}x{height}: use .png")
    if file_format == "WEBP":
        # Blender 5.3 encodes it over and over if the write fails, so first prove that there is room.
        path.write_bytes(bytes(4 * width * height + 4096))
    alpha = split_alpha(image)[1] is not None
    new = bpy.data.images.new(path.name, width, height, alpha=alpha, float_buffer=image.itemsize > 1)
    with _as_data(new) as block, console.captured():
        set_pixels(block, to_float(widened(image[::-1], rgb=True, alpha=True)))
        block.file_format = file_format  # type: ignore[assignment]
        try:
            # WebP is lossless at 100.
            block.save(filepath=os.fspath(real(path)), quality=100 if file_format == "WEBP" else 95)
        except RuntimeError as error:
            # Blender keeps the cause to itself. Writing as much again brings it to light.
            path.write_bytes(bytes(4 * width * height * image.itemsize + 4096))
            path.unlink()
            raise OSError(f"Blender could not save it as {file_format}") from error
