"""From rough regions to pieces that meet in the very middle of their joints."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import components, depths, grown, outlines, padded, renumbered, resampled, smoothed
from ...numerics.graph import connected
from ...pixels import Array, resize
from . import cues
from .found import NOTHING, NoPiecesError
from .learning import told_apart, typical_width, weighted_median
from .regions import Moments, Regions, borders


def tidied(regions: Regions, chance: Array, wraps: bool) -> Array:
    """Fragments with no joint between them become one, and what lies in a joint goes to the pieces by it."""
    first, second, length, total = borders(regions.labels, chance, wraps)
    doubtful = np.maximum(regions.merit[first], regions.merit[second]) < 0.35
    unfenced = total / length < np.where(doubtful, 0.5, 0.3)
    labels = connected(len(regions.merit), first[unfenced], second[unfenced])[regions.labels]
    return grown_cores(np.where(chance < 0.55, labels, -1), 0.07 * typical_width(regions) ** 2, wraps)


def mended(labels: Array, chance: Array, wraps: bool) -> Array:
    """Joins the parts of a stone that a crack or a stain has split: together they are rounder than apart."""
    period = np.array(labels.shape[::-1]) if wraps else None
    for _ in range(4):
        shapes = Moments.of(labels, wraps)
        first, second, length, total = borders(labels, chance, wraps)
        if not len(first):
            break
        strength = total / length / weighted_median(total / length, length)
        union = shapes.joined(first, second, period)
        gain = union.fullness - np.minimum(np.minimum(shapes.fullness[first], shapes.fullness[second]), 0.99)
        urge = (0.62 - strength + 4 * np.clip(gain, -0.1, 0.12)) * (union.fullness > 0.85)
        urge *= union.area < 1.3 * np.percentile(shapes.area, 99)
        most = np.zeros(len(shapes.area))
        np.maximum.at(most, np.append(first, second), np.tile(urge, 2))
        joining = (urge > 0) & (urge == most[first]) & (urge == most[second])
        if not joining.any():
            break
        labels = renumbered(connected(len(most), first[joining], second[joining])[labels])
    return labels


def _without_spurs(labels: Array, wraps: bool) -> Array:
    """A pixel between two of one piece is that piece's, which also straightens a trembling outline."""
    shapes = Moments.of(labels, wraps)
    longest = weighted_median(shapes.sides[1], shapes.area) / 5
    for reach in (each for each in (16, 8, 4, 2, 1) if each <= longest):
        for y, x in ((0, reach), (reach, 0)):
            rimmed = padded(labels, y, x, wraps)
            before, after = rimmed[: len(labels), : labels.shape[1]], rimmed[2 * y :, 2 * x :]
            labels = np.where(before == after, before, labels)
    return renumbered(labels)


def grown_cores(cores: Array, least_area: float, wraps: bool) -> Array:
    """The largest connected part of each core that is large enough, grown until it meets the others."""
    inner = (cores >= 0) & ~outlines(cores, wraps)
    parts = components(inner, wraps)
    area = np.bincount(parts[inner])
    if not len(area) or area.max() < max(least_area, 4):
        raise NoPiecesError(NOTHING)
    owner = np.zeros(len(area), np.intp)
    owner[parts[inner]] = cores[inner]
    largest = np.zeros(owner.max() + 1, area.dtype)
    np.maximum.at(largest, owner, area)
    kept = (largest[owner] >= max(least_area, 4)) & (area >= 0.25 * largest[owner])
    names = np.where(kept, owner, -1)
    if not wraps:
        # What the border leaves of a piece may be tiny, but is no part of the whole one beside it.
        stubs = np.setdiff1d(
            np.concatenate([parts[[0, -1]], parts[:, [0, -1]]], axis=None), [-1, *np.flatnonzero(kept)]
        )
        names[stubs] = len(largest) + np.arange(len(stubs))
    return grown(renumbered(np.append(names, -1)[parts]), wraps)


def _margin(labels: Array, wraps: bool) -> int:
    """Pixels from an outline that are surely past its joint."""
    shapes = Moments.of(labels, wraps)
    return max(2, round(weighted_median(shapes.sides[1], shapes.area) / 6))


def _sharpened(planes: cues.Planes, labels: Array, known: Array | None, wraps: bool) -> Array:
    """The chance of a joint, learnt anew from these outlines at their full sharpness."""
    margin = _margin(labels, wraps)
    depth = depths(outlines(labels, wraps), margin, wraps)
    faces = depth == margin if known is None else (known < 0.5) & (depth > 1)
    return told_apart(np.array(cues.fine_features(planes, wraps)), depth == 0, faces)


def along_outlines(planes: cues.Planes, labels: Array, wraps: bool) -> Array:
    """The chance of a joint, where there is none but on these outlines."""
    margin = _margin(labels, wraps)
    return _sharpened(planes, labels, None, wraps) * (depths(outlines(labels, wraps), margin, wraps) < margin)


def traced(planes: cues.Planes, labels: Array, chance: Array, wraps: bool) -> tuple[Array, Array]:
    """At the size of `planes`, with each outline in the very middle of its joint."""
    height, width = next(iter(planes.values())).shape
    labels, coarse = resampled(labels, (height, width)), resize(chance, width, height)
    chance = np.sqrt(np.clip(1.5 * coarse, 0, 1) * _sharpened(planes, labels, coarse, wraps))
    # Where a joint does not show, the two sides must still start equally far from the outline.
    soft = (smoothed(chance, 1, wraps) + coarse) / 2
    cores = np.where((soft < 0.4) & (depths(outlines(labels, wraps), 1, wraps) > 0), labels, -1)
    lost = np.bincount(cores[cores >= 0], minlength=labels.max() + 1) < 0.15 * np.bincount(labels.reshape(-1))
    return _without_spurs(grown_cores(np.where(lost[labels], labels, cores), 0, wraps), wraps), chance
