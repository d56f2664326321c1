"""A material's record: all that its nodes are built from but the pixels, and its JSON in every format."""

from __future__ import annotations

import dataclasses
import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import bpy

from ....core.errors import SeamlessError
from ....core.layout.atlas import Atlas, plan_atlas
from ....core.pixels import DEPTHS
from ....core.symmetry import Corners, Joining
from ....core.tileset import TileSet, size_in_origin
from ...mesh.units import metres_per_unit
from .atlas import packing
from .options import LayingOptions

RECORD_KEY = "seamless"
"""This custom property of the material's node group holds the record as JSON."""

FORMAT = 5
"""Format 2 brought pieces, 3 roughness in the normals' atlas, 4 shared grey atlases, and 5 `cell`."""

OLD_BUILT_KEY, _OLD_CELL_KEY, _OLD_RESIZED_KEY = "seamless_built", "seamless_cell", "seamless_resized"
"""Before format 5, these custom properties of the group held the size of its cells."""


class CellSize(NamedTuple):
    """The size of a material's cells. The live inputs Size and Scale start at it, and count from it."""

    width: float
    """It is in scene units."""
    scale: float | None = None
    """So many cells lie across the mapping's unit. It is None for a material with no Size input."""


@dataclass(frozen=True)
class Record:
    """The fields down to `cell_metres` are the tile set's. The others tell how the material lays it."""

    symmetry: str
    offset: float
    arrangement: str
    corners: tuple[Corners, ...]
    maps: tuple[str, ...]
    pieces: bool
    origin: Mapping[str, Any]
    cell_metres: float | None
    atlas: Atlas
    packed_roughness: bool
    """If true, roughness is the alpha of the normals' atlas."""
    packed_greys: list[list[tuple[str, str]]]
    """It lists the name and the depth of each grey map, for each atlas that several share."""
    options: LayingOptions
    cell: CellSize | None
    inputs: Mapping[str, str] = dataclasses.field(default_factory=dict)
    """It holds each input's identifier by its first name, so that an artist may rename the inputs."""

    @classmethod
    def of(cls, tileset: TileSet, options: LayingOptions, cell: CellSize) -> Record:
        """Plans a material. Its `inputs` are known only once the nodes are built."""
        atlas, maps = plan_atlas(tileset), tileset.tiles[0].maps
        shared = [names for names in packing(tileset, atlas) if len(names) > 1]
        return cls(
            tileset.symmetry,
            tileset.offset,
            tileset.arrangement,
            tileset.joining.corners,
            tileset.map_names,
            bool(tileset.pieces),
            dict(tileset.origin),
            tileset.cell_metres,
            atlas,
            ("normal", "roughness") in shared,
            [[(name, maps[name].dtype.name) for name in names] for names in shared if names[0] != "normal"],
            dataclasses.replace(options, scale=None, cell_size=None) if cell.scale else options,
            cell,
        )

    @cached_property
    def joining(self) -> Joining:
        return Joining.at_width(
            self.atlas.tile_size[0], self.symmetry, self.corners, self.offset, self.arrangement
        )

    def write(self, group: bpy.types.NodeTree) -> None:
        group[RECORD_KEY] = json.dumps({"format": FORMAT, **dataclasses.asdict(self)})

    @classmethod
    def read(cls, group: bpy.types.NodeTree, owner: str) -> Record:
        """Reads a record of any format. A .blend may come from anyone, so all types are checked."""
        try:
            stored = json.loads(group[RECORD_KEY])
            if (version := stored["format"]) <= FORMAT:
                return cls._checked(stored if version == FORMAT else _migrated(stored, group))
        except (SeamlessError, ValueError, TypeError, KeyError, RecursionError):
            raise SeamlessError(f"material {owner!r} has a damaged {RECORD_KEY!r} property") from None
        raise SeamlessError(f"material {owner!r} has format {version}: update the add-on")

    @classmethod
    def _checked(cls, stored: dict[str, Any]) -> Record:
        if not _is_well_typed(stored):
            raise TypeError
        sizes = {key: tuple(stored["atlas"][key]) for key in ("tile_size", "cell_size")}
        stored |= {
            "corners": tuple(map(tuple, stored["corners"])),
            "maps": tuple(stored["maps"]),
            "atlas": Atlas(**stored["atlas"] | sizes),
            "options": LayingOptions.of(**stored["options"]),
            "cell": stored["cell"] and CellSize(*stored["cell"]),
        }
        return cls(**{field.name: stored[field.name] for field in dataclasses.fields(cls)})


def _migrated(stored: dict[str, Any], group: bpy.types.NodeTree) -> dict[str, Any]:
    """Returns a record of format 1 to 4 as format 5 would hold it. The file is left as it is."""
    built, metres = group.get(OLD_BUILT_KEY), group.get(_OLD_CELL_KEY)
    cell = list(built)[::-1] if built else [metres / metres_per_unit(), None] if metres else None
    if group.get(_OLD_RESIZED_KEY):
        stored["options"] |= {"scale": None, "cell_size": metres}
    absent = {"pieces": stored["format"] == 2, "packed_roughness": False, "packed_greys": []}
    return absent | {"cell": cell, "cell_metres": size_in_origin(dict(stored["origin"]))} | stored


Test = Callable[[Any], bool]


def _of(*kinds: type) -> Test:
    return lambda value: type(value) in kinds


def _whole(least: int) -> Test:
    return lambda value: type(value) is int and least <= value < 1 << 31


def _is_size(value: object) -> bool:
    return value is None or (isinstance(value, int | float) and 0 < value < math.inf)


def _list_of(test: Test, length: int | None = None) -> Test:
    return lambda value: isinstance(value, list) and length in (None, len(value)) and all(map(test, value))


def _with(fields: Mapping[str, Test], *, only: bool = False) -> Test:
    return lambda value: (
        isinstance(value, dict)
        and all(name in value and test(value[name]) for name, test in fields.items())
        and not (only and len(value) > len(fields))
    )


_SIZE = _list_of(_whole(1), 2)
_ATLAS = {
    "tile_size": _SIZE,
    "cell_size": _SIZE,
    "padding": _whole(0),
    "columns": _whole(1),
    "rows": _whole(1),
}

_FIELDS = _with(
    {
        "symmetry": _of(str),
        "offset": lambda value: isinstance(value, int | float) and 0 <= value <= 1,
        "arrangement": _of(str),
        "corners": _list_of(_list_of(_whole(0), 4)),
        "origin": _of(dict),
        "cell_metres": _is_size,
        "cell": lambda value: value is None or (_list_of(_is_size, 2)(value) and value[0] is not None),
        "maps": _list_of(_of(str)),
        "atlas": _with(_ATLAS, only=True),
        "options": _with({"mapping": _of(str)}),
        "inputs": lambda value: isinstance(value, dict) and all(map(_of(str), value.values())),
    }
)


def _is_well_typed(record: dict[str, Any]) -> bool:
    """Tells whether a record's values have the right types."""

    def is_grey(value: object) -> bool:
        return value in [[name, depth.name] for name in record["maps"] for depth in DEPTHS]

    def share_an_atlas(greys: object) -> bool:
        return _list_of(is_grey, 2)(greys) or _list_of(is_grey, 3)(greys)

    return _FIELDS(record) and _list_of(share_an_atlas)(record["packed_greys"])
