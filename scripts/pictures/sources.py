"""Sources, and what is done to them before tiles are made."""

import numpy as np

from seamless_textures.seamless_addon import api

from .sheets import Picture, beside, halved, image_of
from .surfaces import brick_wall, pebbles


def maps() -> Picture:
    return beside(*(image[:240, :240] for image in pebbles().values()))


def straightened() -> Picture:
    """A wall seen at a slant, with the four corners marked, and the tiles made from within them."""
    y, x = np.mgrid[:300, :400]
    depth = 1 - x / 1100
    rows, columns = 384 + (y - 150) / depth, 20 + x / depth
    wall = brick_wall(768).astype(float)
    taps = [wall[(rows + down).astype(int), (columns + right).astype(int)] for down, right in _TAPS]
    photo = np.mean(taps, axis=0).astype(np.uint8)
    corners = [
        (along / (1 + along / 1100), 150 + up / (1 + along / 1100))
        for along, up in ((24, -132), (544, -132), (544, 132), (24, 132))
    ]
    marked = photo.copy()
    for left, top in corners:
        marked[np.hypot(x - left, y - top) < 7] = (0, 220, 255)
    text = " ".join(f"{left:.1f},{top:.1f}" for left, top in corners)
    tiles = api.tile(image_of("Wall", photo), corners=text, aspect=520 / 264)
    return beside(marked, halved(api.layout(tiles, (8, 8)))[:300, :400])


_TAPS = ((0, 0), (0, 0.5), (0.5, 0), (0.5, 0.5))

PICTURES = {"maps": maps, "straightened": straightened}
