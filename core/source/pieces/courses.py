"""Pieces in straight courses, for a source whose rows and columns the artist has counted."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import along, neighbours
from ...pixels import Array
from .cues import Planes

_SLACK = 0.15
"""How far a joint may lie from where even spacing would put it, as a share of that spacing."""


def counted(planes: Planes, rows: int | None, columns: int | None, wraps: bool) -> Array:
    """Labels for `rows` courses of `columns` pieces. With no rows, the courses stand upright.

    Each line of joints slides to where the source has edges. With no columns, a course is cut at its edges.
    """
    if rows is None:
        return counted({name: plane.T for name, plane in planes.items()}, columns, None, wraps).T
    stack = np.array(list(planes.values()))
    across = sum(_steps(along(plane, (0, 1), 8, wraps), wraps) for plane in stack)
    course = _spans(np.mean(across, axis=1), _even(np.mean(across, axis=1), rows), wraps)
    labels = np.zeros(stack.shape[1:], np.int32)
    for number in np.unique(course):
        means = stack[:, course == number].mean(axis=1)
        profile = _steps(means.T, wraps).sum(axis=1)
        cuts = _even(profile, columns) if columns else _peaks(profile, int((course == number).sum()), wraps)
        labels[course == number] = labels.max() + 1 + _spans(profile, cuts, wraps)
    return labels - 1


def _steps(plane: Array, wraps: bool) -> Array:
    """How much each row differs from those above and below it. The middle of a thin line counts most."""
    above, below = list(neighbours(plane, wraps, diagonal=False))[:2]
    return np.abs(above - plane) + np.abs(below - plane)


def _even(profile: Array, count: int) -> Array:
    """`count` places, about evenly spaced, where the profile is high."""
    length = len(profile)
    spacing = length / count
    reach = int(spacing * _SLACK)
    window = np.hanning(2 * (reach // 2) + 3)
    # Smoothed, the two edges of a wide joint make one peak in its middle.
    soft = np.convolve(np.tile(profile, 3), window, "same")[length:-length]
    places = np.rint(np.arange(np.ceil(spacing))[:, None] + np.arange(count) * spacing).astype(np.intp)
    near = places[soft[places % length].sum(axis=1).argmax()][:, None] + np.arange(-reach, reach + 1)
    pull = 1 - 0.5 * np.linspace(-1, 1, 2 * reach + 1) ** 2
    return near[np.arange(count), (soft[near % length] * pull).argmax(axis=1)] % length


def _peaks(profile: Array, apart: int, wraps: bool) -> Array:
    """Where the profile stands well out, and at least its highest place."""
    highest = along(profile[None], (0, 1), apart, wraps, np.maximum)[0]
    return np.flatnonzero((profile == highest) & (profile >= min(4 * np.median(profile), profile.max())))


def _spans(profile: Array, cuts: Array, wraps: bool) -> Array:
    cuts = np.unique(cuts)
    spans = np.searchsorted(cuts, np.arange(len(profile)), "right")
    return spans % len(cuts) if wraps else spans
