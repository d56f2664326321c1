"""What a patch costs beside its error, which is 0 for a perfect match and 1 for an unrelated patch."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import around, components
from ...pixels import Array, box_sums, summed_area
from ...source.pieces.regions import Moments
from .guide import Guide
from .origins import Patch, lying
from .places import Window

_SOFTNESS, _LARGE_SOFTNESS = 4.0, 1.0
_LARGE_VARIETY = 4.0
_REUSE = 0.12
_REUSE_IN_TILE = 0.25
_STRIKING = 0.35
_LARGE_BLOTS, _BLOT = 4.0, 0.12
"""A blot weighs more in a large patch, and is at most this share of the source's side long."""

_SHARED_STRIKING = 4.0
_SHARED_TONE = 0.4
_SHARED_DETAIL = 0.04
"""Cuts run through the calmest parts of a border, so it starts out a little crisper than the source."""


class Penalties:
    """Remembers which parts of the source are used, and whether the tile so far is too soft."""

    def __init__(self, guide: Guide, variety: float, large: bool) -> None:
        """`large` patches keep cracks and bands: they shun only blots, and use all parts more evenly."""
        self._guide, self._variety = guide, variety * (_LARGE_VARIETY if large else 1)
        self._shunned = _LARGE_BLOTS * _blots(guide) if large else guide.striking
        self._softness = _LARGE_SOFTNESS if large else _SOFTNESS
        self._used = np.zeros(guide.tone.shape, np.float32)
        self._used_in_tile = np.zeros_like(self._used)
        self._detail_owed = np.zeros(2)
        self._details = [summed_area(detail) for detail in np.moveaxis(guide.detail, 2, 0)]

    def next_tile(self) -> None:
        self._used_in_tile[:] = 0
        self._detail_owed[:] = 0

    def note(self, patch: Patch, shape: tuple[int, ...]) -> None:
        guide, lines = self._guide, []
        for axis, side in enumerate(lying(shape, patch.turn)):
            first, last = patch[axis] // guide.factor, (patch[axis] + side) // guide.factor
            steps = np.arange(self._used.shape[axis]) - first
            steps = steps % guide.period[axis] if guide.wraps else steps
            lines.append((steps >= 0) & (steps <= last - first))
        area = np.ix_(*lines)
        self._used[area] += 1
        self._used_in_tile[area] += 1
        owed = 0.8 * self._detail_owed + 0.4 * (1 - self._guide.detail[area].mean(axis=(0, 1)))
        self._detail_owed = np.clip(owed, -0.1, 0.3)

    def at(self, window: Window, shape: tuple[int, int], *, shared: bool) -> Array:
        """For a small patch of `shape` at every place in a window. A `shared` one has to be unremarkable."""
        guide, used, area = self._guide, self._used[window], shape[0] * shape[1]
        # What every place pays alike is left out, or it would widen the tolerance.
        reuse = _REUSE * (used - self._used.mean()) + _REUSE_IN_TILE * self._used_in_tile[window]
        each = self._variety * reuse + _STRIKING * self._shunned[window] * (1 + used)
        if shared:
            each += _SHARED_TONE * guide.tone[window] + _SHARED_STRIKING * guide.striking[window]
        penalties = box_sums(summed_area(each), shape) / area
        corners = tuple(slice(part.start, part.stop + 1) for part in window)
        for details, owed, weight in zip(self._details, self._detail_owed, (1, 0.16), strict=True):
            lacking = 1 + (_SHARED_DETAIL if shared else owed) - box_sums(details[corners], shape) / area
            penalties += self._softness * weight * np.maximum(lacking, -0.7 * lacking) ** 2
        return penalties


def _blots(guide: Guide) -> Array:
    """`Guide.striking`, but only in its small and compact parts."""
    parts = components(around(guide.striking > 0, 1, False, np.maximum), False) + 1
    return guide.striking * (Moments.of(parts, False).sides[0] < _BLOT * min(guide.period) + 4)[parts]
