"""Pieces in straight, even courses: as many as the artist has counted, or planks with no joint to see."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ...numerics.filters import along, neighbours, renumbered, smoothed
from ...pixels import Array
from .cues import Planes

_SLACK = 0.15
"""How far a joint may lie from where even spacing would put it, as a share of that spacing."""

_NARROWEST, _FEWEST = 14, 5
_GRAIN, _PROOF = 1.6, 6
_STANDS_OUT = 4.0
"""How many times a course's usual step the end of a plank is."""


def counted(
    planes: Planes, rows: int | None, columns: int | None, wraps: bool, joints: Array | None = None
) -> Array:
    """Labels for `rows` courses of `columns` pieces. With no rows, the courses stand upright.

    Each line of joints slides to where the source has edges. With no columns, a course is cut where `joints`,
    the chance of one, is plainly high, or else at its edges.
    """
    if rows is None:
        return counted(_transposed(planes), columns, None, wraps, None if joints is None else joints.T).T
    beds = _bed_profile(planes, wraps)
    course = _spans(len(beds), _even(beds, rows, wraps), wraps)
    labels = np.zeros(next(iter(planes.values())).shape, np.int32)
    for number in np.unique(course):
        within = course == number
        heads = _head_profile(planes, within, wraps)
        cuts = _even(heads, columns, wraps) if columns else _peaks(heads, int(within.sum()), wraps)
        if (
            joints is not None
            and len(seen := _middles(joints[within].mean(axis=0), int(within.sum()), wraps)) > 1
        ):
            cuts = seen
        labels[within] = labels.max() + 1 + _spans(len(heads), cuts if len(cuts) else heads.argmax(), wraps)
    return renumbered(labels)


def planks(planes: Planes, wraps: bool) -> Array | None:
    """Labels for boards of one width that differ only in tone or grain, if they are plain to see.

    Their grain must run along them, their sides make an even comb of edges, and their ends be staggered.
    """
    for own in (planes, _transposed(planes)):
        tone = own.get("color", next(iter(own.values())))
        if _steps(tone, wraps).mean() < _GRAIN * _steps(tone.T, wraps).mean():
            continue
        beds = along(_bed_profile(own, wraps)[None], (0, 1), 1, wraps, np.maximum)[0]
        rarity = -np.log((np.argsort(np.argsort(-beds, kind="stable")) + 1) / len(beds)).clip(-4, 0)
        counts = range(_FEWEST, min(40, len(beds) // _NARROWEST) + 1)
        proof, rows = max(((_proof(rarity, rows, wraps), rows) for rows in counts), default=(0, 0))
        if proof < _PROOF:
            continue
        course = _spans(len(beds), _even(beds, rows, wraps), wraps)
        heads = (_head_profile(own, course == each, wraps) for each in np.unique(course))
        ends = [_peaks(each, len(beds) // rows, wraps) for each in heads]
        in_line = np.mean([np.abs(a[:, None] - b).min(initial=9) < 3 for a, b in pairwise(ends)])
        aspect = tone.shape[1] / max(1, sum(map(len, ends)) / len(ends)) / (len(beds) / rows)
        if np.mean([len(each) > 0 for each in ends]) > 0.8 and in_line < 0.4 and aspect > 3:
            labels = counted(own, rows, None, wraps)
            return labels if own is planes else labels.T
    return None


def _proof(rarity: Array, rows: int, wraps: bool) -> float:
    """Minus the logarithm of how often noise would give as good a comb, by Chernoff's bound."""
    combs = _combs(len(rarity), rows, wraps)
    mean = max(1, float(_means(rarity, combs).max()))
    return float(rows * (mean - 1 - np.log(mean)) - np.log(len(combs)))


def _transposed(planes: Planes) -> Planes:
    return {name: plane.T for name, plane in planes.items()}


def _bed_profile(planes: Planes, wraps: bool) -> Array:
    return np.sum(
        [_steps(along(plane, (0, 1), 8, wraps), wraps).mean(axis=1) for plane in planes.values()], axis=0
    )


def _head_profile(planes: Planes, within: Array, wraps: bool) -> Array:
    """Of the middle of a course, which the joints of those beside it do not reach."""
    middle = along(within[None], (0, 1), int(within.sum()) // 8, wraps, np.minimum)[0]
    means = [plane[middle if middle.any() else within].mean(axis=0) for plane in planes.values()]
    return _steps(np.stack(means, axis=1), wraps).sum(axis=1)


def _steps(plane: Array, wraps: bool) -> Array:
    """How much each row differs from those above and below it. The middle of a thin line counts most."""
    above, below = list(neighbours(plane, wraps, diagonal=False))[:2]
    return np.abs(above - plane) + np.abs(below - plane)


def _combs(length: int, count: int, wraps: bool) -> Array:
    """Every way to space about `count` lines evenly, a row each, filled up with `length`.

    A photo's border may cut a course anywhere.
    """
    if wraps:
        return (np.arange(count) * length // count + np.arange(length // count + 1)[:, None]) % length
    places = np.concatenate(
        [
            np.arange(min(length, int(spacing) + 1))[:, None] + np.arange(count + 1) * spacing
            for spacing in length / (count + np.arange(-0.9, 0.95, 0.06))
        ]
    )
    return np.where(places < length - 0.5, places.round(), length).astype(np.intp)


def _means(profile: Array, combs: Array) -> Array:
    return np.append(profile, 0)[combs].sum(axis=1) / (combs < len(profile)).sum(axis=1)


def _even(profile: Array, count: int, wraps: bool) -> Array:
    """About `count` places, about evenly spaced, where the profile is high."""
    length = len(profile)
    reach = int(length / count * _SLACK)
    # Smoothed, the two edges of a wide joint make one peak in its middle.
    soft = np.convolve(np.tile(profile, 3), np.hanning(2 * (reach // 2) + 3), "same")[length:-length]
    combs = _combs(length, count, wraps)
    comb = combs[_means(soft, combs).argmax()]
    places = comb[comb < length]
    near = (places[:, None] + np.arange(-reach, reach + 1)) % length
    pull = 1 - 0.5 * np.linspace(-1, 1, 2 * reach + 1) ** 2
    return near[np.arange(len(near)), (soft[near] * pull).argmax(axis=1)]


def _peaks(profile: Array, apart: int, wraps: bool) -> Array:
    highest = along(profile[None], (0, 1), apart, wraps, np.maximum)[0]
    return np.flatnonzero((profile == highest) & (profile > _STANDS_OUT * np.median(profile)))


def _middles(chance: Array, height: int, wraps: bool) -> Array:
    """Of the stretches that are surely joints."""
    soft = smoothed(chance[None], max(1, height // 16), wraps, passes=2)
    return np.flatnonzero((soft == along(soft, (0, 1), height // 2, wraps, np.maximum)) & (soft > 0.6))


def _spans(length: int, cuts: ArrayLike, wraps: bool) -> Array:
    places = np.unique(cuts)
    spans = np.searchsorted(places, np.arange(length), "right")
    return spans % len(places) if wraps else spans
