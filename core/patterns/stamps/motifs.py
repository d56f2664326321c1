"""What a stamp looks like: the built-in shapes. None is lit from a side, so that all can be turned."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...pixels import Array
from .stamp import Stamp


class Sprite(NamedTuple):
    """How a stamp looks, as float32 arrays over the pixels of its box."""

    alpha: Array
    shadow: Array
    shade: Array
    """Multiplies the stamp's colour. It may have the three channels as its first axis."""
    relief: Array
    """The height, from 0 to about 1."""


class Motif(NamedTuple):
    look: Callable[[Stamp, Array, Array, Array], Sprite]
    """Takes u along and v across the stamp, both -1 to 1 over its ellipse, and noise that turns with it."""
    aspects: tuple[float, float]
    """The least and the greatest width over length."""
    thickness: float
    """The height of the largest stamp, in layers."""
    solid: bool = False
    """Solid stamps hide one another by height, and the others by their order."""


def _outlined(stamp: Stamp, inside: Array, shade: Array, relief: Array) -> Sprite:
    """Returns a look from `inside`, the distance in pixels from the outline, negative outside it."""
    shadow = np.clip(1 + inside / np.float32(max(stamp.margin - 1, 1e-3)), 0, 1)
    return Sprite(np.clip(inside / 1.2 + 0.5, 0, 1), shadow * shadow, shade, relief)


def _pixels(stamp: Stamp, u: Array, v: Array) -> Array:
    """Returns the pixels that one unit of the ellipse's radius spans, across the outline."""
    uu, vv = u * u + 1e-9, v * v + 1e-9
    return np.sqrt((uu + vv) / (uu / stamp.half_length**2 + vv / stamp.half_width**2))


def _sides(angles: Array, distances: Array, u: Array, v: Array) -> Array:
    """Returns how far each point lies towards each of some lines round the centre: 1 is on it."""
    normals = (np.array([np.cos(angles), np.sin(angles)]) / distances).astype(np.float32)
    return np.einsum("ak,aij->kij", normals, np.array([u, v]))


def _disc(stamp: Stamp, u: Array, v: Array, noise: Array) -> Sprite:
    rim = 1 - np.sqrt(u * u + v * v)
    bevel = 1 - np.clip(1 - 4 * rim, 0, 1) ** 2
    return _outlined(stamp, rim * stamp.half_length, np.ones_like(u), bevel)


def _pebble(stamp: Stamp, u: Array, v: Array, noise: Array) -> Sprite:
    """Draws an ellipse with a few sides worn flat, mottled, and now and then with a vein of quartz."""
    rng = np.random.default_rng(stamp.seed)
    angles = (np.arange(4) + rng.random() + rng.uniform(-0.4, 0.4, 4)) * np.pi / 2
    sides = _sides(angles, rng.uniform(0.76, 1.1, 4), u, v)
    np.maximum(sides, 1e-3, out=sides)
    sides *= sides
    sides *= sides
    round_ = u * u + v * v + 1e-6
    round_ *= round_
    squared = np.sqrt(np.sqrt(np.einsum("kij,kij->ij", sides, sides) + round_ * round_))
    dome = np.sqrt(np.maximum(1.04 - squared, 0.04)) * 1.22 - 0.244
    shade = (0.7 + 0.36 * dome) * (1 + rng.uniform(0.07, 0.2) * noise)
    if rng.random() < 0.15 and stamp.fold == 1:
        vein = (u * rng.uniform(-1, 1) + v + rng.uniform(-0.4, 0.4) + 0.03 * noise) * stamp.half_width
        shade *= 1 + 0.5 * np.maximum(1 - np.abs(vein) / (0.8 + 0.05 * stamp.half_width), 0)
    inside = (1 - np.sqrt(squared)) * _pixels(stamp, u, v)
    return _outlined(stamp, inside, shade, dome * (1 + 0.008 * noise))


def _chip(stamp: Stamp, u: Array, v: Array, noise: Array) -> Sprite:
    """Draws a polygon of broken stone, ground flat."""
    rng = np.random.default_rng(stamp.seed)
    count = int(rng.integers(4, 7))
    corners = (np.arange(count) + rng.random() + rng.uniform(-0.36, 0.36, count)) * 2 * np.pi / count
    spans = np.diff(corners, append=corners[0] + 2 * np.pi) / 2
    out = np.maximum(_sides(corners + spans, 1.1 * np.cos(spans), u, v).max(axis=0), np.sqrt(u * u + v * v))
    inside = (1 - out - 0.012 * np.abs(noise)) * _pixels(stamp, u, v) * 0.85
    return _outlined(stamp, inside, 1 + rng.uniform(0.03, 0.11) * noise, np.ones_like(u))


def _leaf(stamp: Stamp, u: Array, v: Array, noise: Array) -> Sprite:
    """Draws a bent, toothed blade on a stalk, with a midrib and veins that run out towards the tip."""
    rng = np.random.default_rng(stamp.seed)
    length, width = stamp.half_length, stamp.half_width
    along = (u - 0.1) / 0.88
    across = v - rng.uniform(-0.2, 0.2) * (1 - u * u)
    off = np.abs(across)
    ribs = (along - 0.55 * off + 0.12 * off * off) * rng.uniform(3, 4.5) + 0.2 * np.clip(across * 20, -1, 1)
    between = np.abs(ribs - np.rint(ribs))
    teeth = np.abs(2 * ribs - np.rint(2 * ribs))
    blade = (1 - along * along) * (0.88 - rng.uniform(0.15, 0.32) * np.clip(along, -1, 1)) - 0.1 * teeth
    stalk = np.minimum((0.045 - off) * width, (0.98 - np.abs(u)) * length)
    inside = np.maximum((blade - off) * width * 0.85, np.where(u < 0, stalk, np.float32(-length)))
    midrib = np.clip((0.035 - 0.02 * along - off) * width + 0.5, 0, 1)
    veins = np.maximum(midrib, 0.55 * np.clip(0.6 + 0.008 * length - between * length / 4.5, 0, 1))
    # Blades dry from the rim inwards, and green goes first.
    dry = np.clip(off * 0.6 + 0.16 * noise + rng.uniform(-0.35, 0.35) * u, -0.3, 0.9)
    shade = (
        1.1 + rng.uniform(0.25, 0.6) * veins - np.array([0.45, 0.7, 0.55], np.float32)[:, None, None] * dry
    )
    curl = rng.uniform(-0.2, 0.5) * np.minimum(off, 1) ** 2 + rng.uniform(-0.2, 0.2) * u
    relief = 0.45 + curl + 0.2 * between * (1 - between) * np.minimum(3 * off, 1) - 0.04 * midrib
    return _outlined(stamp, inside, shade, relief)


SHAPES = {
    "pebble": Motif(_pebble, (0.62, 0.95), 1.6, solid=True),
    "leaf": Motif(_leaf, (0.42, 0.58), 2.0),
    "chip": Motif(_chip, (0.6, 1.0), 1.0, solid=True),
    "disc": Motif(_disc, (1.0, 1.0), 0.3),
}
