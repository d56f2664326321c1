"""Finds the patch of the source that fits a place (quilting paper, 3.2).

The paper ranks patches by overlap error alone. That favours flat patches, and takes the same striking spot
again and again, so here the error is relative to the contrast of both sides, and carries penalties.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..errors import SeamlessError
from ..pixels import Array, box_means, fast_length
from ..regular.grid import Grid
from .guide import Guide
from .origins import Patch, lying, origins_of
from .places import Places, Point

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

    def __init__(
        self, guide: Guide, tolerance: float, rng: np.random.Generator, grid: Grid | None = None
    ) -> None:
        self.guide, self.tolerance, self.rng = guide, tolerance, rng
        self._places, self.in_step = Places(guide, grid), grid is not None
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
        best = min(float(cost.min()) for _, _, cost in looks)
        near_best = [np.argwhere(cost <= best + abs(best) * self.tolerance + 1e-6) for _, _, cost in looks]
        counts = np.array([len(places) for places in near_best])
        look = self.rng.choice(len(looks), p=counts / counts.sum())
        (window, turn, _), (y, x) = looks[look], self.rng.choice(near_best[look])
        patch = self._places.patch(self._windows[window], y, x, turn, target.shape, centre)
        return self.take(self._places.aligned(patch, target, self.rng), target.shape)

    def candidates(
        self, shape: tuple[int, int], turns: Sequence[int], centre: Point, count: int
    ) -> list[tuple[Patch, float]]:
        """Random patches to be shared, each with its penalty."""
        looks = self._looks(shape, turns, centre, shared=True)
        found = []
        for window, turn, penalties in looks:
            allowed = np.argwhere(np.isfinite(penalties))
            for y, x in self.rng.choice(allowed, min(count // len(looks), len(allowed)), replace=False):
                patch = self._places.patch(self._windows[window], y, x, turn, shape, centre)
                found.append((patch, float(penalties[y, x])))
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

    def _looks(
        self, shape: tuple[int, ...], turns: Sequence[int], centre: Point, shared: bool
    ) -> list[tuple[int, int, Array]]:
        """A few random (window, turn, penalty at each place). Where a patch may not lie, that is infinite."""
        pairs = [(window, turn % 4) for window in range(len(self._windows)) for turn in turns]
        small = [max(1, side // self.guide.factor) for side in shape]
        order = self.rng.permutation(len(pairs))
        # Rather out of step than no patch at all, as where the source holds just two periods.
        for place in (centre, None):
            looks = []
            for window, turn in (pairs[number] for number in order):
                allowed = self._places.allowed(self._windows[window], turn, shape, place)
                if allowed.any():
                    penalties = self._penalties(window, lying(small, turn), shared)
                    looks.append((window, turn, np.where(allowed, penalties, np.inf)))
                if len(looks) == _LOOKS:
                    break
            if looks:
                return looks
        raise SeamlessError("the mask leaves too little of the source to copy from: mask less")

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
        penalties = box_means(
            self.variety * reuse + spots + _SHARED_TONE * shared * self.guide.tone[area], shape
        )
        lacking = (
            1 + (_SHARED_DETAIL if shared else self._detail_owed) - box_means(self.guide.detail[area], shape)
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


def _window_starts(length: int) -> list[int]:
    """Windows overlap by a third, which is more than any patch."""
    count = 1 + max(0, -(-(length - _WINDOW) // (2 * _WINDOW // 3)))
    return np.linspace(0, max(0, length - _WINDOW), count).astype(int).tolist()
