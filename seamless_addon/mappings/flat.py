"""What the mappings share that read the endless tiled plane at a point which they work out."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping as Table
from dataclasses import replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.export.cutting import Cut
from ...core.export.polygons import flat_areas
from ...core.layout.atlas import Atlas
from ...core.layout.choice import Choice, choose
from ...core.limits import MAX_SCALE, MIN_SCALE
from ...core.pixels import Array
from ...core.tileset import TileSet
from ..mesh.triangles import Triangles
from ..nodes.builder import Builder
from ..nodes.tiles.plane import plane_group
from ..nodes.tiles.projection import FlatProjection
from ..nodes.tiles.record import atlas_of, joining_of
from .base import Laid, Mapping, Prepared, seed_input
from .chart import Chart, choice_at, typical_cell

if TYPE_CHECKING:
    from .options import MaterialOptions


class FlatMapping(Mapping):
    unit = "metre"
    """What its points are measured in."""

    def unit_metres(self, obj: Any) -> float:
        return 1.0

    @abstractmethod
    def projection(self, b: Builder, *, displaced: bool) -> FlatProjection:
        """The point, in nodes."""

    @abstractmethod
    def points(self, triangles: Triangles, name: str) -> Array:
        """The same in numpy, (triangles, 3, 2)."""

    def prepare(self, faces: Table[Any, Array], tileset: TileSet, options: MaterialOptions) -> Prepared:
        unit = fmean(map(self.unit_metres, faces))
        scale = options.cells_across(unit)
        return Prepared(replace(options, scale=scale, cell_size=None), unit / scale)

    def lay(self, b: Builder, tileset: TileSet, atlas: Atlas, name: str, options: MaterialOptions) -> Laid:
        plane = plane_group(tileset, atlas, name)
        scale = b.input(
            "Scale",
            default_value=options.cells_across(),
            min_value=MIN_SCALE,
            max_value=MAX_SCALE,
            description=f"Cells across one {self.unit}",
        )
        seed = seed_input(b, options)
        with b.frame("Coordinates"):
            displaced = options.height == "displacement" and "height" in tileset.map_names
            projection = self.projection(b, displaced=displaced)
            place = projection.place * scale
        with b.frame("Lay the tiles"):
            width, height = tileset.cell_size
            point = projection.point * (scale * (1, width / height, 0))
            maps = b.call(plane, {"Point": point.named("In cells"), "Seed": seed}).outputs()
        return Laid(projection, maps, place, seed)

    def chart(
        self, material: Any, options: MaterialOptions, triangles: Triangles, own: Array, name: str
    ) -> Chart:
        joining, (width, height) = joining_of(material), atlas_of(material).cell_size
        points = self.points(triangles, name) * np.array([1, width / height]) * options.cells_across()

        def chosen(cut: Cut, corners: Array) -> tuple[Choice, Array]:
            choice = choose(joining, cut.cells[:, 0], cut.cells[:, 1], options.seed)
            return choice_at(choice, cut.pieces.owners[corners]), cut.positions[corners]

        return Chart(
            points, typical_cell(flat_areas(points[own]), triangles.areas[own]), chosen, joining.offset
        )
