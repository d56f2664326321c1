"""Our node groups for an artist's own node tree. Each is made in a long step, and added in a short one."""

from __future__ import annotations

from pathlib import Path
from typing import cast

import bpy
from bpy.types import Material, Node, NodeTree

from ...core.progress import Progress
from ...core.solid.catalogue import SOLIDS
from ..io.material_images import share_images
from ..io.rollback import all_or_nothing, remove_with_dependents
from ..mappings.material import mapping_of
from ..mappings.uv import UVMapping
from ..nodes.conversion.parts import copy_groups
from ..nodes.solids.material import build_solid
from ..nodes.tiles import record
from .materials import material


def tiles_group(source: Path | Material, progress: Progress) -> NodeTree:
    """Returns a group with a Vector input, from a set's folder or a material."""
    progress(0.1, "Making the nodes")
    with all_or_nothing():
        made = None
        if isinstance(source, Path):
            made = material(source)
        elif not (isinstance(mapping_of(source), UVMapping) and "Vector" in record.group_node(source).inputs):
            made = material(record.tileset_of(source))
        group = record.tile_group(made or cast(Material, source)).tree.copy()
        del group[record.RECORD_KEY]  # Export could not tell where the artist's nodes put its tiles.
        remove_with_dependents([made] if made else [])
    return group


def solid_material(kind: str, progress: Progress) -> Material:
    """Returns a new material of this solid, from which `add_solid` takes the groups."""
    progress(0.1, "Making the nodes")
    solid = SOLIDS.get(kind, SOLIDS["marble"])
    return build_solid(solid, solid.chosen(), kind.title().replace("Shift", "Pixel"), "mesh")


def add_tiles(tree: NodeTree, group: bpy.types.ShaderNodeTree) -> list[Node]:
    """Adds a node for a `tiles_group` to `tree`, and returns it in a list."""
    share_images(group)
    node = cast(bpy.types.ShaderNodeGroup, tree.nodes.new("ShaderNodeGroup"))
    node.node_tree, node.width = group, 200
    return [node]


def add_solid(tree: NodeTree, solid: Material, kind: str) -> list[Node]:
    """Copies the group nodes of a `solid_material` to `tree`, and returns them. The material is removed."""
    added = copy_groups(solid, tree, ["Block", "Shift"] if kind == "shift" else None)
    remove_with_dependents([solid])
    return added
