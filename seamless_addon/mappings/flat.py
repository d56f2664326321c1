"""What the mappings share that read the endless tiled plane at a point which they work out."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable
from collections.abc import Mapping as Table
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from bpy.types import NodeTree, Object

from ...core.export.cutting import Cut
from ...core.export.joints import Partition, too_many
from ...core.export.polygons import flat_areas
from ...core.layout.atlas import Atlas
from ...core.layout.choice import Choice, choose, choose_pieces
from ...core.mapping.placement import Placement
from ...core.pixels import Array
from ...core.progress import Progress
from ...core.tileset import TileSet
from ..mesh.triangles import Triangles
from ..mesh.units import metres_per_unit
from ..nodes.builder import Builder, Socket
from ..nodes.tiles.atlas import tiles_group
from ..nodes.tiles.options import LayingOptions
from ..nodes.tiles.placement import PlacementNodes, seed_inputs
from ..nodes.tiles.plane import laying_group
from ..nodes.tiles.projection import EitherProjection, FlatProjection, GradientProjection
from ..nodes.tiles.record import TileGroup
from ..nodes.tiles.record_format import CellSize, Record
from .base import Cells, Laid, Mapping, Prepared
from .chart import Chart, choice_at, typical_cell


class Reading(NamedTuple):
    """What the nodes of a flat mapping have to hand."""

    tileset: TileSet
    atlas: Atlas
    name: str
    placement: PlacementNodes
    seed: Socket
    copy: Socket
    tiles: NodeTree
    """The group that reads a tile which is chosen already."""
    choice: NodeTree
    """The group that chooses a cell's tile. A set of pieces has None."""
    maps: Callable[[Socket], dict[str, Socket]]
    """Reads the tiled plane at a point in cells."""


class FlatMapping(Mapping):
    unit = "metre"
    """What its points are measured in."""
    is_metric = True

    def unit_metres(self, obj: Object) -> float:
        return 1.0

    @abstractmethod
    def points(self, group: TileGroup, triangles: Triangles, name: str) -> Array:
        """Returns each corner's point on the plane, as complex numbers (triangles, 3)."""

    def prepare(
        self, faces: Table[Object, Array], cells: Cells, options: LayingOptions, progress: Progress
    ) -> Prepared:
        unit = fmean(map(self.unit_metres, faces))
        scale = self.cells_across(options, unit)
        return Prepared(replace(options, scale=scale, cell_size=None), unit / scale)

    def cell_size(self, options: LayingOptions, cell_metres: float) -> CellSize:
        scale = self.cells_across(options)
        return CellSize((1 / scale if self.is_metric else cell_metres) / metres_per_unit(), scale)

    def lay(self, b: Builder, tileset: TileSet, record: Record, name: str) -> Laid:
        options, atlas, (width, height) = record.options, record.atlas, tileset.cell_size
        assert record.cell and record.cell.scale
        size, scale = record.cell.width, record.cell.scale
        offset = options.shift() / (size * metres_per_unit() * scale)
        start = Placement(scale, math.radians(options.rotation), offset, width / height)
        placement = PlacementNodes(b, start, size, self.unit)
        seed, copy = seed_inputs(b, options.seed, vary_copies=options.vary_copies)
        displaced = options.height == "displacement" and "height" in tileset.map_names
        tiles = tiles_group(tileset, atlas, name)
        plane, choice = laying_group(tileset, atlas, tiles, name)

        def read(point: Socket) -> dict[str, Socket]:
            return b.call(plane, {"Point": point, "Seed": seed}).outputs()

        reading = Reading(tileset, atlas, name, placement, seed, copy, tiles, choice, read)
        projection, maps = self.read(b, reading, displaced=displaced)
        with b.frame("Turn with the picture"):
            return Laid(projection, placement.turned(maps), projection.place * placement.scale, seed)

    @abstractmethod
    def read(
        self, b: Builder, reading: Reading, *, displaced: bool
    ) -> tuple[FlatProjection, dict[str, Socket]]:
        """Returns the projection, and the maps at its point."""

    def chart(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Chart:
        return flat_chart(group, triangles, own, self.points(group, triangles, name), by_cell=False)

    def cell_chart(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Chart:
        return flat_chart(group, triangles, own, self.points(group, triangles, name), by_cell=True)


def flat_chart(group: TileGroup, triangles: Triangles, own: Array, places: Array, *, by_cell: bool) -> Chart:
    """Returns the chart of triangles at these `places` on the plane. `by_cell` leaves out the joints."""
    joining, seed = group.record.joining, group.seed(triangles.copy)
    points = group.placement(triangles.copy).in_cells(places)
    pieces, cells = None if by_cell else group.pieces(), flat_areas(points[own])
    crowded = pieces is not None and too_many(pieces, cells.sum())
    joints = Partition.of(pieces) if pieces and not crowded else None

    def chosen(cut: Cut, corners: Array) -> tuple[Choice, Array]:
        if joints:
            anchors = joints.anchors_at(cut.pieces.means(cut.positions))
            choice = choose_pieces(len(joining.corners), cut.cells, anchors, seed)
        else:
            choice = choose(joining, cut.cells[:, 0], cut.cells[:, 1], seed)
        return choice_at(choice, cut.pieces.owners[corners]), cut.positions[corners]

    size = typical_cell(cells, triangles.areas[own])
    return Chart(points, size, chosen, joining.offset, joints=joints, is_crowded=crowded)


class ProjectedMapping(FlatMapping):
    """One with a single point for each point of the surface."""

    @abstractmethod
    def projection(self, b: Builder, *, displaced: bool) -> FlatProjection:
        """Returns the point, in nodes."""

    def read(
        self, b: Builder, reading: Reading, *, displaced: bool
    ) -> tuple[FlatProjection, dict[str, Socket]]:
        placement, vector = reading.placement, reading.placement.vector
        with b.frame("Coordinates"):
            own = self.projection(b, displaced=displaced)
        with b.frame("Your own coordinates"):
            projection = EitherProjection(placement.unlinked, own, GradientProjection(vector, vector, vector))
        with b.frame("Lay the tiles"):
            return projection, reading.maps(placement.in_cells(projection.point, reading.copy))
