"""Tiles from a photo, as whole processes."""

from benchmarks.harness import SEAMLESS, Figure, process, time_and_memory
from seamless_textures.core import png
from support.surfaces import photo


def figures(folder):
    source = folder / "photo.png"
    source.write_bytes(png.encode(photo(1024, 1024)))
    tile = (
        *SEAMLESS,
        "tile",
        source,
        "-o",
        folder / "set",
        "--force",
        "--size",
        1024,
        "--symmetry",
        "quarter",
    )
    four, sixteen = (process(*tile, "--variants", variants) for variants in (4, 16))
    yield from time_and_memory("Four 1024-pixel tiles from a photo", four, 10, 1500)
    yield Figure("Sixteen tiles, over four", sixteen.seconds / four.seconds, "times", 4)
