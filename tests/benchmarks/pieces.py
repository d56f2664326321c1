"""Whole pieces: a 2K set from files to files, what the search adds to quilting, and Cycles' time."""

import time
from statistics import median

from benchmarks.harness import SEAMLESS, Figure, call, process, time_and_memory, timed
from benchmarks.quilting import grainy
from benchmarks.render import SAMPLES, SCALE, SIZE, one_sample, stock_material
from seamless_textures.core.files import png
from seamless_textures.core.patterns.masonry import MasonryOptions, masonry_tiles

ROUNDS = 7


def searched_in_vain():
    from contextlib import suppress

    from seamless_textures.core.source.pieces.find import find_pieces
    from seamless_textures.core.source.pieces.found import NoPiecesError

    def search():
        with suppress(NoPiecesError):
            find_pieces(maps, give_up_early=True)

    maps = {"color": grainy(2048)}
    return timed(search)


def render_ratios(names):
    """As in `benchmarks.render`: the two take turns, and a render of one sample is taken off."""
    from dataclasses import replace

    import bpy

    from seamless_textures.core import Tile
    from seamless_textures.seamless_addon import api

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj, scene = api.stage("plane", resolution=SIZE), bpy.context.scene
    scene.render.threads_mode, scene.render.threads = "FIXED", 1
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    wall = masonry_tiles(MasonryOptions(size=512, variants=8))
    tiles = [
        Tile({name: each.maps.get(name, each.maps["roughness"]) for name in names}) for each in wall.tiles
    ]
    ours = api.apply(replace(wall, tiles=tiles), obj, mapping="uv", scale=SCALE)
    plain = stock_material(tiles[0].maps, "uv", one_sample)

    def seconds(material, samples):
        obj.active_material, scene.cycles.samples = material, samples
        start = time.process_time()
        bpy.ops.render.render()
        return time.process_time() - start

    return [
        (seconds(ours, SAMPLES) - seconds(ours, 1)) / (seconds(plain, SAMPLES) - seconds(plain, 1))
        for _ in range(ROUNDS)
    ]


def figures(folder):
    (source := folder / "bricks").mkdir()
    maps = masonry_tiles(MasonryOptions(size=2048, variants=1)).tiles[0].maps
    for name in ("color", "height", "roughness"):
        (source / f"bricks_{name}.png").write_bytes(png.encode(maps[name]))
    cost = process(*SEAMLESS, "tile", source, "-o", folder / "set", repeats=1)
    assert (folder / "set/pieces.png").exists()
    yield from time_and_memory("Eight tiles of whole pieces from a 2K set of three maps", cost, 20, 2000)
    yield Figure("Looking for pieces in a 2K photo that has none", call(searched_in_vain).seconds, "s")
    for label, names in (
        ("colour", ["color"]),
        ("five maps", ["color", "normal", "height", "roughness", "ao"]),
    ):
        ratio = median(call(render_ratios, names).seconds)
        yield Figure(f"Render whole pieces, {label}, against plain tiling", ratio, "x", 1.6)
