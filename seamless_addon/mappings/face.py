"""The mapping `face`: each face holds whole cells, with no unwrap."""

from __future__ import annotations

from collections.abc import Mapping as Table
from collections.abc import Sequence
from typing import Any

import numpy as np
from bpy.types import Object

from ...core.errors import SeamlessError, WarningNote
from ...core.export.cutting import Cut
from ...core.export.kites import Kites
from ...core.export.polygons import flat_areas, snapped
from ...core.layout.choice import Choice
from ...core.mapping.faces.cells import FaceCells, cell_at, choose_cells, to_cells
from ...core.pixels import Array
from ...core.progress import Progress
from ...core.tileset import TileSet
from ..mesh.arrays import mesh_of
from ..mesh.face_attributes import read_cells
from ..mesh.face_layout import FaceLayout
from ..mesh.faces_report import has_report, read_report
from ..mesh.triangles import Triangles
from ..nodes.builder import Builder
from ..nodes.tiles.atlas import tiles_group
from ..nodes.tiles.faces import FaceProjection, lay_faces
from ..nodes.tiles.options import LayingOptions
from ..nodes.tiles.placement import seed_inputs
from ..nodes.tiles.record import TileGroup
from ..nodes.tiles.record_format import Record
from ..nodes.tiles.variation import REST, write_rest
from .base import Cells, Laid, Mapping, Prepared
from .chart import Chart, choice_at, typical_cell


class FaceMapping(Mapping):
    label, summary = "Face by Face", "Lay tiles on each quad, with no seam and no unwrap"
    needs_preparing = ignores_winding = True
    lays_pieces = False

    def check_options(self, options: LayingOptions) -> None:
        if options.rotation or options.shift():
            raise SeamlessError(
                "mapping face fits whole cells to each face, so it takes no rotation or offset"
            )
        if options.scale is not None and options.scale % 1:
            raise SeamlessError(
                f"scale must be a whole number of cells along a face's side, not {options.scale:g}"
            )

    def check_set(self, tileset: TileSet) -> None:
        if not tileset.joining.rule.is_grid:
            raise SeamlessError(f"mapping face cannot lay {tileset.symmetry} tiles: use another mapping")

    def prepare(
        self, faces: Table[Object, Array], cells: Cells, options: LayingOptions, progress: Progress
    ) -> Prepared:
        layouts = {
            obj: FaceLayout(obj, *cells, among, scale=int(options.scale or 1), size=options.cell_size)
            for obj, among in faces.items()
        }
        widths = np.concatenate([layout.cell_metres for layout in layouts.values()])
        cell_metres = float(np.median(widths)) if len(widths) else 1.0

        def write() -> None:
            for obj, layout in layouts.items():
                write_rest(obj, cell_metres)
                layout.write()

        return Prepared(options, cell_metres, write)

    def lay(self, b: Builder, tileset: TileSet, record: Record, name: str) -> Laid:
        """Adds no Scale input, since the counts of cells are the mesh's."""
        options, atlas = record.options, record.atlas
        seed, _ = seed_inputs(b, options.seed, vary_copies=options.vary_copies)
        with b.frame("Coordinates"):
            projection = FaceProjection(b)
            place = b.node("Attribute", attribute_name=REST)["Vector"]
        with b.frame("Lay the tiles"):
            maps = lay_faces(
                b, projection.place, seed, tileset.joining, atlas, tiles_group(tileset, atlas, name), name
            )
        return Laid(projection, maps, place, seed)

    def chart(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Chart:
        joining, seed = group.record.joining, group.seed(triangles.copy)
        stored, coordinates = read_cells(triangles.mesh)
        cells = FaceCells(*(each[triangles.faces] for each in stored))
        points = triangles.carried(coordinates).astype(np.float64)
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
            return choice_at(choice, owners), snapped(xy - np.stack([column, row], axis=1)[owners]).clip(0, 1)

        covered = flat_areas(grid) + kites.areas * cells.counts.prod(axis=1) / 4
        return Chart(grid, typical_cell(covered[own], triangles.areas[own]), chosen, kites=kites)

    def is_stale(self, obj: Any, group: TileGroup) -> bool:
        return not has_report(mesh_of(obj))

    def notes(self, obj: Object) -> Sequence[str]:
        if not has_report(mesh_of(obj)):
            return ()
        report = read_report(obj)
        return [*map(WarningNote, report.notes)] if report.seams.any() else report.notes
