"""Making solid blocks, what they add to a .blend, and whether slices 2 m wide repeat."""

import time

from benchmarks.harness import SEAMLESS, Figure, call, process, time_and_memory
from support.stones import NORMALS, likeness


def made(kind):
    from seamless_textures.core.solid.blocks.chips import chip_blocks
    from seamless_textures.core.solid.blocks.crystals import crystal_blocks

    start = time.process_time()
    {"granite": crystal_blocks, "terrazzo": chip_blocks}[kind](0)
    return time.process_time() - start


def figures(folder):
    for kind in ("granite", "terrazzo"):
        yield from time_and_memory(f"Blocks of {kind}", call(made, kind), 10, 1000)
        process(*SEAMLESS, "solid", kind, "-o", scene := folder / f"{kind}.blend", repeats=1)
        yield Figure(f"A scene with {kind}", scene.stat().st_size / 1e6, "MB", 20)
        worst = max(likeness(kind, normal, 1024) for normal in NORMALS)
        yield Figure(f"A slice of {kind}: correlation with itself", worst, "", 0.2)
