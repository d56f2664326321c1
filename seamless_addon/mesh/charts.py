"""Where a material puts each triangle among its cells, and what those hold: its shader, in numpy."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.box import box_axes
from ...core.choice import Choice, choose
from ...core.errors import SeamlessError
from ...core.export.cutting import Cut
from ...core.export.kites import Kites
from ...core.export.polygons import flat_areas, snapped
from ...core.faces.cells import FaceCells, cell_at, choose_cells, to_cells
from ...core.pixels import Array
from ...core.symmetry import Joining
from ..nodes.record import atlas_of, joining_of, options_of
from .faces import read_cells
from .triangles import Triangles


@dataclass(frozen=True, eq=False)
class Chart:
    points: Array
    """(triangles, 3, 2), in cells."""
    cell_metres: float
    """The side of a square as large as a typical cell."""
    choose: Callable[[Cut, Array], tuple[Choice, Array]]
    """For those corners of the cut mesh that a mask marks: the choice, and the position in the cell."""
    offset: float = 0.0
    """How far each row lies to the right of the row below."""
    kites: Kites | None = None


def chart_of(material: Any, triangles: Triangles, own: Array, name: str) -> Chart:
    """`own` marks the triangles that have the material, and `name` is their object's."""
    options, joining = options_of(material), joining_of(material)
    if options.mapping == "face":
        return _face_chart(joining, options.seed, triangles, own)
    width, height = atlas_of(material).cell_size
    flat = _projected(triangles) if options.mapping == "world" else _unwrapped(triangles, name)
    points = flat * np.array([1, width / height]) * options.cells_across()

    def chosen(cut: Cut, corners: Array) -> tuple[Choice, Array]:
        choice = choose(joining, cut.cells[:, 0], cut.cells[:, 1], options.seed)
        return _at(choice, cut.pieces.owners[corners]), cut.positions[corners]

    return Chart(points, _cell_metres(flat_areas(points[own]), triangles.areas[own]), chosen, joining.offset)


def _projected(triangles: Triangles) -> Array:
    return triangles.points @ np.stack(box_axes(triangles.facing), axis=-1)


def _unwrapped(triangles: Triangles, name: str) -> Array:
    layer = next((layer for layer in triangles.mesh.uv_layers if layer.active_render), None)
    if layer is None:
        raise SeamlessError(f"{name} has lost the UV map that its material follows: unwrap it")
    return triangles.uvs(layer)


def _face_chart(joining: Joining, seed: int, triangles: Triangles, own: Array) -> Chart:
    stored, coordinates = read_cells(triangles.mesh)
    cells = FaceCells(*(each[triangles.faces] for each in stored))
    points = coordinates[triangles.corners].astype(np.float64)
    split = (cells.sides > 2) & (cells.sides != 4)
    diagonal = float(np.linalg.norm(np.ptp(triangles.points, axis=(0, 1))))
    kites = Kites.of(cells, points, split & own, triangles.areas, diagonal)
    grid = points * ~split[:, None, None]

    def chosen(cut: Cut, corners: Array) -> tuple[Choice, Array]:
        pieces, owners = cut.pieces, cut.pieces.owners[corners]
        places = pieces.interpolate(points)
        kite, middles = to_cells(cells, pieces.triangles, pieces.means(places))
        column, row = cell_at(cells, pieces.triangles, kite, middles)
        choice = choose_cells(joining, cells, pieces.triangles, kite, column, row, seed)
        xy = to_cells(cells, pieces.triangles[owners], places[corners], kite[owners])[1]
        return _at(choice, owners), snapped(xy - np.stack([column, row], axis=1)[owners]).clip(0, 1)

    covered = flat_areas(grid) + kites.areas * cells.counts.prod(axis=1) / 4
    return Chart(grid, _cell_metres(covered[own], triangles.areas[own]), chosen, kites=kites)


def _at(choice: Choice, pieces: Array) -> Choice:
    return Choice(*(each[pieces] for each in choice))


def _cell_metres(cells: Array, areas: Array) -> float:
    """From areas in cells and in square metres. Slopes go with the inverse, so that is averaged."""
    per_metre = np.sqrt(cells * areas).sum() / areas.sum()
    return float(1 / per_metre) if per_metre > 0 else 1.0
