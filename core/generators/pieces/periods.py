"""Cuts whole periods out of a regular pattern in a source that does not tile."""

from __future__ import annotations

import numpy as np

from ...numerics.filters import grown, outlines, renumbered, smoothed
from ...pixels import Array, fast_length
from ...source.pieces.find import Found
from ...source.pieces.regions import Moments

_ALIKE = 0.6
_SLANT = 0.08
"""How far a period may lean from the picture's axes, as a share of its length."""


def likeness(picture: Array, seen: Array) -> Array:
    """The correlation of what is `seen` of a picture with itself, at each shift (y, x). These wrap round."""
    shape = tuple(fast_length(2 * side) for side in picture.shape)
    centred = (picture - picture[seen].mean()) * seen
    values, squares, counts = (np.fft.rfft2(each, shape) for each in (centred, centred**2, seen))
    products = np.fft.irfft2(values * values.conj(), shape)
    power = np.fft.irfft2((squares * counts.conj()).real, shape)
    enough = np.fft.irfft2(counts * counts.conj(), shape) > 0.15 * seen.sum()
    return enough * products / np.maximum(power, 1e-9)


def whole_periods(found: Found, design: Array | None) -> tuple[Array, Array, float] | None:
    """Labels that wrap round, the source's piece in each place, and the angle by which they were levelled."""
    seen = found.whole[found.labels]
    lines = smoothed(
        outlines(found.labels, False).astype(np.float32), max(1, round(found.width / 14)), False, 2
    )
    alike = likeness(lines, seen)
    if design is not None:
        alike = np.minimum(alike, likeness(design[found.labels], seen))
    least = 1.5 * found.width
    across, down = _periods(alike, least), _periods(alike.T, least)
    pairs = sorted(((a, d) for a in across[:3] for d in down[:3]), key=lambda pair: -pair[0][0] * pair[1][0])
    for (width, rise), (height, lean) in pairs:
        if packed := _packed(found, np.array([[width, lean], [rise, height]])):
            return *packed, float(rise / width - lean / height) / 2
    return None


def _periods(alike: Array, least: float) -> list[tuple[int, int]]:
    """Shifts (along, aside) close to the x axis at which the picture is most like itself, longest first."""
    along = np.arange(alike.shape[1] // 2)
    reach = int(_SLANT * len(along))
    aside = np.arange(-reach, reach + 1)[:, None]
    near = alike[aside % len(alike), along] * (np.abs(aside) <= _SLANT * along) - 0.5 * np.abs(aside) / (
        along + 1
    )
    best, apart = near.max(axis=0), int(least / 3) + 1
    peaks = [x for x in along[int(least) + 1 :] if best[x] == best[x - apart : x + apart].max() > _ALIKE]
    top = max((best[x] for x in peaks), default=0)
    return [(int(x), int(near[:, x].argmax()) - reach) for x in peaks[::-1] if best[x] > top - 0.12]


def _packed(found: Found, periods: Array) -> tuple[Array, Array] | None:
    """Whole pieces, from the middle outwards, wherever there is room. None unless they fill the period."""
    width, height = periods.diagonal()
    y, x = np.indices((height, width))
    places = np.stack([(x + 0.5) / width, (y + 0.5) / height], axis=-1) @ periods.T
    size = np.array(found.labels.shape[::-1])
    middle = found.shapes.centre[found.whole].mean(axis=0)
    order = np.argsort(np.linalg.norm(found.shapes.centre - middle, axis=1))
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
    for number in order[found.whole[order]]:
        free = covered[number][labels[covered[number]] < 0]
        if len(free) > 0.75 * found.shapes.area[number]:
            labels[free] = number
    if (labels < 0).mean() > 0.04:
        return None
    own, labels = np.unique(labels[labels >= 0]), grown(renumbered(labels.reshape(height, width)), True)
    swollen = Moments.of(labels, True).area / found.shapes.area[own]
    return (labels, own) if swollen.max() < 1.3 and len(own) >= 4 else None
