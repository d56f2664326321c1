"""`core.mapping.faces.cells` as a mesh's attributes. None is a UV map.

What is constant over a face is a small whole number, so that it survives interpolation on a GPU.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from bpy.types import Mesh

from ...core.mapping.faces.cells import FaceCells
from ...core.pixels import Array
from .arrays import values
from .attributes import read_vectors, write_vectors

POINT = "seamless_point"
"""On corners: the face coordinates, and the face's last corner key."""
CELLS = "seamless_cells"
"""Counts along u and v, and sides."""
CORNERS = "seamless_corners"
"""The first three corner keys."""
KEY = "seamless_key"
"""The face's key, and its own seed as two digits in base `SEED_BASE`, the low one first."""
EDIT = "seamless_edit"
"""The chosen tile plus 1, the turn, and 1 if the face has its own seed."""
SLOPES = ("seamless_flat", "seamless_slopes")
"""On corners: the six numbers of `core.mapping.faces.slopes`."""

SEED_BASE = 4096


def read_cells(mesh: Mesh) -> tuple[FaceCells, Array]:
    """Returns the faces' cells, and each corner's face coordinates (corners, 2).

    The mesh may be an evaluated one.
    """
    points = read_vectors(mesh, POINT, "CORNER", len(mesh.loops))
    cells, corners, key, edit = (
        np.rint(read_vectors(mesh, name, "FACE", len(mesh.polygons))).astype(np.int32)
        for name in (CELLS, CORNERS, KEY, EDIT)
    )
    last = np.rint(points[values(mesh.polygons, "loop_start", np.int32), 2]).astype(np.int32)
    found = FaceCells(
        counts=np.maximum(cells[:, :2], 1),
        sides=cells[:, 2],
        key=key[:, 0],
        corner_keys=np.column_stack([corners, last]),
        seed=np.where(edit[:, 2] > 0, key[:, 1] + SEED_BASE * key[:, 2], -1),
        tile=edit[:, 0] - 1,
        turn=edit[:, 1],
    )
    return found, points[:, :2]


def write_cells(mesh: Any, cells: FaceCells, points: Array) -> None:
    sizes = np.diff(values(mesh.polygons, "loop_start", np.int32), append=len(mesh.loops))
    high, low = np.divmod(np.maximum(cells.seed, 0), SEED_BASE)
    for name, domain, columns in (
        (POINT, "CORNER", (points, np.repeat(cells.corner_keys[:, 3], sizes))),
        (CELLS, "FACE", (cells.counts, cells.sides)),
        (CORNERS, "FACE", (cells.corner_keys[:, :3],)),
        (KEY, "FACE", (cells.key, low, high)),
        (EDIT, "FACE", (cells.tile + 1, cells.turn, cells.seed >= 0)),
    ):
        vectors = np.column_stack([column.astype(np.float32) for column in columns])
        write_vectors(mesh, name, domain, vectors)
    mesh.update()


def read_slopes(mesh: Mesh) -> Array:
    return np.hstack([read_vectors(mesh, name, "CORNER", len(mesh.loops)) for name in SLOPES])


def write_slopes(mesh: Any, slopes: Array) -> None:
    for name, vectors in zip(SLOPES, np.hsplit(slopes, 2), strict=True):
        write_vectors(mesh, name, "CORNER", vectors)
