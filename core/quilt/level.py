"""Takes out the steps that are left at the cuts: of tone in a colour map, and of height.

Each side of a cut is lifted or lowered smoothly until the slope across it is the source's. Nothing is
blended, so all detail stays.
"""

from __future__ import annotations

import numpy as np

from ..pixels import Array, fast_length, from_float, split_alpha, to_float
from .origins import gather
from .plan import Plan

_RIGHT = np.array([(0, 1), (1, 0), (0, -1), (-1, 0)])
"""For each turn, the step (y, x) in the source that goes right in the tile. Down is the next turn's."""

_OUTLINE = 0.22
"""A step of colour much larger than this passes for an outline. Levelled, it would leave a halo."""


def levelled(source: Array, plan: Plan, *, color: bool) -> Array:
    """One map of a tile. It joins wherever the plain copy would."""
    depth = (len(plan.frame) - len(plan.origins)) // 2
    lift = _lift(source, plan.origins, 0.6 * depth, color)
    # At the rim the lift must be the same in every tile, so there it comes from the border alone,
    # with a reach too short to see past it.
    rim = _lift(source, plan.frame, depth / 4, color)[depth:-depth, depth:-depth]
    fade = (np.linspace(1, 0, depth, dtype=np.float32) ** 2)[:, None]
    for side in range(4):
        turned_lift = np.rot90(lift, side)
        turned_lift[:, :depth] += (np.rot90(rim, side)[:, :1] - turned_lift[:, :1]) * fade
    tile = gather(source, plan.origins)
    values = split_alpha(tile)[0]
    values[:] = from_float(to_float(values) + lift, tile.dtype)
    return tile


def _lift(source: Array, origins: Array, reach: float, color: bool) -> Array:
    """Solves Poisson's equation for the steps at the cuts, less its blur over `reach` to keep it local."""
    values, alpha = split_alpha(source)
    divergence = np.zeros((*origins.shape, values.shape[2]), np.float32)
    for down, (canvas, pull) in enumerate(((origins, divergence), (origins.T, divergence.swapaxes(0, 1)))):
        steps = np.roll(_RIGHT, -down, axis=0)
        strides = (4 * (steps[:, 0] * source.shape[1] + steps[:, 1])).astype(np.int32)
        y, x = np.nonzero(np.diff(canvas, axis=1) != strides[canvas[:, :-1] & 3])
        real = (canvas[y, x] >= 0) & (canvas[y, x + 1] >= 0)
        y, x = y[real], x[real]
        before, after = canvas[y, x], canvas[y, x + 1]
        around = ((after, 0 * steps), (after, -steps), (before, 0 * steps), (before, steps))
        a, b, c, d = (_at(values, *place) for place in around)
        excess = (a + b - c - d) / 2
        if color:
            excess /= 1 + np.minimum(np.abs(excess).max(axis=1, keepdims=True) / _OUTLINE, 1e3) ** 4
        if alpha is not None:
            excess *= np.min([_at(alpha, *place) for place in around], axis=0)
        pull[y, x] += excess
        pull[y, x + 1] -= excess
    margin = int(3 * reach) + 1
    shape = (fast_length(origins.shape[0] + margin), fast_length(origins.shape[1] + margin))
    across, along = np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1])[None]
    laplacian = 4 * (np.sin(np.pi * across) ** 2 + np.sin(np.pi * along) ** 2)
    laplacian[0, 0] = 1
    local = 1 - np.exp(-2 * (np.pi * reach * across) ** 2) * np.exp(-2 * (np.pi * reach * along) ** 2)
    for channel in np.moveaxis(divergence, 2, 0):
        lift = np.fft.irfft2(np.fft.rfft2(channel, shape) * (local / laplacian), shape)
        channel[:] = lift[: origins.shape[0], : origins.shape[1]]
    return divergence


def _at(source: Array, origins: Array, steps: Array) -> Array:
    """The source one step on from each origin; `steps` has one for each turn."""
    y, x = np.divmod(origins >> 2, source.shape[1])
    step = steps[origins & 3]
    return to_float(
        source[np.clip(y + step[:, 0], 0, len(source) - 1), np.clip(x + step[:, 1], 0, source.shape[1] - 1)]
    )
