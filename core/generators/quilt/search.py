"""Finds the patch of the source that fits a place (quilting paper, 3.2).

The paper ranks patches by overlap error alone. That favours flat patches, and takes the same striking spot
again and again, so here the error is relative to the contrast of both sides, and carries penalties.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache, reduce
from typing import NamedTuple

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array
from ...source.period.grid import Grid
from .correlation import Correlator, Target
from .cut import least_costs
from .exemplar import Exemplar
from .guide import Guide
from .origins import Patch, lying, origins_of, rotated
from .penalties import Penalties
from .places import Places, Point

_WINDOW = 192
"""A large source is searched in windows of this many small pixels, so time does not grow with it."""

_LOOKS = 4
"""Pairs of window and turn searched for each patch."""

_CONTINUATION = 2.0
_ECHO, _LARGE_ECHO = 0.25, 0.9
"""The weight of likeness to the other tiles. Large patches are few, and so each must differ the more."""

_SMALL_PATCH, _SMALL_SOURCE = 44, 64
"""A patch's side in the small guide, and the least of the source's."""

_FINALISTS = 32
_BLOCK = 4

_CUT = 0.7
"""The weight of a finalist's cheapest cut, beside its error over the whole overlap."""


class _Match(NamedTuple):
    cost: float
    window: int
    turn: int
    y: int
    x: int


class Search:
    """Picks patches one after another, and remembers what it has used."""

    def __init__(
        self,
        guide: Guide,
        tolerance: float,
        seed: int,
        grid: Grid | None = None,
        variety: float = 1.0,
        large: bool = False,
    ) -> None:
        """`variety` is how much new material counts beside a good fit: at 0, patches may be reused freely.

        `large` patches are meant to keep the source's large features.
        """
        self.guide, self.in_step = guide, grid is not None
        self.penalties = Penalties(guide, variety, large)
        self._echo = _LARGE_ECHO if large else _ECHO
        self._tolerance, self._rng, self._variety = tolerance, np.random.default_rng(seed), variety
        self._places = Places(guide, grid)
        self.preview_quality = guide.preview_quality
        height, width = guide.small.shape[:2]
        self._windows = [
            (slice(y, y + min(height, _WINDOW)), slice(x, x + min(width, _WINDOW)))
            for y in _window_starts(height)
            for x in _window_starts(width)
        ]
        self._correlator = Correlator([guide.small[window] for window in self._windows])

    def match(
        self,
        target: Array,
        turns: Sequence[int],
        centre: Point,
        *,
        shared: bool = False,
        unlike: Array | None = None,
    ) -> Array:
        """Origins of a patch that resembles `target` wherever that is not empty.

        `centre` is where the target's centre lies from the tile's corner. A `shared` patch will recur all
        over the surface, so it has to be unremarkable. Likeness to `unlike`, an image in the small guide's
        first channel, is a penalty.
        """
        values, weight = self.guide.reduce(target)
        looks = self._looks(target.shape, turns, centre, shared)
        wanted = Target(self._correlator, values, weight, unlike)
        for window, turn, cost in looks:
            cost += wanted.errors(window, turn)
            if unlike is not None:
                cost += self._echo * wanted.likeness(window, turn)
            self._bar_continuation(cost, window, target, turn)
        finalists = _finalists(looks, 6 if self.preview_quality else _FINALISTS)
        costs = np.array([cost for cost, *_ in finalists])
        if not self.preview_quality:
            costs += _CUT * self._cut_costs(finalists, values, weight)
        near_best = np.flatnonzero(costs <= costs.min() + abs(costs.min()) * self._tolerance + 1e-6)
        _, window, turn, y, x = finalists[self._rng.choice(near_best)]
        patch = self._places.patch(self._windows[window], y, x, turn, target.shape, centre)
        return self.take(
            patch if self.preview_quality else self._places.aligned(patch, target, self._rng), target.shape
        )

    def candidates(
        self, shape: tuple[int, int], turns: Sequence[int], centre: Point, count: int
    ) -> list[tuple[Patch, float]]:
        """Random patches to be shared, each with its penalty."""
        looks = self._looks(shape, turns, centre, shared=True)
        found = []
        for window, turn, penalties in looks:
            allowed = np.argwhere(np.isfinite(penalties))
            drawn = self._rng.choice(allowed, min(count // len(looks), len(allowed)), replace=False)
            for y, x in drawn.tolist():
                patch = self._places.patch(self._windows[window], y, x, turn, shape, centre)
                found.append((patch, float(penalties[y, x])))
        return found

    def take(self, patch: Patch, shape: tuple[int, ...]) -> Array:
        """Notes a patch as used, and returns its origins."""
        self.penalties.note(patch, shape)
        return origins_of(patch, shape, (self.guide.height, self.guide.width))

    def _looks(
        self, shape: tuple[int, ...], turns: Sequence[int], centre: Point, shared: bool
    ) -> list[tuple[int, int, Array]]:
        """A few random (window, turn, penalty at each place). Where a patch may not lie, that is infinite."""
        pairs = [(window, turn % 4) for window in range(len(self._windows)) for turn in turns]
        small = [max(1, side // self.guide.factor) for side in shape]
        order = self._rng.permutation(len(pairs))
        # Turns that leave the patch's shape as it is have the same penalties.
        penalties = cache(lambda window, area: self.penalties.at(self._windows[window], area, shared=shared))
        # Rather out of step than no patch at all, as where the source holds just two periods.
        for place in (centre, None):
            looks = []
            for window, turn in (pairs[number] for number in order):
                allowed = self._places.allowed(self._windows[window], turn, shape, place)
                if allowed.any():
                    looks.append(
                        (window, turn, np.where(allowed, penalties(window, lying(small, turn)), np.inf))
                    )
                if len(looks) == (1 if self.preview_quality else _LOOKS):
                    break
            if looks:
                return looks
        raise SeamlessError("the mask leaves too little of the source to copy from: mask less")

    def _cut_costs(self, finalists: Sequence[_Match], values: Array, weight: Array) -> Array:
        """How much the cuts along the target's known sides would show for each, 1 on average.

        Overlap error asks for the same stone on both sides. A cut only needs a way between them.
        """
        patches = [self._correlator.patch(*place[1:], weight.shape) for place in finalists]
        difference = np.array(patches) - np.ascontiguousarray(np.moveaxis(values, 2, 0))
        errors = np.square(difference, out=difference).sum(axis=1)
        costs = np.zeros(len(finalists))
        bands = defaultdict(list)  # Those of one shape are cut together.
        for side in range(4):
            known = rotated(weight, side).min(axis=0) > 0.9
            if width := int(known.argmin()):
                band = rotated(errors.transpose(1, 2, 0), side)[:, :width]
                bands[band.shape].append(band)
        for alike in bands.values():
            for each in least_costs(np.concatenate(alike, axis=2).transpose(2, 0, 1)).reshape(len(alike), -1):
                costs += each
        return costs / (costs.mean() + 1e-6) - 1

    def _bar_continuation(self, cost: Array, window: int, target: Array, turn: int) -> None:
        """Carrying on where a neighbour ends is a perfect match, but only copies the source."""
        factor, (rows, columns) = self.guide.factor, self._windows[window]
        step = 2 * factor
        sample = rotated(target, -turn)[::step, ::step]
        y, x = np.nonzero((sample >= 0) & (sample & 3 == turn))
        if not len(y):
            return
        source_y, source_x = np.divmod(sample[y, x] >> 2, self.guide.width)
        tops, lefts = (
            (source_y - y * step) // factor - rows.start,
            (source_x - x * step) // factor - columns.start,
        )
        penalty = _CONTINUATION * self._variety**2
        if self.guide.wraps:
            tops, lefts = (
                (at + part.start) % period - part.start
                for at, part, period in zip((tops, lefts), (rows, columns), self.guide.period, strict=True)
            )
        for top, left in set(zip(tops.tolist(), lefts.tolist(), strict=True)):
            cost[max(top - 4, 0) : max(top + 6, 0), max(left - 4, 0) : max(left + 6, 0)] += penalty


def search_in(
    exemplar: Exemplar,
    patch: int,
    thinnest: int,
    tolerance: float,
    seed: int,
    variety: float = 1.0,
    *,
    large: bool = False,
    preview_quality: bool = False,
) -> Search:
    """A search for patches of this side, whose small guide still resolves the `thinnest` piece."""
    coarsest = -(-patch * (1 + preview_quality) // _SMALL_PATCH)
    factor = max(1, min(coarsest, thinnest // 2, exemplar.side // _SMALL_SOURCE if large else coarsest))
    guide = Guide(exemplar.maps, factor, exemplar.usable, preview_quality, patch if exemplar.wraps else 0)
    return Search(guide, tolerance, seed, exemplar.grid, variety, large)


def _finalists(looks: Sequence[tuple[int, int, Array]], count: int) -> list[_Match]:
    """The cheapest places, at most one from each block of the small guide, so that they really differ."""
    rows, columns = (-(-max(cost.shape[axis] for *_, cost in looks) // _BLOCK) for axis in (0, 1))
    costs = np.full((len(looks), rows * _BLOCK, columns * _BLOCK), np.inf)
    for padded, (*_, cost) in zip(costs, looks, strict=True):
        padded[: cost.shape[0], : cost.shape[1]] = cost
    blocks = costs.reshape(-1, _BLOCK, columns, _BLOCK)
    least = reduce(np.minimum, np.moveaxis(blocks.min(axis=1), 2, 0)).reshape(-1)
    best = np.flatnonzero(least <= np.partition(least, min(count, len(least)) - 1)[:count].max())
    best = best[np.argsort(least[best], kind="stable")[:count]]
    row, column = np.divmod(best, columns)
    down, across = np.divmod(blocks[row, :, column].reshape(len(best), -1).argmin(axis=1), _BLOCK)
    places = least[best], row // rows, row % rows * _BLOCK + down, column * _BLOCK + across
    return sorted(
        _Match(cost, looks[look][0], looks[look][1], y, x)
        for cost, look, y, x in zip(*(each.tolist() for each in places), strict=True)
        if cost < np.inf
    )


def _window_starts(length: int) -> list[int]:
    """Windows overlap by a third, which is more than any patch."""
    count = 1 + max(0, -(-(length - _WINDOW) // (2 * _WINDOW // 3)))
    return np.linspace(0, max(0, length - _WINDOW), count).astype(int).tolist()
