"""`core.mapping.surface` on an object: the shape that is fitted, and the attributes that keep the fit."""

from __future__ import annotations

import zlib
from typing import Any

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ...core.errors import SeamlessError
from ...core.mapping.surface.fit import Fit, Shape, fit_surface
from ...core.pixels import Array
from ...core.progress import Progress
from .arrays import mesh_of, values, world_matrix, world_points
from .attributes import read_vectors, write_vectors
from .rendered import rendered_mesh
from .units import metres_per_unit

ATTRIBUTES = ("seamless_chart", "seamless_overlap", "seamless_cut", "seamless_local")
"""On corners: the fields of a `Fit`, in metres. None is a UV map."""
FITTED = "seamless_fitted"
"""The mesh's custom property: what it was like when it was fitted."""

SHAPING_MODIFIERS = {
    *("SUBSURF", "MULTIRES", "DISPLACE", "SHRINKWRAP", "SIMPLE_DEFORM", "CURVE", "LATTICE", "CAST", "WARP"),
    *("SMOOTH", "LAPLACIANSMOOTH", "WEIGHTED_NORMAL", "TRIANGULATE"),
}
"""Those that keep the mesh's own vertices first, and put them where they will stay."""
_RESIZED = 2.0
"""The overlap at cuts suits cells within this factor of the size that it was made for."""


class SurfaceFit:
    """For the faces `among`. Others keep the fit that they have, which may be another material's."""

    def __init__(self, obj: Object, among: Array, symmetry: str, cell: float, progress: Progress) -> None:
        self._obj, self._cell, self._fit = obj, cell, None
        mesh, matrix = obj.data, world_matrix(obj)
        vertices = values(mesh.attributes[".corner_vert"].data, "value", np.int32)
        sizes = np.diff(values(mesh.polygons, "loop_start", np.int32), append=len(vertices))
        self._corners = np.repeat(among, sizes)
        if not among.any():
            return
        # Heights are the world's, so that the courses of two objects meet.
        points = _shaped_points(obj) + np.array([0, 0, matrix[2, 3] * metres_per_unit()])
        axis = max(matrix[:2, 0] @ (1, 1j), matrix[:2, 1] @ (-1j, 1) / 2, key=abs)
        heading, mirrored = complex(axis / abs(axis) if axis else 1), bool(np.linalg.det(matrix[:3, :3]) < 0)
        try:
            shape = Shape(
                points,
                vertices[self._corners],
                sizes[among],
                symmetry,
                cell,
                heading,
                mirrored,
                _rounded(obj),
            )
            self._fit = fit_surface(shape, progress)
        except SeamlessError as error:
            raise SeamlessError(f"{obj.name}: {error}") from None

    def write(self) -> None:
        mesh, whole = mesh_of(self._obj), self._corners.all()
        for name, part in zip(ATTRIBUTES, self._fit or (), strict=False):
            vectors = part if whole else read_vectors(mesh, name, "CORNER", len(self._corners))
            if not whole:
                vectors[self._corners] = part
            write_vectors(mesh, name, "CORNER", vectors)
        mesh[FITTED] = {"checksum": _checksum(mesh), "scale": _scale(self._obj), "cell": self._cell}
        mesh.update()


def read_fit(mesh: Mesh) -> Fit:
    """Zeros where the mesh, which may be an evaluated one, has none."""
    return Fit(*(read_vectors(mesh, name, "CORNER", len(mesh.loops)) for name in ATTRIBUTES))


def has_changed(obj: Object, cell: float) -> bool:
    """Tells whether a fit is missing, or the mesh was edited or the object or its cells resized since."""
    mesh = obj.data
    if not (fitted := mesh.get(FITTED)) or any(name not in mesh.attributes for name in ATTRIBUTES):
        return True
    # Objects that share a mesh share its fit, which cannot suit several scales.
    scaled = mesh.users == 1 and not np.allclose(_scale(obj), fitted["scale"], rtol=0.01)
    edited = not mesh.is_editmode and _checksum(mesh) != fitted["checksum"]
    return bool(scaled or edited or not 1 / _RESIZED <= cell / fitted["cell"] <= _RESIZED)


def _rounded(obj: Any) -> bool:
    """Tells whether a modifier rounds all edges off. Creases and a Bevel before it would keep some."""
    shown = [each for each in obj.modifiers if each.show_render]
    if "crease_edge" in obj.data.attributes or any(each.type == "BEVEL" for each in shown):
        return False
    return any(each.type == "SUBSURF" and each.subdivision_type != "SIMPLE" for each in shown)


def _scale(obj: Any) -> list[float]:
    return [abs(each) * metres_per_unit() for each in obj.matrix_world.to_scale()]


def _checksum(mesh: Any) -> str:
    points = values(mesh.attributes["position"].data, "vector", np.float32, 3)
    return f"{len(mesh.polygons)} {len(mesh.loops)} {zlib.crc32(points.data)}"


def _shaped_points(obj: Object) -> Array:
    """Returns the `world_points` after modifiers that only shape the mesh.

    A pose is left out: it will change.
    """
    kinds = {each.type for each in obj.modifiers if each.show_render}
    if not kinds or not kinds <= SHAPING_MODIFIERS:
        return world_points(obj)
    mesh, cage = rendered_mesh(obj), obj.data.copy()
    try:
        points = values(mesh.attributes["position"].data, "vector", np.float32, 3)[: len(cage.vertices)]
        if len(points) < len(cage.vertices) or not np.isfinite(points).all():
            return world_points(obj)
        # A subdivided surface bulges between its cage's vertices, and is that much larger.
        cage.vertices.foreach_set("co", points.reshape(-1))
        cage.update()
        smooth, flat = (values(each.polygons, "area", np.float32).sum() for each in (mesh, cage))
        growth = np.sqrt(smooth / flat) if flat > 0 else 1
        return points @ world_matrix(obj)[:3, :3].T * (growth * metres_per_unit())
    finally:
        bpy.data.batch_remove([mesh, cage])
