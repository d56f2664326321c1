"""Takes out the steps that are left at the cuts: of tone in a colour map, and of height.

Each side of a cut is lifted or lowered smoothly until the slope across it is the source's. Nothing is
blended, so all detail stays. The lift is smooth within a patch, so it is solved on a coarser grid.
"""

from __future__ import annotations

from functools import lru_cache, reduce

import numpy as np

from ...numerics.filters import enlarged
from ...numerics.fourier import rfft2
from ...pixels import Array, blur, fast_length, from_float, product, reduced, split_alpha, to_float
from .origins import turned
from .plan import Plan

_RIGHT = np.array([(0, 1), (1, 0), (0, -1), (-1, 0)])
"""For each turn, the step (y, x) in the source that goes right in the tile. Down is the next turn's."""

_OUTLINE = 0.22
"""A step of colour much larger than this passes for an outline. Levelled, it would leave a halo."""

_BROAD_OUTLINE, _BROAD_SHARE = 0.4, 0.6
"""The same where mean colours are levelled, and their share beside the pixels' own."""

_ROWS = 32


class Leveller:
    """Levels the tiles that are copied from one map. They join wherever the plain copies would."""

    def __init__(
        self, source: Array, *, color: bool, wraps: bool, broad: float, preview_quality: bool
    ) -> None:
        """With `broad`, the mean colours over so many pixels on either side of a cut are levelled too."""
        self._samples = 8 if preview_quality else 38
        """Of the lift, across the depth of a border."""
        self._source, self._wraps = np.ascontiguousarray(source), wraps
        self._outline = _OUTLINE if color else None
        if color and broad:
            self._source, self._outline = _softened(source, broad, wraps), _BROAD_OUTLINE
        self._rims: dict[bytes, Array] = {}
        self._steps = [np.roll(_RIGHT, -down, axis=0) for down in (0, 1)]
        self._strides = [(4 * steps @ (source.shape[1], 1)).astype(np.int32) for steps in self._steps]

    def level(self, tile: Array, plan: Plan) -> None:
        """In place."""
        origins, factor = (
            plan.origins,
            max(1, min(round(plan.depth / self._samples), min(plan.origins.shape) // 8)),
        )
        divergence = self._divergence(origins, factor)
        coarse = _solve(divergence, 0.6 * plan.depth / factor)
        lift = coarse
        if factor > 1:
            wide = _spread(coarse, np.ones(factor, np.float32)).reshape(len(coarse), -1, coarse.shape[2])
            lift = wide.repeat(factor, 0)[: len(origins), : origins.shape[1]]
            self._sharpen(lift, coarse, reduce(np.logical_or, np.moveaxis(divergence, 2, 0)), origins, factor)
        if plan.frame is not None:
            self._pin_rim(lift, plan.frame, plan.depth)
        for start in range(0, len(tile), _ROWS):
            rows = split_alpha(tile[start : start + _ROWS])[0]
            rows[:] = from_float(to_float(rows) + lift[start : start + _ROWS], tile.dtype)

    def _divergence(self, origins: Array, factor: int) -> Array:
        """Of the steps that lie between the samples, which are the top left pixels of blocks of `factor`."""
        channels = split_alpha(self._source)[0].shape[2]
        divergence = np.zeros((*origins[::factor, ::factor].shape, channels), np.float32)
        for down, (canvas, pull) in enumerate(
            ((origins, divergence), (origins.T, divergence.swapaxes(0, 1)))
        ):
            lines = canvas[::factor, : (pull.shape[1] - 1) * factor + 1].copy(order="K")
            y, x = _breaks(lines, self._strides[down])
            excess = self._excess(lines[y, x], lines[y, x + 1], self._steps[down])
            np.add.at(pull, (y, x // factor), excess)
            np.subtract.at(pull, (y, x // factor + 1), excess)
        return divergence

    def _excess(self, before: Array, after: Array, steps: Array) -> Array:
        """How much larger the step across a cut is than the source's own slope on either side."""
        around = ((after, 0 * steps), (after, -steps), (before, 0 * steps), (before, steps))
        (a, b, c, d), alphas = split_alpha(
            np.array([_at(self._source, at, step, self._wraps) for at, step in around])
        )
        excess = (a + b - c - d) / 2
        if self._outline:
            excess /= 1 + np.minimum(reduce(np.maximum, np.abs(excess).T) / self._outline, 1e3)[:, None] ** 4
        return excess if alphas is None else excess * alphas.min(axis=0)

    def _sharpen(self, lift: Array, coarse: Array, at_cuts: Array, origins: Array, factor: int) -> None:
        """Where a cut runs through a block, gives each pixel the lift of a sample from its own patch."""
        inside_y, inside_x = np.mgrid[:factor, :factor].reshape(2, -1)
        rows, columns = np.nonzero(at_cuts)
        y = np.minimum(rows[:, None] * factor + inside_y, len(origins) - 1).ravel()
        x = np.minimum(columns[:, None] * factor + inside_x, origins.shape[1] - 1).ravel()
        own = origins[y, x]
        for below, right in ((0, 0), (0, 1), (1, 0), (1, 1), (0, -1), (-1, 0), (1, -1), (-1, 1)):
            j, i = (
                np.clip(y // factor + below, 0, len(coarse) - 1),
                np.clip(x // factor + right, 0, coarse.shape[1] - 1),
            )
            way = (j * factor - y) * self._strides[1][own & 3] + (i * factor - x) * self._strides[0][own & 3]
            same = origins[j * factor, i * factor] == own + way
            # The lift starts as that of a pixel's own block.
            if below or right:
                lift[y[same], x[same]] = coarse[j[same], i[same]]
            others = np.flatnonzero(~same)
            y, x, own = y[others], x[others], own[others]

    def _pin_rim(self, lift: Array, frame: Array, depth: int) -> None:
        """Bends the lift, in place, to the values that every tile with this border has along its edges."""
        fade = np.linspace(1, 0, depth, dtype=np.float32) ** 2
        for side in range(4):
            strip = np.rot90(frame, side)[: 2 * depth]
            key = (
                (strip[depth - 1 : depth + 1] & ~3) | ((strip[depth - 1 : depth + 1] + side) & 3)
            ).tobytes()
            if key not in self._rims:
                divergence = self._divergence(turned(np.rot90(strip, -side), side), 1)
                self._rims[key] = _along_the_join(divergence)[depth:-depth]
            band = np.rot90(lift, side)[:depth]
            step = self._rims[key] - band[0]
            # In the lift's own order, which is several times faster.
            along, inwards = (1, -1)[side > 1], (1, -1)[side in (1, 2)]
            step, weights = np.ascontiguousarray(step[::along]), np.ascontiguousarray(fade[::inwards])
            np.rot90(band, -side)[:] += _spread(step, weights) if side % 2 else weights[:, None, None] * step


def _softened(source: Array, broad: float, wraps: bool) -> Array:
    """Mixed with its local mean. A cut seeks out pixels that agree, and so hides a step of the mean."""
    size = source.shape[1::-1]
    means = blur(reduced(source, *(max(2, round(side / broad)) for side in size)), 0.7)
    means = enlarged(means * np.float32(_BROAD_SHARE), size, wraps)
    means += to_float(source) * np.float32(1 - _BROAD_SHARE)
    return from_float(means, source.dtype)


def _breaks(lines: Array, strides: Array) -> tuple[Array, Array]:
    """The pixels after which a line of origins leaves its patch. `strides` has the step for each turn."""
    steps = np.diff(lines, axis=1)
    # Within a patch every step is the same, so few need to be looked up.
    changes, odd = steps[:, 1:] != steps[:, :-1], np.ones_like(steps, bool)
    np.logical_or(changes[:, 1:], changes[:, :-1], out=odd[:, 1:-1])
    y, x = np.divmod(np.flatnonzero(odd), steps.shape[1])
    leaving = steps[y, x] != strides.take(lines[y, x] & 3)
    return y[leaving], x[leaving]


def _spread(values: Array, weights: Array) -> Array:
    """Values (..., channels) times each weight, as (..., weights, channels). Broadcasting is far slower."""
    channels = values.shape[-1]
    spread = product(values.reshape(-1, channels), np.kron(weights, np.eye(channels, dtype=np.float32)))
    return spread.reshape(*values.shape[:-1], len(weights), channels)


@lru_cache(maxsize=2)
def _response(shape: tuple[int, int], reach: float) -> Array:
    """The spectrum that solves Poisson's equation, less its blur over `reach` to keep the solution local."""
    across, along = np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1])[None]
    laplacian = 4 * np.sin(np.pi * across) ** 2 + 4 * np.sin(np.pi * along) ** 2
    laplacian[0, 0] = 1
    blur = np.exp(-2 * (np.pi * reach * across) ** 2) * np.exp(-2 * (np.pi * reach * along) ** 2)
    response = (1 - blur) / laplacian
    response[0, 0] = reach**2 / 2
    return np.asfortranarray(response)  # As the transforms lie.


def _solve(divergence: Array, reach: float) -> Array:
    rows, columns = divergence.shape[:2]
    padded = (fast_length(rows + int(2 * reach) + 2), fast_length(columns + int(2 * reach) + 2))
    response, lift = _response(padded, reach), np.empty_like(divergence)
    for channel in range(lift.shape[2]):
        spectrum = rfft2(divergence[..., channel], padded) * response
        lift[..., channel] = np.fft.irfft(np.fft.ifft(spectrum, axis=0)[:rows], padded[1])[:, :columns]
    return lift


def _along_the_join(divergence: Array) -> Array:
    """The lift (length, channels) in the row just below the middle of a strip of border.

    It has to be the same in every tile, so its reach is too short to see past the strip.
    """
    rows, length = len(divergence), fast_length(divergence.shape[1])
    kernel = np.roll(np.fft.ifft(_response((rows, length), rows / 8), axis=0).real, rows // 2, axis=0)
    spectra = [
        (np.fft.rfft(plane.astype(float), length) * kernel).sum(axis=0)
        for plane in np.moveaxis(divergence, 2, 0)
    ]
    return np.fft.irfft(spectra, length)[:, : divergence.shape[1]].T.astype(np.float32)


def _at(source: Array, origins: Array, steps: Array, wraps: bool) -> Array:
    """The source one step on from each origin; `steps` has one for each turn."""
    y, x = np.divmod(origins >> 2, source.shape[1])
    down, right = steps.T.take(origins & 3, axis=1)
    index = np.ravel_multi_index((y + down, x + right), source.shape[:2], mode="wrap" if wraps else "clip")
    return to_float(source.reshape(-1, source.shape[2]).take(index, axis=0))
