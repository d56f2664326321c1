"""Export: the cost of the largest cut, and how far a .glb renders from its original."""

from functools import partial

import numpy as np

from benchmarks.harness import Figure, call, time_and_memory, timed
from support.shared import DATA

SCENES = [
    ("Bricks102_1K-JPG", "translate", "cube", "world"),
    ("Ground054_1K-JPG", "quarter", "sphere", "uv"),
    ("Rock031_1K-JPG", "quarter", "suzanne", "face"),
    ("Ground054_1K-JPG", "quarter", DATA / "meshes/bob_tri.obj", "face"),
]


def copied(scale):
    import bpy

    from seamless_textures.seamless_addon import api
    from support.noise_sets import noise_set

    bpy.ops.mesh.primitive_plane_add()
    api.apply(noise_set(), scale=scale)
    return timed(api.export_copies)


def difference(folder, source, symmetry, mesh, mapping):
    """In thousandths, over the pixels that show the object."""
    import bpy

    from seamless_textures.seamless_addon import api
    from support.render import render

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj = api.stage(mesh, resolution=256)
    api.apply(api.tile(DATA / "pbr" / source, size=256, variants=4, symmetry=symmetry), obj, mapping=mapping)
    before = render(size=256, samples=16)
    api.export(obj, f"{folder}/a.glb", force=True)
    obj.hide_render = True
    bpy.ops.import_scene.gltf(filepath=f"{folder}/a.glb")
    shown = np.abs(before - before[0, 0]).sum(axis=2) > 1e-3
    return 1000 * float(np.abs(render(size=256, samples=16) - before)[shown].mean())


def slowest_stock_export(folder):
    """Returns the longest that one of Blender's own exporters takes for a cube with a material of ours."""
    from pathlib import Path

    import bpy

    from seamless_textures.core.solid.catalogue import SOLIDS
    from seamless_textures.core.tileset import MAP_NAMES
    from seamless_textures.seamless_addon import api
    from seamless_textures.seamless_addon.mappings.catalogue import MAPPINGS
    from support import stock_exporters
    from support.noise_sets import UP_TO_TURNS, noise_set

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj, sets = api.stage("cube"), (noise_set(corners=UP_TO_TURNS, maps=MAP_NAMES), api.pattern("masonry"))
    materials = [api.apply(each, obj, mapping=mapping) for each in sets for mapping in MAPPINGS]
    seconds = []
    for obj.active_material in [*materials, *(api.solid(kind, obj) for kind in SOLIDS)]:
        for suffix in stock_exporters.SUFFIXES:
            seconds.append(timed(partial(stock_exporters.write, Path(folder, f"stock{suffix}"))))
    return max(seconds)


def figures(folder):
    yield Figure(
        "File > Export of a cube, at its slowest", call(slowest_stock_export, str(folder)).seconds, "s", 2
    )
    yield from time_and_memory("A plane cut into 998 x 998 cells", call(copied, 998))
    for source, symmetry, mesh, mapping in SCENES if DATA.is_dir() else ():
        value = call(difference, str(folder), source, symmetry, str(mesh), mapping).seconds
        yield Figure(f"{source} on {getattr(mesh, 'stem', mesh)}, by {mapping}", value, "thousandths", 20)
