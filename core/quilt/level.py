"""Takes out the steps that are left at the cuts: of tone in a colour map, and of height.

Each side of a cut is lifted or lowered smoothly until the slope across it is the source's. Nothing is
blended, so all detail stays.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..pixels import Array, fast_length, from_float, split_alpha, to_float
from .origins import gather, turned
from .plan import Plan

_RIGHT = np.array([(0, 1), (1, 0), (0, -1), (-1, 0)])
"""For each turn, the step (y, x) in the source that goes right in the tile. Down is the next turn's."""

_OUTLINE = 0.22
"""A step of colour much larger than this passes for an outline. Levelled, it would leave a halo."""

_ROWS = 256


class _Steps(NamedTuple):
    """The divergence of the steps at the cuts: a value for each channel at a list of pixels."""

    y: Array
    x: Array
    values: Array


def levelled(source: Array, plan: Plan, *, color: bool) -> Array:
    """One map of a tile. It joins wherever the plain copy would."""
    shape, reach = plan.origins.shape, 0.6 * plan.depth
    y, x, values = _steps(source, plan.origins, color)
    tone = values.mean(axis=1, keepdims=True)
    lift = _solve(_Steps(y, x, tone), shape, reach, 1)
    if values.shape[1] > 1:
        # The eye resolves hue less finely than tone, so it is solved on a coarser grid.
        hue = _solve(_Steps(y, x, (values - tone)[:, ::2]), shape, reach, min(max(1, round(reach / 20)), 4))
        lift = np.concatenate([lift + hue[:1], lift - hue[:1] - hue[1:], lift + hue[1:]])
    if plan.frame is not None:
        _pin_rim(lift, source, plan.frame, plan.depth, color)
    tile = gather(source, plan.origins)
    for start in range(0, len(tile), _ROWS):
        for channel, plane in enumerate(lift[:, start : start + _ROWS]):
            rows = tile[start : start + _ROWS, :, channel]
            rows[:] = from_float(to_float(rows) + plane, tile.dtype)
    return tile


def _pin_rim(lift: Array, source: Array, frame: Array, depth: int, color: bool) -> None:
    """Bends the lift, in place, to the values that every tile with this border has along its edges."""
    fade = np.linspace(1, 0, depth, dtype=np.float32)[:, None] ** 2
    for side in range(4):
        strip = turned(np.rot90(np.rot90(frame, side)[: 2 * depth], -side), side)
        rim = _along_the_join(_steps(source, strip, color), strip.shape)[:, None, depth:-depth]
        band = np.rot90(lift, side, axes=(1, 2))[:, :depth]
        band += (rim - band[:, :1]) * fade


def _steps(source: Array, origins: Array, color: bool) -> _Steps:
    values, alpha = split_alpha(source)
    flat, width = np.ascontiguousarray(origins).ravel(), origins.shape[1]
    found = []
    for down, gap in enumerate((1, width)):
        steps = np.roll(_RIGHT, -down, axis=0)
        strides = (4 * (steps[:, 0] * source.shape[1] + steps[:, 1])).astype(np.int32)
        at = np.flatnonzero(flat[gap:] - flat[:-gap] != np.take(strides, flat[:-gap] & 3))
        at = at if down else at[at % width < width - 1]
        before, after = flat[at], flat[at + gap]
        around = ((after, 0 * steps), (after, -steps), (before, 0 * steps), (before, steps))
        a, b, c, d = (_at(values, *place) for place in around)
        excess = (a + b - c - d) / 2
        if color:
            excess /= 1 + np.minimum(np.abs(excess).max(axis=1, keepdims=True) / _OUTLINE, 1e3) ** 4
        if alpha is not None:
            excess *= np.min([_at(alpha, *place) for place in around], axis=0)
        found += [(at, excess), (at + gap, -excess)]
    at, excess = (np.concatenate(parts) for parts in zip(*found, strict=True))
    return _Steps(at // width, at % width, excess)


def _response(shape: tuple[int, int], reach: float) -> Array:
    """The spectrum that solves Poisson's equation, less its blur over `reach` to keep the solution local."""
    across, along = np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1])[None]
    laplacian = 4 * np.sin(np.pi * across) ** 2 + 4 * np.sin(np.pi * along) ** 2
    laplacian[0, 0] = 1
    blur = np.exp(-2 * (np.pi * reach * across) ** 2) * np.exp(-2 * (np.pi * reach * along) ** 2)
    response = (1 - blur) / laplacian
    response[0, 0] = reach**2 / 2
    return response


def _solve(steps: _Steps, shape: tuple[int, ...], reach: float, factor: int) -> Array:
    """The lift (channels, height, width), worked out on a grid `factor` times coarser."""
    rows, columns = (-(-side // factor) for side in shape)
    margin = int(2 * reach / factor) + 2
    padded = (fast_length(rows + margin), fast_length(columns + margin))
    response = _response(padded, reach / factor)
    (y, below), (x, right) = (np.divmod((at + 0.5) / factor - 0.5, 1) for at in (steps.y, steps.x))
    corners = ((0, 0), (0, 1), (1, 0), (1, 1))
    at = np.concatenate([(y + j) % padded[0] * padded[1] + (x + i) % padded[1] for j, i in corners])
    shares = np.array([np.abs((1 - j - below) * (1 - i - right)) for j, i in corners])
    lift = np.empty((steps.values.shape[1], rows, columns), np.float32)
    for plane, values in zip(lift, steps.values.T, strict=True):
        spectrum = np.fft.rfft2(
            np.bincount(at.astype(np.intp), (shares * values).ravel(), math.prod(padded)).reshape(padded)
        )
        spectrum *= response
        plane[:] = np.fft.irfft(np.fft.ifft(spectrum, axis=0)[:rows], padded[1])[:, :columns]
    return lift if factor == 1 else lift.repeat(factor, 2).repeat(factor, 1)[:, : shape[0], : shape[1]]


def _along_the_join(steps: _Steps, shape: tuple[int, ...]) -> Array:
    """The lift (channels, length) in the row just below the middle of a strip of border.

    It has to be the same in every tile, so its reach is too short to see past the strip.
    """
    rows, length = shape[0], fast_length(shape[1])
    divergence = np.zeros((steps.values.shape[1], rows, length))
    np.add.at(np.moveaxis(divergence, 0, 2), (steps.y, steps.x), steps.values)
    kernel = np.roll(np.fft.ifft(_response((rows, length), rows / 8), axis=0).real, rows // 2, axis=0)
    return np.fft.irfft((np.fft.rfft(divergence) * kernel).sum(axis=1), length)[:, : shape[1]]


def _at(source: Array, origins: Array, steps: Array) -> Array:
    """The source one step on from each origin; `steps` has one for each turn."""
    y, x = np.divmod(origins >> 2, source.shape[1])
    step = steps[origins & 3]
    return to_float(
        source[np.clip(y + step[:, 0], 0, len(source) - 1), np.clip(x + step[:, 1], 0, source.shape[1] - 1)]
    )
