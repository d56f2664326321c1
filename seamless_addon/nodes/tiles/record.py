"""What a material remembers, so that its tile set and settings can be read back from a saved file."""

from __future__ import annotations

import dataclasses
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy

from ....core.errors import SeamlessError
from ....core.layout.atlas import Atlas
from ....core.maps.depth import at_depth, widened
from ....core.options import Options
from ....core.pieces import Pieces
from ....core.pixels import Array
from ....core.symmetry import Joining
from ....core.tileset import Tile, TileSet
from ...io import images
from .atlas import MAP_KEY, packing
from .pieces import PIECES_KEY
from .record_types import is_well_typed
from .variation import AMOUNTS

RECORD_KEY = "seamless"
"""The custom property of the material's node group, which holds JSON."""

FORMAT = 4
"""The newest. A material has the oldest that holds it.

Format 2 brought pieces, 3 roughness in the normals' atlas, and 4 grey maps that share an atlas.
"""

_NORMAL_AND_ROUGHNESS = ("normal", "roughness")


def write_record(group: Any, tileset: TileSet, atlas: Atlas, options: Options) -> None:
    inputs = (item for item in group.interface.items_tree if item.in_out == "INPUT")
    shared = [names for names in packing(tileset, atlas) if len(names) > 1]
    packed = _NORMAL_AND_ROUGHNESS in shared
    maps = tileset.tiles[0].maps
    greys = [[(name, maps[name].dtype.name) for name in names] for names in shared if names[0] != "normal"]
    record = {
        "format": 4 if greys else 3 if packed else 2 if tileset.pieces else 1,
        "pieces": bool(tileset.pieces),
        "packed_roughness": packed,
        "packed_greys": greys,
        "symmetry": tileset.symmetry,
        "offset": tileset.offset,
        "arrangement": tileset.arrangement,
        "corners": tileset.joining.corners,
        "origin": dict(tileset.origin),
        "maps": tileset.map_names,
        "atlas": dataclasses.asdict(atlas),
        "options": dataclasses.asdict(options),
        "inputs": {item.name: item.identifier for item in inputs},
    }
    group[RECORD_KEY] = json.dumps(record)


def group_node(material: Any) -> Any:
    """The material's Seamless group node, whatever it is called now, or None."""
    nodes = nodes_within(material.node_tree)
    return next((node for node in nodes if RECORD_KEY in (getattr(node, "node_tree", None) or {})), None)


def stored_options(material: Any) -> dict[str, Any]:
    """Those that the material was built with."""
    return _record(material)["options"]


def origin_of(material: Any) -> dict[str, Any]:
    """What its tile set remembers of how it was made."""
    return _record(material)["origin"]


def varies(material: Any) -> bool:
    """Whether this is a material of ours with large-scale variation on. It may be None."""
    if not (material and (node := group_node(material))):
        return False
    amounts = {key for name, key in _record(material)["inputs"].items() if name in AMOUNTS}
    return any(each.is_linked or each.default_value > 0 for each in node.inputs if each.identifier in amounts)


def joining_of(material: Any) -> Joining:
    """How the material's tiles join, without reading their pixels."""
    record = _record(material)
    corners = tuple(map(tuple, record["corners"]))
    offset = record["offset"] if record["symmetry"] == "offset" else 0.0
    width = record["atlas"]["tile_size"][0]
    return Joining(record["symmetry"], corners, round(offset * width) / width, record["arrangement"])


def live_sockets(material: Any) -> dict[str, Any]:
    """The group node's inputs, by the names that they were made with."""
    identifiers = _record(material)["inputs"]
    sockets = {socket.identifier: socket for socket in group_node(material).inputs}
    return {name: sockets[key] for name, key in identifiers.items() if key in sockets}


def live_inputs(material: Any) -> dict[str, Any]:
    """Their values: numbers, and tuples for vectors. Vector, which is only ever linked, is left out."""
    sockets = live_sockets(material)
    for name in ("Scale", "Seed"):
        if name in _record(material)["inputs"] and name not in sockets:
            raise SeamlessError(f"material {material.name!r} has lost its {name} input: apply the set again")
    return {
        name: tuple(socket.default_value) if socket.type == "VECTOR" else socket.default_value
        for name, socket in sockets.items()
        if name != "Vector"
    }


def atlas_of(material: Any) -> Atlas:
    stored = _record(material)["atlas"]
    return Atlas(**stored | {key: tuple(stored[key]) for key in ("tile_size", "cell_size")})


def atlas_images(material: Any) -> dict[str, Any]:
    """The material's atlases, by map name. One that holds several maps has the name of the first."""
    record = _record(material)
    guests = [name for greys in record.get("packed_greys", ()) for name, _ in greys[1:]]
    guests += ["roughness"] if record.get("packed_roughness") else []
    names = [name for name in record["maps"] if name not in guests]
    nodes = nodes_within(group_node(material).node_tree)
    found = {node[MAP_KEY]: node.image for node in nodes if MAP_KEY in node and node.image}
    for name in names:
        if name not in found or tuple(found[name].size) != atlas_of(material).size:
            raise SeamlessError(f"material {material.name!r} has lost its {name} atlas: apply the set again")
    return {name: found[name] for name in names}


def pieces_of(material: Any) -> Pieces | None:
    """None for a material that chooses its tiles cell by cell."""
    record = _record(material)
    if not record.get("pieces", record["format"] == 2):
        return None
    for node in nodes_within(group_node(material).node_tree):
        if PIECES_KEY in node and node.image and all(node.image.size):
            return Pieces.from_picture(stored_pixels(node.image))
    raise SeamlessError(f"material {material.name!r} has lost the image of its pieces: apply the set again")


def tileset_of(material: Any) -> TileSet:
    """The set, cut out of the atlases. Only colours under fully transparent texels have changed."""
    record, atlas = _record(material), atlas_of(material)
    pixels = {name: stored_pixels(image) for name, image in atlas_images(material).items()}
    if record.get("packed_roughness"):
        # An image that is opaque all over is read without its alpha.
        packed = widened(pixels["normal"], rgb=True, alpha=True)
        pixels |= {"normal": packed[..., :3], "roughness": packed[..., 3:]}
    for greys in record.get("packed_greys", ()):
        packed = widened(pixels[greys[0][0]], rgb=True, alpha=False)
        for channel, (name, depth) in enumerate(greys):
            pixels[name] = at_depth(packed[..., channel, None], depth, color=False)
    tiles = [
        Tile({name: atlas.tile(image, number).copy() for name, image in pixels.items()}, tuple(corners))
        for number, corners in enumerate(record["corners"])
    ]
    return TileSet(
        tiles,
        record["symmetry"],
        record["offset"],
        record["arrangement"],
        record["origin"],
        pieces_of(material),
    )


def stored_pixels(image: Any) -> Array:
    """From the image's file, since `pixels` would have passed through its colour space."""
    path = Path(bpy.path.abspath(image.filepath, library=image.library))
    if image.packed_file is None:
        return images.read(path)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / (path.name or "atlas")
        copy.write_bytes(image.packed_file.data)
        return images.read(copy)


def _record(material: Any) -> dict[str, Any]:
    node = group_node(material)
    if node is None:
        raise SeamlessError(f"material {material.name!r} was not made from a tile set")
    try:
        record = json.loads(node.node_tree[RECORD_KEY])
        newer = record["format"] > FORMAT
        if not (newer or is_well_typed(record)):
            raise TypeError
    except (ValueError, TypeError, KeyError, RecursionError):
        raise SeamlessError(f"material {material.name!r} has a damaged {RECORD_KEY!r} property") from None
    if newer:
        raise SeamlessError(f"material {material.name!r} has format {record['format']}: update the add-on")
    return record


def nodes_within(tree: Any) -> Iterator[Any]:
    for node in tree.nodes if tree else ():
        yield node
        yield from nodes_within(getattr(node, "node_tree", None))
