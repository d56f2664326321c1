"""Reads from a source's pixels what decides how it may be turned, and how large its pieces should be."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..numerics.rectangles import clear_rectangle
from ..pixels import Array, grey, linear_to_srgb, shrink, split_alpha, srgb_colours, to_float
from ..tileset import Maps

_MOSTLY_CLEAR = 0.85
_HUE = 0.5
"""Hue has a say in the direction if it varies by this share of the brightness."""

_SIDE, _LEAST = 512, 48


@dataclass(frozen=True)
class TextureStatistics:
    direction: float
    """From 0, the same all round, to 1, stripes."""
    angle: float
    """Along the grain, in degrees counter-clockwise from the right, from 0 to 180."""
    sidedness: float
    """0 where a half turn changes nothing of how light and shade lie."""
    feature: float
    """The width of a typical pebble, leaf or grain, in pixels."""
    squareness: float = 0.0
    """From 0 to 1, how far the edges run along the image's two axes."""


def texture_statistics(maps: Maps, usable: Array | None = None) -> TextureStatistics:
    """From the colour or, without one, from the map that shows the most.

    Where much is masked, only the largest clear rectangle is read.
    """
    if usable is not None and usable.mean() < _MOSTLY_CLEAR:
        window = clear_rectangle(~usable)
        maps = {name: image[window] for name, image in maps.items()}
    name = next((name for name in ("color", "height", "ao") if name in maps), next(iter(maps)))
    factor = max(1, min(maps[name].shape[:2]) // _SIDE)
    tone = _tone(maps[name], factor, color=name == "color")
    if min(tone.shape) < 8 or tone.std() < 1e-4:
        return TextureStatistics(0.0, 0.0, 0.0, 1.0)
    deep = _pyramid(tone, min(_LEAST, max(12, min(tone.shape) // 8)))
    levels = [each for n, each in enumerate(deep) if not n or min(tone.shape) >> n >= _LEAST]
    others = []
    if name == "color" and "height" in maps:
        others += _pyramid(_tone(maps["height"], factor, color=False))
    if name == "color":
        # Bricks under plaster may differ from their ground in hue alone.
        red, green, _ = np.moveaxis(srgb_colours(maps[name], *(side // 2 for side in tone.shape[::-1])), 2, 0)
        others += _pyramid(red - green) if (red - green).std() > _HUE * tone.std() else []
    grain = max(map(_grain, levels + others), key=abs)
    sidedness = max(map(_sidedness, levels)) if name == "color" else 0.0
    angle = (math.degrees(np.angle(grain)) / 2 + 90) % 180
    return TextureStatistics(
        abs(grain),
        angle,
        sidedness,
        factor * _feature(deep),
        max(map(_squareness, [each for each in levels + others if each.size < levels[0].size]), default=0.0),
    )


def edge_directions(tone: Array) -> Array:
    """For each scale, how far a grey picture's edges run one way, and two ways at right angles."""
    moments = []
    for slopes in _pyramid(tone):
        steepness = np.abs(slopes) + 1e-9
        moments.append(
            [((slopes / steepness) ** order * steepness).mean() / steepness.mean() for order in (2, 4)]
        )
    return np.array(moments)


def _tone(image: Array, factor: int, *, color: bool) -> Array:
    colours, alpha = split_alpha(image)
    tone = grey(shrink(colours, factor)) * to_float(np.ones(1, image.dtype))
    tone = linear_to_srgb(tone) if color and image.dtype.kind == "f" else tone
    return tone if alpha is None else tone * shrink(to_float(alpha[..., 0]), factor)


def _pyramid(tone: Array, least: int = _LEAST) -> list[Array]:
    """Slopes as x + iy, with y up, at every halving of the size that leaves `least` pixels a side."""
    levels: list[Array] = []
    while not levels or min(tone.shape) >= least:
        smooth = (tone[:-2] + 2 * tone[1:-1] + tone[2:]) / 4
        smooth = (smooth[:, :-2] + 2 * smooth[:, 1:-1] + smooth[:, 2:]) / 4
        slopes = (smooth[1:-1, 2:] - smooth[1:-1, :-2]) + 1j * (smooth[:-2, 1:-1] - smooth[2:, 1:-1])
        levels.append(slopes - slopes.mean())
        tone = shrink(tone, 2)
    return levels


def _chance(slopes: Array) -> float:
    """What a statistic of these slopes comes to by chance alone."""
    return 4 / math.sqrt(slopes.size)


def _grain(slopes: Array) -> complex:
    """The structure tensor's anisotropy, at twice the angle of the steepest slopes."""
    # Weighed by the slope and not its square, so that a crack or two does not outvote the surface.
    steepness = np.abs(slopes) + 1e-9
    grain = complex((slopes**2 / steepness).mean() / steepness.mean())
    return grain * max(0, 1 - _chance(slopes) / (abs(grain) + 1e-9))


def _squareness(slopes: Array) -> float:
    """As `_grain`, at four times the angle, and only what agrees with the axes."""
    steepness = np.abs(slopes) + 1e-9
    return float(((slopes / steepness) ** 4 * steepness).mean().real / steepness.mean()) - _chance(slopes)


def _sidedness(slopes: Array) -> float:
    """Light from one side makes edges into shade sudden, and the way back out gradual: slopes are skewed."""
    squared = np.abs(slopes) ** 2
    skew = abs((slopes * np.sqrt(squared)).mean()) / (squared.mean() + 1e-12)
    return max(0.0, float(skew) - _chance(slopes))


def _feature(levels: list[Array]) -> float:
    """Slopes are steepest at the level where outlines are about eight pixels apart."""
    steepness = np.array([np.abs(slopes).mean() for slopes in levels])
    weights = (steepness / steepness.max()) ** 8
    return float(8 * 2 ** (weights @ np.arange(len(levels)) / weights.sum()))
