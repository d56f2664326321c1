"""Every join that a set's symmetry allows, and how a height field behaves across them."""

import itertools

import numpy as np

from seamless_textures.core.maps.normals import turn_map
from seamless_textures.core.symmetry import turn_corners

SHAPES = [
    {"symmetry": "quarter", "size": 128},
    {"symmetry": "quarter", "size": 101, "variants": 1},
    {"symmetry": "quarter", "size": 96, "variants": 6},
    {"symmetry": "half", "size": (150, 97)},
    {"symmetry": "half", "size": 96, "variants": 10},
    {"symmetry": "translate", "size": (96, 131)},
    {"symmetry": "translate", "size": 96, "variants": 16},
    {"symmetry": "offset", "size": 128},
    {"symmetry": "offset", "size": (141, 96), "offset": 0.37},
    {"symmetry": "offset", "size": 96, "offset": 1.0},
    {"symmetry": "domino", "size": 99},
]


def shape_name(shape):
    return "-".join(map(str, shape.values()))


def joins(tileset, name="height", reach=8):
    """Arrays (2 x reach, length, channels) with a join between their middle rows."""
    placed = [
        (turn_map(name, tile.maps[name], turn).astype(float), turn_corners(tile.corners, turn))
        for tile in tileset.tiles
        for turn in tileset.joining.turns
    ]
    width, height = tileset.cell_size
    shift = round(tileset.joining.offset * width)
    for (one, a), (other, b) in itertools.product(placed, repeat=2):
        if (a[0], a[1]) == (b[3], b[2]):
            above = np.split(np.roll(one[-reach:], shift, axis=1), one.shape[1] // width, axis=1)
            below = np.split(other[:reach], other.shape[1] // width, axis=1)
            yield from map(np.vstack, itertools.product(above, below))
        if (a[1], a[2]) == (b[0], b[3]):
            left = np.split(one[:, -reach:], len(one) // height)
            right = np.split(other[:, :reach], len(other) // height)
            yield from (np.hstack(pair).swapaxes(0, 1) for pair in itertools.product(left, right))


def jolt(strip, order):
    """Differences of that order astride the join, over those beside it. A crease shows from order 2."""
    sizes = np.abs(np.diff(strip, order, axis=0)).mean(axis=(1, 2))
    middle = slice((len(sizes) - 1) // 2, len(sizes) // 2 + 1)
    return sizes[middle].mean() / np.delete(sizes, middle).mean()


def by_distance(tilesets, statistic, bands=((0, 1), (1, 4), (4, 12))):
    """The mean of `statistic(height)` in bands of pixels from the border, over its mean further in."""
    mean = np.mean(
        [statistic(image[..., 0] - image.mean()) for each in tilesets for image in each.images("height")],
        axis=0,
    )
    y, x = np.indices(mean.shape)
    distance = np.minimum(np.minimum(y, y[::-1]), np.minimum(x, x[:, ::-1]))
    inside = mean[distance >= bands[-1][1]].mean()
    return np.array([mean[(low <= distance) & (distance < high)].mean() / inside for low, high in bands])


def slope(height):
    return np.hypot(np.diff(height, axis=0)[:, 1:], np.diff(height, axis=1)[1:])


def likeness(tileset):
    """The highest correlation of two tiles."""
    matrix = np.corrcoef([image.ravel() for image in tileset.images("height")])
    return matrix[np.triu_indices(len(matrix), 1)].max()
