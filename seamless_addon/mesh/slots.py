"""Gives an object a material, and leaves its other materials where they are."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np
from bpy.types import Object

from ...core.pixels import Array
from .arrays import values
from .targets import seen_mesh


@contextmanager
def object_mode(objects: Sequence[Object]) -> Iterator[bool]:
    """Leaves Edit Mode for the block, since a mesh's arrays are stale in it. Yields whether it had to."""
    editing = any(obj.mode == "EDIT" for obj in objects)
    if editing:
        bpy.ops.object.mode_set(mode="OBJECT")
    try:
        yield editing
    finally:
        if editing:
            bpy.ops.object.mode_set(mode="EDIT")


def face_slots(obj: Object) -> Array:
    """Returns each face's material slot. Blender draws an index past the last slot with the last."""
    return np.minimum(
        values(obj.data.polygons, "material_index", np.intc), max(len(obj.material_slots) - 1, 0)
    )


def assigned_faces(obj: Object, *, selected_faces: bool = False) -> Array:
    """Returns the faces that `assign` will give the material."""
    if selected_faces and (selected := values(obj.data.polygons, "select", np.bool_)).any():
        return selected
    return face_slots(obj) == obj.active_material_index


def assign(obj: Any, material: Any, *, selected_faces: bool = False) -> None:
    """Puts the material into the active slot; or, if some faces are selected and others not, into a new slot
    for those.
    """
    mesh = obj.data
    selected = np.zeros(len(mesh.polygons), bool)
    if selected_faces:
        mesh.polygons.foreach_get("select", selected)
    if selected.any():
        if not mesh.materials and not selected.all():
            mesh.materials.append(None)
        mesh.materials.append(material)
        obj.active_material_index = len(mesh.materials) - 1
        slots = np.empty(len(selected), np.intc)
        mesh.polygons.foreach_get("material_index", slots)
        slots[selected] = obj.active_material_index
        mesh.polygons.foreach_set("material_index", slots)
        mesh.update()
    else:
        obj.active_material = material
        if any(each.type == "NODES" and each.show_render for each in obj.modifiers):
            _reach_generated_faces(obj, material)


def _reach_generated_faces(obj: Any, material: Any) -> None:
    """Gives the material to generated faces too.

    A mesh that Geometry Nodes make has materials of its own. Only a slot of the object overrides those.
    """
    with seen_mesh(obj) as seen:
        reached = material in seen.materials[:]
    if not reached:
        obj.material_slots[obj.active_material_index].link = "OBJECT"
        obj.active_material = material
