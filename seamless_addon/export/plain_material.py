"""A material that exporters understand: Image Texture -> (Normal Map ->) Principled BSDF, and no more."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import bpy

from ...core.numerics.maths import Operand
from ...core.pixels import Array, split_alpha
from ...core.tileset import COLOR_MAPS
from ..io import images
from ..io.rollback import all_or_nothing
from ..nodes.bsdf import BSDF_INPUTS
from ..nodes.builder import Builder
from ..nodes.fallback import gltf_group
from ..nodes.tiles.atlas import MAP_KEY
from ..nodes.versions import material_tree


def plain_material(name: str, maps: Mapping[str, Array]) -> bpy.types.Material:
    """Returns a new material that reads `maps`, packed at their own depth, by the render UV map.

    Blender shows neither `ao`, which goes to glTF's occlusion, nor `height`, whose node is left unlinked.
    """
    with all_or_nothing():
        material = bpy.data.materials.new(name)
        b = Builder(material_tree(material))
        b.tree.nodes.clear()
        inputs: dict[str, Operand] = {}
        for key, pixels in maps.items():
            if key == "specular":
                # glTF reads it from alpha, and the other formats from colour.
                pixels = pixels[..., :1].repeat(4, axis=2)
            image = images.pack(f"{name} {key}", pixels, color=key in COLOR_MAPS)
            texture = b.node("TexImage", image=image, extension="EXTEND", label=key)
            texture.node[MAP_KEY] = key
            value = texture["Alpha" if key == "specular" else "Color"]
            if key == "normal":
                value = b.node("NormalMap", {"Color": value})[0]
            if key == "ao":
                b.call(gltf_group(), {"Occlusion": value})
            elif key != "height":
                inputs[BSDF_INPUTS[key.title()]] = value
            if key == "color" and "alpha" not in maps and split_alpha(pixels)[1] is not None:
                inputs["Alpha"] = texture["Alpha"]
        if "emission" in maps:
            inputs["Emission Strength"] = 1
        b.node("OutputMaterial", {"Surface": b.node("BsdfPrincipled", inputs)[0]})
        b.finish()
    return material


def is_plain(material: Any) -> bool:
    """Tells whether `plain_material` made it."""
    return bool(material.node_tree) and any(MAP_KEY in node for node in material.node_tree.nodes)
