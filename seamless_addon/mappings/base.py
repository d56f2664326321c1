"""What every mapping offers: a check, the mesh's preparation, nodes, and a chart for export."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from collections.abc import Mapping as Table
from dataclasses import dataclass
from typing import Any, NamedTuple

from bpy.types import Object

from ...core.limits import MAX_SCALE, MIN_SCALE
from ...core.pixels import Array
from ...core.progress import Progress
from ...core.symmetry import Joining
from ...core.tileset import TileSet
from ..mesh.triangles import Triangles
from ..mesh.units import metres_per_unit
from ..nodes.builder import Builder, Socket
from ..nodes.tiles.options import LayingOptions
from ..nodes.tiles.projection import Projection
from ..nodes.tiles.record import TileGroup
from ..nodes.tiles.record_format import CellSize, Record
from .chart import Chart


class Cells(NamedTuple):
    """All that preparing a mesh needs to know of a set."""

    joining: Joining
    size: tuple[int, int]
    """(width, height) of a cell in pixels."""

    @classmethod
    def of(cls, tileset: TileSet) -> Cells:
        return cls(tileset.joining, tileset.cell_size)


class Laid(NamedTuple):
    """What a mapping's nodes give."""

    projection: Projection
    maps: dict[str, Socket]
    place: Socket
    """In cells, and with no jump from one face to the next."""
    seed: Socket


@dataclass(frozen=True)
class Prepared:
    """What a mapping has worked out for some meshes. Nothing is changed before `write`."""

    options: LayingOptions
    cell_metres: float
    write: Callable[[], None] = lambda: None


class Mapping(ABC):
    label: str
    summary: str
    needs_preparing = False
    """Whether its material shows nothing on a mesh that was not prepared for it."""
    ignores_winding = False
    """Whether a flipped face bulges as its neighbours do."""
    lays_pieces = True
    """Whether it can choose a tile for each piece. If not, it is given `TileSet.as_cells`."""
    fixed_to = "mesh"
    """What the tiles stay with: the "mesh" at any scale, the "object" at their true size, or the "world"."""
    default_scale = 1.0

    def cells_across(self, options: LayingOptions, unit_metres: float = 1.0) -> float:
        """Returns the scale, whether given, automatic, or from the cell size and the length of the unit."""
        if options.cell_size is not None:
            return min(max(unit_metres / options.cell_size, MIN_SCALE), MAX_SCALE)
        return options.scale or self.default_scale

    def cell_size(self, options: LayingOptions, cell_metres: float) -> CellSize:
        """Returns the size that a new material records for cells of this width."""
        return CellSize(cell_metres / metres_per_unit())

    def check_options(self, options: LayingOptions) -> None:  # noqa: B027
        """Refuses options that it cannot follow."""

    def check_set(self, tileset: TileSet) -> None:  # noqa: B027
        """Refuses tiles that it cannot lay."""

    @abstractmethod
    def prepare(
        self, faces: Table[Object, Array], cells: Cells, options: LayingOptions, progress: Progress
    ) -> Prepared:
        """Works out what the meshes need. `faces` marks, for each object, those that get the material."""

    @abstractmethod
    def lay(self, b: Builder, tileset: TileSet, record: Record, name: str) -> Laid:
        """Adds its inputs and nodes to the material's group, as the record describes it."""

    @abstractmethod
    def chart(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Chart:
        """Returns what its nodes do, in numpy.

        `own` marks the triangles that have the material; `name` is their object's.
        """

    def refined(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Triangles:
        """Cuts the triangles for export, so finely that each triangle lies on one chart."""
        return triangles

    def cell_chart(self, group: TileGroup, triangles: Triangles, own: Array, name: str) -> Chart:
        """Returns the `chart` of triangles that were not `refined` and will be cut along cells alone."""
        return self.chart(group, triangles, own, name)

    def is_stale(self, obj: Any, group: TileGroup) -> bool:
        """Tells whether the object has changed since it was prepared.

        Panels ask as they draw, so it is quick.
        """
        return False

    def notes(self, obj: Object) -> Sequence[str]:
        """Returns what the artist should know of an object that it has prepared."""
        return ()
