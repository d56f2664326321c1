"""Sources and sets of pieces whose truth is known."""

import numpy as np

from seamless_textures.core import Tile, TileSet
from seamless_textures.core.generators.pieces.bonds import bond, crazy_paving
from seamless_textures.core.numerics.filters import around, components, outlines, smoothed
from seamless_textures.core.pieces import Pieces
from seamless_textures.core.pixels import from_float, grey
from seamless_textures.core.source.pieces.regions import Moments

KINDS = ("running", "planks", "herringbone", "flags")


def labels_of(kind, side=288, seed=0):
    rng = np.random.default_rng(seed)
    if kind == "flags":
        return crazy_paving(np.array([1800.0, 2400, 3000]), 1, side, rng)
    return bond(kind, 96 if kind == "planks" else 72, 24, side, rng)


def wall(kind="running", side=288, seed=0, *, tones=None, mortar=0.12):
    """Colour and height of pieces of one tone each, between sunken joints 4 pixels wide. It tiles."""
    labels, rng = labels_of(kind, side, seed), np.random.default_rng(seed)
    face = smoothed(1 - around(outlines(labels, True), 1, True, np.maximum).astype(np.float32), 1, True)
    tone = (rng.uniform(0.4, 0.8, labels.max() + 1) if tones is None else tones)[labels]
    grain = smoothed(rng.normal(0, 0.04, labels.shape).astype(np.float32), 1, True)
    color = (mortar + (tone - mortar) * face + grain)[..., None] * (1, 0.8, 0.7)
    height = (0.2 + 0.6 * face + grain / 4)[..., None]
    return {"color": from_float(color, np.uint8), "height": from_float(height, np.uint16)}


def photo(maps):
    """A part that does not tile."""
    return {name: np.ascontiguousarray(image[13:-30, 21:-17]) for name, image in maps.items()}


def raised(color, height):
    """Area, fullness, tone and unevenness of each raised piece that is clear of the border."""
    labels = components(around(grey(height), 1, False, np.minimum) > 0.7, False) + 1
    shapes, tone = Moments.of(labels, False), smoothed(grey(color), 1, False)
    mean = np.bincount(labels.ravel(), tone.ravel()) / shapes.area
    uneven = np.sqrt(np.bincount(labels.ravel(), ((tone - mean[labels]) ** 2).ravel()) / shapes.area)
    inner = np.setdiff1d(np.arange(1, len(mean)), [*labels[[0, -1]].ravel(), *labels[:, [0, -1]].ravel()])
    return shapes.area[inner], shapes.fullness[inner], mean[inner], uneven[inner]


def flat_pieces(kind="running", side=144, count=5, *, joint=0):
    """A set in which every face has a flat colour of its own, and the joints are `joint` pixels and grey."""
    labels, rng = labels_of(kind, side), np.random.default_rng(1)
    labels = np.roll(labels, (5, 9), (0, 1))
    lines = around(outlines(labels, True), joint // 2, True, np.maximum)[..., None] & bool(joint)
    colours = rng.integers(30, 255, (count, labels.max() + 1, 3), np.uint8)
    tiles = [Tile({"color": np.where(lines, np.uint8(90), each[labels])}) for each in colours]
    centres = (Moments.of(labels, True).centre + 0.5) / labels.shape[::-1]
    return TileSet(tiles, "translate", pieces=Pieces.of(labels, centres))
