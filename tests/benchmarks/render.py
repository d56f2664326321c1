"""Cycles' processor time for our material, beside plain tiling and a three-sample blend of the same maps.

The scene is that of `seamless apply`, on one thread. Materials take turns, and the median ratio counts.
A render of one sample is taken off, so that loading the scene does not flatter the ratios.
"""

import math
import time
from statistics import median

from benchmarks.harness import Figure, call

SIZE, SAMPLES, ROUNDS, TILE, SCALE = (128, 96), 25, 9, 256, 4
MAPS = {"colour": ("color",), "five maps": ("color", "normal", "height", "roughness", "ao")}


def tiles(count, names):
    from seamless_textures.core import Tile, TileSet
    from seamless_textures.core.symmetry import PLAIN
    from support.noise_sets import TWO_CLASSES
    from support.surfaces import relief

    def tile(seed, corners):
        made = relief(TILE, TILE, 4, seed)
        return Tile({name: made.get(name, made["height"]) for name in names}, corners)

    corners = TWO_CLASSES if count == 16 else [PLAIN] * count
    return TileSet([tile(*each) for each in enumerate(corners)], "quarter")


def one_sample(b, point):
    return lambda image: b.node("TexImage", {"Vector": point}, image=image)["Color"]


def three_samples(b, point):
    """Each corner of a triangle grid shifts the texture at random (Heitz and Neyret 2018).

    The cheapest of its kind: nothing turns, and nothing restores the contrast.
    """
    skewed = b.vector(point.dot((1, -1 / math.sqrt(3), 0)), point.dot((0, 2 / math.sqrt(3), 0)))
    cell = skewed.floor()
    x, y, _ = (skewed - cell).split()
    rest = 1 - x - y
    upper = rest < 0
    weights = abs(rest), abs(upper - x), abs(upper - y)
    lower = 1 - upper
    corners = b.vector(upper, upper), b.vector(lower, upper), b.vector(upper, lower)
    points = [point + b.node("TexWhiteNoise", {"Vector": cell + each})["Color"] for each in corners]

    def read(image):
        first, second, third = (one_sample(b, each)(image) for each in points)
        return first.times_plus(weights[0], second.times_plus(weights[1], third * weights[2]))

    return read


def stock_material(maps, mapping, sampler):
    """As an artist would wire it. By position it suits floors alone, which is the least it could cost."""
    import bpy

    from seamless_textures.seamless_addon.io import images
    from seamless_textures.seamless_addon.nodes.builder import Builder
    from seamless_textures.seamless_addon.nodes.versions import material_tree

    material = bpy.data.materials.new("Stock")
    b = Builder(material_tree(material))
    b.tree.nodes.clear()
    source = b.node("TexCoord")["UV"] if mapping == "uv" else b.node("NewGeometry")["Position"]
    read = sampler(b, b.node("Mapping", {"Vector": source, "Scale": SCALE})[0])
    values = {name: read(images.pack(name, image, color=name == "color")) for name, image in maps.items()}
    inputs = {"Base Color": values["color"]}
    if "height" in maps:
        normal = b.node("NormalMap", {"Color": values["normal"]})[0]
        bump = {"Height": values["height"], "Distance": 0.01, "Normal": normal}
        inputs = {
            "Base Color": values["color"] * values["ao"],
            "Roughness": values["roughness"],
            "Normal": b.node("Bump", bump)[0],
        }
    b.node("OutputMaterial", {"Surface": b.node("BsdfPrincipled", inputs)[0]})
    return material


def render_seconds(names, mapping):
    import bpy

    from seamless_textures.seamless_addon import api

    bpy.ops.wm.read_factory_settings(use_empty=True)
    obj = api.stage("plane", resolution=SIZE)
    scene = bpy.context.scene
    scene.render.threads_mode, scene.render.threads = "FIXED", 1
    scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
    sets = {f"{count} tiles": tiles(count, names) for count in (4, 16)}
    materials = {key: api.apply(each, obj, mapping=mapping, scale=SCALE) for key, each in sets.items()}
    for key, sampler in (("plain", one_sample), ("blend", three_samples)):
        materials[key] = stock_material(sets["4 tiles"].tiles[0].maps, mapping, sampler)

    def seconds(material, samples):
        obj.active_material, scene.cycles.samples = material, samples
        start = time.process_time()
        bpy.ops.render.render()
        return time.process_time() - start

    return [
        {key: seconds(each, SAMPLES) - seconds(each, 1) for key, each in materials.items()}
        for _ in range(ROUNDS)
    ]


def figures(folder):
    for label, names in MAPS.items():
        for mapping in ("uv", "world"):
            rounds = call(render_seconds, names, mapping).seconds
            for key in ("4 tiles", "16 tiles"):
                for peer, words, limit in (("plain", "plain tiling", 1.3), ("blend", "a blend of three", 1)):
                    ratio = median(each[key] / each[peer] for each in rounds)
                    yield Figure(f"Render {key}, {label}, {mapping}, against {words}", ratio, "x", limit)
