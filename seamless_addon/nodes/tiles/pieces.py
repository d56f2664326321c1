"""The endless plane of a set of pieces: Point -> anchor of its piece -> White Noise -> Tile -> maps.

Cycles reads the atlas once. EEVEE reads it once for each of `core.layout.reads`, and keeps one.
"""

from __future__ import annotations

import numpy as np
from bpy.types import Image, NodeTree

from ....core.layout.atlas import Atlas
from ....core.layout.choice import pick_piece, piece_key
from ....core.layout.reads import STEP_CODES, plan_reads
from ....core.pieces import Pieces
from ...io import images
from ..builder import Builder, Socket
from ..engine import in_eevee
from .atlas import MAP_KINDS, pick_sockets
from .reads import kept, summed

PIECES_KEY = "seamless_pieces"
"""The custom property of the Image Texture node whose red and green are `Pieces.anchors`."""


def pieces_group(pieces: Pieces, count: int, atlas: Atlas, tiles: NodeTree, name: str) -> NodeTree:
    """Builds the group that lays the tiles.

    Point is (x, y, 0) in cells. The outputs are those of `tiles`, a group that reads `count` tiles.
    """
    width, height = atlas.cell_size
    reads = plan_reads(pieces, (atlas.padding / width / 2, atlas.padding / height / 2))
    nearest = images.pack(f".{name} nearest pieces", np.concatenate(list(reads.nearest[::-1])), color=False)
    read = _read_group(tiles, count, atlas, nearest, len(reads.nearest), name)
    b = Builder.group(f".{name} Pieces")
    point, seed = b.input("Point", "Vector"), b.input("Seed")
    with b.frame("1 in EEVEE, 0 in Cycles"):
        eevee = in_eevee(b)
    with b.frame("Find the piece"):
        cell = point.floor().named("Cell")
        position = point - cell
        own = _looked_up(images.pack(f".{name} pieces", reads.own, color=False), position, PIECES_KEY)
        key = piece_key(cell, seed)
    with b.frame("Pieces that touch are read apart"):
        shared = {"Position": position, "Key": key, "Own": own, "EEVEE": eevee}
        each = [
            b.call(read, {**shared, "Read": number, "Weight": eevee if number else 1}).outputs()
            for number in range(len(reads.nearest))
        ]
    with b.frame("All reads but one are 0"):
        maps = summed(each)
    return b.finish(maps, MAP_KINDS)


def _looked_up(image: Image, position: Socket, key: str | None = None) -> Socket:
    """Returns the bytes of the texel there."""
    texture = position.builder.node(
        "TexImage", {"Vector": position}, image=image, interpolation="Closest", extension="EXTEND"
    )
    if key:
        texture.node[key] = True
    return texture["Color"].times_plus(255, 0.5).floor()


def _read_group(tiles: NodeTree, count: int, atlas: Atlas, nearest: Image, reads: int, name: str) -> NodeTree:
    """Builds a group that gives the maps, times Weight, in the pieces of one read, and 0 in the others."""
    b = Builder.group(f".{name} Read")
    position, key, own = (b.input(each, "Vector") for each in ("Position", "Key", "Own"))
    eevee, number, weight = b.input("EEVEE"), b.input("Read"), b.input("Weight")
    with b.frame("In EEVEE, follow this read's nearest piece"):
        away = (abs(own.dot((0, 0, 1 / STEP_CODES)) - number - 0.45) > 0.5) * eevee
        layer = position.times_plus((1, 1 / reads, 0), b.vector(0, number * (1 / reads)))
        piece = own + (_looked_up(nearest, layer) - own) * away
        # Cycles has no use for the step, and a product with its 0 leaves no node behind.
        code = piece.dot((0, 0, 1)) + 0.5
        step = (b.vector(code % 3, code * (1 / 3) % 3, 1).floor() - 1) * eevee
    with b.frame("Choose a tile and read it"):
        pick = pick_piece(count, atlas.slots, key, piece)
        maps = b.call(tiles, {"Position": position - step, **pick_sockets(pick)}).outputs()
    with b.frame("Keep it only within that piece"):
        maps = kept(maps, away, weight)
    return b.finish(maps, MAP_KINDS)
