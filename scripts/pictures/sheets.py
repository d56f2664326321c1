"""Pictures side by side, and on disk. A picture is uint8 sRGB, (height, width, 3), top row first."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from numpy.typing import NDArray

Picture = NDArray[Any]

GAP = 8
BYTES_PER_PIXEL, LEAST_BYTES, MOST_BYTES = 0.26, 60_000, 240_000


def shown(image: Picture) -> Picture:
    """Any whole-number map as a picture."""
    scaled = image[..., :3] * (255 / np.iinfo(image.dtype).max)
    return np.broadcast_to(scaled, (*image.shape[:2], 3)).round().astype(np.uint8)


def halved(picture: Picture) -> Picture:
    height, width = (side // 2 for side in picture.shape[:2])
    blocks = picture[: 2 * height, : 2 * width].reshape(height, 2, width, 2, -1)
    return blocks.mean(axis=(1, 3)).round().astype(picture.dtype)


def beside(*pictures: Picture, gap: int = GAP) -> Picture:
    """On white, with their tops level."""
    height = max(len(picture) for picture in pictures)
    padded = [
        np.pad(shown(picture), ((0, height - len(picture)), (0, gap), (0, 0)), constant_values=255)
        for picture in pictures
    ]
    row = np.hstack(padded)
    return row[:, : row.shape[1] - gap]


def in_columns(pictures: Sequence[Picture], columns: int, *, gap: int = GAP) -> Picture:
    rows = [beside(*pictures[at : at + columns], gap=gap) for at in range(0, len(pictures), columns)]
    return beside(*(row.swapaxes(0, 1) for row in rows), gap=gap).swapaxes(0, 1)


def pixels_of(image: Any) -> Picture:
    """The stored values of an image in Blender."""
    width, height = image.size
    pixels = np.empty((height, width, 4), np.float32)
    image.pixels.foreach_get(pixels.ravel())
    return (255 * pixels[::-1, :, :3]).round().astype(np.uint8)


def image_of(name: str, picture: Picture) -> Any:
    """The picture as an image in Blender, which `api` takes as a source."""
    height, width = picture.shape[:2]
    image: Any = bpy.data.images.new(name, width, height)
    image.pixels.foreach_set(np.dstack([picture[::-1] / 255, np.ones((height, width))]).astype("f").ravel())
    return image


def write(picture: Picture, path: Path) -> None:
    """As a JPEG, at the best quality that fits the bytes allowed for its area."""
    height, width = picture.shape[:2]
    allowed = np.clip(BYTES_PER_PIXEL * width * height, LEAST_BYTES, MOST_BYTES)
    image = image_of(path.stem, picture)
    image.file_format = "JPEG"
    for quality in range(94, 0, -2):
        image.save(filepath=str(path), quality=quality)
        if path.stat().st_size <= allowed:
            return
