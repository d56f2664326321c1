"""What differs between the node systems of Blender 4.2 to 5.x."""

from __future__ import annotations

from typing import Any

import bpy
from bpy.types import Material


def material_tree(material: Material) -> Any:
    """Returns a material's node tree. From 5.0 it always has one, and `use_nodes` is deprecated."""
    if material.node_tree is None:
        material.use_nodes = True
    return material.node_tree


def find_socket(sockets: Any, key: str | int) -> Any:
    """Finds a socket by its identifier, which outlives renaming (Fac became Factor); else by the name that we
    gave it.
    """
    if isinstance(key, int):
        return sockets[key]
    return next((socket for socket in sockets if socket.identifier == key), None) or sockets[key]


def has_node(kind: str) -> bool:
    return hasattr(bpy.types, f"ShaderNode{kind}")


def eevee_engine() -> str:
    return "BLENDER_EEVEE" if bpy.app.version >= (5, 0, 0) else "BLENDER_EEVEE_NEXT"
