"""The pixel convention, and the few operations on pixels that everything needs.

An image is an array (height, width, channels), top row first, with 1 (grey), 2 (grey and alpha), 3 or 4
channels. Alpha is not multiplied in. The dtype is the depth: uint8 and uint16 hold values as a PNG file
stores them, so colours are sRGB; float32 holds them as an EXR file does, so colours are linear.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
DEPTHS = (np.dtype(np.uint8), np.dtype(np.uint16), np.dtype(np.float32))

_ONE_THREAD = 1 << 18
"""The most multiplications in a product for which OpenBLAS wakes no thread."""


def to_float(image: Array) -> Array:
    """Converts stored values to float32, integers scaled to 0..1. A float32 image is not copied."""
    if image.dtype.kind == "f":
        return image.astype(np.float32, copy=False)
    return np.multiply(image, np.float32(1 / np.iinfo(image.dtype).max), dtype=np.float32)


def from_float(values: Array, depth: DTypeLike) -> Array:
    """Converts floats to stored values of a depth, as the inverse of `to_float`."""
    depth = np.dtype(depth)
    if depth.kind == "f":
        return values.astype(depth, copy=False)
    top = 256**depth.itemsize - 1
    scaled = np.multiply(values, top, dtype=np.float32)
    scaled += 0.5
    return np.clip(scaled, np.float32(0), np.float32(top), out=scaled).astype(depth)


def srgb_to_linear(values: Array) -> Array:
    curved = ((np.maximum(values, 0.04045) + 0.055) / 1.055) ** 2.4
    return np.where(values <= 0.04045, values / 12.92, curved).astype(np.float32, copy=False)


def linear_to_srgb(values: Array) -> Array:
    curved = 1.055 * np.maximum(values, 0.0031308) ** (1 / 2.4) - 0.055
    return np.where(values <= 0.0031308, values * 12.92, curved).astype(np.float32, copy=False)


def split_alpha(image: Array) -> tuple[Array, Array | None]:
    """Returns views of the colour channels, and of alpha (height, width, 1) where there is one."""
    if image.shape[-1] in (2, 4):
        return image[..., :-1], image[..., -1:]
    return image, None


def _total(arrays: Iterable[Array]) -> Array:
    return reduce(np.add, arrays)


def grey(image: Array) -> Array:
    """Returns the mean of the colour channels, float32 (height, width)."""
    colour = split_alpha(image)[0]
    return _total(to_float(channel) for channel in np.moveaxis(colour, -1, 0)) / np.float32(colour.shape[-1])


def shrink(image: Array, factor: int) -> Array:
    """Averages `factor` x `factor` blocks in float32, unscaled. Rows and columns left over are dropped."""
    height, width = image.shape[0] // factor, image.shape[1] // factor
    if factor == 1:
        return image.astype(np.float32, order="C")
    rest = image.shape[2:]
    rows = image[: height * factor, : width * factor].reshape(height, factor, width * factor, *rest)
    # Whole numbers are added faster, where their sums fit.
    fits = image.itemsize == 1 and factor <= 16
    depth = np.float32 if not fits else np.int16 if image.dtype.kind == "i" else np.uint16
    columns = rows.sum(axis=1, dtype=depth).reshape(height, width, factor, *rest)
    # Adding slices is several times faster than a sum over an inner axis, and more so channel by channel.
    means = np.empty((height, width, *rest), np.float32)
    for channel in np.ndindex(rest):
        lines = columns[..., *channel]
        means[..., *channel] = _total(lines[..., k] for k in range(factor))
    return np.divide(means, factor * factor, out=means)


def resize(image: Array, width: int, height: int) -> Array:
    """Resamples with a tent filter, widened where it shrinks. The depth is kept."""
    if image.shape[:2] == (height, width):
        return image
    values = to_float(image)
    for axis, new in ((1, width), (0, height)):
        old = values.shape[axis]
        if new == old:
            continue
        reach = max(1.0, old / new)
        centres = (np.arange(new) + 0.5) * old / new - 0.5
        taps = np.floor(centres - reach) + np.arange(1, int(np.ceil(2 * reach)) + 1)[:, None]
        weights = np.maximum(0, 1 - np.abs(taps - centres) / reach).astype(np.float32)
        weights /= weights.sum(axis=0)
        values = _total(
            weighed(values.take(tap.astype(np.intp), axis, mode="clip"), weight, axis)
            for tap, weight in zip(taps, weights, strict=True)
        )
    return from_float(values, image.dtype)


def reduced(image: Array, width: int, height: int) -> Array:
    """As float32 from 0 to 1, at another size. Nothing is cropped, so what wraps round still does."""
    rows, columns = image.shape[:2]
    factor = next(n for n in range(max(1, rows // height), 0, -1) if rows % n == columns % n == 0)
    small = shrink(image, factor) * to_float(np.ones(1, image.dtype)) if factor > 1 else to_float(image)
    return resize(small, width, height)


def srgb_colours(image: Array, width: int, height: int) -> Array:
    """How an image of any depth looks at a smaller size, as float32 sRGB of three channels, over black."""
    step = max(1, min(image.shape[0] // height, image.shape[1] // width) // 3)
    colour, alpha = split_alpha(reduced(image[::step, ::step], width, height))
    colour = linear_to_srgb(colour).clip(0, 2) if image.dtype.kind == "f" else colour
    return (colour if alpha is None else colour * alpha) * np.ones(3, np.float32)


def within(size: tuple[int, ...], side: int) -> tuple[int, int]:
    """`size`, scaled down if need be to as many pixels as a square of this side has."""
    scale = min(1, side / math.sqrt(math.prod(size)))
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))


def weighed(values: Array, weights: Array, axis: int) -> Array:
    """Multiplies each row (axis 0) or column, in place. Broadcasting over the channels is far slower."""
    rows = values.reshape(len(values), -1)
    rows *= weights.repeat(rows.shape[1] // len(weights)) if axis else weights[:, None]
    return rows.reshape(values.shape)


def blur(values: Array, sigma: float) -> Array:
    """Blurs the first two axes by a Gaussian, renormalised at the edges. It is for small images: O(n^3)."""
    for axis in (0, 1):
        lines = values.swapaxes(0, axis)
        blurred = product(_gaussian(len(lines), sigma), lines.reshape(len(lines), -1))
        values = blurred.reshape(lines.shape).swapaxes(0, axis)
    return values


def product(left: Array, right: Array) -> Array:
    """Multiplies two matrices. Where `right` is small, BLAS gets batches that it takes on one thread.

    Its other threads would take longer to wake than to help, and then spin on every core.
    """
    rows = _ONE_THREAD // max(1, right.size)
    if rows < 8 or len(left) <= rows:
        return left @ right
    right, whole = np.ascontiguousarray(right), len(left) // rows * rows
    result = np.empty((len(left), right.shape[1]), np.result_type(left, right))
    np.matmul(
        left[:whole].reshape(-1, rows, len(right)),
        right,
        out=result[:whole].reshape(-1, rows, right.shape[1]),
    )
    np.matmul(left[whole:], right, out=result[whole:])
    return result


@lru_cache(maxsize=8)
def _gaussian(length: int, sigma: float) -> Array:
    """Returns a matrix (length, length), each row of which blurs one pixel of a line."""
    bell = np.exp(-0.5 * np.minimum(np.abs(np.arange(1 - length, length, dtype=np.float32)) / sigma, 8) ** 2)
    kernel = np.lib.stride_tricks.sliding_window_view(bell, length)[::-1].copy()
    kernel /= kernel.sum(axis=1, keepdims=True)
    return kernel


@lru_cache(maxsize=256)
def fast_length(length: int) -> int:
    """Returns the next even length that has only small factors, which the FFT needs to be quick."""
    while length % 2 or 30**16 % length:
        length += 1
    return length


def summed_area(values: Array) -> Array:
    """Returns the summed-area table, which holds at [y, x] the sum of `values[:y, :x]`."""
    sums = np.zeros((values.shape[0] + 1, values.shape[1] + 1))
    sums[1:, 1:] = values
    return np.add.accumulate(np.add.accumulate(sums, axis=0, out=sums), axis=1, out=sums)


def box_sums(sums: Array, shape: tuple[int, int]) -> Array:
    """Returns the sum in every rectangle of `shape`, by its top left pixel, from a `summed_area`."""
    rows = sums[shape[0] :] - sums[: -shape[0]]
    return rows[:, shape[1] :] - rows[:, : -shape[1]]
