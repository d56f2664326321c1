"""Finds our groups in a material, and joins each one's record with what the artist has set on its node."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Image, Material, Node, NodeTree, ShaderNodeGroup

from ....core.errors import SeamlessError
from ....core.limits import MAX_SCALE, MIN_SCALE
from ....core.mapping.placement import Placement
from ....core.maps.depth import at_depth, widened
from ....core.pieces import Pieces
from ....core.pixels import Array
from ....core.tileset import Tile, TileSet
from ...io import images
from .atlas import MAP_KEY
from .pieces import PIECES_KEY
from .record_format import RECORD_KEY, Record
from .variation import AMOUNTS


class TileGroup:
    """One group node that lays a tile set. It is a snapshot: ask for a new one after changing the node."""

    def __init__(self, material: Material, node: ShaderNodeGroup) -> None:
        self.owner, self.node, self.tree = material.name, node, cast(bpy.types.ShaderNodeTree, node.node_tree)
        self.record = Record.read(self.tree, self.owner)

    @cached_property
    def sockets(self) -> dict[str, Any]:
        """Returns the node's inputs, by the names that they were made with."""
        sockets = {socket.identifier: socket for socket in self.node.inputs}
        return {name: sockets[key] for name, key in self.record.inputs.items() if key in sockets}

    @cached_property
    def values(self) -> dict[str, Any]:
        """Returns the inputs' values. Vector, which is only ever linked, is left out."""
        for name in ("Scale", "Seed"):
            if name in self.record.inputs and name not in self.sockets:
                raise self.lost(f"its {name} input")
        return {name: socket_value(socket) for name, socket in self.sockets.items() if name != "Vector"}

    @property
    def varies(self) -> bool:
        """Tells whether large-scale variation is on."""
        amounts = (socket for name, socket in self.sockets.items() if name in AMOUNTS)
        return any(each.is_linked or socket_value(each) > 0 for each in amounts)

    @property
    def unit_length(self) -> float:
        """Returns the length of the mapping's unit, in scene units."""
        cell = self.record.cell
        return cell.scale * cell.width if cell and cell.scale else 1

    @property
    def scale(self) -> float:
        """Returns how many cells lie across the mapping's unit, by Scale and Size together."""
        scale, cell = self.values["Scale"], self.record.cell
        if cell and cell.scale:
            scale *= cell.width / max(self.values.get("Size", cell.width), 1e-9)
        return min(max(scale, MIN_SCALE), MAX_SCALE)

    def placement(self, copy: int) -> Placement:
        """Returns the placement on the object or the instance that draws the number `copy`."""
        (x, y, _), (width, height) = self.values.get("Offset", (0, 0, 0)), self.record.atlas.cell_size
        offset = complex(x, y) / self.unit_length
        return Placement(self.scale, self.values.get("Rotation", 0), offset, width / height, self._copy(copy))

    def seed(self, copy: int) -> int:
        return int(self.values["Seed"]) + self._copy(copy)

    def _copy(self, copy: int) -> int:
        return copy if self.values.get("Vary Copies") else 0

    def atlases(self) -> dict[str, Image]:
        """Returns the atlases by map name. One that holds several maps has the name of the first."""
        guests = [name for greys in self.record.packed_greys for name, _ in greys[1:]]
        guests += ["roughness"] if self.record.packed_roughness else []
        names = [name for name in self.record.maps if name not in guests]
        found = {node[MAP_KEY]: image for node, image in textures_within(self.tree, MAP_KEY)}
        for name in names:
            if name not in found or tuple(found[name].size) != self.record.atlas.size:
                raise self.lost(f"its {name} atlas")
        return {name: found[name] for name in names}

    def pieces(self) -> Pieces | None:
        """Returns the set's pieces, or None if its tiles are chosen cell by cell."""
        if not self.record.pieces:
            return None
        for _, image in textures_within(self.tree, PIECES_KEY):
            if all(image.size):
                return Pieces.from_picture(stored_pixels(image))
        raise self.lost("the image of its pieces")

    def tileset(self) -> TileSet:
        """Cuts the set out of the atlases. Only colours under fully transparent texels have changed."""
        record, pixels = self.record, {name: stored_pixels(image) for name, image in self.atlases().items()}
        if record.packed_roughness:
            # An image that is opaque all over is read without its alpha.
            packed = widened(pixels["normal"], rgb=True, alpha=True)
            pixels |= {"normal": packed[..., :3], "roughness": packed[..., 3:]}
        for greys in record.packed_greys:
            packed = widened(pixels[greys[0][0]], rgb=True, alpha=False)
            for channel, (name, depth) in enumerate(greys):
                pixels[name] = at_depth(packed[..., channel, None], np.dtype(depth), color=False)
        tiles = [
            Tile({name: record.atlas.tile(image, number).copy() for name, image in pixels.items()}, corners)
            for number, corners in enumerate(record.corners)
        ]
        rule = record.symmetry, record.offset, record.arrangement
        return TileSet(tiles, *rule, record.origin, self.pieces(), record.cell_metres)

    def lost(self, what: str) -> SeamlessError:
        return SeamlessError(f"material {self.owner!r} has lost {what}: apply the set again")


def has_record(group: NodeTree | None) -> bool:
    return group is not None and group.get(RECORD_KEY) is not None


def group_nodes(material: Material | None) -> list[ShaderNodeGroup]:
    """Returns a material's group nodes that lay a tile set, whatever they are called now."""
    nodes = nodes_within(material.node_tree if material else None)
    return [node for node in nodes if isinstance(node, ShaderNodeGroup) and has_record(node.node_tree)]


def group_node(material: Material | None) -> ShaderNodeGroup | None:
    """Returns the first of `group_nodes`, or None."""
    return next(iter(group_nodes(material)), None)


def tile_groups(material: Material | None) -> list[TileGroup]:
    return [TileGroup(material, node) for node in group_nodes(material)] if material else []


def tile_group(material: Material) -> TileGroup:
    """Returns the first of `tile_groups`, and refuses a material that has none."""
    if (node := group_node(material)) is None:
        raise SeamlessError(f"material {material.name!r} was not made from a tile set")
    return TileGroup(material, node)


def tileset_of(material: Material) -> TileSet:
    return tile_group(material).tileset()


def socket_value(socket: Any) -> Any:
    """Returns an input's number, or a tuple for a vector."""
    return tuple(socket.default_value) if socket.type == "VECTOR" else socket.default_value


def stored_pixels(image: Image) -> Array:
    """Reads an image from its file, since `pixels` would have passed through its colour space."""
    path = Path(bpy.path.abspath(image.filepath, library=image.library))
    if image.packed_file is None:
        return images.read(path)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / (path.name or "atlas")
        copy.write_bytes(image.packed_file.data)
        return images.read(copy)


def textures_within(tree: NodeTree | None, key: str) -> list[tuple[Node, Image]]:
    """Returns each Image Texture that has this custom property, in nested groups too, with its image."""
    textures = (node for node in nodes_within(tree) if isinstance(node, bpy.types.ShaderNodeTexImage))
    return [(node, node.image) for node in textures if node.get(key) and node.image]


def nodes_within(tree: NodeTree | None) -> Iterator[Node]:
    """Yields a tree's nodes and those of its groups, but does not enter the groups that lay a tile set."""
    for node in tree.nodes if tree else ():
        yield node
        if (group := getattr(node, "node_tree", None)) and not has_record(group):
            yield from nodes_within(group)
