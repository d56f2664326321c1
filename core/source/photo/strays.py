"""Finds stray objects in a photo: a door in a wall, a drain, one yellow leaf on grey stones.

What belongs to a surface occurs all over it. So a place is stray if few places far from it have about its
colour and its contrast, whatever those are.
"""

from __future__ import annotations

import numpy as np

from ...maps.lighting import even_light
from ...numerics.filters import around, components, outlines, resampled, steepness
from ...pixels import Array, blur, from_float, product, reduced, srgb_colours, within

_SIDE = 112
"""Strays are outlined in a picture with as many pixels as a square of this side."""

_BLURS = (1.0, 3.0)
"""In pixels of that picture: one for blots, and one for objects that are larger than the surface's grain."""

_OTHERS, _ALIKE = 320, 6
"""A place is compared with so many others, and is usual if so many of them are like it."""

_APART = 0.3
"""Places nearer than this share of the side may lie on the same object, and are not compared."""

_SURE, _LIKELY = 6.0, 3.0
"""Distances to the like places, over the usual one: from which a stray begins, and to which it extends."""

_AS_ODD, _ELSEWHERE = 0.55, 0.025
"""An object is no stray if the second share of the photo differs in its way by the first share as much."""

_LEAST_SPREADS = np.array([0.03, 0.012, 0.012, 0.06], np.float32)
"""Of brightness, the two tints and contrast. Differences smaller than these are not seen."""

_MARGIN, _RIM = 3, 8
_SHOWN, _TINT = 400, np.array([1, 0.15, 0.15], np.float32)
_MOST = 0.3
"""What covers more than this share of the photo is a second surface, and no stray object."""


def find_strays(image: Array, usable: Array | None = None) -> Array | None:
    """A small boolean picture that is true on the stray objects of a colour image, or None if it has none."""
    width, height = within(image.shape[1::-1], _SIDE)
    if min(width, height) < _SIDE // 4 or min(image.shape[:2]) < _SIDE:
        return None
    colours = srgb_colours(image, *within(image.shape[1::-1], 2 * _SIDE))
    seen = np.ones((height, width), bool) if usable is None else resampled(usable, (height, width))
    colours = even_light(colours, usable=resampled(seen, colours.shape))
    if seen[::2, ::2].sum() < _OTHERS:
        return None
    features = _features(colours, width, height)
    weight, strays = seen[..., None].astype(np.float32), np.zeros(seen.shape, bool)
    for sigma in _BLURS:
        smooth = _standard(blur(features * weight, sigma) / (blur(weight, sigma) + 1e-6), seen)
        rarity = resampled(_rarity(smooth[::2, ::2], seen[::2, ::2]), seen.shape)
        # Beside the border a blur has fewer pixels to average, so chance goes further there.
        rarity = rarity * blur(np.pad(weight[..., 0], _RIM), sigma)[_RIM:-_RIM, _RIM:-_RIM]
        parts = components(rarity > _LIKELY, False)
        for part in np.unique(parts[rarity > _SURE]):
            strays |= _whole_object(smooth, parts == part, seen)
    strays = around(around(strays, 2 * _MARGIN, False, np.maximum), _MARGIN, False, np.minimum) & seen
    return strays if 0 < strays.sum() < _MOST * seen.sum() else None


def shown(image: Array, strays: Array) -> Array:
    """A small uint8 RGB picture of the image, with its stray objects tinted and outlined."""
    picture = srgb_colours(image, *within(image.shape[1::-1], _SHOWN))
    inside = resampled(strays, picture.shape)
    picture[inside] = (picture[inside] + _TINT) / 2
    picture[outlines(inside, False)] = _TINT
    return from_float(picture, np.uint8)


def _features(colours: Array, width: int, height: int) -> Array:
    """Brightness, two tints and the logarithm of the contrast, as (height, width, 4)."""
    red, green, blue = np.moveaxis(colours, 2, 0)
    brightness = (red + green + blue) / 3
    planes = [brightness, (red - blue) / 2, (2 * green - red - blue) / 4, steepness(brightness, False)]
    features = reduced(np.stack(planes, axis=-1), width, height)
    features[..., 3] = np.log(features[..., 3] + features[..., 3].mean() + 1e-3)
    return features


def _standard(features: Array, seen: Array) -> Array:
    """How far each place is from the usual one, in the spreads of each feature."""
    offsets = features - np.median(features[seen], axis=0)
    return offsets / np.maximum(np.percentile(np.abs(offsets[seen]), 75, axis=0), _LEAST_SPREADS).astype("f")


def _whole_object(features: Array, part: Array, seen: Array) -> Array:
    """A rare part with all about it that differs in the same way, or nothing if much else does too."""
    own = features[part].mean(axis=0)
    alike = (features @ own > _AS_ODD * (own @ own)) & seen
    joined = components(alike | part, False)
    whole = joined == joined[part][0]
    return whole & ((alike & ~whole).sum() < max(_ELSEWHERE * seen.sum(), 0.5 * whole.sum()))


def _rarity(features: Array, seen: Array) -> Array:
    """How unlike each place is to the far places that are most like it, over what is usual."""
    values, places = features[seen], np.argwhere(seen).astype(np.float32)
    others = np.random.default_rng(0).choice(len(values), _OTHERS, replace=False)
    distances, gaps = (_squared_distances(each, each[others]) for each in (values, places))
    distances += (gaps < _APART**2 * seen.sum()) * np.float32(1e6)
    nearest = np.sqrt(np.maximum(np.partition(distances, _ALIKE, axis=1)[:, _ALIKE], 0))
    rarity = np.zeros(seen.shape, np.float32)
    rarity[seen] = nearest / max(float(np.percentile(nearest, 70)), 0.5)
    return rarity


def _squared_distances(first: Array, second: Array) -> Array:
    return (first**2).sum(axis=1)[:, None] + (second**2).sum(axis=1) - 2 * product(first, second.T)
