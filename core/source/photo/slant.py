"""Whether a photo was taken at a slant, and the corners that would straighten it.

A surface that is alike all over looks finer where it is further away. So the view is the one that, once
undone, makes the spectra of all parts of the photo agree. Points are in diagonals from the photo's centre.
"""

from __future__ import annotations

import itertools
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import WarningNote
from ...numerics.filters import resampled
from ...pixels import Array, grey, shrink, to_float
from . import marks
from .options import PhotoOptions
from .perspective import USUAL_LENS

_SIDE, _WINDOW, _ACROSS = 448, 128, 5
"""The photo is shrunk to about this short side, and seen through so many windows of this size each way."""
_MOST_BLOCKED = 0.06
_BAND = (4, 26)
"""The waves across a window that are compared. Finer ones tell more of focus than of the surface."""
_LEAST_DEPTH = 1.25
"""How many times further the far side must be than the near one."""
_OBLIQUE, _JOINTS, _MOST_STRETCH = 10, 1.6, 3.5
"""Joints tell the lens if so many degrees off the slant's axes, with so many times the usual power."""
_LEAST_GAIN = 0.15
"""The share of the windows' disagreement that the view must explain."""


class Slant(NamedTuple):
    corners: Array
    """(4, 2) pixels, clockwise from the top left: a rectangle on the surface that fills much of the photo."""
    aspect: float
    """That rectangle's width over its height."""
    degrees: float
    """The angle between the view and the surface's normal, for the lens that was found or assumed."""


class SlantNote(WarningNote):
    """A photo is used as it is, though it was taken at a slant."""


class StraightenedNote(str):
    """A slant was found and undone."""


def with_slant(
    image: Array, blocked: Array, options: PhotoOptions, window: tuple[slice, slice]
) -> tuple[PhotoOptions, list[str]]:
    """The options, with the corners that undo the image's slant, and notes. `window` is the crop."""
    slant = find_slant(image[window], blocked[window])
    if slant is None:
        return options, [WarningNote("No slant was found. If there is one, mark the corners")] * bool(
            options.straighten
        )
    taken = f"The photo was taken at a slant of about {5 * round(slant.degrees / 5)} degrees"
    if options.straighten is False:
        return options, [SlantNote(f"{taken}: straighten it")]
    corners = marks.written((slant.corners + np.array([window[1].start, window[0].start])).ravel())
    straight = replace(options, corners=corners, aspect=round(slant.aspect, 3), beyond=True)
    return straight, [StraightenedNote(f"{taken}, and was straightened")]


def find_slant(image: Array, blocked: Array | None = None) -> Slant | None:
    """None if the photo, (height, width, channels), is square-on, or too small or plain to tell.

    What is `blocked` (height, width), such as a verge or a door, has no say.
    """
    height, width = image.shape[:2]
    diagonal = float(np.hypot(width, height))
    factor = max(1, round(min(width, height) / _SIDE))
    if min(width, height) < 2 * _WINDOW:
        return None
    tone = grey(shrink(image, factor)) * to_float(np.ones(1, image.dtype))
    centres, spectra = _spectra(
        tone, np.zeros(tone.shape, bool) if blocked is None else resampled(blocked, tone.shape)
    )
    if len(centres) < _ACROSS**2 // 2:
        return None
    frame = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width, height) / diagonal / 2
    view, level = np.zeros(2), max(_disagreement(centres, spectra, np.zeros(2)), 1e-9)
    for steps, reach in ((7, 0.9), *((3, 0.2 * 0.65**turn) for turn in range(8))):
        moves = itertools.product(np.linspace(-reach, reach, steps), repeat=2)
        views = [view + move for move in moves if (1 + frame @ (view + move)).min() > 0.15]
        scores = [_disagreement(centres, spectra, each) for each in views]
        view, gain = views[int(np.argmin(scores))], 1 - min(scores) / level
        if gain < _LEAST_GAIN / 3:
            return None
    nearness = 1 + frame @ view
    if nearness.max() < _LEAST_DEPTH * nearness.min() or gain < _LEAST_GAIN or level < 1e-6:
        return None
    lens = _lens(centres, spectra, view)
    corners, aspect = _rectangle(view, frame, _course(centres, spectra, view), lens)
    degrees = float(np.degrees(np.arctan(lens * np.hypot(*view))))
    return Slant(np.rint(corners * diagonal + (width / 2, height / 2)), aspect, degrees)


def _spectra(values: Array, blocked: Array) -> tuple[Array, Array]:
    """The windows' centres, and their amplitudes, weighed so that a fractal surface gives a flat one."""
    height, width = values.shape
    tops, lefts = (np.linspace(0, side - _WINDOW, _ACROSS).astype(int) for side in (height, width))
    starts = np.array([(left, top) for top in tops for left in lefts])
    starts = starts[[blocked[y : y + _WINDOW, x : x + _WINDOW].mean() < _MOST_BLOCKED for x, y in starts]]
    if not len(starts):
        return starts, starts
    windows = np.log(np.array([values[y : y + _WINDOW, x : x + _WINDOW] for x, y in starts]).clip(0) + 0.05)
    taper = np.outer(*[np.hanning(_WINDOW)] * 2) ** 0.5
    half = np.fft.rfft2((windows - windows.mean(axis=(1, 2), keepdims=True)) * taper)
    half = half.real**2 + half.imag**2
    power = np.concatenate([half, half[:, -np.arange(_WINDOW), -2:0:-1]], axis=2)
    waves = np.fft.fftfreq(_WINDOW, 1 / _WINDOW)
    power *= waves[:, None] ** 2 + waves**2
    # A binomial blur that wraps round, and brings the longest waves to the middle.
    smoothing = np.fft.fftshift(np.eye(_WINDOW), axes=0)
    for _ in range(3):
        smoothing = (np.roll(smoothing, 1, 0) + 2 * smoothing + np.roll(smoothing, -1, 0)) / 4
    centres = (starts + _WINDOW / 2 - (width / 2, height / 2)) / np.hypot(width, height)
    return centres, np.sqrt(smoothing @ power @ smoothing.T)


def _waves(angles: Array) -> Array:
    """(2, waves): x and y of those that are compared along these angles."""
    return (np.array([np.cos(angles), np.sin(angles)])[:, None] * np.geomspace(*_BAND, 16)[:, None]).reshape(
        2, -1
    )


_ALL_ROUND = _waves(np.linspace(0, np.pi, 24, endpoint=False))


def _disagreement(centres: Array, spectra: Array, view: Array) -> float:
    return float(_on_surface(centres, spectra, view, _ALL_ROUND).var(axis=0).sum())


def _course(centres: Array, spectra: Array, view: Array) -> float:
    """The angle in the photo's middle of lines that run roughly across it, such as courses. Else 0."""
    angles = np.radians(np.arange(-15, 15.1, 0.25))
    strength = (
        (_on_surface(centres, spectra, view, _waves(angles + np.pi / 2)) ** 2)
        .reshape(-1, len(angles))
        .sum(axis=0)
    )
    return float(angles[strength.argmax()]) if strength.max() > 1.5 * np.median(strength) else 0.0


def _on_surface(centres: Array, spectra: Array, view: Array, waves: Array) -> Array:
    """The spectra at `waves`, each of length 1, if the photo's point p lies at p / (1 + view . p)."""
    nearness = (1 + centres @ view)[:, None]
    seen = waves[:, None] / nearness - view[:, None, None] * (centres / nearness**2 @ waves)
    at = (seen + _WINDOW / 2).clip(0, _WINDOW - 1.001)
    left, top = whole = np.floor(at)
    across, down = at - whole
    first = ((np.arange(len(centres))[:, None] * _WINDOW + top) * _WINDOW + left).astype(np.intp)
    a, b, c, d = (spectra.reshape(-1)[step:].take(first) for step in (0, 1, _WINDOW, _WINDOW + 1))
    upper = a + (b - a) * across
    found = upper + (c + (d - c) * across - upper) * down
    return found / (np.linalg.norm(found, axis=1, keepdims=True) + 1e-9)


def _lens(centres: Array, spectra: Array, view: Array) -> float:
    """Returns the focal length, which says how far the slant has shortened the surface.

    Where joints run two ways, both oblique to the slant, it is the one that sets them at right angles.
    """
    angles = np.radians(np.arange(180.0))
    power = (_on_surface(centres, spectra, view, _waves(angles + np.arctan2(*view[::-1]))) ** 2).reshape(
        -1, 180
    )
    power = power.sum(axis=0)
    peaks = [part.start + int(power[part].argmax()) for part in (slice(0, 90), slice(90, 180))]
    oblique = all(_OBLIQUE <= peak % 90 <= 90 - _OBLIQUE for peak in peaks)
    if not oblique or power[peaks].min() < _JOINTS * np.median(power):
        return USUAL_LENS
    stretch = np.sqrt(-1 / np.tan(angles[peaks]).prod())
    return float(np.sqrt(stretch**2 - 1) / np.hypot(*view)) if 1.02 < stretch < _MOST_STRETCH else USUAL_LENS


def _rectangle(view: Array, frame: Array, course: float, lens: float) -> tuple[Array, float]:
    """Of those on the surface that run along the `course`, about the largest that the photo holds."""
    normal = np.append(lens * view, 1)
    across = np.cross((-np.sin(course), np.cos(course), 0), normal)
    axes = np.array([each / np.linalg.norm(each) for each in (across, np.cross(normal, across))])
    best, most = (frame, 1.0), 0.0
    for aspect, shift in itertools.product(np.geomspace(0.4, 2.5, 9), np.linspace(-0.3, 0.3, 7)):
        middle = np.append(shift * view / np.hypot(*view), lens)
        middle /= middle @ normal
        sides = np.sign(frame) * (aspect, 1) @ axes
        points = middle + np.geomspace(0.02, 1.5, 120)[:, None, None] * sides
        seen = lens * points[..., :2] / np.maximum(points[..., 2:], 1e-6)
        for x, y in seen[(np.abs(seen) < frame[2]).all(axis=(1, 2))][-1:].transpose(0, 2, 1):
            if (area := abs(x @ np.roll(y, -1) - y @ np.roll(x, -1))) > most:
                best, most = (np.column_stack([x, y]), float(aspect)), area
    return best
