"""Pieces in straight, even courses: as many as the artist has counted, or planks with no joint to see."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ...numerics.filters import along, neighbours, renumbered, smoothed
from ...pixels import Array
from . import tuned
from .cues import Channels


def counted(
    channels: Channels, rows: int | None, columns: int | None, wraps: bool, joints: Array | None = None
) -> Array:
    """Labels `rows` courses of `columns` pieces. With no rows, the courses stand upright.

    Each line of joints slides to where the source has edges. With no columns, a course is cut where `joints`,
    the probability of one, is plainly high, or else at its edges.
    """
    if rows is None:
        return counted(_transposed(channels), columns, None, wraps, None if joints is None else joints.T).T
    beds = _bed_profile(channels, wraps)
    course = _spans(len(beds), _even(beds, rows, wraps), wraps)
    labels = np.zeros(next(iter(channels.values())).shape, np.int32)
    for number in np.unique(course):
        within = course == number
        heads = _head_profile(channels, within, wraps)
        cuts = _even(heads, columns, wraps) if columns else _peaks(heads, int(within.sum()), wraps)
        if (
            joints is not None
            and len(seen := _middles(joints[within].mean(axis=0), int(within.sum()), wraps)) > 1
        ):
            cuts = seen
        labels[within] = labels.max() + 1 + _spans(len(heads), cuts if len(cuts) else heads.argmax(), wraps)
    return renumbered(labels)


def planks(channels: Channels, wraps: bool) -> Array | None:
    """Labels boards of one width that differ only in tone or grain, if they are plain to see.

    Their grain must run along them, their sides make an even comb of edges, and their ends be staggered.
    """
    for own in (channels, _transposed(channels)):
        tone = own.get("color", next(iter(own.values())))
        if _steps(tone, wraps).mean() < tuned.GRAIN * _steps(tone.T, wraps).mean():
            continue
        beds = along(_bed_profile(own, wraps)[None], (0, 1), 1, wraps, np.maximum)[0]
        rarity = -np.log((np.argsort(np.argsort(-beds, kind="stable")) + 1) / len(beds)).clip(
            -tuned.MOST_SURPRISE, 0
        )
        counts = range(tuned.FEWEST_PLANKS, min(tuned.MOST_PLANKS, len(beds) // tuned.NARROWEST_PLANK) + 1)
        proof, rows = max(((_proof(rarity, rows, wraps), rows) for rows in counts), default=(0, 0))
        if proof < tuned.LEAST_PROOF:
            continue
        course = _spans(len(beds), _even(beds, rows, wraps), wraps)
        heads = (_head_profile(own, course == each, wraps) for each in np.unique(course))
        ends = [_peaks(each, len(beds) // rows, wraps) for each in heads]
        in_line = np.mean(
            [np.abs(a[:, None] - b).min(initial=9) < tuned.ENDS_IN_LINE for a, b in pairwise(ends)]
        )
        aspect = tone.shape[1] / max(1, sum(map(len, ends)) / len(ends)) / (len(beds) / rows)
        if (
            np.mean([len(each) > 0 for each in ends]) > tuned.LEAST_WITH_ENDS
            and in_line < tuned.MOST_IN_LINE
            and aspect > tuned.PLANK_ASPECT
        ):
            labels = counted(own, rows, None, wraps)
            return labels if own is channels else labels.T
    return None


def _proof(rarity: Array, rows: int, wraps: bool) -> float:
    """Returns minus the logarithm of how often noise would give as good a comb, by Chernoff's bound."""
    combs = _combs(len(rarity), rows, wraps)
    mean = max(1, float(_means(rarity, combs).max()))
    return float(rows * (mean - 1 - np.log(mean)) - np.log(len(combs)))


def _transposed(channels: Channels) -> Channels:
    return {name: channel.T for name, channel in channels.items()}


def _bed_profile(channels: Channels, wraps: bool) -> Array:
    return np.sum(
        [
            _steps(along(channel, (0, 1), tuned.BED_RUN, wraps), wraps).mean(axis=1)
            for channel in channels.values()
        ],
        axis=0,
    )


def _head_profile(channels: Channels, within: Array, wraps: bool) -> Array:
    """Returns the steps along the middle of a course, which its neighbours' joints do not reach."""
    middle = along(within[None], (0, 1), int(within.sum()) // 8, wraps, np.minimum)[0]
    means = [channel[middle if middle.any() else within].mean(axis=0) for channel in channels.values()]
    return _steps(np.stack(means, axis=1), wraps).sum(axis=1)


def _steps(channel: Array, wraps: bool) -> Array:
    """Returns how much each row differs from the two beside it. The middle of a thin line counts most."""
    above, below = list(neighbours(channel, wraps, diagonal=False))[:2]
    return np.abs(above - channel) + np.abs(below - channel)


def _combs(length: int, count: int, wraps: bool) -> Array:
    """Returns every way to space about `count` lines evenly, a row each, filled up with `length`.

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
    """Returns about `count` places, about evenly spaced, where the profile is high."""
    length = len(profile)
    reach = int(length / count * tuned.SLACK)
    # Smoothed, the two edges of a wide joint make one peak in its middle.
    soft = np.convolve(np.tile(profile, 3), np.hanning(2 * (reach // 2) + 3), "same")[length:-length]
    combs = _combs(length, count, wraps)
    comb = combs[_means(soft, combs).argmax()]
    places = comb[comb < length]
    near = (places[:, None] + np.arange(-reach, reach + 1)) % length
    pull = 1 - tuned.SLACK_COST * np.linspace(-1, 1, 2 * reach + 1) ** 2
    return near[np.arange(len(near)), (soft[near] * pull).argmax(axis=1)]


def _peaks(profile: Array, apart: int, wraps: bool) -> Array:
    highest = along(profile[None], (0, 1), apart, wraps, np.maximum)[0]
    return np.flatnonzero((profile == highest) & (profile > tuned.PLANK_END * np.median(profile)))


def _middles(probability: Array, height: int, wraps: bool) -> Array:
    """Returns the middles of the stretches of a course that are surely joints."""
    soft = smoothed(probability[None], max(1, height // 16), wraps, passes=2)
    return np.flatnonzero(
        (soft == along(soft, (0, 1), height // 2, wraps, np.maximum)) & (soft > tuned.SURE_JOINT)
    )


def _spans(length: int, cuts: ArrayLike, wraps: bool) -> Array:
    places = np.unique(cuts)
    spans = np.searchsorted(places, np.arange(length), "right")
    return spans % len(places) if wraps else spans
