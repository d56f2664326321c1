"""Tangent-space normal maps: red points right and green up (OpenGL), each stored as (n + 1) / 2."""

from __future__ import annotations

import numpy as np

from ..pixels import Array, from_float, shrink, to_float

SURE_HANDEDNESS = 0.05
"""The `handedness` below which pixels say nothing. Real maps reach 0.37 or more."""


def negate(channel: Array) -> Array:
    """Returns the stored value of the opposite component, exactly."""
    return 1 - channel if channel.dtype.kind == "f" else ~channel


def turn_vectors(normal: Array, turn: int | Array) -> Array:
    """Turns the vectors, not the picture, by quarter turns: one for all, or one for each pixel."""
    turned = normal.copy()
    quarters = np.asarray(turn) % 4
    odd = quarters % 2 == 1
    for channel, negated in ((0, (quarters == 1) | (quarters == 2)), (1, quarters >= 2)):
        values = np.where(odd, normal[..., 1 - channel], normal[..., channel])
        turned[..., channel] = np.where(negated, negate(values), values)
    return turned


def turn_map(name: str, image: Array, turn: int) -> Array:
    """Returns any map as it looks after `turn` quarter turns, with a normal map's vectors rotated."""
    image = np.rot90(image, turn)
    return turn_vectors(image, turn) if name == "normal" and turn % 4 else image


def flip_green(normal: Array) -> Array:
    """Converts a normal map from DirectX to OpenGL, or back."""
    flipped = normal.copy()
    flipped[..., 1] = negate(normal[..., 1])
    return flipped


def handedness(normal: Array) -> float:
    """Returns from -1 (surely DirectX) to 1 (surely OpenGL), and near 0 where the pixels do not say.

    A normal map is a gradient, so d(red)/dy and d(green)/dx are the same mixed derivative.
    """
    factor = max(1, min(normal.shape[:2]) // 512)
    small = shrink(normal[..., :2], factor).astype(np.float64)
    if min(small.shape[:2]) < 3:
        return 0.0
    red_up = small[:-2, 1:-1, 0] - small[2:, 1:-1, 0]
    green_right = small[1:-1, 2:, 1] - small[1:-1, :-2, 1]
    spread = red_up.std() * green_right.std()
    covariance = (red_up * green_right).mean() - red_up.mean() * green_right.mean()
    return float(covariance / spread) if spread > 0 else 0.0


def encode(x: Array, y: Array, z: Array | float) -> Array:
    """Encodes vectors of any length as a float32 normal map."""
    half = 0.5 / np.maximum(np.sqrt(x * x + y * y + z * z), 1e-6)
    return np.stack([x * half + 0.5, y * half + 0.5, z * half + 0.5], axis=-1).astype(np.float32, copy=False)


def remove_tilt(normal: Array) -> Array:
    """Rotates all vectors so that their mean points straight out. Turned, a tilt would show as facets."""
    factor = max(1, min(normal.shape[:2]) // 64)
    top = 1 if normal.dtype.kind == "f" else np.iinfo(normal.dtype).max
    mean = shrink(normal[..., :3], factor).mean(axis=(0, 1), dtype=np.float64) * 2 / top - 1
    if mean[2] <= 0.1 or np.hypot(mean[0], mean[1]) < 1 / 500:
        return normal
    x, y, z = mean / np.linalg.norm(mean)
    rotation = np.array(
        [
            [1 - x * x / (1 + z), -x * y / (1 + z), -x],
            [-x * y / (1 + z), 1 - y * y / (1 + z), -y],
            [x, y, z],
        ],
        np.float32,
    )
    level = normal.copy()
    for start in range(0, len(level), 256):
        rows = level[start : start + 256, :, :3]
        rows[:] = from_float((to_float(rows) - 0.5) @ rotation.T + 0.5, normal.dtype)
    return level
