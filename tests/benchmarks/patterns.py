"""Tiles from patterns: as whole processes, which start Blender and write every map."""

from benchmarks.harness import SEAMLESS, process, time_and_memory
from seamless_textures.core.patterns.catalogue import PATTERNS


def figures(folder):
    for kind, preset in [(kind, ()) for kind in PATTERNS] + [
        ("stamps", ("--preset", name)) for name in ("leaves", "terrazzo")
    ]:
        flags = (*preset, "--size", 1024, "--variants", 4, "--force")
        run = process(*SEAMLESS, "pattern", kind, "-o", folder / "set", *flags)
        yield from time_and_memory(f"Four 1024-pixel tiles of {preset[1] if preset else kind}", run, 3, 1500)
