"""What may give a joint away, in any map: it is darker or lighter, lower or higher, rougher, or an edge."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...numerics.filters import lined, neighbours, smoothed, steepness, sunken
from ...pixels import Array, grey, linear_to_srgb, reduced, split_alpha
from ...tileset import Maps

Planes = dict[str, Array]
"""float32 (height, width) by name, each with a mean of 0 and a spread of about 1."""

_FLAT = 0.002
_DARK = np.float32(0.03)
_WIDEST_JOINT = 8
"""Half its width, in pixels of the planes."""


def planes_of(maps: Maps, width: int, height: int) -> Planes:
    """All that the maps tell apart, the most telling first."""
    planes = {}
    for name in ("height", "color", "normal", "roughness", "ao", "metallic", "specular", "emission"):
        if name not in maps:
            continue
        image = reduced(split_alpha(maps[name])[0], width, height)
        if name == "normal":
            above, below = list(neighbours(image[..., 1], False, diagonal=False))[:2]
            left, right = list(neighbours(image[..., 0], False, diagonal=False))[2:]
            planes["bulge"] = right - left + above - below
            planes["tilt"] = np.hypot(*(each - each.mean() for each in (image[..., 0], image[..., 1])))
            continue
        if name == "color" and maps[name].dtype.kind == "f":
            image = linear_to_srgb(image)
        planes[name] = grey(image)
        if name == "color" and image.shape[2] == 3:
            red, green, blue = np.moveaxis(image, 2, 0) / (planes[name] + np.float32(0.1))
            planes["warmth"], planes["green"] = (red - blue) / 4, (2 * green - red - blue) / 8
    if "color" in planes:
        light = smoothed(planes["color"], max(1, min(width, height) // 8), False, passes=2)
        planes["color"] = planes["color"] * (light.mean() + _DARK) / (light + _DARK)
    spreads = {name: float(plane.std()) for name, plane in planes.items()}
    return {
        name: (plane - plane.mean()) / np.float32(spreads[name])
        for name, plane in planes.items()
        if spreads[name] > _FLAT
    }


def scaled(strength: Array) -> Array:
    """From 0, for the usual pixel, to about 1 for a joint."""
    low, high = np.percentile(strength[::3, ::3], (35, 96)).astype(np.float32)
    ratio = np.maximum(strength - low, 0) / max(high - low, np.float32(1e-3))
    return np.tanh(1.5 * ratio)


def edges(planes: Planes, wraps: bool) -> Array:
    """How steeply any map changes."""
    each = (steepness(smoothed(plane, 1, wraps), wraps) for plane in planes.values())
    return np.add.reduce([edge / (edge.mean() + np.float32(1e-6)) for edge in each])


def squareness(plane: Array) -> complex:
    """From 0 to 1, how far edges run in two directions at right angles. Its angle is four times theirs."""
    above, below, left, right = neighbours(smoothed(plane, 1, False, passes=2), False, diagonal=False)
    x, y = (right - left)[2:-2, 2:-2], (below - above)[2:-2, 2:-2]
    # The slope as a complex number, squared twice. Real arithmetic is several times faster.
    real, imaginary, power = x * x - y * y, 2 * x * y, x * x + y * y + 1e-9
    sums = (float((each / power).sum()) for each in (real**2 - imaginary**2, 2 * real * imaginary))
    return complex(*sums) / (float(power.sum()) + 1e-9)


class Cue(NamedTuple):
    """One way in which joints may show."""

    plane: str | None
    """None for edges in any."""
    sign: int = 1
    """1 where joints are low in it, and -1 where they are high."""
    hairline: bool = False

    def strength(self, planes: Planes, wraps: bool) -> Array:
        if self.plane is None:
            return scaled(lined(smoothed(edges(planes, wraps), 1, wraps), 3, wraps))
        plane = planes[self.plane] * np.float32(self.sign)
        if self.hairline:
            return scaled(lined(sunken(plane, 1, wraps), 6, wraps, 2))
        return scaled(lined(sunken(smoothed(plane, 1, wraps) + plane, _WIDEST_JOINT, wraps), 3, wraps))


LIKELY = (Cue("height"), Cue("color"), Cue("color", -1), Cue("bulge"), Cue("roughness", -1))
OTHERS = (
    Cue(None),
    Cue("height", hairline=True),
    Cue("warmth"),
    Cue("green", -1),
    Cue("ao"),
    Cue("roughness"),
    Cue("height", -1),
    Cue("warmth", -1),
    Cue("green"),
    Cue("color", hairline=True),
    Cue("bulge", hairline=True),
    Cue("metallic"),
)


def features(planes: Planes, width: float, wraps: bool) -> Array:
    """(features, height, width): what a joint may be told by, between pieces of this width."""
    reach = max(3, round(width / 5))
    found = []
    for plane in planes.values():
        soft, edge = smoothed(plane, 1, wraps), steepness(plane, wraps)
        found += [soft, smoothed(soft, 2 * reach, wraps), np.abs(soft)]
        found += [smoothed(edge, 1, wraps), smoothed(edge, max(2, reach // 2), wraps)]
        for sign in (np.float32(1), np.float32(-1)):
            thin, broad = sunken(plane * sign, 2, wraps), sunken(soft * sign, reach, wraps)
            found += [lined(thin, reach, wraps), broad, lined(broad, reach, wraps)]
    return np.array(found)


def fine_features(planes: Planes, wraps: bool) -> list[Array]:
    """Fewer and nearer, to find the very edge of a joint."""
    found = []
    for plane in planes.values():
        found += [plane, smoothed(plane, 1, wraps), smoothed(plane, 4, wraps)]
    return found
