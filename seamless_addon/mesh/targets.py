"""The objects that an action is about, checked before anything is changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np

from ...core.errors import SeamlessError
from .arrays import values, world_points
from .rendered import rendered_mesh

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
        with seen_mesh(obj) as seen:
            if not seen.polygons:
                raise SeamlessError(f"{obj.name} has no faces")
    return obj


@contextmanager
def seen_mesh(obj: Any) -> Iterator[Any]:
    """The object's mesh as it renders, to be read within the block."""
    if not obj.modifiers:
        yield obj.data
        return
    mesh = rendered_mesh(obj)
    try:
        yield mesh
    finally:
        bpy.data.meshes.remove(mesh)


def render_uv_map(obj: Any, mesh: Any = None) -> Any:
    """The UV map that shaders read unless told another: of the object's own mesh, or of `mesh`."""
    layer = next((layer for layer in (mesh or obj.data).uv_layers if layer.active_render), None)
    if layer is None:
        lack = "loses its UV map to a modifier:" if obj.data.uv_layers else "has no UV map: unwrap it, or"
        raise SeamlessError(f"{obj.name} {lack} choose another mapping than uv")
    return layer


def metres_per_uv(obj: Any) -> float:
    """How long one UV unit is on the object as it renders, on average."""
    with seen_mesh(obj) as mesh:
        uv = values(render_uv_map(obj, mesh).uv, "vector", np.float32, 2)
        loops, vertices = (values(mesh.loop_triangles, name, np.int32, 3) for name in ("loops", "vertices"))
        points = world_points(obj, mesh)
    sides, uv_sides = np.diff(points[vertices], axis=1), np.diff(uv[loops], axis=1)
    area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1).sum(dtype=np.float64)
    uv_area = np.abs(np.linalg.det(uv_sides)).sum(dtype=np.float64)
    return float(np.sqrt(area / uv_area)) if area > 0 and uv_area > 0 else 1.0
