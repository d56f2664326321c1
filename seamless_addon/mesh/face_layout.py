"""Works out the per-face mapping of an object, and only then writes it."""

from __future__ import annotations

import numpy as np
from bpy.types import Object

from ...core.mapping.faces.cells import face_coordinates
from ...core.mapping.faces.edits import lay_cells
from ...core.mapping.faces.plan import plan_faces
from ...core.mapping.faces.slopes import corner_slopes
from ...core.pixels import Array
from ...core.symmetry import Joining
from .arrays import mesh_of, read_mesh, values
from .face_attributes import read_cells, read_slopes, write_cells, write_slopes
from .faces_report import has_report, read_report, select_edges, write_report


class FaceLayout:
    """For the faces `among`. Others keep the mapping they have, which may be another material's."""

    def __init__(
        self,
        obj: Object,
        joining: Joining,
        cell: tuple[int, int],
        among: Array,
        *,
        scale: int,
        size: float | None,
    ) -> None:
        self._obj, self._among = obj, among
        mesh, (width, height) = read_mesh(obj), cell
        plan = plan_faces(mesh, joining.symmetry, scale=scale, size=size, aspect=height / width, among=among)
        old, self._points = read_cells(mesh_of(obj))
        self._cells, lost = lay_cells(mesh, plan.corner_order, plan.counts, joining, old, among)
        self._plan, self._notes = plan, list(plan.notes)
        if lost:
            self._notes.append(f"The edits of {lost} faces were reset, since these tiles cannot keep them")
        fresh = np.repeat(among | (old.sides == 0), mesh.face_sizes)
        counts, sides = (np.repeat(each, mesh.face_sizes, axis=0) for each in (plan.counts, mesh.face_sizes))
        np.copyto(self._points, face_coordinates(counts, sides, plan.corner_order), where=fresh[:, None])
        self._slopes = corner_slopes(mesh, plan.corner_order, self._points)
        if not fresh.all():
            self._slopes[~fresh] = read_slopes(mesh_of(obj))[~fresh]
        self.cell_metres = plan.cell_metres[among & (plan.cell_metres > 0)]

    def write(self) -> None:
        """Stores the layout in the mesh, and selects the edges that will show, if there are any."""
        mesh, stretch, seams = self._obj.data, self._plan.stretch, self._plan.seams
        if has_report(mesh) and not self._among.all():
            old, theirs = read_report(self._obj), np.zeros(len(seams), bool)
            others = np.repeat(~self._among, values(mesh.polygons, "loop_total", np.int32))
            theirs[values(mesh.loops, "edge_index", np.int32)[others]] = True
            stretch, seams = np.where(self._among, stretch, old.stretch), seams | (old.seams & theirs)
        else:
            stretch = stretch * self._among
        write_slopes(mesh, self._slopes)
        write_cells(mesh, self._cells, self._points)
        write_report(mesh, stretch, seams, self._notes)
        if self._plan.seams.any():
            select_edges(mesh, self._plan.seams)
