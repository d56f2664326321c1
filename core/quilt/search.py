"""Finds the patch of the source that fits a place (quilting paper, 3.2).

The paper ranks patches by overlap error alone. That favours flat patches, and takes the same striking spot
again and again, so here the error is relative to the contrast of both sides, and carries penalties.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..pixels import Array, fast_length
from .guide import Guide
from .origins import Patch, lying, origins_of

_WINDOW = 192
"""A large source is searched in windows of this many small pixels, so time does not grow with it."""

_LOOKS = 4
"""Pairs of window and turn searched for each patch."""

# Penalties, beside a relative error that is 0 for a perfect match and 1 for an unrelated patch.
_SOFTNESS = 4.0
_REUSE = 0.12
_REUSE_IN_TILE = 0.25
_STRIKING = 0.35
_SHARED_STRIKING = 4.0
_SHARED_DETAIL = 0.04
"""Cuts run through the calmest parts of a border, so it starts out a little crisper than the source."""

_SHARED_TONE = 0.4
_CONTINUATION = 2.0
_ECHO = 0.25


class Search:
    """Picks patches one after another, and remembers what it has used."""

    def __init__(self, guide: Guide, tolerance: float, rng: np.random.Generator) -> None:
        self.guide, self.tolerance, self.rng = guide, tolerance, rng
        self.variety = 1.0
        """How much new material counts beside a good fit. At 0, patches may be reused freely."""
        height, width = guide.small.shape[:2]
        self._size = (min(height, _WINDOW), min(width, _WINDOW))
        self._padded = (fast_length(self._size[0]), fast_length(self._size[1]))
        self._windows = [
            (slice(y, y + self._size[0]), slice(x, x + self._size[1]))
            for y in _window_starts(height)
            for x in _window_starts(width)
        ]
        self._spectra: dict[int, Array] = {}
        self._used = np.zeros((height, width), np.float32)
        self._used_in_tile = np.zeros_like(self._used)
        self._detail_owed = np.zeros(2)

    def next_tile(self) -> None:
        self._used_in_tile[:] = 0
        self._detail_owed[:] = 0

    def match(
        self, target: Array, turns: Sequence[int], *, shared: bool = False, unlike: Array | None = None
    ) -> Array:
        """Origins of a patch that resembles `target` wherever that is not empty.

        A `shared` patch will recur all over the surface, so it has to be unremarkable.
        Likeness to `unlike`, an image in the small guide's first channel, is a penalty.
        """
        values, weight = self.guide.reduce(target)
        looks = self._looks(turns)
        costs = []
        for window, turn in looks:
            error = self._errors(window, np.rot90(values, -turn), np.rot90(weight, -turn))
            cost = error + self._penalties(window, lying(weight.shape, turn), shared)
            if unlike is not None:
                cost = cost + _ECHO * self._likeness(window, np.rot90(unlike, -turn))
            self._bar_continuation(cost, window, target, turn)
            costs.append(cost)
        best = min(float(cost.min()) for cost in costs)
        limit = best + abs(best) * self.tolerance
        near_best = [np.argwhere(cost <= limit + 1e-6) for cost in costs]
        counts = np.array([len(places) for places in near_best])
        look = self.rng.choice(len(looks), p=counts / counts.sum())
        (window, turn), (y, x) = looks[look], self.rng.choice(near_best[look])
        patch = self._align(self._patch(window, y, x, turn, target.shape), target)
        return self.take(patch, target.shape)

    def candidates(
        self, shape: tuple[int, int], turns: Sequence[int], count: int
    ) -> list[tuple[Patch, float]]:
        """Random patches to be shared, each with its penalty."""
        found = []
        looks = self._looks(turns)
        small = (max(1, shape[0] // self.guide.factor), max(1, shape[1] // self.guide.factor))
        for window, turn in looks:
            penalties = self._penalties(window, lying(small, turn), shared=True)
            for y, x in self.rng.integers(penalties.shape, size=(count // len(looks), 2)):
                found.append((self._patch(window, y, x, turn, shape), float(penalties[y, x])))
        return found

    def take(self, patch: Patch, shape: tuple[int, ...]) -> Array:
        """Notes a patch as used, and returns its origins."""
        factor = self.guide.factor
        height, width = lying(shape, patch.turn)
        area = np.s_[
            patch.y // factor : (patch.y + height) // factor + 1,
            patch.x // factor : (patch.x + width) // factor + 1,
        ]
        self._used[area] += 1
        self._used_in_tile[area] += 1
        if self._used[area].size:
            owed = 0.8 * self._detail_owed + 0.4 * (1 - self.guide.detail[area].mean(axis=(0, 1)))
            self._detail_owed = np.clip(owed, -0.1, 0.3)
        return origins_of(patch, shape, self.guide.width)

    def _looks(self, turns: Sequence[int]) -> list[tuple[int, int]]:
        pairs = [(window, turn % 4) for window in range(len(self._windows)) for turn in turns]
        return [pairs[i] for i in self.rng.permutation(len(pairs))[:_LOOKS]]

    def _patch(self, window: int, y: int, x: int, turn: int, shape: tuple[int, ...]) -> Patch:
        """The full-size patch whose small version lies at (y, x) in a window."""
        factor, (rows, columns) = self.guide.factor, self._windows[window]
        height, width = lying(shape, turn)
        # `reduce` drops the pixels left over at a piece's bottom and right, wherever those lie once turned.
        top = (rows.start + y) * factor - (height % factor if turn in (2, 3) else 0)
        left = (columns.start + x) * factor - (width % factor if turn in (1, 2) else 0)
        return Patch(
            int(min(max(top, 0), self.guide.height - height)),
            int(min(max(left, 0), self.guide.width - width)),
            turn,
        )

    def _errors(self, window: int, values: Array, weight: Array) -> Array:
        """Masked squared difference at every place in a window, over the energy of both sides."""
        values = np.moveaxis(values, 2, 0)
        weighted = values * weight
        products = np.fft.rfft2([*weighted, weight], self._padded).conj() * self._spectrum(window)
        cross, energy = self._at_places(np.array([products[:-1].sum(axis=0), products[-1]]), weight.shape)
        energy += float((weighted * values).sum())
        return np.maximum(energy - 2 * cross, 0) / (energy + 0.05 * float(weight.sum()) + 1e-6)

    def _likeness(self, window: int, image: Array) -> Array:
        product = np.fft.rfft2(image, self._padded).conj() * self._spectrum(window)[0]
        return self._at_places(product, image.shape) / image.size

    def _spectrum(self, window: int) -> Array:
        """Of each channel of a window, and last of its energy."""
        if window not in self._spectra:
            small = np.moveaxis(self.guide.small[self._windows[window]], 2, 0)
            self._spectra[window] = np.fft.rfft2([*small, (small**2).sum(axis=0)], self._padded)
        return self._spectra[window]

    def _at_places(self, products: Array, shape: tuple[int, ...]) -> Array:
        """Products of spectra as correlations, at the places where `shape` lies within a window."""
        rows = np.fft.ifft(products, axis=-2)[..., : self._size[0] - shape[0] + 1, :]
        return np.fft.irfft(rows, self._padded[1])[..., : self._size[1] - shape[1] + 1]

    def _penalties(self, window: int, shape: tuple[int, int], shared: bool) -> Array:
        area = self._windows[window]
        striking, used = self.guide.striking[area], self._used[area]
        reuse = _REUSE * used + _REUSE_IN_TILE * self._used_in_tile[area]
        spots = striking * (_STRIKING * (1 + used) + _SHARED_STRIKING * shared)
        penalties = _box_means(
            self.variety * reuse + spots + _SHARED_TONE * shared * self.guide.tone[area], shape
        )
        lacking = (
            1 + (_SHARED_DETAIL if shared else self._detail_owed) - _box_means(self.guide.detail[area], shape)
        )
        lacking[..., 1] *= 0.4
        penalties += _SOFTNESS * (np.where(lacking > 0, lacking, 0.7 * lacking) ** 2).sum(axis=2)
        # What every place pays alike must not widen the tolerance.
        return penalties - self.variety * _REUSE * self._used.mean()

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
        penalty = _CONTINUATION * self.variety**2
        for top, left in set(zip(tops.tolist(), lefts.tolist(), strict=True)):
            cost[max(top - 4, 0) : max(top + 6, 0), max(left - 4, 0) : max(left + 6, 0)] += penalty

    def _align(self, patch: Patch, target: Array) -> Patch:
        """Nudges a patch, by less than a small pixel, to where it fits best at full size."""
        target = np.rot90(target, -patch.turn)
        y, x = self.rng.integers(target.shape, size=(4000, 2)).T
        known = target[y, x] >= 0
        y, x = y[known], x[known]
        wanted, width = target[y, x], self.guide.width
        top, left, step = patch.y, patch.x, self.guide.factor
        while step > 1 and len(wanted):
            step = (step + 1) // 2
            tops = np.clip(top + step * np.repeat([0, -1, 1], 3), 0, self.guide.height - target.shape[0])
            lefts = np.clip(left + step * np.tile([0, -1, 1], 3), 0, width - target.shape[1])
            tried = 4 * ((tops[:, None] + y) * width + lefts[:, None] + x)
            best = self.guide.error(tried, wanted).sum(axis=1).argmin()
            top, left = int(tops[best]), int(lefts[best])
        return Patch(top, left, patch.turn)


def _box_means(values: Array, shape: tuple[int, int]) -> Array:
    """The mean of every rectangle of `shape`, by its top left pixel."""
    sums = np.zeros((values.shape[0] + 1, values.shape[1] + 1, *values.shape[2:]))
    np.cumsum(values.cumsum(axis=0, dtype=np.float64), axis=1, out=sums[1:, 1:])
    rows = sums[shape[0] :] - sums[: -shape[0]]
    return (rows[:, shape[1] :] - rows[:, : -shape[1]]) / (shape[0] * shape[1])


def _window_starts(length: int) -> list[int]:
    """Windows overlap by a third, which is more than any patch."""
    count = 1 + max(0, -(-(length - _WINDOW) // (2 * _WINDOW // 3)))
    return np.linspace(0, max(0, length - _WINDOW), count).astype(int).tolist()
