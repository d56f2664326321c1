"""How many of a GPU's texture samplers a material takes in EEVEE."""

from __future__ import annotations

from bpy.types import NodeTree

from ..io.material_images import trees_of

MOST_SAMPLERS = 8
"""What EEVEE leaves to a Blended material on a GPU that has 16."""

FALLBACK_IMAGE_KEY = "seamless_for_exporters"
"""The custom property of an Image Texture node that only exporters read."""


def samplers(tree: NodeTree | None) -> int:
    """Counts one for each image in a node tree and its groups, and for each way in which it is filtered."""
    nodes = (node for each in trees_of(tree) for node in each.nodes if node.type == "TEX_IMAGE")
    read = (
        node
        for node in nodes
        if FALLBACK_IMAGE_KEY not in node and any(each.is_linked for each in node.outputs)
    )
    return len({(node.image, node.interpolation, node.extension) for node in read if node.image})
