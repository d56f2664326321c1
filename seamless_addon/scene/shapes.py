"""A mesh object to show a material on: a primitive, or whatever a file holds, joined."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any, cast

import bpy
from bpy.types import Object

from ...core.errors import SeamlessError
from .mesh_files import imported

PRIMITIVES: dict[str, tuple[str, dict[str, float]]] = {
    "plane": ("primitive_plane_add", {}),
    "cube": ("primitive_cube_add", {}),
    "sphere": ("primitive_uv_sphere_add", {"segments": 48, "ring_count": 24}),
    "torus": ("primitive_torus_add", {"major_segments": 48, "minor_segments": 16, "minor_radius": 0.35}),
    "suzanne": ("primitive_monkey_add", {}),
}
_FLAT = ("plane", "cube")
_DISPLACED_FACES = 400_000


def add_shape(mesh: str | Path) -> Object:
    """Adds a mesh object with no material, selected and active, and returns it."""
    if mesh in PRIMITIVES:
        operator, settings = PRIMITIVES[str(mesh)]
        getattr(bpy.ops.mesh, operator)(location=(0, 0, 0), **settings)
        obj: Any = bpy.context.view_layer.objects.active
        if mesh not in _FLAT:
            obj.data.shade_smooth()
        return obj
    path = Path(mesh)
    if not path.is_file():
        raise SeamlessError(f"mesh {mesh} is neither a file nor one of {', '.join(PRIMITIVES)}")
    return imported(path)


def subdivide_for_displacement(obj: Object) -> None:
    """Adds a modifier that leaves the shape as it is, and gives it enough vertices to move."""
    modifier = cast(bpy.types.SubsurfModifier, obj.modifiers.new("Subdivision", "SUBSURF"))
    modifier.subdivision_type = "SIMPLE"
    modifier.render_levels = max(0, int(math.log(_DISPLACED_FACES / len(obj.data.polygons), 4)))
    modifier.levels = max(0, modifier.render_levels - 2)
    obj.data.shade_smooth()
    obj.data.set_sharp_from_angle(angle=math.radians(40))
