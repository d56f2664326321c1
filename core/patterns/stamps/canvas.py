"""Draws stamps into maps. A pixel depends only on the stamps over it, so tiles that share them join."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...numerics.fourier import rfft2
from ...pixels import Array, from_float, linear_to_srgb
from ...progress import Progress, silent
from .motifs import Motif, Sprite
from .options import StampOptions
from .stamp import Stamp

_NOISE_SIDE = 512
_MOST_KEPT_PIXELS = 1 << 23
_RED_GREEN_BLUE, _HEIGHT, _ROUGHNESS = slice(3), 3, 4


@dataclass(eq=False)
class Painter:
    options: StampOptions
    motifs: Sequence[Motif]
    background: Array
    """The ground's colour, in linear light."""
    largest: float
    """Half the length of the largest stamp, in pixels."""
    _kept: dict[tuple[Stamp, int, int], Sprite] = field(default_factory=dict, init=False)
    """The looks of stamps on the border, which the next tile will need again."""
    _kept_pixels: int = field(default=0, init=False)

    def maps(
        self, stamps: Iterable[Stamp], width: int, height: int, progress: Progress = silent
    ) -> dict[str, Array]:
        """Draws colour, height and roughness in the rectangle from the origin to (width, height)."""
        planes = np.empty((5, height, width), np.float32)
        planes[:] = np.array([*self.background, 0, self.options.ground_roughness])[:, None, None]
        ordered = sorted(stamps, key=lambda stamp: (stamp.level, stamp.seed))
        for _, same in itertools.groupby(ordered, lambda stamp: (stamp.level, stamp.seed)):
            copies = list(same)
            progress(copies[0].level / self.options.layers, "Stamping")
            drawn = [(stamp, *found) for stamp in copies if (found := self._look(stamp, planes))]
            # Copies of one stamp have no order among them, so none may shade another.
            if self.options.shadow:
                for _, box, look in drawn:
                    box[_RED_GREEN_BLUE] *= 1 - self.options.shadow * look.shadow
            for stamp, box, look in drawn:
                self._paint(stamp, box, look)
        planes = planes[:, ::-1]
        top = self.options.layers + max(motif.thickness for motif in self.motifs)
        encoded = from_float(linear_to_srgb(np.linspace(0, 1, 1 << 16)), np.uint8)
        return {
            "color": np.dstack([encoded.take(from_float(each, np.uint16)) for each in planes[:3]]),
            "height": from_float(planes[_HEIGHT, ..., None] / top, np.uint16),
            "roughness": from_float(planes[_ROUGHNESS, ..., None], np.uint8),
        }

    def _look(self, stamp: Stamp, planes: Array) -> tuple[Array, Sprite] | None:
        """Returns the part of `planes` that the stamp reaches, and its look there."""
        x, y = stamp.centre.real, stamp.centre.imag
        reach_x, reach_y = stamp.reach
        left, right = max(math.ceil(x - reach_x - 0.5), 0), min(math.ceil(x + reach_x - 0.5), planes.shape[2])
        low, high = max(math.ceil(y - reach_y - 0.5), 0), min(math.ceil(y + reach_y - 0.5), planes.shape[1])
        if left >= right or low >= high:
            return None
        box, key = planes[:, low:high, left:right], (stamp, right, high)
        if key in self._kept:
            return box, self._kept[key]
        dx = (np.arange(left, right) + 0.5 - x).astype(np.float32)
        dy = (np.arange(low, high) + 0.5 - y).astype(np.float32)[:, None]
        look = self._look_at(stamp, dx, dy)
        on_border = not (left and low and right < planes.shape[2] and high < planes.shape[1])
        if on_border and self._kept_pixels < _MOST_KEPT_PIXELS:
            self._kept[key] = look
            self._kept_pixels += look.alpha.size
        return box, look

    def _look_at(self, stamp: Stamp, dx: Array, dy: Array) -> Sprite:
        cos, sin = stamp.heading.real, stamp.heading.imag
        along, across = dx * cos + dy * sin, dy * cos - dx * sin
        if stamp.fold > 1:
            along, across = np.abs(along), np.abs(across)
        if stamp.fold == 4:
            along, across = np.minimum(along, across), np.maximum(along, across)
        column = (along + (4096 + stamp.seed % _NOISE_SIDE)).astype(np.int32) & (_NOISE_SIDE - 1)
        row = (across + (4096 + (stamp.seed >> 12) % _NOISE_SIDE)).astype(np.int32) & (_NOISE_SIDE - 1)
        noise = self._noise.take(row * _NOISE_SIDE + column)
        return self.motifs[stamp.motif].look(
            stamp, along / stamp.half_length, across / stamp.half_width, noise
        )

    def _paint(self, stamp: Stamp, box: Array, look: Sprite) -> None:
        motif, alpha, under = self.motifs[stamp.motif], look.alpha, box[_HEIGHT]
        thickness = motif.thickness * stamp.radius / self.largest
        if motif.solid:
            height = int(stamp.level) + 0.25 + 0.3 * (stamp.level % 1) + thickness * look.relief
            # Where two meet, one gives way to the other over about a pixel.
            if self.options.layers > 1:
                alpha = alpha * np.clip((height - under) * (self.largest / 2) + 0.5, 0, 1)
        else:
            height = np.maximum(stamp.level + thickness * look.relief, under + 0.03)
        roughness = self.options.roughness * (0.85 + 0.3 * (stamp.seed % 97) / 96)
        for plane, new in (
            (box[_RED_GREEN_BLUE], np.array(stamp.color, np.float32)[:, None, None] * look.shade),
            (under, height),
            (box[_ROUGHNESS], roughness),
        ):
            change = new - plane
            change *= alpha
            plane += change

    @cached_property
    def _noise(self) -> Array:
        """Returns tileable noise of unit variance, from blotches half a stamp wide down to specks."""
        steps = np.fft.fftfreq(_NOISE_SIDE)
        frequency = np.hypot(steps[:, None], steps[: _NOISE_SIDE // 2 + 1])
        white = np.random.default_rng(self.options.seed).standard_normal((_NOISE_SIDE, _NOISE_SIDE))
        gain = np.exp(-((frequency / 0.4) ** 2)) / np.hypot(frequency, 0.7 / self.largest)
        noise = np.fft.irfft2(rfft2(white) * gain)
        return np.clip((noise - noise.mean()) / noise.std(), -3, 3).astype(np.float32).ravel()
