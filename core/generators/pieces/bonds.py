"""Patterns of joints that are tileable, as pictures of labels. Sizes are in pixels, joints included."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ...numerics.filters import renumbered
from ...pixels import Array
from ...source.pieces.regions import Moments, nearest
from . import tuned


def bond(name: str, length: float, width: float, side: float, rng: np.random.Generator) -> Array:
    """Labels pieces of about this size in a named bond, over about `side` x `side` pixels."""
    if name == "planks":
        rows = max(4, round(side / width))
        lengths = [length * np.linspace(0.6, 1.4, 17)] * rows
        return courses(np.full(rows, width), lengths, max(side, 3 * length), rng)
    if name in ("running", "stack"):
        across, down = max(2, round(side / length)), 2 * max(1, round(side / width / 2))
        row, x = _steps(down, round(width)), np.arange(across * round(length))
        shift = row % 2 * round(length / 2) * (name == "running")
        return (row[:, None] * across + (x + shift[:, None]) // round(length) % across).astype(np.int32)
    if name == "basket":
        count = max(2, round(length / width))
        strip = _steps(2 * count * max(1, round(side / (2 * count * width))), round(width))
        j, i = strip[:, None], strip[None]
        lying = (i // count + j // count) % 2 == 0
        return renumbered(
            np.where(lying, j * len(strip) + i // count * count, (j // count * count) * len(strip) + i)
        )
    return _herringbone(length, width, side)


def _steps(count: int, pixels: int) -> Array:
    return np.arange(count * pixels) // pixels


def _herringbone(length: float, width: float, side: float) -> Array:
    """Labels a herringbone on a grid of units. A piece has `long` by `wide` of them."""
    ratio = Fraction(max(1.5, length / width)).limit_denominator(2 if length < 3.2 * width else 1)
    long, wide = ratio.numerator, ratio.denominator
    unit, period = max(1, round(width / wide)), 2 * long * wide
    count = period * max(1, round(side / (period * unit)))
    grid = np.zeros((count, count), np.int32)
    for band in range(count // (2 * long)):
        for step in range(count // wide):
            x, y = step * wide + 2 * band * long, step * wide
            number = 2 * (band * count + step)
            grid[np.ix_((y + np.arange(wide)) % count, (x + np.arange(long)) % count)] = number
            grid[np.ix_((y + wide - 1 - np.arange(long)) % count, (x + long + np.arange(wide)) % count)] = (
                number + 1
            )
    return renumbered(grid).repeat(unit, axis=0).repeat(unit, axis=1)


def courses(heights: Array, lengths: list[Array], width: float, rng: np.random.Generator) -> Array:
    """Cuts each course into pieces drawn from its `lengths`, with head joints clear of those by it."""
    side, rows, count = round(width), [], 0
    cuts: list[Array] = []
    for number, (height, choices) in enumerate(zip(heights, lengths, strict=True)):
        beside = np.concatenate([[], *cuts[-1:], *cuts[: number == len(heights) - 1]])
        tries = []
        for _ in range(tuned.COURSE_TRIES):
            ends = np.cumsum(rng.choice(choices, int(side / choices.min()) + 2))
            ends = ends[: max(2, int(np.abs(ends - side).argmin()) + 1)]
            places = (ends * side / ends[-1] + rng.uniform(0, side)) % side
            near = [
                np.abs(nearest(places[:, None] - each, side)).min(initial=side)
                for each in (beside, np.concatenate([[], *cuts[-2:-1]]))
            ]
            clear = min(near[0], 2.5 * near[1] + 0.3 * height, 0.25 * choices.mean()) / choices.mean()
            tries.append((clear - abs(np.log(ends[-1] / side)), np.sort(places)))
        cuts.append(max(tries, key=lambda each: each[0])[1])
        rows += [count + np.searchsorted(cuts[-1], np.arange(side)) % len(cuts[-1])] * round(height)
        count += len(cuts[-1])
    return renumbered(np.array(rows))


def crazy_paving(areas: Array, stretch: float, side: float, rng: np.random.Generator) -> Array:
    """Labels a power diagram of convex pieces with such areas, `stretch` times as wide as high."""
    radii = np.sort(np.sqrt(rng.choice(areas, max(16, round(side**2 / areas.mean()))) / np.pi))[::-1]
    size = round(float(np.sqrt(np.pi * (radii**2).sum())))
    metric = np.array([stretch**-0.5, stretch**0.5])
    sites = rng.uniform(0, size, (1, 2))
    for count in range(1, len(radii)):
        tries = rng.uniform(0, size, (tuned.SITE_TRIES, 1, 2))
        gaps = np.linalg.norm(nearest(tries - sites, size) * metric, axis=2) - radii[:count]
        sites = np.concatenate([sites, tries[gaps.min(axis=1).argmax()]])
    labels = _power_diagram(sites, radii, metric, size)
    kept = np.unique(labels)
    # One step of Lloyd's relaxation leaves no splinters, and is far from a honeycomb.
    return renumbered(_power_diagram(Moments.of(renumbered(labels), True).centre, radii[kept], metric, size))


def _power_diagram(sites: Array, radii: Array, metric: Array, size: int) -> Array:
    least, labels = np.full((size, size), np.inf, np.float32), np.zeros((size, size), np.int32)
    for number, (site, radius) in enumerate(zip(sites, radii, strict=True)):
        x, y = (nearest(np.arange(size) - at, size) * scale for at, scale in zip(site, metric, strict=True))
        columns, rows = (np.flatnonzero(np.abs(each) < radius + 2 * radii[0]) for each in (x, y))
        power = y[rows, None] ** 2 + x[columns] ** 2 - 0.8 * radius**2
        nearer = np.flatnonzero(power < least.take(rows, 0).take(columns, 1))
        pixels = rows[nearer // len(columns)], columns[nearer % len(columns)]
        labels[pixels], least[pixels] = number, power.take(nearer)
    return labels
