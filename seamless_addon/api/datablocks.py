"""Finds and checks the objects, materials and images that a call is about."""

from __future__ import annotations

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError
from ..io.buffers import pixels_of, set_pixels
from ..io.material_images import file_of, images_of
from ..mesh.targets import has_geometry, mesh_objects

__all__ = ["editable", "file_of", "has_geometry", "images_of", "mesh_objects", "pixels_of", "set_pixels"]


def editable(material: Material | str) -> Material:
    """Returns a material that is given as itself or by name, and refuses one that cannot be edited."""
    found = bpy.data.materials.get(material) if isinstance(material, str) else material
    if not isinstance(found, Material):
        raise SeamlessError(f"material must be a material of this file or the name of one, not {material!r}")
    try:
        linked = found.library or found.override_library
    except ReferenceError:
        raise SeamlessError("the material has been removed from the .blend file") from None
    if linked:
        raise SeamlessError(f'material "{found.name}" is linked from another file: make it local first')
    return found
