"""Smooth, lopsided tiles, on which any wrong join is a sudden step."""

import numpy as np

from seamless_textures.core import Tile, TileSet
from seamless_textures.core.symmetry import PLAIN

SIZE = 64


def _field(x, y, symmetry, corners, number):
    """Level at the tile's border, where it depends only on the classes and on what the symmetry allows."""
    s, t = ((1 - np.cos(np.pi * each)) / 2 for each in (x, y))
    a, b, c, d = corners
    field = 0.3 * ((a + (b - a) * s) * (1 - t) + (d + (c - d) * s) * t)
    across, up = np.sin(np.pi * x) ** 2, np.sin(np.pi * y) ** 2
    field += 0.15 * across + (0.15 if symmetry == "quarter" else -0.1) * up
    if symmetry == "translate":
        field += 0.2 * (across * (s - 0.5) + up * (t - 0.5))
    angle = 0.5 + 2.4 * number
    return 0.25 + field + across * up * (np.cos(angle) * (x - 0.5) + np.sin(angle) * (y - 0.5)) * 0.8


def ripple_set(symmetry="quarter", corners=(PLAIN,) * 3, maps=("color",)):
    """`color` and `height` are one field, and `normal` is its slope."""
    x, y = np.meshgrid((np.arange(SIZE) + 0.5) / SIZE, (np.arange(SIZE)[::-1] + 0.5) / SIZE)
    tiles = []
    for number, classes in enumerate(corners):
        field, right, up = (
            _field(x + dx, y + dy, symmetry, classes, number) for dx, dy in ((0, 0), (1e-5, 0), (0, 1e-5))
        )
        normal = np.stack([(field - right) * 1e5, (field - up) * 1e5, np.ones_like(x)], axis=-1)
        normal = normal / np.linalg.norm(normal, axis=-1, keepdims=True) / 2 + 0.5
        images = {"color": np.stack([field] * 3, axis=-1), "height": field[..., None], "normal": normal}
        tiles.append(Tile({name: images[name].astype(np.float32) for name in maps}, classes))
    return TileSet(tiles, symmetry)
