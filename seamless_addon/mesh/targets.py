"""The objects that an action is about, checked before anything is changed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import bpy
import numpy as np

from ...core.errors import SeamlessError
from .arrays import values, world_points

Objects = Any
"""An object or its name, several of either, or None for the selection."""


def mesh_objects(objects: Objects) -> list[Any]:
    """Editable meshes with faces. Other objects are passed over in a selection, and else refused."""
    if objects is None:
        selected = list(bpy.context.view_layer.objects.selected)
        if not selected:
            raise SeamlessError("nothing is selected: select a mesh")
        objects = [obj for obj in selected if obj.type == "MESH"] or selected
    elif isinstance(objects, str) or not isinstance(objects, Iterable):
        objects = [objects]
    found = [_checked(obj) for obj in objects]
    if not found:
        raise SeamlessError("no object was given")
    return found


def _checked(obj: Any) -> Any:
    if isinstance(obj, str):
        if obj not in bpy.data.objects:
            raise SeamlessError(f"there is no object named {obj!r}")
        obj = bpy.data.objects[obj]
    if not isinstance(obj, bpy.types.Object):
        raise SeamlessError(f"{obj!r} is not an object")
    if obj.type != "MESH":
        raise SeamlessError(f"{obj.name} is not a mesh ({obj.type.lower()}): convert it, or choose a mesh")
    mesh: Any = obj.data
    if obj.library or mesh.library or mesh.override_library:
        raise SeamlessError(f"{obj.name} is linked from another file: make it local first")
    if obj.mode == "EDIT":
        obj.update_from_editmode()
    if not mesh.polygons:
        raise SeamlessError(f"{obj.name} has no faces")
    return obj


def render_uv_map(obj: Any) -> Any:
    """The UV map that shaders read unless told another."""
    layer = next((layer for layer in obj.data.uv_layers if layer.active_render), None)
    if layer is None:
        raise SeamlessError(f"{obj.name} has no UV map: unwrap it, or choose another mapping than uv")
    return layer


def metres_per_uv(obj: Any) -> float:
    """How long one UV unit is on the object, on average."""
    mesh = obj.data
    uv = values(render_uv_map(obj).uv, "vector", np.float32, 2)
    loops, vertices = (values(mesh.loop_triangles, name, np.int32, 3) for name in ("loops", "vertices"))
    points = world_points(obj)
    sides, uv_sides = np.diff(points[vertices], axis=1), np.diff(uv[loops], axis=1)
    area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1).sum(dtype=np.float64)
    uv_area = np.abs(np.linalg.det(uv_sides)).sum(dtype=np.float64)
    return float(np.sqrt(area / uv_area)) if area > 0 and uv_area > 0 else 1.0
