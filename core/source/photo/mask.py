"""Masks: boolean arrays (height, width) that are true where nothing may be copied."""

from __future__ import annotations

import itertools
import math

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array, grey, resize, split_alpha, to_float
from .marks import MaskShape, as_stroke, written


def from_image(image: Array, width: int, height: int) -> Array:
    """What is opaque in an image with transparency, or else what is white."""
    alpha = split_alpha(image)[1]
    clear = alpha is not None and to_float(alpha).min() < 0.5
    marked = grey(alpha if alpha is not None and clear else image) >= 0.5
    return resize(marked[..., None].astype(np.float32), width, height)[..., 0] > 0


def draw(mask: Array, shape: MaskShape) -> None:
    """Adds the pixels whose centres `shape` covers."""
    if shape.kind == "rect":
        x, y, width, height = shape.numbers
        parts = [mask[_span(y, y + height), _span(x, x + width)]]
        parts[0][:] = True
    else:
        radius, path = as_stroke(shape)
        parts = [_draw_line(mask, *ends, radius) for ends in itertools.pairwise([path[0], *path])]
    # A brush may well stray off the photo, but a typed shape that misses it is a slip.
    if shape.kind != "stroke" and not any(part.size for part in parts):
        raise SeamlessError(
            f"mask_shapes: {shape.kind} {written(shape.numbers)} lies outside the source, "
            f"which is {mask.shape[1]}x{mask.shape[0]}"
        )


def _span(low: float, high: float) -> slice:
    return slice(max(0, math.floor(low)), max(0, math.ceil(high)))


def _draw_line(mask: Array, start: tuple[float, float], end: tuple[float, float], radius: float) -> Array:
    columns, rows = (_span(min(ends) - radius, max(ends) + radius) for ends in zip(start, end, strict=True))
    part = mask[rows, columns]
    x = np.arange(part.shape[1], dtype=np.float32) + (columns.start + 0.5 - start[0])
    y = np.arange(part.shape[0], dtype=np.float32)[:, None] + (rows.start + 0.5 - start[1])
    across, down = end[0] - start[0], end[1] - start[1]
    along = np.clip((x * across + y * down) / max(across**2 + down**2, 1e-9), 0, 1)
    part |= np.hypot(x - along * across, y - along * down) <= radius
    return part


def grown(mask: Array, steps: int) -> Array:
    for _ in range(steps):
        rim = np.pad(mask, 1)
        rim = rim[:-2] | rim[1:-1] | rim[2:]
        mask = rim[:, :-2] | rim[:, 1:-1] | rim[:, 2:]
    return mask
