"""Finds the patch of the source that fits a place (quilting paper, 3.2).

The paper ranks patches by overlap error alone. That favours flat patches, and takes the same striking spot
again and again, so here the error is relative to the contrast of both sides, and carries penalties.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...errors import SeamlessError
from ...numerics.fourier import rfft2
from ...pixels import Array, fast_length
from ...source.period.grid import Grid
from .cut import least_costs
from .guide import Guide
from .origins import Patch, lying, origins_of
from .penalties import Penalties
from .places import Places, Point

_WINDOW = 192
"""A large source is searched in windows of this many small pixels, so time does not grow with it."""

_LOOKS = 4
"""Pairs of window and turn searched for each patch."""

_CONTINUATION = 2.0
_ECHO = 0.25

_FINALISTS = 32
_BLOCK = 4

_CUT = 0.7
"""The weight of a finalist's cheapest cut, beside its error over the whole overlap."""


class _Place(NamedTuple):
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
        hasty: bool = False,
    ) -> None:
        """`variety` is how much new material counts beside a good fit: at 0, patches may be reused freely."""
        self.guide, self.in_step, self.penalties = guide, grid is not None, Penalties(guide, variety)
        self._tolerance, self._rng, self._variety = tolerance, np.random.default_rng(seed), variety
        self._places = Places(guide, grid)
        self.hasty = hasty
        """For a preview: nothing is drafted twice, and each patch gets one look and no alignment."""
        height, width = guide.small.shape[:2]
        self._size = (min(height, _WINDOW), min(width, _WINDOW))
        self._padded = (fast_length(self._size[0]), fast_length(self._size[1]))
        self._windows = [
            (slice(y, y + self._size[0]), slice(x, x + self._size[1]))
            for y in _window_starts(height)
            for x in _window_starts(width)
        ]
        self._spectra: dict[int, Array] = {}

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
        for window, turn, cost in looks:
            cost += self._errors(window, np.rot90(values, -turn), np.rot90(weight, -turn))
            if unlike is not None:
                cost += _ECHO * self._likeness(window, np.rot90(unlike, -turn))
            self._bar_continuation(cost, window, target, turn)
        finalists = _finalists(looks)[: 6 if self.hasty else None]
        costs = np.array([cost for cost, *_ in finalists]) + _CUT * self._cut_costs(finalists, values, weight)
        near_best = np.flatnonzero(costs <= costs.min() + abs(costs.min()) * self._tolerance + 1e-6)
        _, window, turn, y, x = finalists[self._rng.choice(near_best)]
        patch = self._places.patch(self._windows[window], y, x, turn, target.shape, centre)
        return self.take(
            patch if self.hasty else self._places.aligned(patch, target, self._rng), target.shape
        )

    def candidates(
        self, shape: tuple[int, int], turns: Sequence[int], centre: Point, count: int
    ) -> list[tuple[Patch, float]]:
        """Random patches to be shared, each with its penalty."""
        looks = self._looks(shape, turns, centre, shared=True)
        found = []
        for window, turn, penalties in looks:
            allowed = np.argwhere(np.isfinite(penalties))
            for y, x in self._rng.choice(allowed, min(count // len(looks), len(allowed)), replace=False):
                patch = self._places.patch(self._windows[window], y, x, turn, shape, centre)
                found.append((patch, float(penalties[y, x])))
        return found

    def take(self, patch: Patch, shape: tuple[int, ...]) -> Array:
        """Notes a patch as used, and returns its origins."""
        self.penalties.note(patch, shape)
        return origins_of(patch, shape, self.guide.width)

    def _looks(
        self, shape: tuple[int, ...], turns: Sequence[int], centre: Point, shared: bool
    ) -> list[tuple[int, int, Array]]:
        """A few random (window, turn, penalty at each place). Where a patch may not lie, that is infinite."""
        pairs = [(window, turn % 4) for window in range(len(self._windows)) for turn in turns]
        small = [max(1, side // self.guide.factor) for side in shape]
        order = self._rng.permutation(len(pairs))
        # Rather out of step than no patch at all, as where the source holds just two periods.
        for place in (centre, None):
            looks = []
            for window, turn in (pairs[number] for number in order):
                allowed = self._places.allowed(self._windows[window], turn, shape, place)
                if allowed.any():
                    penalties = self.penalties.at(self._windows[window], lying(small, turn), shared=shared)
                    looks.append((window, turn, np.where(allowed, penalties, np.inf)))
                if len(looks) == (1 if self.hasty else _LOOKS):
                    break
            if looks:
                return looks
        raise SeamlessError("the mask leaves too little of the source to copy from: mask less")

    def _errors(self, window: int, values: Array, weight: Array) -> Array:
        """Masked squared difference at every place in a window, over the energy of both sides."""
        values = np.moveaxis(values, 2, 0)
        weighted = values * weight
        products = rfft2([*weighted, weight], self._padded).conj() * self._spectrum(window)
        cross, energy = self._at_places(np.array([products[:-1].sum(axis=0), products[-1]]), weight.shape)
        energy += float((weighted * values).sum())
        return np.maximum(energy - 2 * cross, 0) / (energy + 0.05 * float(weight.sum()) + 1e-6)

    def _likeness(self, window: int, image: Array) -> Array:
        product = rfft2(image, self._padded).conj() * self._spectrum(window)[0]
        return self._at_places(product, image.shape) / image.size

    def _spectrum(self, window: int) -> Array:
        """Of each channel of a window, and last of its energy."""
        if window not in self._spectra:
            small = np.moveaxis(self.guide.small[self._windows[window]], 2, 0)
            self._spectra[window] = rfft2([*small, (small**2).sum(axis=0)], self._padded)
        return self._spectra[window]

    def _at_places(self, products: Array, shape: tuple[int, ...]) -> Array:
        """Products of spectra as correlations, at the places where `shape` lies within a window."""
        rows = np.fft.ifft(products, axis=-2)[..., : self._size[0] - shape[0] + 1, :]
        return np.fft.irfft(rows, self._padded[1])[..., : self._size[1] - shape[1] + 1]

    def _cut_costs(self, finalists: Sequence[_Place], values: Array, weight: Array) -> Array:
        """How much the cuts along the target's known sides would show for each, 1 on average.

        Overlap error asks for the same stone on both sides. A cut only needs a way between them.
        """
        patches = []
        for _, window, turn, y, x in finalists:
            height, width = lying(weight.shape, turn)
            patches.append(
                np.rot90(self.guide.small[self._windows[window]][y : y + height, x : x + width], turn)
            )
        difference = np.array(patches) - values
        errors = np.einsum("...c,...c", difference, difference)
        costs = np.zeros(len(finalists))
        for side in range(4):
            known = np.rot90(weight, side).min(axis=0) > 0.9
            if band := int(known.argmin()):
                costs += least_costs(np.rot90(errors, side, axes=(1, 2))[..., :band])
        return costs / (costs.mean() + 1e-6) - 1

    def _bar_continuation(self, cost: Array, window: int, target: Array, turn: int) -> None:
        """Carrying on where a neighbour ends is a perfect match, but only copies the source."""
        factor, (rows, columns) = self.guide.factor, self._windows[window]
        step = 2 * factor
        sample = np.rot90(target, -turn)[::step, ::step]
        y, x = np.nonzero((sample >= 0) & (sample & 3 == turn))
        source_y, source_x = np.divmod(sample[y, x] >> 2, self.guide.width)
        tops, lefts = (
            (source_y - y * step) // factor - rows.start,
            (source_x - x * step) // factor - columns.start,
        )
        penalty = _CONTINUATION * self._variety**2
        for top, left in set(zip(tops.tolist(), lefts.tolist(), strict=True)):
            cost[max(top - 4, 0) : max(top + 6, 0), max(left - 4, 0) : max(left + 6, 0)] += penalty


def _finalists(looks: Sequence[tuple[int, int, Array]]) -> list[_Place]:
    """The cheapest places, at most one from each block of the small guide, so that they really differ."""
    found = []
    for window, turn, cost in looks:
        rows, columns = (-(-side // _BLOCK) for side in cost.shape)
        padded = np.full((rows * _BLOCK, columns * _BLOCK), np.inf)
        padded[: cost.shape[0], : cost.shape[1]] = cost
        blocks = padded.reshape(rows, _BLOCK, columns, _BLOCK).swapaxes(1, 2).reshape(rows * columns, -1)
        within = blocks.argmin(axis=1)
        least = blocks[np.arange(len(blocks)), within]
        for block in np.argsort(least, kind="stable")[:_FINALISTS].tolist():
            y, x = divmod(int(within[block]), _BLOCK)
            found.append(
                _Place(
                    least[block], window, turn, block // columns * _BLOCK + y, block % columns * _BLOCK + x
                )
            )
    return [place for place in sorted(found)[:_FINALISTS] if place.cost < np.inf]


def _window_starts(length: int) -> list[int]:
    """Windows overlap by a third, which is more than any patch."""
    count = 1 + max(0, -(-(length - _WINDOW) // (2 * _WINDOW // 3)))
    return np.linspace(0, max(0, length - _WINDOW), count).astype(int).tolist()
