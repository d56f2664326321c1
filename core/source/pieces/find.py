"""Finds the pieces in a source's maps: by a joint mask, by counted courses, or by a search."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ...errors import SeamlessError
from ...numerics.filters import components, resampled
from ...pixels import Array, grey, reduced, resize, shrink, within
from ...progress import Progress, silent
from ...tileset import Maps, check_source
from ..tileable import wraps_round
from . import cues, tuned
from .courses import counted, planks
from .found import NOTHING, NoPiecesError, Segmentation
from .learning import learnt, typical_width
from .regions import Regions, enclosed
from .tracing import along_outlines, grown_cores, mended, tidied, traced


class _Guess(NamedTuple):
    labels: Array
    probability: Array
    """For each pixel, that of lying in a joint."""
    score: float


def find_pieces(
    maps: Maps,
    usable: Array | None = None,
    *,
    joints: Array | None = None,
    rows: int | None = None,
    columns: int | None = None,
    give_up_early: bool = False,
    progress: Progress = silent,
) -> Segmentation:
    """Finds the pieces in the maps of one surface, or raises `NoPiecesError`.

    Only pixels that are true in `usable` (height, width) count. `joints`, an image of any size that marks
    them, or a count of `rows` or `columns`, takes the place of the search. With `give_up_early`, a source
    whose first look is not promising is searched no further, which saves a second.
    """
    size = check_source(maps)
    if min(size) < tuned.LEAST_SOURCE_SIDE:
        raise NoPiecesError("the source is too small to hold pieces: {}x{} pixels".format(*size))
    progress(0, "Looking for pieces")
    coarse_size, traced_size = within(size, tuned.SEARCH_SIDE), within(size, tuned.TRACING_SIDE)
    coarse = cues.channels_of(maps, *coarse_size)
    if not coarse and joints is None:
        raise NoPiecesError("the source is of one flat colour")
    wraps = usable is None and wraps_round(maps)
    if joints is not None:
        probability = _marked(joints, traced_size)
        labels = grown_cores(components(probability < 0.5, wraps), 0, wraps)
    else:
        _check_counts(rows, columns, traced_size)
        seen = None if usable is None else resampled(usable, next(iter(coarse.values())).shape)
        square = any(
            abs(cues.squareness(shrink(each, n))) > tuned.SQUARE_EDGES
            for each in coarse.values()
            for n in (1, 2, 4)
        )
        guess = None if rows and columns else _searched(coarse, seen, wraps, square, give_up_early, progress)
        if not (guess or square or rows or columns):
            raise NoPiecesError(NOTHING)
        progress(0.8, "Tracing the joints")
        fine = cache(lambda: coarse if traced_size == coarse_size else cues.channels_of(maps, *traced_size))
        straight = None
        if rows or columns:
            straight = counted(
                fine(), rows, columns, wraps, resize(guess.probability, *traced_size) if guess else None
            )
        elif square and (guess is None or guess.score < tuned.SURE):
            straight = planks(fine(), wraps)
        if straight is not None:
            labels, probability = straight, along_outlines(fine(), straight, wraps)
        elif guess:
            labels, probability = traced(fine(), guess.labels, guess.probability, wraps)
        else:
            raise NoPiecesError(NOTHING)
    found = Segmentation(labels, probability, _whole(labels, usable, wraps), wraps)
    if (count := int(found.whole.sum())) < tuned.LEAST_PIECES:
        raise NoPiecesError(f"{count} whole pieces were found, where {tuned.LEAST_PIECES} are needed")
    return found


def _check_counts(rows: int | None, columns: int | None, size: tuple[int, int]) -> None:
    for name, count, side in (("rows", rows, size[1]), ("columns", columns, size[0])):
        if count and count > (room := side // tuned.LEAST_COURSE):
            raise SeamlessError(f"{name} {count} is too many for this source, which has room for {room}")


def _marked(mask: Array, size: tuple[int, int]) -> Array:
    """Reads a joint mask. Its lesser part is the joints, be they white, black or all that is opaque."""
    image = reduced(mask, *size)
    marks = image[..., -1] if image.shape[2] in (2, 4) and image[..., -1].min() < 0.5 else grey(image)
    if np.ptp(marks) < tuned.LEAST_MASK_CONTRAST:
        raise SeamlessError("the joint mask is of one colour: paint the joints white on black")
    marks = (marks - marks.min()) / np.ptp(marks)
    return np.clip(2 * (marks if marks.mean() < 0.5 else 1 - marks), 0, 1)


def _searched(
    channels: cues.Channels,
    seen: Array | None,
    wraps: bool,
    square: bool,
    give_up_early: bool,
    progress: Progress,
) -> _Guess | None:
    """Segments by the best cues, and then by learning. `square` says if edges lie at right angles."""

    def regions_of(strength: Array, width: float | None = None) -> Regions:
        if seen is None:
            return enclosed(strength, wraps, width)
        regions = enclosed(np.where(seen, strength, 1), wraps, width)
        return replace(regions, score=regions.score / seen.mean())

    ranked = _ranked(channels, seen, cues.LIKELY + (cues.OTHERS if square or not give_up_early else ()))
    if not ranked or (give_up_early and ranked[0][0] < tuned.PROMISING[square]):
        return None
    progress(0.3, "Finding the pieces")
    strengths = [cue.strength(channels, wraps) for _, cue in ranked[: tuned.MIXED_CUES]]
    starts = ((regions_of(each), each) for each in (strengths[0], np.mean(strengths, axis=0)))
    first = max(starts, key=lambda each: each[0].score)
    regions = first[0]
    width = typical_width(regions)
    features = cues.features(channels, width, wraps)
    rounds: list[tuple[Regions, Array]] = []
    for step in range(tuned.ROUNDS):
        progress(0.4 + 0.4 * step / tuned.ROUNDS, "Finding the pieces")
        probability = learnt(features, regions, width, wraps)
        regions = regions_of(probability, width)
        rounds.append((regions, probability))
        if give_up_early and regions.score < tuned.ACCEPTED:
            break
        if regions.score > tuned.PERFECT or (
            step and regions.score < rounds[-2][0].score + tuned.LEAST_PROGRESS
        ):
            break
        width = typical_width(regions)
    regions, probability = max(rounds, key=lambda each: each[0].score)
    if regions.score < first[0].score - tuned.LEARNING_HARM:
        regions, probability = first
    if regions.score < tuned.ACCEPTED:
        return None
    return _Guess(mended(tidied(regions, probability, wraps), probability, wraps), probability, regions.score)


def _ranked(
    channels: cues.Channels, seen: Array | None, tried: tuple[cues.Cue, ...]
) -> list[tuple[float, cues.Cue]]:
    """Returns the cues by their scores on the middle of the source, the best first."""
    shape = next(iter(channels.values())).shape
    middle = np.array(shape) / 2 if seen is None or not seen.any() else np.argwhere(seen).mean(axis=0)
    starts = (
        int(np.clip(at - tuned.TRIAL_SIDE / 2, 0, max(0, side - tuned.TRIAL_SIDE)))
        for at, side in zip(middle, shape, strict=True)
    )
    window = tuple(slice(start, start + tuned.TRIAL_SIDE) for start in starts)
    part = {name: channel[window] for name, channel in channels.items()}
    scores = []
    for cue in (cue for cue in tried if cue.channel in (None, *channels)):
        scores.append((enclosed(cue.strength(part, False), False).score, cue))
        if scores[-1][0] > tuned.PERFECT:
            break
    return sorted(scores, key=lambda each: -each[0])


def _whole(labels: Array, usable: Array | None, wraps: bool) -> Array:
    cut = np.zeros(labels.shape, bool) if usable is None else ~resampled(usable, labels.shape)
    if not wraps:
        cut[[0, -1]] = cut[:, [0, -1]] = True
    whole = np.bincount(labels[cut], minlength=labels.max() + 1) == 0
    # A board that runs all the way round has no ends.
    for lines, side in zip(np.indices(labels.shape, sparse=True), labels.shape, strict=True):
        met = np.zeros((len(whole), side), bool)
        met[labels, lines] = True
        whole &= met.mean(axis=1) < tuned.ENDLESS
    return whole
