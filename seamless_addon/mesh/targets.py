"""The objects that an action is about, checked before anything is changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ...core.errors import SeamlessError
from .arrays import mesh_of, values, world_points
from .rendered import rendered_mesh

Objects = Any
"""An object or its name, several of either, or None for the selection."""

ObjectKey = tuple[str, str | None]
"""An object's name and its library's path, by which `bpy.data.objects` finds it."""

_GEOMETRY = ("MESH", "CURVE", "SURFACE", "FONT", "META", "CURVES", "POINTCLOUD", "VOLUME")


def mesh_objects(objects: Objects) -> list[Any]:
    """Returns editable meshes with faces. Other objects are passed over in a selection, and else refused."""
    return [_checked(obj) for obj in _among(objects, lambda obj: obj.type == "MESH")]


def rendering_objects(objects: Objects) -> list[Any]:
    """Returns objects as `mesh_objects` does, for work that only reads: they may be linked, and be curves,
    text or instancers.
    """
    found = list(dict.fromkeys(_among(objects, has_geometry)))
    for obj in found:
        if not has_geometry(obj):
            raise _not_a_mesh(obj)
        if obj.library and not obj.users_scene:
            raise SeamlessError(f"{obj.name} is linked from another file, but is in no scene: add it to one")
    return found


def has_geometry(obj: Object) -> bool:
    """Tells whether an object is of a kind that can render faces, its own or those of instances."""
    instances = obj.instance_type == "COLLECTION" and obj.instance_collection is not None
    return instances or obj.type in _GEOMETRY or any(each.type == "NODES" for each in obj.modifiers)


def key_of(obj: Any) -> ObjectKey:
    return obj.name, obj.library and obj.library.filepath


def with_key(key: ObjectKey) -> Any:
    """Returns the object that has this key, or None."""
    objects: Any = bpy.data.objects
    return objects.get(key)


def homes(obj: Object) -> list[Any]:
    """Returns those of an object's collections that a copy of it can join."""
    return [each for each in obj.users_collection if not (each.library or each.override_library)]


def _among(objects: Objects, wanted: Callable[[Any], bool]) -> list[Any]:
    """Returns the objects that are given, or those of the selection that are `wanted`, if any is."""
    if objects is None:
        selected = list(bpy.context.view_layer.objects.selected)
        if not selected:
            raise SeamlessError("nothing is selected: select a mesh")
        objects = list(filter(wanted, selected)) or selected
    elif isinstance(objects, str) or not isinstance(objects, Iterable):
        objects = [objects]
    found = list(map(_named, objects))
    if not found:
        raise SeamlessError("no object was given")
    return found


def _not_a_mesh(obj: Object) -> SeamlessError:
    return SeamlessError(f"{obj.name} is not a mesh ({obj.type.lower()}): convert it, or choose a mesh")


def _named(obj: Object) -> Any:
    if isinstance(obj, str):
        if obj not in bpy.data.objects:
            raise SeamlessError(f"there is no object named {obj!r}")
        obj = bpy.data.objects[obj]
    if not isinstance(obj, bpy.types.Object):
        raise SeamlessError(f"{obj!r} is not an object")
    return obj


def _checked(obj: Object) -> Any:
    if obj.type != "MESH":
        raise _not_a_mesh(obj)
    mesh: Mesh = mesh_of(obj)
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
def seen_mesh(obj: Object) -> Iterator[Any]:
    """Returns the object's mesh as it renders, to be read within the block."""
    if not obj.modifiers:
        yield obj.data
        return
    mesh = rendered_mesh(obj)
    try:
        yield mesh
    finally:
        bpy.data.meshes.remove(mesh)


def render_uv_map(obj: Object, mesh: Mesh | None = None) -> Any:
    """Returns the UV map that shaders read unless told another: of the object's own mesh, or of `mesh`."""
    layer = next((layer for layer in (mesh or obj.data).uv_layers if layer.active_render), None)
    if layer is None:
        lack = "loses its UV map to a modifier:" if obj.data.uv_layers else "has no UV map: unwrap it, or"
        raise SeamlessError(f"{obj.name} {lack} choose another mapping than uv")
    return layer


def metres_per_uv(obj: Object) -> float:
    """Returns how long one UV unit is on the object as it renders, on average."""
    with seen_mesh(obj) as mesh:
        uv = values(render_uv_map(obj, mesh).uv, "vector", np.float32, 2)
        loops, vertices = (values(mesh.loop_triangles, name, np.int32, 3) for name in ("loops", "vertices"))
        points = world_points(obj, mesh)
    sides, uv_sides = np.diff(points[vertices], axis=1), np.diff(uv[loops], axis=1)
    area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1).sum(dtype=np.float64)
    uv_area = np.abs(np.linalg.det(uv_sides)).sum(dtype=np.float64)
    return float(np.sqrt(area / uv_area)) if area > 0 and uv_area > 0 else 1.0
