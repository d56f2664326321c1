"""Where in the source a patch may lie: clear of the mask and, on a regular surface, in step with the tile."""

from __future__ import annotations

from typing import TypeVar

import numpy as np

from ...pixels import Array, box_sums, shrink, summed_area
from ...source.period.grid import Grid
from .guide import Guide
from .origins import Patch, lying, rotated

Point = tuple[float, float]
"""(y, x) in pixels."""

Window = tuple[slice, slice]
"""A part of the small guide."""

_At = TypeVar("_At", int, Array)

_SLACK, _MOST_SLACK = 0.02, 0.003
"""A patch may be out of step by these shares of a period and of the source, to line up finer threads."""

_SAMPLES = 4000


class Places:
    def __init__(self, guide: Guide, grid: Grid | None) -> None:
        self._guide, self._grid = guide, grid
        self._barred = None if guide.usable is None else summed_area(_barred(guide.usable, guide.factor))

    def allowed(self, window: Window, turn: int, shape: tuple[int, ...], centre: Point | None) -> Array:
        """For each place of a patch's small version in a window, whether it may be taken from there."""
        guide, (height, width) = self._guide, lying(shape, turn)
        small = (max(1, height // guide.factor), max(1, width // guide.factor))
        places = [part.stop - part.start - side + 1 for part, side in zip(window, small, strict=True)]
        allowed = np.ones(places, bool)
        if self._barred is not None:
            allowed &= (
                box_sums(self._barred[tuple(slice(part.start, part.stop + 1) for part in window)], small) == 0
            )
        if self._grid and centre:
            top, left = self._corner(window, np.arange(places[0])[:, None], np.arange(places[1]), turn, shape)
            past_y, past_x = self._misfit(self._grid, top, left, turn, shape, centre)
            allowed &= np.maximum(np.abs(past_y), np.abs(past_x)) <= guide.factor / 2
            allowed &= np.abs(2 * (top - past_y) + height - guide.extent[0]) <= guide.extent[0] - height
            allowed &= np.abs(2 * (left - past_x) + width - guide.extent[1]) <= guide.extent[1] - width
        return allowed

    def patch(
        self, window: Window, y: int, x: int, turn: int, shape: tuple[int, ...], centre: Point
    ) -> Patch:
        """The full-size patch whose small version lies at (y, x) in a window."""
        top, left = self._corner(window, y, x, turn, shape)
        plain = self._inside(top, left, turn, shape)
        if not self._grid:
            return plain
        past_y, past_x = self._misfit(self._grid, np.array(top), np.array(left), turn, shape, centre)
        in_step = self._inside(top - past_y, left - past_x, turn, shape)
        return in_step if self._is_clear(in_step, shape) else plain

    def aligned(self, patch: Patch, target: Array, rng: np.random.Generator) -> Patch:
        """Nudges a patch, by about a small pixel, to where it fits `target` best at full size."""
        guide, shape = self._guide, target.shape
        target = rotated(target, -patch.turn)
        y, x = rng.integers(target.shape, size=(_SAMPLES, 2)).T
        wanted = target[y, x]
        known = np.flatnonzero(wanted >= 0)
        errors = guide.errors_from(wanted[known], y[known], x[known])
        periods = (self._grid.down, self._grid.across) if self._grid else (None, None)
        slack = np.array(
            [
                int(min(_SLACK * period, _MOST_SLACK * guide.height)) if period else 2 * guide.factor
                for period in periods
            ]
        )
        place = np.array(patch[:2])
        low = np.maximum(place - slack, 0)
        high = np.minimum(place + slack, np.array(guide.extent) - target.shape)
        around, step = np.array([(j, i) for j in (0, -1, 1) for i in (0, -1, 1)]), guide.factor
        while step > 1 and len(known):
            step = (step + 1) // 2
            places = np.clip(place + step * around, low, high)
            place = places[errors(places).argmin()]
        nudged = Patch(int(place[0]), int(place[1]), patch.turn)
        return nudged if self._is_clear(nudged, shape) else patch

    def _corner(self, window: Window, y: _At, x: _At, turn: int, shape: tuple[int, ...]) -> tuple[_At, _At]:
        """`Guide.reduce` drops the pixels left over at a piece's bottom and right, which turn with it."""
        factor, (height, width) = self._guide.factor, lying(shape, turn)
        return (
            (window[0].start + y) * factor - (height % factor if turn in (2, 3) else 0),
            (window[1].start + x) * factor - (width % factor if turn in (1, 2) else 0),
        )

    def _inside(self, top: _At, left: _At, turn: int, shape: tuple[int, ...]) -> Patch:
        height, width = lying(shape, turn)
        y, x, (bottom, right) = int(top + 0.5), int(left + 0.5), self._guide.extent
        return Patch(min(max(y, 0), bottom - height), min(max(x, 0), right - width), turn)

    def _is_clear(self, patch: Patch, shape: tuple[int, ...]) -> bool:
        usable, (height, width) = self._guide.usable, lying(shape, patch.turn)
        return usable is None or bool(usable[patch.y : patch.y + height, patch.x : patch.x + width].all())

    @staticmethod
    def _misfit(
        grid: Grid, top: Array, left: Array, turn: int, shape: tuple[int, ...], centre: Point
    ) -> tuple[Array, Array]:
        """A tile's corner stands for the grid's origin, about which half turns keep the surface in step."""
        height, width = lying(shape, turn)
        y, x = centre
        for _ in range(turn):
            y, x = x, -y
        return grid.misfit(top + height / 2 - grid.origin[0] - y, left + width / 2 - grid.origin[1] - x)


def _barred(usable: Array, factor: int) -> Array:
    """The small pixels that no patch may cover, with one to spare for what lies beyond its small version."""
    height, width = (side // factor for side in usable.shape)
    whole = ((0, -usable.shape[0] % factor), (0, -usable.shape[1] % factor))
    barred = np.pad(shrink(np.pad(~usable, whole), factor) > 0, 1)
    return np.max([barred[y : y + height, x : x + width] for y in range(3) for x in range(3)], axis=0)
