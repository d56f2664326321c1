"""How truly `auto` lays equal discs on meshes, by `discs.py` in `../shared`. That needs scipy."""

import importlib.util
import json
import subprocess
import sys

from benchmarks.harness import Figure, call
from support.shared import DATA, SHARED

CURVED = ("sphere", "suzanne", "spot_quadrangulated.obj", "bob_tri.obj", "scan", "terrain")
UPRIGHT = ("cube", "tower", "house")


def discs(*words):
    command = [sys.executable, SHARED / "tools/discs.py", *words]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def covered(name, tiles, file):
    """Saves the scene, and returns the width of its cells."""
    import bpy
    import numpy as np

    from seamless_textures.seamless_addon import api
    from support import meshes
    from support.render import add_mesh

    def scan():
        points, quads = meshes.boulder(160)
        rough = points + np.random.default_rng(0).normal(0, 0.002, points.shape)
        return rough, [each for a, b, c, d in quads for each in ((a, b, c), (a, c, d))]

    made = {
        "scan": scan,
        "terrain": lambda: meshes.terrain(128, 0.8),
        "tower": meshes.tower,
        "house": lambda: meshes.house(48),
    }
    bpy.ops.wm.read_factory_settings(use_empty=True)
    if name in made:
        points, faces = made[name]()
        obj = add_mesh(points.tolist(), faces)
    else:
        obj = api.stage(DATA / "meshes" / name if name.endswith(".obj") else name)
    bpy.context.view_layer.update()
    api.apply(tiles, obj, mapping="auto", cell_size=max(obj.dimensions) / 2)
    api.write_scene(file, force=True)
    return max(obj.dimensions) / 2


def figures(folder):
    if not (DATA.is_dir() and importlib.util.find_spec("scipy")):
        print("| True size is skipped: it needs ../shared and scipy | | |")
        return
    for symmetry, names, least in (("quarter", CURVED, 0.85), ("translate", UPRIGHT, 0.95)):
        discs("probe", folder / symmetry, symmetry)
        for name in names:
            cell = call(covered, name, str(folder / symmetry), str(folder / "scene.blend")).seconds
            lines = discs("score", folder / "scene.blend", str(cell)).splitlines()
            score = json.loads(next(line for line in lines if line.startswith('{"true"')))
            yield Figure(f"{name}: true", score["true"], "", least, True)
            yield Figure(
                f"{name}: cover", score["cover"], "", *((1.12, False) if score["cover"] > 1 else (0.9, True))
            )
            if symmetry == "translate":
                yield Figure(f"{name}: upright", score["upright"], "", least, True)
