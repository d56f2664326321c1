"""First guesses at a period, from the middle of a view.

A guess is a basis: a matrix whose columns are the two shifts (x, y), in the source's pixels.
"""

from __future__ import annotations

import numpy as np

from ...numerics.fourier import rfft2
from ...pixels import Array, fast_length
from .view import View

_SHORTEST = 4.5
_LEAST_LIKENESS = 0.33
_LEAST_LINE_LIKENESS = 0.5
_LEAST_LINE_SHARE = 0.08


def lattices(view: View, middle: Array) -> list[Array]:
    """Bases from the shifts that map the middle onto its like: a wide middle, then one for perspective."""
    height, width = view.usable.shape
    shape = fast_length(height * 3 // 2), fast_length(width * 3 // 2)
    y, x = _offsets(view, middle)
    planes = np.moveaxis(view.values, 2, 0)
    energy = (planes**2).sum(axis=0)
    spectrum, energies = rfft2(planes, shape), rfft2(energy, shape)
    found = []
    for share in (0.3, 0.14):
        window = np.exp(-((x / (share * width)) ** 4) - (y / (share * height)) ** 4).astype(np.float32)
        products = np.fft.irfft2((rfft2(planes * window, shape).conj() * spectrum).sum(axis=0), shape)
        under = np.fft.irfft2(rfft2(window, shape).conj() * energies, shape)
        own = under[0, 0] + 1e-6
        likeness = np.fft.fftshift(products / np.sqrt(own * np.maximum(under, 0.6 * own)))
        basis = _basis(*_peaks(likeness, (int(0.42 * height), int(0.42 * width))))
        if basis is not None:
            found.append(basis * view.scale)
    return found


def lines(view: View, middle: Array) -> Array | None:
    """A basis whose first shift crosses evenly spaced lines, and whose second runs along them."""
    y, x = _offsets(view, middle)
    height, width = view.usable.shape
    window = np.exp(-((x / (0.4 * width)) ** 4) - (y / (0.4 * height)) ** 4) * view.usable
    side = fast_length(max(height, width) * 3 // 2)
    planes = np.moveaxis(view.values, 2, 0) * window.astype(np.float32)
    power = (np.abs(rfft2(planes, (side, side))) ** 2).sum(axis=0)
    row, column = np.unravel_index(power.argmax(), power.shape)
    angle = np.arctan2(np.fft.fftfreq(side)[row], column / side)
    kept = window > 0.1
    if not kept.any():
        return None
    places = np.stack(np.broadcast_arrays(x, y), axis=-1)[kept]
    normals = [np.array([np.cos(a), np.sin(a)]) for a in angle + np.radians([0, -1, 1, -2.5, 2.5])]
    profiles = [_profile(places @ normal, planes[:, kept], window[kept]) for normal in normals]
    best = int(np.argmax([(profile**2).sum() for profile in profiles]))
    profile, (nx, ny) = profiles[best], normals[best]
    if (profile**2).sum() <= _LEAST_LINE_SHARE * ((planes[:, kept] ** 2) / window[kept]).sum():
        return None
    length = profile.shape[1]
    likeness = sum(np.correlate(row, row, "full")[length - 1 :] for row in profile) / (profile**2).sum()
    likeness = likeness[: int(0.45 * length)] / (1 - np.arange(int(0.45 * length)) / length)
    before, at, after = likeness[:-2], likeness[1:-1], likeness[2:]
    peaks = np.flatnonzero((at > before) & (at >= after) & (at > _LEAST_LINE_LIKENESS))
    if not len(peaks):
        return None
    first = peaks[at[peaks] >= 0.75 * at[peaks].max()][0]
    period = first + 1 + _vertex(before[first], at[first], after[first])
    return np.array([[nx, -ny], [ny, nx]]) * period * view.scale if period >= _SHORTEST else None


def _offsets(view: View, middle: Array) -> tuple[Array, Array]:
    x, y = (middle - view.corner) / view.scale - 0.5
    return np.arange(view.usable.shape[0])[:, None] - y, np.arange(view.usable.shape[1])[None] - x


def _profile(across: Array, planes: Array, weights: Array) -> Array:
    """Sums along lines, scaled so that their squares add up to the variance that they explain."""
    bins = np.rint(across - across.min()).astype(np.intp)
    return np.stack([np.bincount(bins, plane) for plane in planes]) / np.sqrt(
        np.bincount(bins, weights) + 1e-6
    )


def _vertex(before: Array, at: Array, after: Array) -> Array:
    return 0.5 * (after - before) / (2 * at - before - after + 1e-9)


def _peaks(likeness: Array, reach: tuple[int, int]) -> tuple[Array, Array]:
    """The shifts (x, y) that match both ways, and how well."""
    rows, columns = (
        slice(side // 2 - r, side // 2 + r + 1) for side, r in zip(likeness.shape, reach, strict=True)
    )
    near = likeness[rows, columns]
    height, width = near.shape
    around = [near[j : height - 2 + j, i : width - 2 + i] for j in range(3) for i in range(3)]
    y, x = np.nonzero((around[4] >= np.max(around, axis=0)) & (around[4] > 0.6 * _LEAST_LIKENESS))
    best = np.argsort(-around[4][y, x], kind="stable")[:500]
    up, left, at, right, down = (around[k][y[best], x[best]] for k in (1, 3, 4, 5, 7))
    shifts = np.stack([x[best] + _vertex(left, at, right), y[best] + _vertex(up, at, down)], axis=1)
    shifts += 1 - np.array(reach[::-1])
    if not len(shifts):
        return shifts, at
    gaps, lengths = np.linalg.norm(shifts[:, None] + shifts, axis=2), np.linalg.norm(shifts, axis=1)
    opposite = gaps.argmin(axis=1)
    kept = (gaps.min(axis=1) < 1 + 0.2 * lengths) & (lengths >= _SHORTEST)
    return (shifts - shifts[opposite])[kept] / 2, (at + at[opposite])[kept] / 2


def _basis(shifts: Array, likeness: Array) -> Array | None:
    """The shortest of the best shifts, and the shortest of the best that lead another way."""
    chosen: list[Array] = []
    for _ in range(2):
        if not len(shifts) or likeness.max() < _LEAST_LIKENESS:
            return None
        lengths = np.linalg.norm(shifts, axis=1)
        chosen.append(shifts[np.where(likeness >= 0.85 * likeness.max(), lengths, np.inf).argmin()])
        aside = np.abs(shifts @ (chosen[0][::-1] * (1, -1))) / np.linalg.norm(chosen[0])
        kept = aside > np.maximum(3, 0.2 * lengths)
        shifts, likeness = shifts[kept], likeness[kept]
    return np.stack(chosen, axis=1)
