"""Finds a solid in a material."""

from __future__ import annotations

from typing import Any

from bpy.types import Material

_INPUTS = {"Point", "Shift", "Shifted", "Pattern"}
"""What the first release's solids are known by."""

MEANS_KEY = "seamless_means"
"""The custom property of a Surface group: its mean colour and roughness as linear functions of its inputs."""

SHALLOW_KEY = "seamless_shallow"
"""The custom property of the node that keeps EEVEE from bumping the whole height: its limit of relief."""

_STAGES = (("Point", "Shifted"), ("Shifted", "Pattern"), ("Pattern", "Roughness"))
"""An input and an output by which each stage is known."""


def stage_nodes(tree: Any) -> list[Any]:
    """Returns the Shift, Base Pattern and Surface nodes in a material's tree, which may be None."""
    groups = (node for node in (tree.nodes if tree else ()) if node.type == "GROUP" and node.node_tree)
    return [
        node for node in groups if any(read in node.inputs and made in node.outputs for read, made in _STAGES)
    ]


def follow_relief(material: Material) -> None:
    """Lets EEVEE bump a solid's whole height once its Relief is deep. That takes far longer to compile."""
    for stage in stage_nodes(material.node_tree):
        if (relief := stage.inputs.get("Relief")) and not stage.node_tree.library:
            for node in (node for node in stage.node_tree.nodes if SHALLOW_KEY in node and not node.mute):
                if relief.is_linked or relief.default_value >= node[SHALLOW_KEY]:
                    node.mute = True


def solid_nodes(material: Any) -> list[Any]:
    """Returns a material's group nodes if it is a solid, and otherwise none."""
    nodes = material.node_tree.nodes if material and material.node_tree else ()
    groups = [node for node in nodes if node.type == "GROUP"]
    names = {socket.name for node in groups for socket in node.inputs}
    return groups if groups and ("seamless_solid" in material or names >= _INPUTS) else []
