"""A source's maps in, its pieces out."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import SeamlessError
from ...numerics.filters import components, depths, grown, outlines, padded, renumbered, resampled, smoothed
from ...numerics.graph import pieces
from ...pixels import Array, grey, resize, shrink
from ...progress import Progress, silent
from ...tileset import Maps, check_source
from . import cues
from .courses import counted
from .learning import learnt, told_apart, typical_width, weighted_median
from .regions import Moments, Regions, borders, enclosed

_COARSE, _FINE = 512, 1024
"""Sides of squares with as many pixels as pieces are looked for in, and as their outlines are drawn in."""

_TRIAL = 272
"""The side of the part of the coarse planes on which cues are tried."""

_LEAST_SIDE = 48
LEAST_PIECES = 4
_PLAIN = 0.9
"""A score that leaves nothing to look for."""

_SQUARE = 0.22
_HOPEFUL = {True: 0.36, False: 0.47}
_SURE = {True: 0.5, False: 0.62}
"""The scores that are needed before and after learning, by whether the edges are square to each other.
Heaps of pebbles have outlines too, so what lies in no order must be fenced in far better."""

_WORTH_A_TRY = 0.42
"""The score that will do where the artist has asked for pieces."""


class NoPiecesError(SeamlessError):
    """The source shows no pieces that could be laid."""


@dataclass(frozen=True, eq=False)
class Found:
    """The pieces of a source. The pictures cover all of it, but may have fewer pixels."""

    labels: Array
    """(height, width): the piece that each pixel belongs to. Pieces meet in the middle of their joints."""
    joints: Array
    """(height, width): the chance that a pixel lies in a joint."""
    whole: Array
    """For each piece, whether neither the source's border nor its mask cuts it."""
    wraps: bool
    """Whether the source tiles."""

    @cached_property
    def shapes(self) -> Moments:
        return Moments.of(self.labels, self.wraps)

    @cached_property
    def width(self) -> float:
        """Of a typical piece, with its share of the joints."""
        return weighted_median(self.shapes.sides[1], self.shapes.area * (self.whole + 1e-6))

    @cached_property
    def squareness(self) -> complex:
        """As `cues.squareness`, of the outlines."""
        lines = outlines(self.labels, self.wraps).astype(np.float32)
        return cues.squareness(smoothed(shrink(lines, max(1, round(self.width / 24))), 1, self.wraps))

    @cached_property
    def bodies(self) -> Array:
        """`labels`, but -1 in patches of mortar that are far from every face, and so are no piece's."""
        faces = smoothed(self.joints, max(1, round(self.joint_width / 3)), self.wraps, passes=2) < 0.5
        reach = round(0.75 * self.joint_width) + 1
        near = depths(faces, reach + 1, self.wraps) <= reach
        lost = np.bincount(self.labels.reshape(-1), near.reshape(-1)) < 0.5 * self.shapes.area
        return np.where(near | lost[self.labels], self.labels, -1)

    @cached_property
    def joint_width(self) -> float:
        return max(
            1.0, 2 * float((self.joints > 0.5).sum() / max(1, outlines(self.labels, self.wraps).sum()))
        )


def find_pieces(
    maps: Maps,
    usable: Array | None = None,
    *,
    joints: Array | None = None,
    rows: int | None = None,
    columns: int | None = None,
    doubting: bool = False,
    progress: Progress = silent,
) -> Found:
    """Finds the pieces in the maps of one surface, or raises `NoPiecesError`.

    Only pixels that are true in `usable` (height, width) count. `joints`, an image of any size that marks
    them, or a count of `rows` or `columns`, takes the place of the search. `doubting` asks for more proof.
    """
    size = check_source(maps)
    if min(size) < _LEAST_SIDE:
        raise NoPiecesError("the source is too small to hold pieces: {}x{} pixels".format(*size))
    coarse = cues.planes_of(maps, *within(size, _COARSE))
    if not coarse and joints is None:
        raise NoPiecesError("the source is of one flat colour")
    wraps = usable is None and cues.wraps_round(coarse)
    traced_size = fine_size(size)
    if joints is not None:
        chance = _marked(joints, traced_size)
        labels = _grown_cores(components(chance < 0.5, wraps), 0, wraps)
    elif rows or columns:
        fine = cues.planes_of(maps, *traced_size)
        _check_counts(rows, columns, traced_size)
        labels = renumbered(counted(fine, rows, columns, wraps))
        chance = _sharpened(fine, labels, [], wraps)
    else:
        seen = None if usable is None else resampled(usable, next(iter(coarse.values())).shape)
        labels, chance = _searched(coarse, seen, wraps, doubting, progress)
        labels = _mended(labels, chance, wraps)
        progress(0.8, "Tracing the joints")
        labels, chance = _traced(cues.planes_of(maps, *traced_size), labels, chance, wraps)
    found = Found(labels, chance, _whole(labels, usable, wraps), wraps)
    if (count := int(found.whole.sum())) < LEAST_PIECES:
        raise NoPiecesError(f"{count} whole pieces were found, where {LEAST_PIECES} are needed")
    if doubting and _in_perspective(found):
        raise NoPiecesError("the pieces shrink with distance, so straighten the photo by its corners first")
    return found


def _in_perspective(found: Found) -> bool:
    if found.wraps or found.whole.sum() < 8:
        return False
    places = np.column_stack([found.shapes.centre[found.whole], np.ones(found.whole.sum())])
    sizes = np.log(found.shapes.area[found.whole]) / 2
    trend = places @ np.linalg.lstsq(places, sizes, rcond=None)[0]
    return bool(np.ptp(trend) > 0.25 + 7 * (sizes - trend).std() / np.sqrt(len(sizes)))


def fine_size(size: tuple[int, int]) -> tuple[int, int]:
    """That of the pictures in `Found`."""
    return within(size, _FINE)


def within(size: tuple[int, int], side: int) -> tuple[int, int]:
    """`size`, scaled down if need be to as many pixels as a square of this side has."""
    scale = min(1, side / math.sqrt(math.prod(size)))
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))


def _check_counts(rows: int | None, columns: int | None, size: tuple[int, int]) -> None:
    for name, count, side in (("rows", rows, size[1]), ("columns", columns, size[0])):
        if count and count > side // 6:
            raise SeamlessError(f"{name} {count} is too many for this source, which has room for {side // 6}")


def _marked(mask: Array, size: tuple[int, int]) -> Array:
    """The lesser part of a mask is its joints, be they white, black or all that is opaque."""
    image = cues.reduced(mask, *size)
    marks = image[..., -1] if image.shape[2] in (2, 4) and image[..., -1].min() < 0.5 else grey(image)
    if np.ptp(marks) < 0.05:
        raise SeamlessError("the joint mask is of one colour: paint the joints white on black")
    marks = (marks - marks.min()) / np.ptp(marks)
    return np.clip(2 * (marks if marks.mean() < 0.5 else 1 - marks), 0, 1)


def _searched(
    planes: cues.Planes, seen: Array | None, wraps: bool, doubting: bool, progress: Progress
) -> tuple[Array, Array]:
    """Labels and the chance of a joint."""

    def regions_of(strength: Array, width: float | None = None) -> Regions:
        if seen is None:
            return enclosed(strength, wraps, width)
        regions = enclosed(np.where(seen, strength, 1), wraps, width)
        return Regions(regions.labels, regions.merit, regions.score / seen.mean())

    square = any(abs(cues.squareness(shrink(each, n))) > _SQUARE for each in planes.values() for n in (2, 4))
    ranked = _ranked(planes, seen, cues.LIKELY + (cues.OTHERS if square or not doubting else ()))
    nothing = NoPiecesError("no bricks, planks or stones were found")
    if not ranked or (doubting and ranked[0][0] < _HOPEFUL[square]):
        raise nothing
    progress(0.3, "Finding the pieces")
    strengths = [cue.strength(planes, wraps) for _, cue in ranked[:3]]
    regions = max(map(regions_of, (strengths[0], np.mean(strengths, axis=0))), key=lambda each: each.score)
    width = typical_width(regions, wraps)
    features = cues.features(planes, width, wraps)
    rounds: list[tuple[Regions, Array]] = []
    for step in range(5):
        progress(0.4 + 0.08 * step, "Finding the pieces")
        chance = learnt(features, regions, width, wraps)
        regions = regions_of(chance, width)
        rounds.append((regions, chance))
        if doubting and regions.score < _WORTH_A_TRY:
            break
        if regions.score > _PLAIN or (step and regions.score < rounds[-2][0].score + 0.01):
            break
        width = typical_width(regions, wraps)
    regions, chance = max(rounds, key=lambda each: each[0].score)
    if regions.score < (_SURE[square] if doubting else _WORTH_A_TRY):
        raise nothing
    return _tidied(regions, chance, wraps), chance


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


def _tidied(regions: Regions, chance: Array, wraps: bool) -> Array:
    """Fragments with no joint between them become one, and what lies in a joint goes to the pieces by it."""
    first, second, length, total = borders(regions.labels, chance, wraps)
    doubtful = np.maximum(regions.merit[first], regions.merit[second]) < 0.35
    unfenced = total / length < np.where(doubtful, 0.5, 0.3)
    labels = pieces(len(regions.merit), first[unfenced], second[unfenced])[regions.labels]
    return _grown_cores(np.where(chance < 0.55, labels, -1), 0.07 * typical_width(regions, wraps) ** 2, wraps)


def _mended(labels: Array, chance: Array, wraps: bool) -> Array:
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
        labels = renumbered(pieces(len(most), first[joining], second[joining])[labels])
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


def _grown_cores(cores: Array, least_area: float, wraps: bool) -> Array:
    """The largest connected part of each core that is large enough, grown until it meets the others."""
    inner = (cores >= 0) & ~outlines(cores, wraps)
    parts = components(inner, wraps)
    area = np.bincount(parts[inner])
    if not len(area) or area.max() < max(least_area, 4):
        raise NoPiecesError("no bricks, planks or stones were found")
    owner = np.zeros(len(area), np.intp)
    owner[parts[inner]] = cores[inner]
    largest = np.zeros(owner.max() + 1, area.dtype)
    np.maximum.at(largest, owner, area)
    kept = (largest[owner] >= max(least_area, 4)) & (area >= 0.25 * largest[owner])
    return grown(renumbered(np.append(np.where(kept, owner, -1), -1)[parts]), wraps)


def _sharpened(planes: cues.Planes, labels: Array, known: list[Array], wraps: bool) -> Array:
    """The chance of a joint, learnt anew from these outlines at their full sharpness."""
    shapes = Moments.of(labels, wraps)
    margin = max(2, round(weighted_median(shapes.sides[1], shapes.area) / 6))
    depth = depths(outlines(labels, wraps), margin, wraps)
    faces = depth == margin if not known else (known[0] < 0.5) & (depth > 1)
    features = np.array(cues.fine_features(planes, wraps))
    return told_apart(features, depth == 0, faces) * (depth < margin if not known else 1)


def _traced(planes: cues.Planes, labels: Array, chance: Array, wraps: bool) -> tuple[Array, Array]:
    """At the size of `planes`, with each outline in the very middle of its joint."""
    height, width = next(iter(planes.values())).shape
    labels, coarse = resampled(labels, (height, width)), resize(chance, width, height)
    chance = np.sqrt(np.clip(1.5 * coarse, 0, 1) * _sharpened(planes, labels, [coarse], wraps))
    # Where a joint does not show, the two sides must still start equally far from the outline.
    soft = (smoothed(chance, 1, wraps) + coarse) / 2
    cores = np.where((soft < 0.4) & (depths(outlines(labels, wraps), 1, wraps) > 0), labels, -1)
    lost = np.bincount(cores[cores >= 0], minlength=labels.max() + 1) < 0.15 * np.bincount(labels.reshape(-1))
    return _without_spurs(_grown_cores(np.where(lost[labels], labels, cores), 0, wraps), wraps), chance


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
