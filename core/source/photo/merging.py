"""Makes one source of several photos of a surface, matched to the first in colour and in scale."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from ...errors import SeamlessError
from ...limits import MAX_SOURCE_PIXELS
from ...maps.depth import at_depth, widened
from ...maps.lighting import even_light, mean_colour, with_gain
from ...numerics.filters import resampled
from ...numerics.fourier import rfft2
from ...numerics.laplace import means
from ...numerics.rectangles import clear_rectangle
from ...pixels import Array, grey, resize, split_alpha, srgb_colours, to_float, within
from ..period.grid import Grid
from ..period.repeat import find_repeat
from .surface import Surface

_SIDE = 512
"""Spectra are taken of at most as many pixels as a square of this side has."""

_STEPS, _OCTAVES = 24, 1.5
"""Scales are tried at so many steps to an octave, and up to so many octaves either way."""

_BAND = (6, 0.3)
"""What is compared: from so many waves across a photo to so many a pixel. Finer ones tell of the lens."""

_PROOF, _DOUBT = 0.7, 2.5
"""A photo is rescaled only if that leaves this share of the disagreement. Many surfaces have no scale.
Disagreement counts the second number times more for each octave, since a harmonic can pass for a period."""

_MOST_TINT, _MOST_CONTRAST = 0.5, 2.5
"""Photos that differ by more, in log hue or as a ratio of contrast, show different surfaces."""

_PHASES = 64
_GAP = 2


class _Photo(NamedTuple):
    color: Array
    usable: Array

    @property
    def clear(self) -> Array:
        return self.color[clear_rectangle(~self.usable)]


def merged(first: Surface, others: Mapping[str, Surface], light: float | None = None) -> Surface:
    """The photos side by side, with a mask between them. `others` are by name, and `light` is `even_light`'s.

    Photos of a regular pattern are rectified to one lattice, and lie in step with each other.
    """
    surfaces = [first, *others.values()]
    photos = [_evened(each, light, [other.maps["color"] for other in surfaces]) for each in surfaces]
    photos[1:] = [
        _in_colours_of(photos[0], each, name) for each, name in zip(photos[1:], others, strict=True)
    ]
    regular = _on_one_lattice(photos)
    if regular:
        photos, scales, grid = regular
    else:
        scales, grid = [1.0, *(_scale_between(photos[0].clear, each.clear) for each in photos[1:])], None
        photos = [_resized(each, scale) for each, scale in zip(photos, scales, strict=True)]
    color, usable = _side_by_side(photos, grid)
    notes = list(first.notes)
    for (name, surface), scale in zip(others.items(), scales[1:], strict=True):
        told = f"scaled to {scale:.0%} and matched" if abs(scale - 1) > 0.005 else "matched"
        notes.append(f"color: also {PurePath(name).name}, {told} in colour to the first")
        notes += [type(note)(f"{PurePath(name).name}: {note}") for note in surface.notes]

    def framed(_: Array) -> Array:
        raise SeamlessError("a joint mask belongs to one photo, but there are several")

    return replace(first, maps={"color": color}, usable=usable, notes=tuple(notes), framed=framed)


def _evened(surface: Surface, light: float | None, together: list[Array]) -> _Photo:
    """The photo in even light, with a depth and channels that hold any of those that come `together`."""
    depth = max((each.dtype for each in together), key=lambda each: each.itemsize)
    rgb, alpha = any(each.shape[2] > 2 for each in together), any(each.shape[2] % 2 == 0 for each in together)
    color = widened(at_depth(surface.maps["color"], depth, color=True), rgb=rgb, alpha=alpha)
    usable = np.ones(color.shape[:2], bool) if surface.usable is None else surface.usable
    return _Photo(even_light(color, 1.0 if light is None else light, usable), usable)


def _in_colours_of(first: _Photo, photo: _Photo, name: str) -> _Photo:
    """With the first photo's exposure and white balance, which multiply."""
    wanted, own = (
        to_float(split_alpha(each.color)[0][::3, ::3][each.usable[::3, ::3]]) for each in (first, photo)
    )
    gain = (mean_colour(*first) + 1e-3) / (mean_colour(*photo) + 1e-3)
    contrast = (wanted.std(axis=0).mean() + 0.01) / ((own * gain).std(axis=0).mean() + 0.01)
    if np.ptp(np.log(gain)) > _MOST_TINT or abs(math.log(contrast)) > math.log(_MOST_CONTRAST):
        raise SeamlessError(f"{name} shows another surface than the first photo, so tile each by itself")
    return photo._replace(color=with_gain(photo.color, gain[None, None].astype(np.float32)))


def _scale_between(first: Array, other: Array) -> float:
    """By how much `other` must be enlarged for its spectrum to have the shape of the first's."""
    (wanted_at, wanted), (own_at, own) = _spectrum(first), _spectrum(other)
    errors = {}
    for step in range(-round(_STEPS * _OCTAVES), round(_STEPS * _OCTAVES) + 1):
        _, here, there = np.intersect1d(wanted_at, own_at - step, return_indices=True)
        if len(here) > 2 * _STEPS:
            errors[step] = float((wanted[here] - own[there]).var()) * _DOUBT ** abs(step / _STEPS)
    best = min(errors, key=errors.__getitem__, default=0)
    return 2 ** (best / _STEPS) if errors and errors[best] < _PROOF * errors.get(0, math.inf) else 1.0


def _spectrum(image: Array) -> tuple[Array, Array]:
    """Frequencies, as steps of their logarithm, and the logarithm of the power in a ring at each."""
    tone = grey(srgb_colours(image, *within(image.shape[1::-1], _SIDE)))
    power = np.abs(rfft2((tone - tone.mean()) * np.outer(*map(np.hanning, tone.shape)))) ** 2
    waves = np.hypot(np.fft.fftfreq(tone.shape[0])[:, None], np.fft.rfftfreq(tone.shape[1]))
    band = (waves > _BAND[0] / min(tone.shape)) & (waves < _BAND[1])
    rings = np.rint(_STEPS * np.log2(waves[band] * len(tone) / len(image))).astype(np.intp)
    if not len(rings):
        return rings, rings
    bell = np.hanning(_STEPS // 2 + 1)
    sums, counts = (
        np.convolve(np.bincount(rings - rings.min(), each), bell)[_STEPS // 4 : -(_STEPS // 4)]
        for each in (power[band], None)
    )
    return np.arange(rings.min(), rings.max() + 1), np.log(sums / (counts + 1e-9) + 1e-12)


def _resized(photo: _Photo, scale: float) -> _Photo:
    width, height = (round(side * scale) for side in photo.usable.shape[::-1])
    return _Photo(resize(photo.color, width, height), resampled(photo.usable, (height, width)))


def _on_one_lattice(photos: list[_Photo]) -> tuple[list[_Photo], list[float], Grid] | None:
    """The photos rectified to the first's lattice, their scales and that lattice, if all show it."""
    straight, scales, lattice = [], [], None
    for photo in photos:
        repeat = find_repeat({"color": photo.color}, photo.usable)
        if repeat is None:
            return None
        lattice = lattice or repeat.grid
        periods = list(zip(lattice.whole, repeat.grid.whole, strict=True))
        ratios = [wanted / own for wanted, own in periods if wanted and own]
        unlike = (
            any(bool(wanted) != bool(own) for wanted, own in periods)
            or lattice.stagger != repeat.grid.stagger
        )
        if unlike or max(ratios) > 1.2 * min(ratios) or abs(math.log2(ratios[0])) > _OCTAVES:
            return None
        maps, usable, _ = repeat.straightened({"color": photo.color}, photo.usable, (ratios[0], ratios[-1]))
        straight.append(
            _Photo(maps["color"], np.ones(maps["color"].shape[:2], bool) if usable is None else usable)
        )
        scales.append(float(np.mean(ratios)))
    return (straight, scales, lattice) if lattice else None


def _side_by_side(photos: list[_Photo], lattice: Grid | None) -> tuple[Array, Array]:
    """One picture and its mask. Each photo is moved on until it is in step with the first."""
    places: list[tuple[slice, slice]] = []
    right = 0
    for photo in photos:
        top, left = 0, right
        if lattice and places:
            (across, down), (x, y) = lattice.whole, _phase_between(photos[0], photo, lattice)
            top = round(y * down) if down else 0
            left = round((math.ceil(right / across - x) + x) * across) if across else right
        places.append(np.s_[top : top + len(photo.usable), left : left + photo.usable.shape[1]])
        right = places[-1][1].stop + _GAP
    shape = max(rows.stop for rows, _ in places), right - _GAP
    if math.prod(shape) > MAX_SOURCE_PIXELS:
        raise SeamlessError(f"the photos have too many pixels together, {shape[1]}x{shape[0]}: give fewer")
    color = np.zeros((*shape, photos[0].color.shape[2]), photos[0].color.dtype)
    usable = np.zeros(shape, bool)
    for photo, place in zip(photos, places, strict=True):
        color[place], usable[place] = photo
    return color, usable


def _phase_between(first: _Photo, other: _Photo, lattice: Grid) -> tuple[float, float]:
    """The shift (x, y), in whole periods, that lays the other's mean period on the first's."""
    spectra = []
    for photo in (first, other):
        y, x = np.nonzero(photo.usable[::2, ::2])
        bins = Grid(*lattice.whole).phase_bins(2 * y, 2 * x, _PHASES)
        tone = grey(photo.color[::2, ::2])[y, x]
        spectra.append(np.fft.fft2(means(bins, tone - tone.mean(), _PHASES**2).reshape(_PHASES, _PHASES)))
    down, across = divmod(int(np.fft.ifft2(spectra[0] * spectra[1].conj()).real.argmax()), _PHASES)
    return across / _PHASES, down / _PHASES
