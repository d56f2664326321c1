"""Whole pieces: what is found in a photo, the wall that it gives, and other bonds."""

from functools import cache

import numpy as np

from seamless_textures import core
from seamless_textures.seamless_addon import api

from .sheets import Picture, beside, halved, image_of, in_columns


@cache
def _photo() -> Picture:
    """A part of a drawn wall, which does not tile."""
    wall = core.masonry_tiles(core.MasonryOptions(size=640, courses=18, variants=1))
    return np.ascontiguousarray(wall.images("color")[0][20:420, 45:525])


def pieces() -> Picture:
    found = api.preview(image_of("bricks", _photo())).tiles[43:-43]
    ours = _wall(core.piece_tiles({"color": _photo()}), 1704)
    plain = np.tile(_photo(), (5, 4, 1))[:1704, :1704]
    return beside(found, *(halved(halved(each)) for each in (plain, ours)))


def bonds() -> Picture:
    options = [
        *(core.PiecesOptions(bond=bond) for bond in ("stack", "herringbone", "basket", "planks")),
        *(core.PiecesOptions(joint_width=width) for width in (0.5, 2)),
        *(core.PiecesOptions(tone_variation=amount) for amount in (0.2, 1.6)),
    ]
    return in_columns(
        [halved(_wall(core.piece_tiles({"color": _photo()}, each), 440)) for each in options], 4
    )


def masonry() -> Picture:
    presets = ("brick", "planks", "paving", "tiles", "flagstones")
    return beside(*(halved(_wall(api.pattern("masonry", preset=each, size=512), 400)) for each in presets))


def _wall(tiles: core.TileSet, side: int) -> Picture:
    columns, rows = (-(-side // each) for each in tiles.size)
    return api.layout(tiles, (columns, rows))[:side, :side]


PICTURES = {"pieces": pieces, "bonds": bonds, "masonry": masonry}
