"""Builds the mapping `face`: attributes -> kite -> cell -> choice -> tiles -> maps.

EEVEE reads four times, once for each parity of column and row. A read follows the nearest cell of its parity
half a cell past that cell's border, so it jumps only where another is shown. Across a face's edge nothing
jumps, since EEVEE extends each triangle to find the mip; but the spokes between kites lie within triangles.
So a kite counts its cells from the centre, and gives their four parities to the reads in an order of its
own, by which no read has cells on both sides of a spoke. A read then follows its cell across the spoke.

Cycles never frees the stack slots of a node's unused outputs, and bump makes four copies of each node.
So few vectors are split here, and few keys hashed, or the stack would overflow.
"""

from __future__ import annotations

from bpy.types import NodeTree

from ....core.layout.atlas import Atlas
from ....core.layout.choice import QUARTER
from ....core.mapping.faces.rule import FaceKeys, KitePoint, kite_frame, pick_on_face
from ....core.symmetry import Joining
from ...mesh.face_attributes import CELLS, CORNERS, EDIT, KEY, POINT, SEED_BASE, SLOPES
from ..builder import Builder, Socket
from ..engine import in_eevee
from .atlas import MAP_KINDS, pick_sockets
from .projection import Projection, bump_sign, decoded, gradient, leaning
from .reads import kept, summed

_READS = 4
_FLAT, _Z = (1, 1, 0), (0, 0, 1)


class FaceProjection(Projection):
    """Finds the kite, and stands normals on the surface with no UV tangents."""

    def __init__(self, b: Builder) -> None:
        stored = b.node("Attribute", attribute_name=POINT)["Vector"]
        self.place = KitePoint(stored, _whole(b, CELLS))
        self.point = self.place.point

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        b, place = encoded.builder, self.place
        smooth = b.node("NewGeometry")["Normal"]
        along_u, along_v = self._gradients(b, smooth)
        # Faces shear their cells, each in its own way. Two faces agree on the frame (along their edge,
        # across it), so each pair of opposite sides has its own frame, and the nearer pair prevails.
        u, v = along_u.normalized(), along_v.normalized()
        inside = b.max(b.min(place.point, place.span - place.point), 1e-6)
        share, shear = inside.dot((1, 0, 0)) / inside.dot(_FLAT), u.dot(v)
        right = share.either((u - v * shear).normalized(), u).normalized()
        up = share.either(v, (v - u * shear).normalized()).normalized()
        x, y, z = decoded(encoded).rotated(place.kite * -QUARTER).split()
        return leaning(right.times_plus(x, up * y) * strength, z, strength, smooth)

    def bump_distance(self, metres: Socket) -> Socket:
        """Negates the depth on a flipped face, which is seen from behind, and must bulge as its neighbours
        do.
        """
        return metres * bump_sign(metres.builder)

    def _gradients(self, b: Builder, smooth: Socket) -> tuple[Socket, Socket]:
        """Returns the surface directions in which the kite's coordinates from its corner grow fastest."""
        (first, second, x_first), (x_second, y_first, y_second) = (
            b.node("Attribute", attribute_name=name)["Vector"].split() for name in SLOPES
        )
        first, second = gradient(first, smooth), gradient(second, smooth)
        of_x, of_y = (
            first.times_plus(x_first, second * x_second),
            first.times_plus(y_first, second * y_second),
        )
        place = self.place
        cos, sin = b.cos(place.angle), b.sin(place.angle)
        inwards = of_x.times_plus(cos, of_y * sin) * (place.cos * -1)
        sideways = (of_y * cos - of_x * sin) * place.sin
        first, second = inwards + sideways, inwards - sideways
        bend = sideways * (place.w * 2)
        split, u, v = place.split, place.u, place.v
        return split.either(bend.times_plus(u, first), of_x), split.either(second - bend * v, of_y)


def lay_faces(
    b: Builder,
    place: KitePoint[Socket],
    seed: Socket,
    joining: Joining,
    atlas: Atlas,
    tiles: NodeTree,
    name: str,
) -> dict[str, Socket]:
    """Returns the outputs of the group `tiles`, at this point of the face."""
    eevee, edit = in_eevee(b), _whole(b, EDIT)
    key, low, high = _whole(b, KEY).split()
    own_seed = edit.dot(_Z).mix(seed, high.times_plus(SEED_BASE, low))
    face = FaceKeys(key, seed, own_seed, edit, _whole(b, CORNERS), _whole(b, POINT).dot(_Z))
    shared = {_title(name): value for name, value in face._asdict().items()} | {"EEVEE": eevee}
    shared |= {_title(name): getattr(place, name) for name in ("split", "sides", "kite", "point", "span")}
    read = _read_group(joining, atlas, tiles, name, face)
    reads = [
        b.call(read, {**shared, "Read": number, "Weight": eevee if number else 1}).outputs()
        for number in range(_READS)
    ]
    return summed(reads)


def _read_group(
    joining: Joining, atlas: Atlas, tiles: NodeTree, name: str, outer: FaceKeys[Socket]
) -> NodeTree:
    """Builds a group that gives the maps, times Weight, in the cells of one read, and 0 in the others."""
    b = Builder.group(f".{name} Read")
    split, sides, kite = b.input("Split"), b.input("Sides"), b.input("Kite")
    point, span = b.input("Point", "Vector"), b.input("Span", "Vector")
    read, eevee, weight = b.input("Read"), b.input("EEVEE"), b.input("Weight")
    face = FaceKeys(
        *(
            b.input(_title(name), "Vector" if each.is_vector else "Float")
            for name, each in outer._asdict().items()
        )
    )

    def has_centre(kite: Socket) -> Socket:
        """Tells whether this read shows the kite's central cell. Three reads colour the ring of those."""
        kite %= sides
        return b.within(read, (kite > sides - 1.5).either(1 + sides % 2, kite % 2), 0.25)

    def parity(own: Socket, before: Socket) -> tuple[Socket, Socket]:
        last = read > 2.5
        return 1 - own - last, before + last

    with b.frame("Cross a spoke, if the nearest cell of this read lies beyond it"):
        x, y = point.xy()
        before = has_centre(kite - 1)
        odd_x, odd_y = parity(has_centre(kite), before)
        near = (b.min(x, y) < 0.5) * split * eevee
        # The nearer spoke; but at the centre, that to the central cell of this read.
        ahead = x - y < (has_centre(kite + 1) - before) * (b.max(x, y) < 0.5)
        cross = (ahead.either(odd_x, odd_y * -1) * near).named("Kites to go")
        kite = (kite + cross) % sides
        point = point.rotated(cross * -QUARTER)
    with b.frame("Find the nearest cell of this read"):
        within = b.max(b.min(point, span - 0.01), 0) * _FLAT
        cell, step = _nearest_cell(within, b.vector(*parity(has_centre(kite), has_centre(kite - 1))), eevee)
    with b.frame("Stand the kite upright"):
        angle, centre = kite_frame(kite, split, span)
        cell = ((cell + 0.5).rotated(angle) + centre).floor() * _FLAT
        position = (point.rotated(angle) + centre - cell) * _FLAT
    with b.frame("Choose a tile and read it"):
        pick = pick_on_face(joining, atlas.slots, face, cell.named("Cell"), kite, split, span + centre)
        maps = b.call(tiles, {"Position": position, **pick_sockets(pick)}).outputs()
    with b.frame("Keep it only within that cell"):
        maps = kept(maps, step.length() + abs(cross), weight)
    return b.finish(maps, MAP_KINDS)


def _nearest_cell(point: Socket, parity: Socket, eevee: Socket) -> tuple[Socket, Socket]:
    """Returns the nearest cell of a parity, and the step to it from the point's own. In Cycles, its own."""
    own = point.floor()
    pair = (point - parity).times_plus((0.5, 0.5, 0), (0.25, 0.25, 0)).floor()
    step = (pair.times_plus(2, parity) - own) * eevee
    return own + step, step


def _title(name: str) -> str:
    return name.replace("_", " ").title()


def _whole(b: Builder, attribute: str) -> Socket:
    """Reads an attribute and rounds it, since EEVEE interpolates even what is constant over a face."""
    return (b.node("Attribute", attribute_name=attribute)["Vector"] + 0.5).floor()
