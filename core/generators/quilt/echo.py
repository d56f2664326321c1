"""What a set's tiles have in common at each place in a cell, which is what shows from afar as a grid.

Patches are chosen to cancel it: where the tiles so far are bright on average, a darker patch is preferred.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ...pixels import Array, blur
from .guide import Guide
from .origins import rotated

_MOST_WEIGHT = 12.0


class Echo:
    """Sums tiles at all their turns, in the first channel of the small guide."""

    def __init__(self, guide: Guide, shape: Sequence[int], turns: Sequence[int]) -> None:
        self._guide, self._turns = guide, turns
        self._finished = np.zeros((shape[0] // guide.factor, shape[1] // guide.factor), np.float32)
        self._current = np.zeros_like(self._finished)
        self._broad = max(1.0, min(self._finished.shape) / 40)
        self._broad_weight = min(
            _MOST_WEIGHT, 0.5 / (float(blur(guide.small[:256, :256, 0], self._broad).var()) + 1e-3)
        )

    def at(self, rows: slice, columns: slice) -> Array:
        total = self._finished + self._current
        side = len(total)
        domino = len(self._turns) == 4 and total.shape[1] > side
        cell = total[:, :side] + total[:, -side:] if domino else total
        cell = reduce(np.add, (rotated(cell, turn) for turn in self._turns)) / np.float32(len(self._turns))
        # Broad features hold little of a fine surface's contrast, but from afar they are all there is.
        cell = cell + self._broad_weight * blur(cell, self._broad)
        total = np.take(cell, np.arange(total.shape[1]), axis=1, mode="wrap")
        return total[self._area(rows, columns)]

    def add_patch(self, rows: slice, columns: slice, patch: Array) -> None:
        self._current[self._area(rows, columns)] = self._guide.reduce(patch)[0][..., 0]

    def add_tile(self, origins: Array) -> None:
        self._finished += self._guide.reduce(origins)[0][..., 0]

    def next_draft(self) -> None:
        """Forgets the patches that no finished tile holds."""
        self._current[:] = 0

    def _area(self, *spans: slice) -> tuple[slice, ...]:
        factor = self._guide.factor
        return tuple(
            slice(s.start // factor, s.start // factor + (s.stop - s.start) // factor) for s in spans
        )
