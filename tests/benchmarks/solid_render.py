"""Cycles' processor time for solids beside a Noise Texture marble: a cube at 640 x 480, 16 samples."""

import time

from benchmarks.harness import Figure, call

LOOKS = (("marble", "paper"), ("marble", "white"), ("wood", "oak"))


def noise_marble(obj):
    """The usual recipe: Noise Texture -> Color Ramp -> Principled BSDF."""
    import bpy

    from seamless_textures.seamless_addon.nodes.builder import Builder
    from seamless_textures.seamless_addon.nodes.versions import material_tree

    obj.active_material = bpy.data.materials.new("Noise")
    b = Builder(material_tree(obj.active_material))
    b.tree.nodes.clear()
    noise = b.node("TexNoise", {"Vector": b.node("TexCoord")["Object"], "Detail": 8, "Distortion": 1.5})
    color = b.node("ValToRGB", {"Fac": noise["Fac"]})["Color"]
    b.node(
        "OutputMaterial", {"Surface": b.node("BsdfPrincipled", {"Base Color": color, "Roughness": 0.1})[0]}
    )


def render_seconds(kind=None, preset=None):
    import bpy

    from seamless_textures.seamless_addon import api

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj = api.stage("cube", resolution=(640, 480), samples=16)
    if kind:
        api.solid(kind, obj, preset=preset)
    else:
        noise_marble(obj)
    start = time.process_time()
    bpy.ops.render.render()
    return time.process_time() - start


def figures(folder):
    noise = call(render_seconds).seconds
    yield Figure("Render a Noise Texture marble", noise, "s")
    for kind, preset in LOOKS:
        seconds = call(render_seconds, kind, preset).seconds
        yield Figure(f"Render {preset} {kind}", seconds, "s")
        yield Figure(f"Render {preset} {kind}, against noise", seconds / noise, "x")
