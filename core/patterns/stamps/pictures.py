"""The artist's own images as stamps."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from ...errors import SeamlessError
from ...maps.depth import at_depth, widened
from ...numerics.warp import bilinear
from ...pixels import Array, blur, resize
from ...tileset import check_maps
from .motifs import Motif, Sprite
from .stamp import Stamp

_SOFT_SIDE = 48
"""Pixels of the blurred alpha, from which come shadow and relief."""

_PAD = 12


def picture_motif(name: str, image: Array) -> Motif:
    """Makes a motif of the visible part of `image`, upright at an angle of 0. `name` is for messages."""
    check_maps({"color": image})
    image = widened(image, rgb=True, alpha=True)
    visible = image[..., 3] > 0
    if not visible.any():
        raise SeamlessError(f"{name} is wholly transparent, so there is nothing to stamp")
    rows, columns = np.flatnonzero(visible.any(axis=1)), np.flatnonzero(visible.any(axis=0))
    box = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    pixels = np.array(at_depth(image[box], np.float32, color=True))
    pixels[..., 3] = np.clip(pixels[..., 3], 0, 1)
    # With alpha multiplied in, the colour of transparent pixels leaves no rim.
    pixels[..., :3] *= pixels[..., 3:]
    height, width = pixels.shape[:2]
    y, x = ((np.abs(np.arange(n, dtype=np.float32) * 2 + 1 - n) + 1) / n for n in (height, width))
    # The least ellipse of the box's proportions that holds all that is visible, in half boxes.
    zoom = float(np.hypot((visible[box] * x).max(axis=1), y).max())
    alpha = resize(pixels[..., 3:], _SOFT_SIDE, _SOFT_SIDE)
    soft = blur(np.pad(alpha, ((_PAD, _PAD), (_PAD, _PAD), (0, 0))), 3.5)

    @cache
    def sized(step: int) -> Array:
        scale = min(1, 2 ** (step / 3) / max(width, height))
        small = resize(pixels, max(1, round(width * scale)), max(1, round(height * scale)))
        return np.pad(small, ((1, 1), (1, 1), (0, 0)))

    def look(stamp: Stamp, u: Array, v: Array, noise: Array) -> Sprite:
        span = 2 * max(stamp.half_length, stamp.half_width) / zoom
        sharp = _sample(sized(math.ceil(3 * math.log2(max(span, 1)))), 1, u * zoom, v * zoom)
        blurred = _sample(soft, _PAD, u * zoom, v * zoom)[0]
        rim = (np.sqrt(u * u + v * v) - 1) * min(stamp.half_length, stamp.half_width)
        shadow = np.minimum(2 * blurred, 1) * np.clip(1 - rim / (stamp.margin - 0.5), 0, 1)
        shade = sharp[:3] / np.maximum(sharp[3], 1e-6)
        return Sprite(sharp[3], shadow, shade, np.clip(2 * blurred - 0.7, 0, 1.3) / 1.3)

    return Motif(look, (height / width, height / width), 1.0)


def _sample(image: Array, pad: int, u: Array, v: Array) -> Array:
    """Samples an image, channels first. -1 to 1 spans it without its `pad` pixels on each side."""
    height, width = image.shape[:2]
    x = u * (width / 2 - pad) + (width - 1) / 2
    y = v * (pad - height / 2) + (height - 1) / 2
    return bilinear(image, x, y)
