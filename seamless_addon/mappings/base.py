"""What every mapping offers: a check, the mesh's preparation, nodes, and a chart for export."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from collections.abc import Mapping as Table
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from ...core.layout.atlas import Atlas
from ...core.layout.choice import SEED_PERIOD
from ...core.pixels import Array
from ...core.tileset import TileSet
from ..mesh.triangles import Triangles
from ..nodes.builder import Builder, Socket
from ..nodes.tiles.projection import Projection
from .chart import Chart

if TYPE_CHECKING:
    from .options import MaterialOptions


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

    options: MaterialOptions
    cell_metres: float
    write: Callable[[], None] = lambda: None


class Mapping(ABC):
    label: str
    summary: str
    needs_preparing = False
    """Whether its material shows nothing on a mesh that was not prepared for it."""
    ignores_winding = False
    """Whether a flipped face bulges as its neighbours do."""
    default_scale = 1.0

    def check_options(self, options: MaterialOptions) -> None:  # noqa: B027
        """Refuses options that it cannot follow."""

    def check_set(self, tileset: TileSet) -> None:  # noqa: B027
        """Refuses tiles that it cannot lay."""

    @abstractmethod
    def prepare(self, faces: Table[Any, Array], tileset: TileSet, options: MaterialOptions) -> Prepared:
        """`faces` marks, for each object, those that are to get the material."""

    @abstractmethod
    def lay(self, b: Builder, tileset: TileSet, atlas: Atlas, name: str, options: MaterialOptions) -> Laid:
        """Adds its inputs and nodes to the material's group."""

    @abstractmethod
    def chart(
        self, material: Any, options: MaterialOptions, triangles: Triangles, own: Array, name: str
    ) -> Chart:
        """Its nodes in numpy. `own` marks the triangles that have the material; `name` is their object's."""

    def notes(self, obj: Any) -> Sequence[str]:
        """What the artist should know of an object that it has prepared."""
        return ()


def seed_input(b: Builder, options: MaterialOptions) -> Socket:
    return b.input(
        "Seed",
        "Int",
        default_value=options.seed % SEED_PERIOD,
        min_value=0,
        max_value=SEED_PERIOD - 1,
        description="Another seed lays the tiles another way",
    )
