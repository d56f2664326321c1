"""The mapping `surface`: the time and memory of a fit, and Cycles' time beside the mapping `world`."""

import time
from statistics import median

from benchmarks.harness import Figure, call, time_and_memory
from benchmarks.render import MAPS, tiles


def add_boulder(rings):
    import bpy

    from support.meshes import boulder

    points, faces = boulder(rings)
    mesh = bpy.data.meshes.new("Boulder")
    mesh.from_pydata(points, [], faces)
    mesh.shade_smooth()
    bpy.context.scene.collection.objects.link(obj := bpy.data.objects.new("Boulder", mesh))
    return obj


def fitted(rings, symmetry):
    from seamless_textures.seamless_addon import api
    from support.noise_sets import noise_set

    obj, start = add_boulder(rings), time.process_time()
    api.apply(noise_set(symmetry), obj, mapping="surface", cell_size=1)
    return time.process_time() - start


def render_ratio(count, names):
    import bpy

    from seamless_textures.seamless_addon import api

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj, scene = api.stage("sphere", resolution=(200, 150)), bpy.context.scene
    scene.render.threads_mode, scene.render.threads, scene.cycles.use_adaptive_sampling = "FIXED", 1, False
    materials = [
        api.apply(tiles(count, names), obj, mapping=each, cell_size=1) for each in ("surface", "world")
    ]

    def seconds(material, samples):
        obj.active_material, scene.cycles.samples = material, samples
        start = time.process_time()
        bpy.ops.render.render()
        return time.process_time() - start

    rounds = ([seconds(each, 25) - seconds(each, 1) for each in materials] for _ in range(5))
    return median(surface / world for surface, world in rounds)


def figures(folder):
    for symmetry in ("quarter", "translate"):
        yield Figure(f"100,000 faces fitted, {symmetry}", call(fitted, 224, symmetry).seconds, "s", 5)
        yield from time_and_memory(
            f"A million faces fitted, {symmetry}", call(fitted, 708, symmetry), 60, 3000
        )
    for label, names in MAPS.items():
        for count in (4, 16):
            ratio = call(render_ratio, count, names).seconds
            yield Figure(f"Render {count} tiles, {label}, surface against world", ratio, "x", 1.5)
