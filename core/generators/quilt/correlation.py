"""Compares a small piece with every place in a window of the source at once, by FFT."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ...numerics.fourier import rfft2
from ...pixels import Array, fast_length
from .origins import lying, rotated

_KEPT_ENERGIES = 256


class Correlator:
    """Keeps each window at each turn, so that one transform of a piece serves all the turns."""

    def __init__(self, windows: Sequence[Array]) -> None:
        self._windows = windows
        self._planes: dict[tuple[int, int], Array] = {}
        self._spectra: dict[tuple[int, int], Array] = {}
        self._energies: dict[tuple[int, int, tuple[int, ...], bytes], Array] = {}

    def padded(self, turn: int) -> tuple[int, int]:
        height, width = lying(self._windows[0].shape, turn)
        return fast_length(height), fast_length(width)

    def patch(self, window: int, turn: int, y: int, x: int, shape: tuple[int, ...]) -> Array:
        """The part of a window at (y, x) that has `shape` as it is laid: (channels, height, width)."""
        (rows, columns), (height, width) = self._windows[0].shape[:2], lying(shape, turn)
        below, beside = rows - y - height, columns - x - width
        top, left = ((y, x), (beside, y), (below, beside), (x, below))[turn]
        height, width = shape
        return self._laid(window, turn)[:, top : top + height, left : left + width]

    def spectrum(self, window: int, turn: int) -> Array:
        """Of each channel of a turned window, and last of its energy."""
        if (window, turn) not in self._spectra:
            planes = self._laid(window, turn)
            self._spectra[window, turn] = rfft2([*planes, (planes**2).sum(axis=0)], self.padded(turn))
        return self._spectra[window, turn]

    def energy(self, window: int, turn: int, weight: Array) -> Array:
        """Under `weight`, at every place. Every tile asks for the same few weights."""
        key = window, turn, weight.shape, weight.tobytes()
        if key not in self._energies:
            if len(self._energies) == _KEPT_ENERGIES:
                self._energies.clear()
            product = rfft2(weight, self.padded(turn)).conj() * self.spectrum(window, turn)[-1]
            self._energies[key] = self.at_places(product, turn, weight.shape).copy()
        return self._energies[key]

    def at_places(self, product: Array, turn: int, shape: tuple[int, ...]) -> Array:
        """A product of spectra as a correlation, at the places where `shape` lies within a turned window."""
        height, width = lying(self._windows[0].shape, turn)
        rows = np.fft.ifft(product, axis=0)[: height - shape[0] + 1]
        return np.fft.irfft(rows, self.padded(turn)[1])[:, : width - shape[1] + 1]

    def _laid(self, window: int, turn: int) -> Array:
        if (window, turn) not in self._planes:
            self._planes[window, turn] = np.moveaxis(rotated(self._windows[window], turn), 2, 0).copy()
        return self._planes[window, turn]


class Target:
    """What a patch should be like where it has `weight`, and `unlike`. Results are by place in the source."""

    def __init__(self, correlator: Correlator, values: Array, weight: Array, unlike: Array | None) -> None:
        self._correlator, self._weight = correlator, weight
        planes = np.moveaxis(values, 2, 0)
        weighted = planes * weight
        self._energy, self._floor = float((weighted * planes).sum()), 0.05 * float(weight.sum()) + 1e-6
        self._planes = [*weighted] if unlike is None else [*weighted, unlike]
        self._spectra: dict[tuple[int, int], Array] = {}

    def errors(self, window: int, turn: int) -> Array:
        """Masked squared difference at every place in a window, over the energy of both sides."""
        products = map(np.multiply, self._spectrum(turn), self._correlator.spectrum(window, turn)[:-1])
        cross = self._correlator.at_places(reduce(np.add, products), turn, self._weight.shape)
        energy = self._correlator.energy(window, turn, self._weight) + self._energy
        return rotated(np.maximum(energy - 2 * cross, 0) / (energy + self._floor), -turn)

    def likeness(self, window: int, turn: int) -> Array:
        """To `unlike`, in the first channel."""
        product = self._spectrum(turn)[-1] * self._correlator.spectrum(window, turn)[0]
        return (
            rotated(self._correlator.at_places(product, turn, self._weight.shape), -turn) / self._weight.size
        )

    def _spectrum(self, turn: int) -> Array:
        padded = self._correlator.padded(turn)
        if padded not in self._spectra:
            self._spectra[padded] = rfft2(self._planes, padded).conj()
        return self._spectra[padded]
