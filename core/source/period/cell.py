"""The mean of all the periods of a surface, and how much of the surface it explains."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...pixels import Array
from .chart import PhaseChart
from .view import View

_LEAST_PERIODS = {1: 3.2, 2: 2.3}


@dataclass(frozen=True)
class Samples:
    """Usable pixels of a view, in random order. Each column of an array lies together, which is quicker."""

    places: Array
    values: Array
    scale: int

    @staticmethod
    def of(view: View) -> Samples:
        index = np.random.default_rng(0).permutation(np.flatnonzero(view.usable))
        y, x = np.divmod(index, view.usable.shape[1])
        places = ((np.stack([x, y]) + 0.5) * view.scale).T + view.corner
        return Samples(places, view.values.reshape(view.usable.size, -1).T.take(index, axis=1).T, view.scale)

    def only(self, which: Array | slice) -> Samples:
        return Samples(
            np.asfortranarray(self.places[which]), np.asfortranarray(self.values[which]), self.scale
        )


class Cell:
    """Samples, sorted by their phase into bins about a pixel wide."""

    def __init__(self, chart: PhaseChart, samples: Samples) -> None:
        self.phases, self._values, self._ways = chart.phases(samples.places), samples.values, chart.ways
        lengths = np.linalg.norm(chart.basis(), axis=0) / samples.scale
        self.shape = np.clip(np.rint(1.5 * lengths), 8, 96 if chart.ways == 2 else 256).astype(np.intp)
        self.shape[chart.ways :] = 1
        row, column = (
            ((phase - np.floor(phase)) * count).astype(np.intp).clip(max=count - 1)
            for phase, count in zip(self.phases.T, self.shape, strict=True)
        )
        self._bins = row * self.shape[1] + column

    @property
    def periods(self) -> float:
        """How many periods the samples span, the way in which they span fewest."""
        return float(min(np.ptp(phase) for phase in self.phases.T[: self._ways]))

    @property
    def recurs(self) -> bool:
        return self.periods >= _LEAST_PERIODS[self._ways]

    def mean(self) -> Array:
        """(bins, bins, channels)."""
        return np.moveaxis(self._means(self._sums(self._bins, 1))[:, 0], 0, -1)

    def stripes(self) -> Array:
        """The part of the mean that runs along one side of the period or along the other."""
        mean = self.mean()
        return mean.mean(axis=0, keepdims=True) + mean.mean(axis=1, keepdims=True) - mean.mean(axis=(0, 1))

    def _sums(self, bins: Array, parts: int) -> Array:
        """Of each channel, and last the count: (channels + 1, parts, bins, bins)."""
        sums = [np.bincount(bins, values, parts * self.shape.prod()) for values in (*self._values.T, None)]
        return np.array(sums, float).reshape(-1, parts, *self.shape)

    def _means(self, sums: Array) -> Array:
        for axis in range(2, 2 + self._ways):
            sums = 2 * sums + np.roll(sums, 1, axis) + np.roll(sums, -1, axis)
        return sums[:-1] / (sums[-1:] + 0.5)

    def at_samples(self, cell: Array) -> Array:
        return cell.reshape(self.shape.prod(), -1).T.take(self._bins, axis=1).T

    def explained(self, split_as: Cell | None = None) -> float:
        """The share of the variance that one half of the surface foretells of the other, for the worse split.

        The mean of all periods would not do: it explains 1 / n of anything that is cut in n.
        """
        shares = []
        for phase in (split_as or self).phases.T:
            sums = self._sums(self._bins + self.shape.prod() * (phase > np.median(phase)), 2)
            shares.append((self._means(sums)[:, ::-1] * sums[:-1]).sum())
        return float(min(shares) / ((self._values**2).sum() + 1e-9))

    def correlation(self) -> float:
        """Of the samples with what the other periods show at their phases. It is meant for few periods.

        It is lowered where many samples have no other at their phase, since those bear nothing out.
        """
        whole = np.floor(self.phases - np.floor(self.phases.min(axis=0))).astype(np.intp)
        own = whole[:, 0] * (whole[:, 1].max() + 1) + whole[:, 1]
        bins = self._bins + self.shape.prod() * own
        sums = self._sums(bins, own.max() + 1)
        others = sums.sum(axis=1, keepdims=True) - sums
        foretold = self._means(others).reshape(len(sums) - 1, -1)[:, bins].T
        seen = self._means(others[[-1, -1]]).reshape(-1)[bins] > 0.5
        energy = (foretold[seen] ** 2).sum() * (self._values[seen] ** 2).sum()
        return float(
            (foretold[seen] * self._values[seen]).sum() / np.sqrt(energy + 1e-9) * seen.mean() ** 0.25
        )

    def lined(self) -> float:
        """The share of the variance that runs along the lines, whether they are evenly spaced or not."""
        across = self.phases[:, 0]
        bins = ((across - across.min()) * self.shape[0] / 1.5).astype(np.intp)
        counts = np.bincount(bins)
        sums = sum(np.bincount(bins, values) ** 2 for values in self._values.T)
        squares = np.bincount(bins, (self._values**2).sum(axis=1))
        return float(((sums - squares) / np.maximum(counts - 1, 1)).sum() / (squares.sum() + 1e-9))

    def likeness(self, *, turned: bool = False) -> Array:
        """The correlation of the mean with itself, shifted by each number of bins, or half turned as well."""
        mean = self.mean()
        spectrum = np.fft.fft2(mean, axes=(0, 1))
        products = spectrum * (spectrum if turned else spectrum.conj())
        return np.fft.ifft2(products.sum(axis=2)).real / ((mean**2).sum() + 1e-9)
