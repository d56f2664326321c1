"""Measuring a large set that is already in memory."""

import numpy as np

from benchmarks.harness import Figure, call, timed
from seamless_textures.core import Tile, TileSet, measure_tiles


def measure_4k():
    rng = np.random.default_rng(0)
    channels = {"color": 3, "normal": 3, "roughness": 1, "height": 1}
    tiles = [
        Tile({name: rng.integers(0, 256, (4096, 4096, count), np.uint8) for name, count in channels.items()})
        for _ in range(4)
    ]
    return timed(lambda: measure_tiles(TileSet(tiles, "quarter"), tiles[0].maps))


def figures(folder):
    yield Figure("Measuring four 4096-pixel tiles with four maps", call(measure_4k).seconds, "s", 5)
