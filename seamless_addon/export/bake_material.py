"""Copies of a material in which every shader glows with one of its inputs, for baking.

Each shader is replaced where it stands, in groups too, so Mix Shader nodes mix the values as they mixed it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import bpy
from bpy.types import Material

from ...core.numerics.maths import Operand
from ..nodes.builder import Builder, Socket
from ..nodes.versions import find_socket, material_tree

PLAIN = {"roughness": 0.5, "metallic": 0.0, "alpha": 1.0, "specular": 0.5, "height": 0.5, "weight": 1.0}
"""The value at which a quantity needs no map. `weight` is how much of a surface the shaders add up to."""

_PRINCIPLED = {
    "color": "Base Color",
    "roughness": "Roughness",
    "metallic": "Metallic",
    "alpha": "Alpha",
    "specular": "Specular IOR Level",
}
_OTHERS: dict[str, dict[str, float]] = {
    "ShaderNodeBsdfDiffuse": {"roughness": 1, "specular": 0},
    "ShaderNodeBsdfAnisotropic": {"metallic": 1},
    "ShaderNodeBsdfMetallic": {"metallic": 1},
    "ShaderNodeEmission": {"color": 0, "specular": 0},
}
"""What a shader is in a Principled BSDF's terms, beside the inputs that are alike in both."""
_ALIKE = {"Color": "color", "Base Color": "color", "Roughness": "roughness"}
_CLEAR = ("BSDF_TRANSPARENT", "HOLDOUT")
_PASSING = ("MIX_SHADER", "ADD_SHADER", "GROUP", "GROUP_INPUT", "REROUTE")


def differing_maps(materials: Sequence[Any]) -> list[str]:
    """Returns the maps that may be needed to stand in for these materials, and any `weight` to divide them
    by.
    """
    names = {"color"}
    for material in filter(None, materials):
        nodes = list(_used(_output(material)))
        names.update(name for name in PLAIN if not nodes and _viewport(material, name) != PLAIN[name])
        if any(node.type == "ADD_SHADER" for node in nodes):
            names.add("weight")
        if any(node.type == "OUTPUT_MATERIAL" and _bumps(node) for node in nodes):
            names.add("normal")
        for shader in filter(_is_shader, nodes):
            names.update(name for name in PLAIN if _differs(_source(shader, name), PLAIN[name]))
            if any(socket.identifier == "Normal" and socket.is_linked for socket in shader.inputs):
                names.add("normal")
            if _differs(_glow(shader)[1], 0):
                names.add("emission")
    return [name for name in ("color", "normal", "emission", *PLAIN) if name in names]


def bake_material(material: Any, names: Sequence[str], image: Any, made: list[Any]) -> Any:
    """Returns a new material whose bake goes to `image`. It emits one colour map, or up to three grey ones.

    It and the copies of its node groups are added to `made`.
    """
    if material and _output(material):
        made.append(copy := material.copy())
    else:
        made.append(copy := bpy.data.materials.new("Bake"))
        b = Builder(material_tree(copy))
        b.tree.nodes.clear()
        inputs = {key: _viewport(material, name) for name, key in _PRINCIPLED.items()}
        b.node("OutputMaterial", {"Surface": b.node("BsdfPrincipled", inputs)[0]})
    if list(names) != ["normal"]:
        _make_glow(copy.node_tree, names, made)
    target = Builder(copy.node_tree).node("TexImage", image=image).node
    target.select, copy.node_tree.nodes.active = True, target
    return copy


def _viewport(material: Material, name: str) -> Any:
    """Returns the viewport settings of a material that has no nodes."""
    if name == "color":
        return tuple(material.diffuse_color) if material else (0.8, 0.8, 0.8, 1)
    return getattr(material, name) if material and name in ("roughness", "metallic") else PLAIN[name]


def _output(material: Any) -> Any:
    """Returns the Material Output that Cycles reads, if a shader feeds it. It may lie in a group."""
    trees = [material.node_tree] if bpy.app.version >= (5, 0) or material.use_nodes else []
    for tree in filter(None, trees):
        if output := tree.get_output_node("CYCLES"):
            return output if output.inputs[0].is_linked else None
        trees += [node.node_tree for node in tree.nodes if node.type == "GROUP"]
    return None


def _used(output: Any) -> Iterator[Any]:
    """Returns the nodes through which shaders reach `output`."""
    nodes = [output] if output else []
    for node in nodes:
        yield node
        sockets = node.inputs[:1] if node is output else node.inputs
        before = [link.from_node for each in sockets if each.type == "SHADER" for link in each.links]
        if node.type == "GROUP" and node.node_tree:
            before += [each for each in node.node_tree.nodes if each.type == "GROUP_OUTPUT"]
        nodes += [each for each in before if each not in nodes]


def _is_shader(node: Any) -> bool:
    gives = any(socket.type == "SHADER" for socket in node.outputs)
    return gives and not node.mute and node.type not in _PASSING


def _make_glow(tree: Any, names: Sequence[str], made: list[Any]) -> None:
    b = Builder(tree)
    for node in list(tree.nodes):
        if node.type == "GROUP" and _holds_shaders(node.node_tree):
            made.append(group := node.node_tree.copy())
            node.node_tree = group
            _make_glow(group, names, made)
        elif _is_shader(node):
            if list(names) == ["emission"]:
                color, strength = (_value(b, each) for each in _glow(node))
            else:
                parts = [_value(b, _source(node, name)) for name in names]
                color, strength = parts[0] if names[0] == "color" else b.vector(*parts), 1
            color = (color, color, color, 1) if isinstance(color, float | int) else color
            glow = b.node("Emission", {"Color": color, "Strength": strength})[0].output
            for target in [link.to_socket for link in node.outputs[0].links]:
                tree.links.new(glow, target)
    for output in (node for node in tree.nodes if node.type == "OUTPUT_MATERIAL"):
        for link in [link for socket in output.inputs[1:] for link in socket.links]:
            tree.links.remove(link)


def _holds_shaders(tree: Any) -> bool:
    nodes = tree.nodes if tree else ()
    return any(
        _is_shader(node) or (node.type == "GROUP" and _holds_shaders(node.node_tree)) for node in nodes
    )


def _source(shader: Any, name: str) -> Any:
    """Returns the socket or the number that gives a shader's part of map `name`."""
    added = shader.type == "EMISSION" and all(
        link.to_node.type == "ADD_SHADER" for link in shader.outputs[0].links
    )
    if added or shader.type in _CLEAR:
        return 0
    if name == "height":
        return _height(shader) or PLAIN[name]
    if shader.type == "BSDF_PRINCIPLED":
        return find_socket(shader.inputs, _PRINCIPLED[name]) if name in _PRINCIPLED else PLAIN[name]
    own = (each for each in shader.inputs if _ALIKE.get(each.identifier) == name)
    return _OTHERS.get(shader.bl_idname, {}).get(name, next(own, PLAIN.get(name, 0.8)))


def _glow(shader: Any) -> tuple[Any, Any]:
    """Returns the colour and the strength of a shader's own light."""
    prefix = {"BSDF_PRINCIPLED": "Emission ", "EMISSION": ""}.get(shader.type)
    if prefix is None:
        return 0, 0
    return find_socket(shader.inputs, f"{prefix}Color"), find_socket(shader.inputs, f"{prefix}Strength")


def _link(socket: Any) -> Any:
    return next((link for link in socket.links if link.is_valid and not link.is_muted), None)


def _differs(source: Any, plain: float) -> bool:
    if isinstance(source, bpy.types.NodeSocket):
        return bool(source.is_output or _link(source)) or abs(source.default_value - plain) > 1e-4  # type: ignore[attr-defined]
    return source != plain


def _value(b: Builder, source: Any) -> Operand:
    if isinstance(source, int | float):
        return source
    if source.is_output or _link(source):
        return Socket(b, source if source.is_output else _link(source).from_socket)
    return source.default_value if source.type == "VALUE" else tuple(source.default_value)


def _bumps(output: Any) -> bool:
    return find_socket(output.inputs, "Displacement").is_linked


def _height(shader: Any) -> Any:
    """Returns the Height output of a group that feeds the shader, as ours have, or a Displacement node's
    Height.
    """
    feeding = [link.from_node for socket in shader.inputs for link in socket.links]
    ours = [
        each for node in feeding if node.type == "GROUP" for each in node.outputs if each.name == "Height"
    ]
    moving = (
        node for node in shader.id_data.nodes if node.type == "DISPLACEMENT" and node.outputs[0].is_linked
    )
    return next(iter(ours), None) or next((find_socket(node.inputs, "Height") for node in moving), None)
