"""Copies of a material that glow with what its Principled BSDF is given, for baking."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bpy

from ..nodes.builder import Builder, Socket, Value
from ..nodes.versions import find_socket, material_tree

_INPUTS = {
    "color": ("Base Color", None),
    "normal": ("Normal", None),
    "roughness": ("Roughness", 0.5),
    "metallic": ("Metallic", 0.0),
    "alpha": ("Alpha", 1.0),
    "specular": ("Specular IOR Level", 0.5),
    "emission": ("Emission Strength", 0.0),
}
"""For each map, the BSDF's input, and the value at which it needs no map."""


def differing_maps(materials: Sequence[Any]) -> list[str]:
    """The maps that it takes to stand in for these materials."""
    names = {"color"}
    for bsdf in filter(None, map(_principled, materials)):
        for name, (key, plain) in _INPUTS.items():
            socket = find_socket(bsdf.inputs, key)
            if socket.is_linked or (plain is not None and abs(socket.default_value - plain) > 1e-4):
                names.add(name)
        if _height(bsdf):
            names.add("height")
    return [name for name in (*_INPUTS, "height") if name in names]


def bake_material(material: Any, names: Sequence[str], image: Any) -> Any:
    """A new material whose bake goes to `image`. It emits one colour map, or up to three grey ones."""
    if _principled(material):
        copy = material.copy()
        b = Builder(copy.node_tree)
        bsdf = _principled(copy)
    else:
        copy = bpy.data.materials.new("Bake")
        b = Builder(material_tree(copy))
        b.tree.nodes.clear()
        color = tuple(material.diffuse_color) if material else (0.8, 0.8, 0.8, 1)
        bsdf = b.node("BsdfPrincipled", {"Base Color": color}).node
    if list(names) == ["normal"]:
        surface = Socket(b, bsdf.outputs[0])
    elif list(names) == ["emission"]:
        glow = {"Color": _given(b, bsdf, "Emission Color"), "Strength": _given(b, bsdf, "Emission Strength")}
        surface = b.node("Emission", glow)[0]
    else:
        parts = [
            _height_value(b, bsdf) if name == "height" else _given(b, bsdf, _INPUTS[name][0])
            for name in names
        ]
        surface = b.node("Emission", {"Color": parts[0] if names[0] == "color" else b.vector(*parts)})[0]
    for node in [node for node in b.tree.nodes if node.type == "OUTPUT_MATERIAL"]:
        b.tree.nodes.remove(node)
    b.node("OutputMaterial", {"Surface": surface})
    target = b.node("TexImage", image=image).node
    target.select, b.tree.nodes.active = True, target
    return copy


def _principled(material: Any) -> Any:
    """The Principled BSDF nearest to the material's output, or None."""
    tree = material and material.node_tree
    output = tree and tree.get_output_node("CYCLES")
    nodes = [output] if output else []
    for node in nodes:
        if node.type == "BSDF_PRINCIPLED":
            return node
        nodes += [
            link.from_node for socket in node.inputs for link in socket.links if link.from_node not in nodes
        ]
    return None


def _given(b: Builder, bsdf: Any, key: str) -> Value:
    socket = find_socket(bsdf.inputs, key)
    if socket.is_linked:
        return Socket(b, socket.links[0].from_socket)
    return socket.default_value if socket.type == "VALUE" else tuple(socket.default_value)


def _height(bsdf: Any) -> Any:
    """The Height output of a node group that feeds the BSDF, as ours have, or None."""
    groups = (
        link.from_node for socket in bsdf.inputs for link in socket.links if link.from_node.type == "GROUP"
    )
    return next((output for group in groups for output in group.outputs if output.name == "Height"), None)


def _height_value(b: Builder, bsdf: Any) -> Value:
    return Socket(b, output) if (output := _height(bsdf)) else 0.5
