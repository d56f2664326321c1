"""Tiles by co-occurrence, as whole processes."""

from benchmarks.harness import SEAMLESS, process, time_and_memory
from seamless_textures.core.files import png
from support.surfaces import photo


def figures(folder):
    source = folder / "photo.png"
    source.write_bytes(png.encode(photo(1024, 1024)))
    command = (*SEAMLESS, "tile", source, "-o", folder / "set", "--force", "--method", "cooccurrence")
    for size, seconds, repeats in ((128, 3, 3), (512, 60, 1)):
        cost = process(*command, "--size", size, repeats=repeats)
        yield from time_and_memory(f"Four {size}-pixel tiles by co-occurrence", cost, seconds, 1500)
