"""Cuts whole periods out of a regular pattern in a source that is not tileable."""

from __future__ import annotations

import itertools

import numpy as np

from ...numerics.filters import around, grown, outlines, renumbered, smoothed
from ...numerics.fourier import self_correlation
from ...pixels import Array
from ...source.pieces.found import Segmentation
from ...source.pieces.regions import Moments
from . import tuned


def whole_periods(
    found: Segmentation, design: Array | None, turn: float
) -> tuple[Array, Array, float] | None:
    """Returns tileable labels, the source's piece in each place, and the angle they were turned by.

    That is within a degree or two of `turn`.
    """
    seen = found.whole[found.labels]
    lines = smoothed(
        outlines(found.labels, False).astype(np.float32), max(1, round(found.width / 14)), False, 2
    )
    alike = self_correlation(lines, seen, tuned.LEAST_OVERLAP)
    if design is not None:
        alike = np.minimum(alike, self_correlation(design[found.labels], seen, tuned.LEAST_OVERLAP))
    least = tuned.SHORTEST_PERIOD * found.width
    across, down = _periods(alike, least), _periods(alike.T, least)
    choices = []
    for (width, rise), (height, lean) in itertools.product(across, down):
        angles = np.array([rise / width, -lean / height])
        if (error := np.abs(angles - turn).max()) < tuned.ASKEW:
            choices.append(
                (tuned.ASKEW_COST * error - np.log(width * height), width, rise, height, lean, angles.mean())
            )
    for _, width, rise, height, lean, angle in sorted(choices)[: tuned.PERIODS_TRIED]:
        if packed := _packed(found, np.array([[width, lean], [rise, height]])):
            return *packed, float(angle)
    return None


def _periods(alike: Array, least: float) -> list[tuple[int, int]]:
    """Returns the shifts (along, aside) near the x axis at which the picture is most like itself."""
    along = np.arange(alike.shape[1] // 2)
    aside = np.arange(-int(tuned.PERIOD_SLANT * len(along)), int(tuned.PERIOD_SLANT * len(along)) + 1)[
        :, None
    ]
    near = alike[aside % len(alike), along]
    peaks = (near == around(near, int(least / 4) + 1, False, np.maximum)) & (
        np.abs(aside) <= tuned.PERIOD_SLANT * along
    )
    peaks &= along > least
    rows, columns = np.nonzero(
        peaks & (near > max(tuned.PERIOD_CORRELATION, near[peaks].max(initial=0) - tuned.PERIOD_RIVALS))
    )
    return list(zip(columns.tolist(), aside[rows, 0].tolist(), strict=True))


def _packed(found: Segmentation, periods: Array) -> tuple[Array, Array] | None:
    """Packs whole pieces into one period, from the middle outwards. Returns None unless they fill it."""
    width, height = periods.diagonal()
    y, x = np.indices((height, width))
    places = np.stack([(x + 0.5) / width, (y + 0.5) / height], axis=-1) @ periods.T
    size = np.array(found.labels.shape[::-1])
    middle = found.shapes.centre[found.whole].mean(axis=0)
    order = np.argsort(np.linalg.norm(found.shapes.centre - middle, axis=1), kind="stable")
    texels, pieces = [], []
    for step in np.ndindex(3, 3):
        at = (
            np.floor(places + np.rint(middle + periods @ (np.array(step) - 1.5)))
            .astype(np.intp)
            .reshape(-1, 2)
        )
        inside = np.flatnonzero(((at >= 0) & (at < size)).all(axis=1))
        texels.append(inside)
        pieces.append(found.labels[at[inside, 1], at[inside, 0]])
    piece = np.concatenate(pieces)
    ends = np.cumsum(np.bincount(piece, minlength=len(order)))
    covered = np.split(np.concatenate(texels)[np.argsort(piece, kind="stable")], ends[:-1])
    labels = np.full(height * width, -1, np.int32)
    matches = []
    for number in order[found.whole[order]]:
        there, area = labels[covered[number]], found.shapes.area[number]
        if (there < 0).sum() > tuned.FREE_SHARE * area:
            labels[covered[number][there < 0]] = number
        elif (there >= 0).any():
            counts = np.bincount(there[there >= 0])
            matches.append(counts.max() / max(area, found.shapes.area[counts.argmax()]))
    # A piece that finds its place taken should find its very like there. A long one's ends count for little.
    alike = max(
        tuned.LEAST_MATCH, 1 - 0.4 * float(np.median(np.divide(*found.shapes.sides[::-1])[found.whole]))
    )
    if (
        (labels < 0).mean() > tuned.MOST_GAPS
        or len(matches) < tuned.LEAST_MATCHES
        or np.percentile(matches, 20) < alike
    ):
        return None
    own, labels = np.unique(labels[labels >= 0]), grown(renumbered(labels.reshape(height, width)), True)
    swollen = Moments.of(labels, True).area / found.shapes.area[own]
    return (labels, own) if swollen.max() < tuned.MOST_SWELLING and len(own) >= 4 else None
