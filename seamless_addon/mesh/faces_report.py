"""What a mesh remembers of how well its faces were mapped, and selections that show it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Context, Mesh, Object

from ...core.errors import SeamlessError
from ...core.pixels import Array
from .arrays import values
from .attributes import write_values

STRETCH, SEAM, NOTES = "seamless_stretch", "seamless_seam", "seamless_notes"


class FaceReport(NamedTuple):
    stretch: Array
    """For each face, its cells' long side over their short one: 1 is none, and 0 a face never mapped."""
    seams: Array
    """For each edge, whether it will show."""
    notes: tuple[str, ...]
    """Lines for the artist, from when the set was last applied."""


def write_report(mesh: Any, stretch: Array, seams: Array, notes: Sequence[str]) -> None:
    write_values(mesh, STRETCH, "FACE", stretch)
    write_values(mesh, SEAM, "EDGE", seams)
    mesh[NOTES] = "\n".join(notes)


def has_report(mesh: Any) -> bool:
    return STRETCH in mesh.attributes and SEAM in mesh.attributes


def notes_of(mesh: Any) -> tuple[str, ...]:
    return tuple(mesh.get(NOTES, "").splitlines())


def read_report(obj: Object) -> FaceReport:
    mesh = obj.data
    if not has_report(mesh):
        raise SeamlessError(f"{obj.name} is not mapped by face: apply a set with the mapping face")
    return FaceReport(
        values(mesh.attributes[STRETCH].data, "value", np.float32),
        values(mesh.attributes[SEAM].data, "value", np.bool_),
        notes_of(mesh),
    )


def select_edges(mesh: Any, edges: Array) -> None:
    _select(mesh, edges, np.zeros(len(mesh.polygons), bool), (False, True, False))


def select_faces(mesh: Mesh, faces: Array) -> None:
    edges = np.zeros(len(mesh.edges), bool)
    corners = np.repeat(faces, values(mesh.polygons, "loop_total", np.int32))
    edges[values(mesh.loops, "edge_index", np.int32)[corners]] = True
    _select(mesh, edges, faces, (False, False, True))


def _select(mesh: Any, edges: Array, faces: Array, mode: tuple[bool, bool, bool]) -> None:
    """Selects edges in edge mode.

    In another select mode, Blender would add whatever lies between the selected vertices.
    """
    vertices = np.zeros(len(mesh.vertices), bool)
    vertices[values(mesh.attributes[".edge_verts"].data, "value", np.int32, 2)[edges]] = True
    for items, selected in ((mesh.vertices, vertices), (mesh.edges, edges), (mesh.polygons, faces)):
        items.foreach_set("select", selected)
    context: Context = bpy.context
    context.scene.tool_settings.mesh_select_mode = mode
    mesh.update()
