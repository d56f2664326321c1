"""From rough regions to pieces that meet in the very middle of their joints."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import components, depths, grown, outlines, padded, renumbered, resampled, smoothed
from ...numerics.graph import connected
from ...pixels import Array, resize
from . import cues, tuned
from .found import NOTHING, NoPiecesError
from .learning import told_apart, typical_width, weighted_median
from .regions import Moments, Regions, borders


def tidied(regions: Regions, probability: Array, wraps: bool) -> Array:
    """Merges fragments with no joint between them, and gives what lies in a joint to the pieces by it."""
    first, second, length, total = borders(regions.labels, probability, wraps)
    doubtful = np.maximum(regions.merit[first], regions.merit[second]) < tuned.DOUBTFUL_MERIT
    jointless = total / length < np.where(doubtful, tuned.FRAGMENT_JOINT, tuned.PIECE_JOINT)
    labels = connected(len(regions.merit), first[jointless], second[jointless])[regions.labels]
    return grown_cores(
        np.where(probability < tuned.ROUGH_CORE, labels, -1),
        tuned.LEAST_CORE * typical_width(regions) ** 2,
        wraps,
    )


def mended(labels: Array, probability: Array, wraps: bool) -> Array:
    """Joins the parts of a stone that a crack or a stain has split: together they are rounder than apart."""
    period = np.array(labels.shape[::-1]) if wraps else None
    for _ in range(tuned.MENDING_ROUNDS):
        shapes = Moments.of(labels, wraps)
        first, second, length, total = borders(labels, probability, wraps)
        if not len(first):
            break
        strength = total / length / weighted_median(total / length, length)
        union = shapes.joined(first, second, period)
        gain = union.fullness - np.minimum(
            np.minimum(shapes.fullness[first], shapes.fullness[second]), tuned.ROUND_ENOUGH
        )
        urge = (tuned.CRACK - strength + tuned.ROUNDING_WEIGHT * np.clip(gain, *tuned.ROUNDING_RANGE)) * (
            union.fullness > tuned.MENDED_FULLNESS
        )
        urge *= union.area < tuned.MENDED_AREA * np.percentile(shapes.area, 99)
        most = np.zeros(len(shapes.area))
        np.maximum.at(most, np.append(first, second), np.tile(urge, 2))
        joining = (urge > 0) & (urge == most[first]) & (urge == most[second])
        if not joining.any():
            break
        labels = renumbered(connected(len(most), first[joining], second[joining])[labels])
    return labels


def _without_spurs(labels: Array, wraps: bool) -> Array:
    """Gives a pixel between two of one piece to that piece, which also straightens outlines."""
    shapes = Moments.of(labels, wraps)
    longest = weighted_median(shapes.sides[1], shapes.area) / tuned.SPUR_LENGTHS
    for reach in (each for each in (16, 8, 4, 2, 1) if each <= longest):
        for y, x in ((0, reach), (reach, 0)):
            rimmed = padded(labels, y, x, wraps)
            before, after = rimmed[: len(labels), : labels.shape[1]], rimmed[2 * y :, 2 * x :]
            labels = np.where(before == after, before, labels)
    return renumbered(labels)


def grown_cores(cores: Array, least_area: float, wraps: bool) -> Array:
    """Grows the large connected parts of each large core until they meet, and returns the labels."""
    inner = (cores >= 0) & ~outlines(cores, wraps)
    parts = components(inner, wraps)
    area = np.bincount(parts[inner])
    if not len(area) or area.max() < max(least_area, 4):
        raise NoPiecesError(NOTHING)
    owner = np.zeros(len(area), np.intp)
    owner[parts[inner]] = cores[inner]
    largest = np.zeros(owner.max() + 1, area.dtype)
    np.maximum.at(largest, owner, area)
    kept = (largest[owner] >= max(least_area, 4)) & (area >= tuned.CORE_PART * largest[owner])
    names = np.where(kept, owner, -1)
    if not wraps:
        # What the border leaves of a piece may be tiny, but is no part of the whole one beside it.
        stubs = np.setdiff1d(
            np.concatenate([parts[[0, -1]], parts[:, [0, -1]]], axis=None), [-1, *np.flatnonzero(kept)]
        )
        names[stubs] = len(largest) + np.arange(len(stubs))
    return grown(renumbered(np.append(names, -1)[parts]), wraps)


def _margin(labels: Array, wraps: bool) -> int:
    """Returns the distance in pixels from an outline that is surely past its joint."""
    shapes = Moments.of(labels, wraps)
    return max(2, round(weighted_median(shapes.sides[1], shapes.area) / tuned.JOINT_MARGINS))


def _sharpened(channels: cues.Channels, labels: Array, known: Array | None, wraps: bool) -> Array:
    """Returns the probability of a joint, learnt anew from these outlines at full resolution."""
    margin = _margin(labels, wraps)
    depth = depths(outlines(labels, wraps), margin, wraps)
    faces = depth == margin if known is None else (known < 0.5) & (depth > 1)
    return told_apart(np.array(cues.fine_features(channels, wraps)), depth == 0, faces)


def along_outlines(channels: cues.Channels, labels: Array, wraps: bool) -> Array:
    """Returns the probability of a joint, which is 0 except near these outlines."""
    margin = _margin(labels, wraps)
    return _sharpened(channels, labels, None, wraps) * (
        depths(outlines(labels, wraps), margin, wraps) < margin
    )


def traced(channels: cues.Channels, labels: Array, probability: Array, wraps: bool) -> tuple[Array, Array]:
    """Returns labels and joints at the size of `channels`, each outline in the middle of its joint."""
    height, width = next(iter(channels.values())).shape
    labels, coarse = resampled(labels, (height, width)), resize(probability, width, height)
    probability = np.sqrt(
        np.clip(tuned.COARSE_GAIN * coarse, 0, 1) * _sharpened(channels, labels, coarse, wraps)
    )
    # Where a joint does not show, the two sides must still start equally far from the outline.
    soft = (smoothed(probability, 1, wraps) + coarse) / 2
    cores = np.where((soft < tuned.FINE_CORE) & (depths(outlines(labels, wraps), 1, wraps) > 0), labels, -1)
    lost = np.bincount(cores[cores >= 0], minlength=labels.max() + 1) < tuned.LOST_CORE * np.bincount(
        labels.reshape(-1)
    )
    return _without_spurs(grown_cores(np.where(lost[labels], labels, cores), 0, wraps), wraps), probability
