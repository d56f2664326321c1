"""A material as an artist wires it, after Node Wrangler's and Poly Haven's set-ups."""

import bpy

from seamless_textures.seamless_addon.io import images
from seamless_textures.seamless_addon.nodes.builder import Builder
from seamless_textures.seamless_addon.nodes.versions import material_tree


def artist_material(maps, *, scale=(2, 2, 1), directx=False):
    """`maps` may have color, normal, height and orm. Each Image Texture is named after its map."""
    material = bpy.data.materials.new("Artist")
    b = Builder(material_tree(material))
    b.tree.nodes.clear()
    with b.frame("Mapping"):
        point = b.node("Mapping", {"Vector": b.node("TexCoord")["UV"], "Scale": scale})[0]
    with b.frame("Textures"):
        read = {}
        for name, pixels in maps.items():
            image = images.pack(f"{name}.png", pixels, color=name == "color")
            read[name] = b.node("TexImage", {"Vector": point}, image=image, name=name)[0]
    inputs = {"Base Color": b.node("HueSaturation", {"Color": read["color"], "Value": 0.8}, name="Hue")[0]}
    if "orm" in read:
        channels = b.node("SeparateColor", {0: read["orm"]})
        inputs |= {"Roughness": channels[1], "Metallic": channels[2]}
    if normal := read.get("normal"):
        if directx:
            parts = b.node("SeparateColor", {0: normal})
            green = b.node("Invert", {"Color": parts[1]})[0]
            normal = b.node("CombineColor", {0: parts[0], 1: green, 2: parts[2]})[0]
        inputs["Normal"] = b.node("NormalMap", {"Color": normal})[0]
    final = {"Surface": b.node("BsdfPrincipled", inputs)[0]}
    if "height" in read:
        final["Displacement"] = b.node("Displacement", {"Height": read["height"], "Scale": 0.001})[0]
    b.node("OutputMaterial", final)
    b.finish()
    return material
