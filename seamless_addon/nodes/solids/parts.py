"""Finds a solid in a material."""

from __future__ import annotations

from typing import Any

_INPUTS = {"Point", "Shift", "Shifted", "Pattern"}
"""What the first release's solids are known by."""


def solid_nodes(material: Any) -> list[Any]:
    """Its group nodes if it is a solid, or else none. It may be None."""
    nodes = material.node_tree.nodes if material and material.node_tree else ()
    groups = [node for node in nodes if node.type == "GROUP"]
    names = {socket.name for node in groups for socket in node.inputs}
    return groups if groups and ("seamless_solid" in material or names >= _INPUTS) else []
