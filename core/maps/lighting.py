"""Evens out uneven light, colour casts and dark corners, which would show as patches once cut and moved."""

from __future__ import annotations

import numpy as np

from ..pixels import Array, blur, from_float, resize, shrink, split_alpha, to_float

_MOST_GAIN = 6.0
_MOST_TINT = 0.15
_ROWS = 128


def even_light(image: Array, reach: float, strength: float = 1.0) -> Array:
    """Scales the colours so that their mean over about `reach` pixels is the same everywhere.

    Light multiplies, and sRGB is close to a power law, so one gain serves stored and linear values alike.
    Transparent pixels do not count.
    """
    if strength == 0:
        return image
    height, width = image.shape[:2]
    factor = max(1, min(int(reach / 4), height // 4, width // 4), max(height, width) // 512)
    factor = min(factor, height, width)
    colour, alpha = split_alpha(image)
    if alpha is None:
        small = np.abs(shrink(colour, factor))
        weight = np.ones_like(small[..., :1])
    else:
        cover = np.clip(to_float(alpha), 0, 1)
        small, weight = np.abs(shrink(colour * cover, factor)), shrink(cover, factor)
    if not small.any():
        return image
    mean = small.sum(axis=(0, 1)) / weight.sum()
    # The floor keeps an all but empty channel, or a region with no opaque pixels, from a wild gain.
    floor = 0.02 * mean.max() * weight.mean()
    wanted = mean * blur(weight, reach / factor) + floor
    gain = np.ones_like(small)
    # One pass leaves much of a steep fall-off at the edges, where the blur sees only the brighter side.
    for _ in range(3):
        gain *= wanted / (blur(small * gain, reach / factor) + floor)
    # Light tints a little. More is the surface's own hue, and undoing it would give false colours.
    brightness = (gain * mean).sum(axis=2, keepdims=True) / mean.sum()
    gain = brightness * np.exp(_MOST_TINT * np.tanh(np.log(gain / brightness) / _MOST_TINT))
    gain = resize(np.clip(gain, 1 / _MOST_GAIN, _MOST_GAIN) ** np.float32(strength), width, len(gain))
    at = np.clip((np.arange(height) + 0.5) * len(gain) / height - 0.5, 0, len(gain) - 1)
    weights = np.maximum(0, 1 - np.abs(at[:, None] - np.arange(len(gain)))).astype(np.float32)
    evened = image.copy()
    for start in range(0, height, _ROWS):
        rows = split_alpha(evened[start : start + _ROWS])[0]
        rows[:] = from_float(
            to_float(rows) * np.tensordot(weights[start : start + _ROWS], gain, 1), image.dtype
        )
    return evened
