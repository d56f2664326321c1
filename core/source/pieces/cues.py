"""What may give a joint away, in any map: it is darker or lighter, lower or higher, rougher, or an edge."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...numerics.filters import lined, neighbours, smoothed, steepness, sunken
from ...pixels import Array, grey, linear_to_srgb, reduced, split_alpha
from ...tileset import Maps
from . import tuned

Channels = dict[str, Array]
"""Feature channels: float32 (height, width) by name, each with a mean of 0 and a spread of about 1."""


def channels_of(maps: Maps, width: int, height: int) -> Channels:
    """Returns the feature channels of the maps at this size, the most telling first."""
    channels = {}
    for name in ("height", "color", "normal", "roughness", "ao", "metallic", "specular", "emission"):
        if name not in maps:
            continue
        image = reduced(split_alpha(maps[name])[0], width, height)
        if name == "normal":
            above, below = list(neighbours(image[..., 1], False, diagonal=False))[:2]
            left, right = list(neighbours(image[..., 0], False, diagonal=False))[2:]
            channels["bulge"] = right - left + above - below
            channels["tilt"] = np.hypot(*(each - each.mean() for each in (image[..., 0], image[..., 1])))
            continue
        if name == "color" and maps[name].dtype.kind == "f":
            image = linear_to_srgb(image)
        channels[name] = grey(image)
        if name == "color" and image.shape[2] == 3:
            red, green, blue = np.moveaxis(image, 2, 0) / (channels[name] + np.float32(tuned.HUE_FLOOR))
            channels["warmth"], channels["green"] = (red - blue) / 4, (2 * green - red - blue) / 8
    if "color" in channels:
        light = smoothed(channels["color"], max(1, min(width, height) // tuned.LIGHT_RADII), False, passes=2)
        dark = np.float32(tuned.DARK)
        channels["color"] = channels["color"] * (light.mean() + dark) / (light + dark)
    spreads = {name: float(channel.std()) for name, channel in channels.items()}
    return {
        name: (channel - channel.mean()) / np.float32(spreads[name])
        for name, channel in channels.items()
        if spreads[name] > tuned.FLAT
    }


def scaled(strength: Array) -> Array:
    """Rescales a cue's strength: 0 for the usual pixel, and about 1 for a joint."""
    low, high = np.percentile(strength[::3, ::3], tuned.CUE_PERCENTILES).astype(np.float32)
    ratio = np.maximum(strength - low, 0) / max(high - low, np.float32(1e-3))
    return np.tanh(tuned.CUE_GAIN * ratio)


def edges(channels: Channels, wraps: bool) -> Array:
    """Returns how steeply any channel changes at each pixel."""
    each = (steepness(smoothed(channel, 1, wraps), wraps) for channel in channels.values())
    return np.add.reduce([edge / (edge.mean() + np.float32(1e-6)) for edge in each])


def squareness(channel: Array) -> complex:
    """Measures, from 0 to 1, how far edges lie at right angles. Its angle is four times theirs."""
    above, below, left, right = neighbours(smoothed(channel, 1, False, passes=2), False, diagonal=False)
    x, y = (right - left)[2:-2, 2:-2], (below - above)[2:-2, 2:-2]
    # The slope as a complex number, squared twice. Real arithmetic is several times faster.
    real, imaginary, power = x * x - y * y, 2 * x * y, x * x + y * y + 1e-9
    sums = (float((each / power).sum()) for each in (real**2 - imaginary**2, 2 * real * imaginary))
    return complex(*sums) / (float(power.sum()) + 1e-9)


class Cue(NamedTuple):
    """One way in which joints may show."""

    channel: str | None
    """None for edges in any."""
    sign: int = 1
    """1 where joints are low in it, and -1 where they are high."""
    hairline: bool = False

    def strength(self, channels: Channels, wraps: bool) -> Array:
        if self.channel is None:
            return scaled(lined(smoothed(edges(channels, wraps), 1, wraps), tuned.JOINT_RUN, wraps))
        channel = channels[self.channel] * np.float32(self.sign)
        if self.hairline:
            return scaled(lined(sunken(channel, 1, wraps), tuned.HAIRLINE_RUN, wraps, 2))
        return scaled(
            lined(
                sunken(smoothed(channel, 1, wraps) + channel, tuned.WIDEST_JOINT, wraps),
                tuned.JOINT_RUN,
                wraps,
            )
        )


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


def features(channels: Channels, width: float, wraps: bool) -> Array:
    """Returns the learner's features (features, height, width), for pieces of this width."""
    reach = max(3, round(width / tuned.FEATURE_RADII))
    found = []
    for channel in channels.values():
        soft, edge = smoothed(channel, 1, wraps), steepness(channel, wraps)
        found += [soft, smoothed(soft, 2 * reach, wraps), np.abs(soft)]
        found += [smoothed(edge, 1, wraps), smoothed(edge, max(2, reach // 2), wraps)]
        for sign in (np.float32(1), np.float32(-1)):
            thin, broad = sunken(channel * sign, 2, wraps), sunken(soft * sign, reach, wraps)
            found += [lined(thin, reach, wraps), broad, lined(broad, reach, wraps)]
    return np.array(found)


def fine_features(channels: Channels, wraps: bool) -> list[Array]:
    """Returns fewer and more local features, by which the very edge of a joint is found."""
    found = []
    for channel in channels.values():
        found += [channel, smoothed(channel, 1, wraps), smoothed(channel, 4, wraps)]
    return found
