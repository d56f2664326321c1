"""Our materials as parts of an artist's own tree."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ..arrange import place_above
from ..builder import Builder
from ..fallback import constant


def copy_groups(material: Any, tree: Any, names: Collection[str] | None = None) -> list[Any]:
    """Returns a material's group nodes, or those named, as a linked row in another tree, with their
    constants.
    """
    copies = {}
    for node in material.node_tree.nodes:
        if node.type == "GROUP" and (names is None or node.name in names):
            copy = copies[node] = tree.nodes.new("ShaderNodeGroup")
            copy.node_tree, copy.width, copy.location = node.node_tree, 200, (260 * (len(copies) - 1), 0)
    for link in material.node_tree.links:
        if link.from_node.type in ("RGB", "VALUE") and link.to_node in copies:
            value = constant(Builder(tree), link.from_socket.default_value).named(link.from_node.label)
            copies[link.from_node] = value.output.node
            place_above(value.output.node, [next(iter(copies.values()))])
        if link.from_node in copies and link.to_node in copies:
            output = copies[link.from_node].outputs[link.from_socket.name]
            tree.links.new(output, copies[link.to_node].inputs[link.to_socket.name])
    return list(copies.values())
