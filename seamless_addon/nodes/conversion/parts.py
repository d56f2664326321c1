"""Our materials as parts of an artist's own tree."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ..builder import Builder
from ..tiles.record import RECORD_KEY
from .stand_in import or_uv


def with_vector_input(group: Any) -> Any:
    """A copy of a material's group, with a Vector input even if it is old. It shares the atlases."""
    copy = group.copy()
    del copy[RECORD_KEY]  # Export and baking could no longer tell where its tiles lie.
    if "Vector" in copy.interface.items_tree:
        return copy
    source = next(node for node in copy.nodes if node.type == "TEX_COORD")
    readers = [link.to_socket for link in source.outputs["UV"].links]
    copy.nodes.remove(source)
    inner = Builder.group(".Vector or UV")
    chooser = inner.finish({"Vector": or_uv(inner.input("Vector", "Vector"))})
    item = copy.interface.new_socket("Vector", in_out="INPUT", socket_type="NodeSocketVector")
    item.hide_value = True
    b = Builder(copy)
    node = b.call(chooser).node
    copy.links.new(copy.nodes.new("NodeGroupInput").outputs["Vector"], node.inputs[0])
    for socket in readers:
        copy.links.new(node.outputs[0], socket)
    return b.finish()


def copy_groups(material: Any, tree: Any, names: Collection[str] | None = None) -> list[Any]:
    """A material's group nodes, or those named, as a linked row in another tree."""
    copies = {}
    for node in material.node_tree.nodes:
        if node.type == "GROUP" and (names is None or node.name in names):
            copy = copies[node] = tree.nodes.new("ShaderNodeGroup")
            copy.node_tree, copy.width, copy.location = node.node_tree, 200, (260 * (len(copies) - 1), 0)
    for link in material.node_tree.links:
        if link.from_node in copies and link.to_node in copies:
            output = copies[link.from_node].outputs[link.from_socket.name]
            tree.links.new(output, copies[link.to_node].inputs[link.to_socket.name])
    return list(copies.values())
