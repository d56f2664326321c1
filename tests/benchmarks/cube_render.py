"""Sixteen tiles of three maps by `world` on a cube, beside plain tiling, by `cost.py` in ../shared.

The two take turns, and the median ratio counts. A first picture less the second is the time to compile.
"""

import json
import os
import subprocess
import sys
from statistics import median

from benchmarks.harness import SEAMLESS, Figure, process
from support.shared import DATA, SHARED

ROUNDS, LIMITS = {"cycles": 9, "eevee": 2}, {"cycles": 1.3, "eevee": 1.95}


def pictures(*arguments):
    """Processor seconds for the first, and for one more."""
    command = [sys.executable, SHARED / "tools" / "cost.py", *arguments]
    uncached = os.environ | {"MESA_SHADER_CACHE_DISABLE": "true"}
    printed = subprocess.run(command, capture_output=True, text=True, check=True, env=uncached).stdout
    return json.loads(printed.partition("TAKEN ")[2].splitlines()[0])


def figures(folder):
    if not DATA.is_dir():
        print("| Skipped: there is no ../shared/data | | |")
        return
    source, tiles, scene = DATA / "pbr" / "Ground054_1K-JPG", folder / "set", folder / "cube.blend"
    maps = [next(source.glob(f"*_{name}.jpg")) for name in ("Color", "Roughness", "NormalGL")]
    process(*SEAMLESS, "tile", *maps, "-o", tiles, "--variants", 16, "--size", 512, repeats=1)
    process(*SEAMLESS, "apply", tiles, "-o", scene, "--mesh", "cube", "--mapping", "world", repeats=1)
    for engine, count in ROUNDS.items():
        rounds = [(pictures(scene, engine), pictures(scene, engine, tiles)) for _ in range(count)]
        ratios = sorted(ours[1] / plain[1] for ours, plain in rounds)
        what = f"{engine}, over plain tiling ({ratios[0]:.2f} to {ratios[-1]:.2f})"
        yield Figure(what, median(ratios), "x", LIMITS[engine])
    for what, pairs in zip(("ours", "plain tiling"), zip(*rounds, strict=True), strict=True):
        yield Figure(f"eevee, compiling {what}", median(first - second for first, second in pairs), "s")
