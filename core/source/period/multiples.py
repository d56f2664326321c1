"""Tells the true period from its multiples and its parts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ...pixels import Array
from .cell import Cell, Samples
from .chart import PhaseChart

_SHORTEST = 4


def smallest(chart: PhaseChart, samples: Samples) -> PhaseChart:
    """Divides the period for as long as it holds several copies of one thing."""
    cell = Cell(chart, samples)
    likeness = np.tile(cell.likeness(), (2, 2))
    for shifts in multiples(chart.ways, (2, 3, 5, 7)):
        parts = np.linalg.inv(shifts.T)
        bins = (parts % 1 * cell.shape[:, None]).T
        if all(
            max(likeness[at] for at in product((int(i), int(i) + 1), (int(j), int(j) + 1))) > 0.8
            for i, j in bins
        ):
            smaller = chart.rebased(parts).reduced()
            wide = np.linalg.norm(smaller.basis(), axis=0).min() > _SHORTEST * samples.scale
            if wide and Cell(smaller, samples).explained() > 0.95 * cell.explained():
                return smallest(smaller, samples)
    return chart


def complete(chart: PhaseChart, samples: Samples) -> PhaseChart:
    """Multiplies the period for as long as that explains more, as where threads go over and under in turn."""
    best, bar = chart, 1.05 * Cell(chart, samples).explained() + 0.02
    for shifts in multiples(chart.ways, (2, 3)):
        larger = chart.rebased(shifts).reduced()
        cell = Cell(larger, samples)
        if cell.recurs and (explained := cell.explained()) > bar:
            best, bar = larger, explained
    return chart if best is chart else complete(best, samples)


def strongest_lines(chart: PhaseChart, cell: Cell) -> PhaseChart:
    """The chart of the family of lines that holds most of the mean period's variance."""
    power = (np.abs(np.fft.fft2(cell.mean(), axes=(0, 1))) ** 2).sum(axis=2)
    power[0, 0] = 0
    waves = np.stack(np.meshgrid(*(np.rint(np.fft.fftfreq(n) * n) for n in cell.shape), indexing="ij"))
    waves = waves.reshape(2, -1).astype(int)
    waves //= np.maximum(np.gcd(*waves), 1)
    family = np.unique(waves[0] * 1000 + waves[1], return_inverse=True)[1]
    i, j = waves[:, np.bincount(family, power.ravel())[family].argmax()]
    return replace(chart.rebased(np.linalg.inv([[i, j], [-j, i]])), ways=1)


def multiples(ways: int, primes: tuple[int, ...]) -> Iterator[Array]:
    """The bases, as columns, of every lattice that keeps one point in so many."""
    for prime in primes:
        if ways == 1:
            yield np.eye(2) * prime
        else:
            yield np.diag([prime, 1.0])
            yield from (np.array([[1.0, 0], [j, prime]]) for j in range(prime))
