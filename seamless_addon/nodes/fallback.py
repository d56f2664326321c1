"""Fallback values: what Blender's own exporters write for a node group that no file format can hold.

The glTF exporter follows every path upstream of a BSDF, which in our graphs would take hours. But it enters a
group by its first Group Output node, where renderers take the active one. So the outputs of our groups pass
through one more group, whose first Group Output leads only to constants or to plain images.
The FBX, OBJ and USD exporters enter no group, and write the value that a linked socket of the BSDF hides.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

import bpy
import numpy as np
from bpy.types import Material, NodeTree
from numpy.typing import ArrayLike

from ...core.pixels import Array
from .arrange import GAP, arrange, box_of
from .builder import Builder, Socket
from .versions import find_socket

Means: TypeAlias = Mapping[str, ArrayLike]
"""By the name of a group's output: one number, or a colour in the working space."""

FALLBACK_KEY = "seamless_fallback"
"""The custom property of a group that has fallback values: its `Means`, where those are the group's own."""

GLTF_GROUP = "glTF Material Output"
"""The glTF exporter takes ambient occlusion from a node group of this name."""

_VIEWPORT = {"Base Color": "diffuse_color", "Roughness": "roughness", "Metallic": "metallic"}
"""By the BSDF's input, the material's property for Solid shading."""


def has_fallback(group: bpy.types.NodeTree) -> bool:
    return group.get(FALLBACK_KEY) is not None


def add_means(group: bpy.types.NodeTree, means: Means) -> None:
    """Gives a finished group constants as its fallback values."""
    with fallback_of(group, means) as (b, values):
        values |= {name: constant(b, mean).named(f"Mean {name}") for name, mean in means.items()}


@contextmanager
def fallback_of(group: Any, means: Means) -> Iterator[tuple[Builder, dict[str, Socket]]]:
    """Within the block, the caller builds the fallback values of a finished group, by its outputs' names.

    The group's own nodes stay where they are, and it renders as before.
    """
    b, before = Builder(group), set(group.nodes)
    end = next(node for node in group.nodes if node.type == "GROUP_OUTPUT" and node.is_active_output)
    values: dict[str, Socket] = {}
    yield b, values
    new = [node for node in group.nodes if node not in before]
    outputs = {socket.name: socket for socket in end.inputs[:-1] if socket.is_linked}
    values = {name: value for name, value in values.items() if name in outputs}
    inputs = {name: Socket(b, socket.links[0].from_socket) for name, socket in outputs.items()}
    inputs |= {f"{name} Fallback": value for name, value in values.items()}
    switch = b.call(_switch_group(group.name, outputs, values), inputs, label="Render or Export")
    for name, socket in outputs.items():
        group.links.new(switch[name].output, socket)
    sources = [node for node in new if node.type == "GROUP_INPUT"]
    _in_columns([sources, [node for node in new if node not in sources], [switch.node], [end]], *end.location)
    group[FALLBACK_KEY] = {name: np.ravel(mean).tolist() for name, mean in means.items()}


def constant(b: Builder, value: ArrayLike) -> Socket:
    """Adds an RGB or a Value node, which are the only constants that the glTF exporter reads in a link."""
    socket = b.node("RGB" if np.size(value) > 1 else "Value")[0]
    set_value(socket.output, value)
    return socket


def set_value(socket: Any, value: ArrayLike) -> None:
    """Sets a socket of either kind to a number or a colour. One that has that value is not touched."""
    parts = np.ravel(value)
    wanted = (*np.resize(parts, 3), 1) if socket.type == "RGBA" else parts.mean()
    if not np.allclose(socket.default_value, wanted, atol=1e-5):
        socket.default_value = wanted


def show_means(material: Material, live: Mapping[Any, Means] = {}) -> None:
    """Puts the means of a material's groups where its BSDFs hide them, and into its colour for Solid shading.

    `live` has, by group node, those that depend on the node's inputs.
    """
    for shader in (node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED"):
        for socket in shader.inputs:
            if socket.type in ("RGBA", "VALUE") and (mean := _mean_at(socket, live, set())) is not None:
                set_value(socket, mean)
                name, value = _VIEWPORT.get(socket.identifier), socket.default_value
                if name and not np.allclose(getattr(material, name), value, atol=1e-5):
                    setattr(material, name, value)


def _mean_at(socket: Any, live: Mapping[Any, Means], passed: set[Any]) -> Array | None:
    """Returns the mean that reaches an input from our groups, or None if none does.

    On the way it follows the nodes that pick a channel, invert, multiply or look up a ramp. Like the glTF
    exporter, it takes no notice of the others. `passed` holds the inputs that it has been to.
    """
    if socket in passed or not (socket.enabled and socket.is_linked):
        return None
    passed.add(socket)
    node, output = socket.links[0].from_node, socket.links[0].from_socket
    if node.type == "GROUP" and node.node_tree and has_fallback(node.node_tree):
        means = live.get(node) or node.node_tree[FALLBACK_KEY]
        return np.ravel(means[output.name]) if output.name in means else None
    inputs = [each for each in node.inputs if each.enabled and each.type == "RGBA"] or node.inputs
    found = [mean for each in inputs if (mean := _mean_at(each, live, passed)) is not None]
    if not found:
        return None
    if node.type in ("SEPARATE_COLOR", "SEPXYZ"):
        return np.resize(found[0], 3)[[node.outputs[:].index(output)]]
    if node.type == "VALTORGB":
        return np.array(node.color_ramp.evaluate(found[0].mean())[:3])
    if "MULTIPLY" in (getattr(node, "blend_type", ""), getattr(node, "operation", "")):
        return np.prod([np.resize(each, 3) for each in found], axis=0)
    return 1 - found[0] if node.type == "INVERT" else found[0]


def gltf_group() -> NodeTree:
    """Returns the file's `GLTF_GROUP`, which is made if there is none."""
    group: Any = bpy.data.node_groups.get((GLTF_GROUP, None))
    if group is not None and "Occlusion" in group.interface.items_tree:
        return group
    b = Builder.group(GLTF_GROUP)
    b.input("Occlusion")
    return b.finish()


def _switch_group(name: str, outputs: Mapping[str, Any], values: Mapping[str, Socket]) -> NodeTree:
    """Returns a group that passes `outputs` on to renderers, and their fallback `values` to exporters."""
    b = Builder.group(f".{name.lstrip('.')} Fallback")
    kinds = {
        key: {"RGBA": "Color", "VECTOR": "Vector"}.get(each.type, "Float") for key, each in outputs.items()
    }
    rendered = {key: b.input(key, kind, hide_value=True) for key, kind in kinds.items()}
    exported = {key: b.input(f"{key} Fallback", kinds[key], hide_value=True) for key in values}
    first = b.tree.nodes.new("NodeGroupOutput")
    first.label = "For glTF: keep the other active"
    # Without this node, Blender 5's glTF exporter flattens the groups as a renderer does before it looks.
    b.call(gltf_group(), label="Keeps groups whole for glTF")
    group = b.finish(rendered, kinds)
    for key, value in exported.items():
        group.links.new(value.output, find_socket(first.inputs, key))
    for node in group.nodes:
        if node.type == "GROUP_OUTPUT" and node != first:
            node.is_active_output = True
    arrange(group)
    return group


def _in_columns(columns: list[list[Any]], left: float, top: float) -> None:
    for column in filter(None, columns):
        level = top
        for node in column:
            node.location, node.select = (left, level), False
            level -= box_of(node).height + GAP
        left += max(node.width for node in column) + GAP
