"""Compares a layout with its source, to tell what a method has damaged or lost.

Each flaw is 0 where the layout is as like the source as one part of the source is like another, and about 1
where anyone would see it. Pictures are float32 sRGB at one scale, with a short side of about 200 pixels.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..numerics.filters import smoothed
from ..numerics.rectangles import clear_rectangle
from ..pixels import Array, blur, box_sums, grey, shrink, summed_area
from ..source.texture_statistics import TextureStatistics, edge_directions
from .structure import LineMeter, Structure

POOR = 0.3
"""The flaws from which the artist is warned."""

_WINDOW = 10
"""The side of the windows that are compared, in pixels of each level."""

_LEVELS = (2, 4)
"""The pictures are shrunk by these factors, to compare joints and threads, and then whole pieces."""

_SAMPLES, _KNOWN = 256, 5000
"""So many windows are looked up among at most so many."""

_ALIKE = 0.05
"""Windows that differ by less than this share of their contrast look the same."""

_TINT = 1.5
"""A change of hue shows more than its share of the variance suggests."""

_NOISE = 0.01
"""Contrast below this is not seen."""

_BROAD = 16
"""Large features are those that survive a blur of the source's side over this."""

_CHANCE = Structure(closed=0.03, length=0.03)
"""By how much two pictures of one surface differ."""

_OUTLINED = (0.3, 0.4)
"""How closed a source's outlines are where they begin to count, and where they count fully."""

_GRAIN = (0.08, 0.15)
"""The longest lines, and the most contrast in large features, that noise has by chance."""

_BROKEN, _FUSED, _SHORTENED, _BLOTCHES = 2.0, 3.0, 0.7, 1.5
"""The weights that bring each measure to about 1 where anyone would see the flaw."""

_DIRECTION, _SIDEDNESS = (0.04, 0.37), (0.025, 0.19)
"""The direction that is first seen when it is turned by a quarter, and that which ruins the surface. Then the
same for one-sided light and a half turn."""


@dataclass(frozen=True)
class Flaws:
    broken: float = 0.0
    """Parts of the layout are like nothing in the source: joints that end, lines that break, a mosaic."""
    fused: float = 0.0
    """Outlines that are closed in the source are open in the layout."""
    lost: float = 0.0
    """The source's large features are missing: long cracks, strata, patches of moss."""
    patchy: float = 0.0
    """The layout has blotches that the source has not."""
    turned: float = 0.0
    """A grain, ripples or the light's direction are turned another way."""

    @property
    def total(self) -> float:
        return sum(getattr(self, each.name) for each in fields(self))

    @property
    def is_poor(self) -> bool:
        """Whether to warn. Every crack ends at some tile's border, so what is lost counts by half."""
        return self.total - self.lost / 2 > POOR


def turning_flaw(source: TextureStatistics, turns: int) -> float:
    """The flaw of a layout whose patches lie at so many turns.

    It needs no sketch, and sees finer grain than one would: turns cancel any direction in the source.
    """
    direction = np.interp(max(source.direction, source.squareness), _DIRECTION, (0, 1))
    return float((turns > 2) * direction + (turns > 1) * np.interp(source.sidedness, _SIDEDNESS, (0, 1)))


class Reference:
    """A source, with what is needed to compare layouts with it."""

    def __init__(self, picture: Array, usable: Array | None) -> None:
        self._side = min(picture.shape[:2])
        seen = np.ones(picture.shape[:2], bool) if usable is None else usable
        self._picture, self._seen = picture, seen
        self._broad, self._contrast = _broad(picture, seen, self._side), _contrast(picture[seen])
        self._meter, self._shape = LineMeter(grey(picture), seen), seen.shape
        self._directions = edge_directions(grey(picture[clear_rectangle(~seen)]))[:2]
        self._structure = self._meter.measure(grey(picture), seen)

    @cached_property
    def _levels(self) -> list[_Windows | None]:
        levels = (_Windows(_level(self._picture, each), shrink(self._seen, each) == 1) for each in _LEVELS)
        return [each if each.usual else None for each in levels]

    @property
    def broad_share(self) -> float:
        """The share of the source's contrast that its large features have."""
        return self._broad / (self._contrast + _NOISE)

    @property
    def is_plain(self) -> bool:
        """Whether the source is only grain, as sand is, with no line or large feature for a cut to harm."""
        closed, length = self._structure
        return closed < _OUTLINED[0] and length < _GRAIN[0] and self.broad_share < _GRAIN[1]

    def flaws(self, layout: Array, *, cut: bool) -> Flaws:
        """Compares a layout with the source. Lines can be shortened only if it was `cut` at will."""
        odd = [
            known.strangeness(_level(layout, factor))
            for known, factor in zip(self._levels, _LEVELS, strict=True)
            if known
        ]
        # Parts of the source's own shape, so that both are measured alike.
        seen = np.ones(np.minimum(self._shape, layout.shape[:2]), bool)
        tops, lefts = (
            np.linspace(0, room, 3).astype(int) for room in np.subtract(layout.shape[:2], seen.shape)
        )
        parts = [layout[y:, x:][: seen.shape[0], : seen.shape[1]] for y in tops for x in lefts]
        broad = np.mean([_broad(part, seen, self._side) for part in parts])
        change = _BLOTCHES * float(broad - self._broad) / (self._contrast + _NOISE)
        found = np.mean([self._meter.measure(grey(part), seen) for part in parts[1::2][:3]], axis=0)
        opened, shortened = np.maximum(np.subtract(self._structure, found) - _CHANCE, 0).tolist()
        outlined = float(np.interp(self._structure.closed, _OUTLINED, (0, 1)))
        directions = edge_directions(grey(layout))[: len(self._directions)]
        turned = np.abs(np.abs(directions) - np.abs(self._directions[: len(directions)])).mean(axis=0).sum()
        return Flaws(
            broken=_BROKEN * max(0.0, *odd, 0.0),
            fused=_FUSED * opened * outlined,
            lost=max(0.0, -change)
            + _SHORTENED * shortened * cut * (1 - outlined) / (self._structure.length + 0.1),
            patchy=max(0.0, change),
            turned=float(np.interp(turned, _DIRECTION, (0, 1))),
        )


class _Windows:
    """The windows of a source at one level, and how far each usually is from the nearest other one."""

    def __init__(self, picture: Array, seen: Array) -> None:
        self.usual = 0.0
        if min(seen.shape) < 2 * _WINDOW:
            return
        places = np.argwhere(box_sums(summed_area(seen), (_WINDOW, _WINDOW)) == _WINDOW**2)
        if len(places) < _SAMPLES:
            return
        places = np.random.default_rng(0).permutation(places)[:_KNOWN]
        self._known = _vectors(picture, places)
        self._energies = (self._known**2).sum(axis=1)
        self._floor = 0.5 * float(self._energies.mean()) + (_NOISE * _WINDOW) ** 2
        gaps = [np.abs(at[:_SAMPLES, None] - at) for at in places.T.astype(np.int16)]
        own = self._distances(self._known[:_SAMPLES], np.maximum(*gaps) < _WINDOW)
        self.usual = float(np.percentile(own, 75)) + _ALIKE
        self._chance = self._excess(own)

    def strangeness(self, picture: Array) -> float:
        """How much further the windows of a picture are from the source's than those are from each other."""
        if min(picture.shape[:2]) <= _WINDOW:
            return 0.0
        places = np.random.default_rng(0).integers(
            np.array(picture.shape[:2]) - _WINDOW, size=(2 * _SAMPLES, 2)
        )
        return self._excess(self._distances(_vectors(picture, places))) - self._chance

    def _excess(self, distances: Array) -> float:
        return float(np.maximum(np.log(distances / self.usual + 1e-6), 0).mean())

    def _distances(self, vectors: Array, barred: Array | None = None) -> Array:
        """From each window to the nearest known one, relative to its contrast."""
        errors = (-2 * vectors) @ self._known.T
        errors += self._energies
        if barred is not None:
            errors[barred] = np.inf
        energies = (vectors**2).sum(axis=1)
        return np.clip((errors.min(axis=1) + energies) / (energies + self._floor), 0, 2)


def _level(picture: Array, factor: int) -> Array:
    """Brightness and two tints, smooth enough that a shift by half a pixel matters little."""
    red, green, blue = np.moveaxis(shrink(picture, factor), 2, 0)
    planes = [(red + green + blue) / 3, (red - blue) * (_TINT / 3), (2 * green - red - blue) * (_TINT / 5)]
    values = np.stack(planes, axis=-1)
    return (values + smoothed(values, 1, False)) / 2


def _vectors(picture: Array, places: Array) -> Array:
    """The windows at these top left corners, less their means. Tints are taken at half the resolution."""
    windows = sliding_window_view(sliding_window_view(picture, _WINDOW, 0), _WINDOW, 1)
    parts = windows[:, :, :1][tuple(places.T)], 2 * windows[:, :, 1:, ::2, ::2][tuple(places.T)]
    centred = (each - each.mean(axis=(2, 3), keepdims=True) for each in parts)
    return np.concatenate([each.reshape(len(places), -1) for each in centred], axis=1)


def _contrast(colours: Array) -> float:
    return float(np.sqrt(colours.var(axis=0).mean()))


def _broad(picture: Array, seen: Array, side: int) -> float:
    """The contrast of the large features."""
    factor = max(1, side // 48)
    weight = shrink(seen, factor)[..., None]
    sums, weights = (
        blur(each, side / _BROAD / factor) for each in (shrink(picture, factor) * weight, weight)
    )
    return _contrast((sums / (weights + 1e-6))[weight[..., 0] > 0.5])
