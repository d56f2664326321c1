"""Sets of random pixels, on which any wrong tile, turn or texel shows."""

import itertools

import numpy as np

from seamless_textures.core import Tile, TileSet
from seamless_textures.core.symmetry import PLAIN, tile_size

TWO_CLASSES = list(itertools.product(range(2), repeat=4))
UP_TO_TURNS = [
    (0, 0, 0, 0),
    (1, 0, 0, 0),
    (1, 1, 0, 0),
    (1, 0, 1, 0),
    (1, 1, 1, 0),
    (1, 1, 1, 1),
    (0, 1, 0, 0),
]

RULES = {
    "quarter": {"symmetry": "quarter", "corners": [PLAIN] * 6},
    "half": {"symmetry": "half", "size": (16, 8)},
    "single": {"symmetry": "translate", "corners": [PLAIN]},
    "offset": {"symmetry": "offset", "offset": 0.375, "size": (16, 8)},
    "herringbone": {"symmetry": "domino"},
    "basket": {"symmetry": "domino", "arrangement": "basket"},
    "random": {"symmetry": "domino", "arrangement": "random"},
    "classes": {"symmetry": "quarter", "corners": UP_TO_TURNS},
    "upright classes": {"symmetry": "translate", "corners": TWO_CLASSES},
}
"""Arguments of `noise_set` for each way of joining."""


def noise_set(symmetry="quarter", *, size=16, corners=(PLAIN,) * 3, maps=("color",), **rule):
    rng = np.random.default_rng(1)
    width, height = tile_size(symmetry, size)

    def image(name):
        channels = 3 if name in ("color", "normal", "emission") else 1
        return rng.integers(0, 256, (height, width, channels), np.uint8)

    return TileSet([Tile({name: image(name) for name in maps}, each) for each in corners], symmetry, **rule)
