"""A source's maps in, its pieces out."""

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
from . import cues
from .courses import counted, planks
from .found import NOTHING, Found, NoPiecesError
from .learning import learnt, typical_width
from .regions import Regions, enclosed
from .tracing import along_outlines, grown_cores, mended, tidied, traced

_COARSE, _FINE = 512, 1024
"""Sides of squares with as many pixels as pieces are looked for in, and as their outlines are drawn in."""

_TRIAL = 272
"""The side of the part of the coarse planes on which cues are tried."""

LEAST_SOURCE_SIDE = 48
LEAST_PIECES = 4
_PLAIN = 0.9
"""A score that leaves nothing to look for."""

_SQUARE = 0.22
_HOPEFUL = {True: 0.36, False: 0.47}
"""The score before learning that promises pieces, by whether the edges are square to each other.
Heaps of pebbles have outlines too, so what lies in no order must be enclosed far better."""

_WORTH_A_TRY, _SURE = 0.42, 0.62
"""The score after learning from which pieces are laid, and from which planks are no longer looked for."""


class _Guess(NamedTuple):
    labels: Array
    chance: Array
    """Of a joint."""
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
) -> Found:
    """Finds the pieces in the maps of one surface, or raises `NoPiecesError`.

    Only pixels that are true in `usable` (height, width) count. `joints`, an image of any size that marks
    them, or a count of `rows` or `columns`, takes the place of the search. With `give_up_early`, a source
    whose first look is not promising is searched no further, which saves a second.
    """
    size = check_source(maps)
    if min(size) < LEAST_SOURCE_SIDE:
        raise NoPiecesError("the source is too small to hold pieces: {}x{} pixels".format(*size))
    progress(0, "Looking for pieces")
    coarse_size, traced_size = within(size, _COARSE), within(size, _FINE)
    coarse = cues.planes_of(maps, *coarse_size)
    if not coarse and joints is None:
        raise NoPiecesError("the source is of one flat colour")
    wraps = usable is None and wraps_round(maps)
    if joints is not None:
        chance = _marked(joints, traced_size)
        labels = grown_cores(components(chance < 0.5, wraps), 0, wraps)
    else:
        _check_counts(rows, columns, traced_size)
        seen = None if usable is None else resampled(usable, next(iter(coarse.values())).shape)
        square = any(
            abs(cues.squareness(shrink(each, n))) > _SQUARE for each in coarse.values() for n in (1, 2, 4)
        )
        guess = None if rows and columns else _searched(coarse, seen, wraps, square, give_up_early, progress)
        if not (guess or square or rows or columns):
            raise NoPiecesError(NOTHING)
        progress(0.8, "Tracing the joints")
        fine = cache(lambda: coarse if traced_size == coarse_size else cues.planes_of(maps, *traced_size))
        straight = None
        if rows or columns:
            straight = counted(
                fine(), rows, columns, wraps, resize(guess.chance, *traced_size) if guess else None
            )
        elif square and (guess is None or guess.score < _SURE):
            straight = planks(fine(), wraps)
        if straight is not None:
            labels, chance = straight, along_outlines(fine(), straight, wraps)
        elif guess:
            labels, chance = traced(fine(), guess.labels, guess.chance, wraps)
        else:
            raise NoPiecesError(NOTHING)
    found = Found(labels, chance, _whole(labels, usable, wraps), wraps)
    if (count := int(found.whole.sum())) < LEAST_PIECES:
        raise NoPiecesError(f"{count} whole pieces were found, where {LEAST_PIECES} are needed")
    return found


def _check_counts(rows: int | None, columns: int | None, size: tuple[int, int]) -> None:
    for name, count, side in (("rows", rows, size[1]), ("columns", columns, size[0])):
        if count and count > side // 6:
            raise SeamlessError(f"{name} {count} is too many for this source, which has room for {side // 6}")


def _marked(mask: Array, size: tuple[int, int]) -> Array:
    """The lesser part of a mask is its joints, be they white, black or all that is opaque."""
    image = reduced(mask, *size)
    marks = image[..., -1] if image.shape[2] in (2, 4) and image[..., -1].min() < 0.5 else grey(image)
    if np.ptp(marks) < 0.05:
        raise SeamlessError("the joint mask is of one colour: paint the joints white on black")
    marks = (marks - marks.min()) / np.ptp(marks)
    return np.clip(2 * (marks if marks.mean() < 0.5 else 1 - marks), 0, 1)


def _searched(
    planes: cues.Planes,
    seen: Array | None,
    wraps: bool,
    square: bool,
    give_up_early: bool,
    progress: Progress,
) -> _Guess | None:
    """`square` says whether the edges are square to each other."""

    def regions_of(strength: Array, width: float | None = None) -> Regions:
        if seen is None:
            return enclosed(strength, wraps, width)
        regions = enclosed(np.where(seen, strength, 1), wraps, width)
        return replace(regions, score=regions.score / seen.mean())

    ranked = _ranked(planes, seen, cues.LIKELY + (cues.OTHERS if square or not give_up_early else ()))
    if not ranked or (give_up_early and ranked[0][0] < _HOPEFUL[square]):
        return None
    progress(0.3, "Finding the pieces")
    strengths = [cue.strength(planes, wraps) for _, cue in ranked[:3]]
    starts = ((regions_of(each), each) for each in (strengths[0], np.mean(strengths, axis=0)))
    first = max(starts, key=lambda each: each[0].score)
    regions = first[0]
    width = typical_width(regions)
    features = cues.features(planes, width, wraps)
    rounds: list[tuple[Regions, Array]] = []
    for step in range(5):
        progress(0.4 + 0.08 * step, "Finding the pieces")
        chance = learnt(features, regions, width, wraps)
        regions = regions_of(chance, width)
        rounds.append((regions, chance))
        if give_up_early and regions.score < _WORTH_A_TRY:
            break
        if regions.score > _PLAIN or (step and regions.score < rounds[-2][0].score + 0.01):
            break
        width = typical_width(regions)
    regions, chance = max(rounds, key=lambda each: each[0].score)
    if regions.score < first[0].score - 0.1:  # Learning thickens the joints of very small pieces.
        regions, chance = first
    if regions.score < _WORTH_A_TRY:
        return None
    return _Guess(mended(tidied(regions, chance, wraps), chance, wraps), chance, regions.score)


def _ranked(
    planes: cues.Planes, seen: Array | None, tried: tuple[cues.Cue, ...]
) -> list[tuple[float, cues.Cue]]:
    """The cues by their scores on the middle of the source, the best first."""
    shape = next(iter(planes.values())).shape
    middle = np.array(shape) / 2 if seen is None or not seen.any() else np.argwhere(seen).mean(axis=0)
    starts = (
        int(np.clip(at - _TRIAL / 2, 0, max(0, side - _TRIAL)))
        for at, side in zip(middle, shape, strict=True)
    )
    window = tuple(slice(start, start + _TRIAL) for start in starts)
    part = {name: plane[window] for name, plane in planes.items()}
    scores = []
    for cue in (cue for cue in tried if cue.plane in (None, *planes)):
        scores.append((enclosed(cue.strength(part, False), False).score, cue))
        if scores[-1][0] > _PLAIN:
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
        whole &= met.mean(axis=1) < 0.95
    return whole
