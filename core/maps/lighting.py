"""Flat-field correction: evens out uneven light, colour casts and dark corners.

Light is smooth and multiplies, so its logarithm is fitted with polynomials. Each degree is kept only as far
as it stands out from what the surface's own features would put there by chance. A drift of red leaves is
then left alone, and on plain leather even a faint fall-off is removed.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial.legendre import legvander

from ..numerics.filters import enlarged, resampled
from ..numerics.laplace import means
from ..pixels import Array, from_float, reduced, shrink, split_alpha, to_float

_SAMPLES = 36
"""The image is fitted as about this many block means each way."""

_DEGREES, _TINT_DEGREES, _CHANCE_DEGREES = 6, 2, 10
"""The highest degree of the light, that of its colour, and that of the terms above them that show chance."""

_PROOF, _TINT_PROOF = 3.0, 6.0
"""How many times its power by chance a degree must have. A wrong tint shows more than a wrong brightness."""

_LAMP_EXPLAINS = (0.1, 0.3)
"""The share of the variance of hue that must go with the light to count as its colour: at all, and fully."""

_OUTLIER = 2.5
"""In standard deviations, where a block begins to count for less, so that a dark object leaves no halo."""

_MOST_GAIN, _MOST_TINT = 6.0, 0.2
_BLACK = 0.02
"""Added before taking logarithms, as a share of the mean, so that an empty channel gets no wild gain."""

_FIELD = 96
_ROWS = 128


def even_light(
    image: Array, strength: float = 1.0, usable: Array | None = None, phases: Array | None = None
) -> Array:
    """Divides a colour image by the light that falls on it, keeping its mean colour and its depth.

    Only opaque pixels that are true in `usable` (height, width) tell where the light is. sRGB is close to a
    power law, so one gain serves stored and linear values alike. `phases`, a picture of any size, has one
    number for all places that show the same part of a regular pattern, whose colours then deceive no one.
    """
    if not strength:
        return image
    step = max(1, min(image.shape[:2]) // (6 * _SAMPLES))
    colour, alpha = split_alpha(shrink(image, step) * to_float(np.ones(1, image.dtype)))
    colour, cover = np.abs(colour), np.ones_like(colour[..., :1]) if alpha is None else alpha.clip(0, 1)
    if usable is not None:
        cover = cover * resampled(usable, colour.shape)[..., None]
    gain = _gain(colour, cover)
    for _ in range(3):
        if phases is None:
            break
        gain = _gain(colour, cover, _pattern(colour, cover, gain, phases))
    return image if gain is None else with_gain(image, gain ** np.float32(strength))


def mean_colour(image: Array, usable: Array | None = None) -> Array:
    """The mean of each colour channel, over the opaque pixels that are `usable`."""
    step = max(1, min(image.shape[:2]) // (6 * _SAMPLES))
    colour, alpha = split_alpha(to_float(image[::step, ::step]))
    weights = np.ones(colour.shape[:2]) if alpha is None else alpha[..., 0].clip(0, 1)
    weights = weights if usable is None else weights * usable[::step, ::step]
    return np.tensordot(weights, colour, 2) / (weights.sum() + 1e-9)


def _pattern(colour: Array, cover: Array, gain: Array | None, phases: Array) -> Array:
    """The mean colour of each pixel's phase, after `gain` has evened the light."""
    evened = colour if gain is None else colour * enlarged(gain, colour.shape[1::-1], False)
    bins = resampled(phases, colour.shape)
    return means(bins.ravel(), evened.reshape(bins.size, -1), bins.max() + 1, cover.ravel())[bins].astype(
        np.float32
    )


def _gain(colour: Array, cover: Array, expected: Array | None = None) -> Array | None:
    """What evens out the light, as a small picture (rows, columns, channels), or None where it is even."""
    size = min(_SAMPLES, colour.shape[1]), min(_SAMPLES, colour.shape[0])
    weights = reduced(cover, *size)
    blocks, seen = reduced(colour * cover, *size) / np.maximum(weights, 1e-6), weights[..., 0] > 0.5
    terms, degrees = _polynomials(*seen.shape)
    if seen.sum() < 3 * len(degrees) or not blocks[seen].any():
        return None
    floor = _BLACK * blocks[seen].mean()
    logs = np.log(blocks[seen] + floor)
    if expected is not None:
        logs -= np.log(reduced(expected * cover, *size)[seen] / weights[seen] + floor)
    brightness = logs.mean(axis=1, keepdims=True)
    terms, trust = terms[seen], np.ones(len(logs))
    for _ in range(3):
        light = _fitted(terms, degrees, brightness, trust, _DEGREES, _PROOF)
        errors = (brightness - terms @ light)[:, 0]
        errors = np.abs(errors - np.median(errors))
        trust = 1 / (1 + (errors / (_OUTLIER * 1.48 * np.median(errors) + 1e-3)) ** 4)
    # A flash or a lamp has its own colour, which goes with its brightness. The rest of a cast is broad.
    shade, hues = terms @ light, logs - brightness
    lamp = _fitted_slope(shade, hues, trust)
    tint = light * lamp + _fitted(terms, degrees, hues - shade * lamp, trust, _TINT_DEGREES, _TINT_PROOF)
    if not (light.any() or tint.any()):
        return None
    # Where nothing was seen the polynomials run wild, so they are held to the range that was.
    field = _polynomials(_FIELD, _FIELD)[0]
    shade, cast = (
        (field @ each).clip((terms @ each).min(0), (terms @ each).max(0)) for each in (light, tint)
    )
    gain = np.exp(-shade - cast.clip(-_MOST_TINT, _MOST_TINT)).astype(np.float32)
    evened = (blocks * enlarged(gain, seen.shape[::-1], False))[seen]
    gain *= ((blocks[seen].mean(axis=0) + 1e-6) / (evened.mean(axis=0) + 1e-6)).astype(np.float32)
    return gain.clip(1 / _MOST_GAIN, _MOST_GAIN)


def with_gain(image: Array, gain: Array) -> Array:
    """Multiplies the colours by a small picture that is stretched over them.

    A colour that would overflow its depth is raised only until one channel is full, which keeps its hue.
    """
    height, width = image.shape[:2]
    gain = enlarged(gain, (width, len(gain)), False)
    at = np.clip((np.arange(height) + 0.5) * len(gain) / height - 0.5, 0, len(gain) - 1)
    weights = np.maximum(0, 1 - np.abs(at[:, None] - np.arange(len(gain)))).astype(np.float32)
    result = image.copy()
    for start in range(0, height, _ROWS):
        rows = split_alpha(result[start : start + _ROWS])[0]
        values = to_float(rows) * np.tensordot(weights[start : start + _ROWS], gain, 1)
        if image.dtype.kind != "f" and values.max() > 1:
            values = values / np.maximum(values.max(axis=2, keepdims=True), 1)
        rows[:] = from_float(values, image.dtype)
    return result


def _polynomials(rows: int, columns: int) -> tuple[Array, Array]:
    """Products of Legendre polynomials at the pixels of a picture, the lowest first, and their degrees."""
    y, x = (legvander((np.arange(side) + 0.5) * 2 / side - 1, _CHANCE_DEGREES) for side in (rows, columns))
    degrees, across = np.tril_indices(_CHANCE_DEGREES + 1)
    return y[:, None, degrees - across] * x[:, across], degrees


def _fitted_slope(shade: Array, hues: Array, trust: Array) -> Array:
    """How much each channel's hue changes with the shade, as far as the shade explains the hues at all."""
    shade, hues = (each - np.average(each, axis=0, weights=trust) for each in (shade, hues))
    slope = trust @ (shade * hues) / (trust @ shade**2 + 1e-9)
    explained = (trust @ (shade * slope) ** 2).sum() / ((trust @ hues**2).sum() + 1e-9)
    return slope * np.interp(explained, _LAMP_EXPLAINS, (0, 1))


def _fitted(terms: Array, degrees: Array, values: Array, trust: Array, highest: int, proof: float) -> Array:
    """The coefficients (terms, channels) of the part of `values` that is beyond chance, less its mean.

    This is a Wiener filter in a basis that is orthonormal over the samples.
    """
    weighed = terms.T * trust
    lower = np.linalg.cholesky(weighed @ terms + 1e-6 * np.eye(len(degrees)))
    mean = trust @ values / trust.sum()
    parts = np.linalg.solve(lower, weighed @ (values - mean))
    power = np.bincount(degrees, (parts**2).sum(axis=1)) / np.bincount(degrees)
    kept = np.maximum(0, 1 - proof * power[_DEGREES + 1 :].mean() / (power + 1e-12))
    kept[0] = kept[highest + 1 :] = 0
    return np.linalg.solve(lower.T, parts * kept[degrees, None])
