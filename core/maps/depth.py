"""The same map at another depth, or with more channels."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import DTypeLike

from ..pixels import DEPTHS, Array, from_float, linear_to_srgb, split_alpha, srgb_to_linear, to_float


def at_depth(image: Array, depth: DTypeLike, *, color: bool) -> Array:
    """Converts to a depth. Between integers and floats, a `color` map goes between sRGB and linear."""
    depth = np.dtype(depth)
    if image.dtype == depth:
        return image
    curve = srgb_to_linear if depth.kind == "f" else linear_to_srgb
    converted = np.empty(image.shape, depth)
    for start in range(0, len(image), 64):
        values = to_float(image[start : start + 64]).copy()
        if color and "f" in (depth.kind, image.dtype.kind):
            colours = split_alpha(values)[0]
            colours[:] = curve(colours)
        converted[start : start + 64] = from_float(values, depth)
    return converted


def widened(image: Array, *, rgb: bool, alpha: bool) -> Array:
    """Repeats grey to three channels if `rgb`, and adds an opaque alpha if `alpha`, where missing."""
    colours, opacity = split_alpha(image)
    planes = [colours] * (3 if rgb and colours.shape[2] == 1 else 1)
    if alpha and opacity is None:
        opacity = np.broadcast_to(from_float(np.ones(1), image.dtype), (*image.shape[:2], 1))
    if opacity is not None:
        planes.append(opacity)
    return image if sum(plane.shape[2] for plane in planes) == image.shape[2] else np.dstack(planes)


def alike(images: Sequence[Array], *, color: bool) -> list[Array]:
    """Returns the images at the least depth and channel count that holds them all."""
    depth = max((image.dtype for image in images), key=DEPTHS.index)
    rgb = any(image.shape[2] >= 3 for image in images)
    alpha = any(image.shape[2] % 2 == 0 for image in images)
    return [widened(at_depth(image, depth, color=color), rgb=rgb, alpha=alpha) for image in images]
