"""Processor time for solids on the staged cube, beside a Noise Texture marble.

Pictures are 400 x 300, with 48 samples in Cycles and 4 in EEVEE. In Cycles materials take turns, and the
median ratio counts. EEVEE's first render less its second is the time to compile.
"""

import os
import time
from statistics import median

from benchmarks.harness import Figure, call

LIMITS = {"marble": (2, 3), "wood": (3, 4.5), "granite": (2, 3), "terrazzo": (2, 3)}
"""In Cycles and in EEVEE."""
ROUNDS = 3


def noise_marble():
    import bpy

    from seamless_textures.seamless_addon.nodes.builder import Builder
    from seamless_textures.seamless_addon.nodes.versions import material_tree

    b = Builder(material_tree(material := bpy.data.materials.new("Noise")))
    b.tree.nodes.clear()
    noise = b.node("TexNoise", {"Detail": 8, "Distortion": 2})["Fac"]
    b.node("OutputMaterial", {"Surface": b.node("BsdfPrincipled", {"Base Color": noise})[0]})
    return material


def render_seconds(engine):
    os.environ["MESA_SHADER_CACHE_DISABLE"] = "true"
    import bpy

    from seamless_textures.seamless_addon import api

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj = api.stage("cube", resolution=(400, 300), engine=engine)
    scene = bpy.context.scene
    scene.cycles.use_adaptive_sampling = False
    materials = {"noise": noise_marble()} | {kind: api.solid(kind, obj) for kind in LIMITS}

    def seconds(material, samples):
        obj.active_material = material
        scene.cycles.samples = scene.eevee.taa_render_samples = samples
        start = time.process_time()
        bpy.ops.render.render()
        return time.process_time() - start

    if engine == "eevee":
        seconds(materials["noise"], 1)
        return {key: (seconds(each, 4), seconds(each, 4)) for key, each in materials.items()}
    return [{key: seconds(each, 48) for key, each in materials.items()} for _ in range(ROUNDS)]


def figures(folder):
    rounds = call(render_seconds, "cycles").seconds
    for kind, (limit, _) in LIMITS.items():
        yield Figure(
            f"Cycles, {kind} over noise", median(each[kind] / each["noise"] for each in rounds), "x", limit
        )
    pairs = call(render_seconds, "eevee").seconds
    for kind, (_, limit) in LIMITS.items():
        first, second = pairs[kind]
        yield Figure(f"EEVEE, {kind} over noise", second / pairs["noise"][1], "x", limit)
        yield Figure(f"EEVEE, compiling {kind}", first - second, "s", 10)
