"""What each generator and each edit makes, laid out flat."""

from typing import Any

import numpy as np

from seamless_textures import core
from seamless_textures.seamless_addon import api

from .sheets import Picture, beside, halved, in_columns
from .surfaces import brick_wall, grit, pebble_tiles, pebbles


def quilting() -> Picture:
    tiles = pebble_tiles()
    each = in_columns([halved(image) for image in tiles.images("color")], 2)
    return beside(halved(pebbles()["color"]), each, halved(api.layout(tiles, (4, 4)))[: len(each)])


def regular() -> Picture:
    wall = brick_wall()
    tiles = core.quilt_tiles({"color": wall}, core.QuiltOptions())
    return beside(halved(wall), halved(api.layout(tiles, (6, 4)))[:300, :560])


def cooccurrence() -> Picture:
    tiles = core.cooccurrence_tiles({"color": grit()}, core.CooccurrenceOptions(size=128))
    return beside(grit(), api.layout(tiles, (4, 2)))


def expanded() -> Picture:
    source = pebbles()["color"][96:288, 96:288]
    return beside(source, core.expand({"color": source}, core.ExpandOptions(size=(520, 280)))["color"])


def stamps() -> Picture:
    return beside(*(_preset("stamps", preset) for preset in ("pebbles", "leaves", "terrazzo", "discs")))


def fractal_and_waves() -> Picture:
    fractals = [_preset("fractal", preset) for preset in ("clouds", "rust", "plaster", "moss")]
    return in_columns(fractals + [_preset("waves", each) for each in ("water", "sea", "sand", "grain")], 4)


def painting() -> Picture:
    """One stroke over a border and one inside a tile, and the set that they make."""
    canvas: Any = api.start_painting(size=128, variants=4)
    layer = canvas["seamless_paint"]
    width, height = layer.size
    y, x = np.mgrid[:height, :width] - np.array([height, width])[:, None, None] // 2
    paint = np.zeros((height, width, 4), np.float32)
    paint[(np.abs(y - 40 - 7 * np.sin(x / 6)) < 5) & (np.abs(x) < 24)] = (0.75, 0.15, 0.1, 1)
    paint[np.hypot(y + 64, x + 64) < 14] = (0.1, 0.3, 0.7, 1)
    layer.pixels.foreach_set(paint.ravel())
    strokes = np.where(paint[::-1, :, 3:] > 0, 255 * paint[::-1, :, :3], 200).astype(np.uint8)
    return beside(strokes, api.layout(api.painted(canvas), (4, 4))[:height])


def bending() -> Picture:
    tiles = core.TileSet([core.Tile({"color": brick_wall()[:176, :208]})], "translate")
    return beside(*(api.layout(each, (2, 2))[:280, :380] for each in (tiles, api.shift(tiles, amount=0.02))))


def measuring() -> Picture:
    """Faults that measuring finds, and a set that has none."""
    crop = pebbles()["color"][:192, :192]
    half = crop[:96, :96]
    mirrored = np.pad(half, ((0, 96), (0, 96), (0, 0)), mode="symmetric")
    sets = [core.TileSet([core.Tile({"color": image})], "translate") for image in (crop, mirrored)]
    return beside(*(halved(api.layout(each, (3, 3)))[:256, :256] for each in (*sets, pebble_tiles())))


def _preset(kind: str, preset: str) -> Picture:
    return halved(api.layout(api.pattern(kind, preset=preset, size=192), (2, 2)))


PICTURES = {
    "quilting": quilting,
    "regular": regular,
    "cooccurrence": cooccurrence,
    "expanded": expanded,
    "stamps": stamps,
    "fractal-and-waves": fractal_and_waves,
    "painting": painting,
    "bending": bending,
    "measuring": measuring,
}
