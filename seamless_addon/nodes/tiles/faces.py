"""`core.mapping.faces.cells` in nodes: attributes -> kite -> cell -> choice -> tiles -> maps.

EEVEE reads four times, once for each parity of column and row. A read follows the nearest cell of its parity
half a cell past that cell's border, so it jumps only where another is shown. Across a face's edge nothing
jumps, since EEVEE extends each triangle to find the mip; but the spokes between kites lie within triangles.
So a kite counts its cells from the centre, and gives their four parities to the reads in an order of its
own, by which no read has cells on both sides of a spoke. A read then follows its cell across the spoke.

Cycles never frees the stack slots of unused outputs of Separate XYZ and White Noise, and bump makes four
copies of each node. So there are few of those here, or the stack would overflow.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ....core.layout.atlas import Atlas
from ....core.layout.choice import CELL_KEY, CORNER_KEY
from ....core.mapping.faces.cells import FACE_KEYS, KITE_KEYS, MARGIN, ROW_KEYS, SQUARE, VERTEX_KEYS
from ....core.symmetry import Joining
from ...mesh.face_attributes import CELLS, CORNERS, EDIT, KEY, POINT, SEED_BASE, SLOPES
from ..builder import Builder, Socket, Value, white_noise
from ..engine import in_eevee
from .atlas import MAP_KINDS, QUARTER, slot_of
from .choice import pick
from .projection import Projection, bump_sign, decoded, either, gradient, leaning
from .reads import kept, summed

_READS = 4
_FLAT, _Z = (1, 1, 0), (0, 0, 1)


class _Place(NamedTuple):
    """A point within its kite. A quad is one kite, whose origin is its corner 0 and not its centre."""

    split: Socket
    """1 on a face that is no quad."""
    sides: Socket
    kite: Socket
    point: Socket
    """In cells from the kite's origin."""
    span: Socket
    """The kite's cells, each way."""


class FaceProjection(Projection):
    """Finds the kite, and stands normals on the surface with no UV tangents."""

    def __init__(self, b: Builder) -> None:
        stored = b.node("Attribute", attribute_name=POINT)["Vector"]
        cells = _whole(b, CELLS)
        sides = cells.dot(_Z)
        split = ((sides > 2.5) * (abs(sides - 4) > 0.5)).named("Split into kites")
        sides = b.math("MAXIMUM", sides, 3)
        x, y = _xy(stored)
        half = b.math("DIVIDE", math.pi, sides)
        kite = (b.math("ARCTAN2", y, x) / half).times_plus(0.5, 0.5).floor() % sides * split
        self._angle = kite.named("Kite") * half * 2
        self._sin, self._cos = b.math("SINE", half), b.math("COSINE", half)
        x, y = _xy(_turned(stored, self._angle * -1))
        square = self._sin * self._sin
        self._w = w = b.math("DIVIDE", 0.5, square) - 1
        gap = y / (self._sin * self._cos)
        twice, linear = (1 - x) / square - gap, w.times_plus(gap, 1)
        v = twice / (linear + b.math("SQRT", linear.times_plus(linear, w * twice * 2)))
        self._uv = (v + gap, v)
        span = b.math("MAXIMUM", cells, 1) * split.times_plus(-0.5, 1)
        self.point = either(split, (1 - b.vector(*self._uv)) * span, stored * _FLAT).named("In cells")
        self.place = _Place(split, sides, kite, self.point, span)

    def normal(self, encoded: Socket, strength: Socket) -> Socket:
        b, place = encoded.builder, self.place
        smooth = b.node("NewGeometry")["Normal"]
        along_u, along_v = self._gradients(b, smooth)
        # Faces shear their cells, each in its own way. Two faces agree on the frame (along their edge,
        # across it), so each pair of opposite sides has its own frame, and the nearer pair prevails.
        u, v = along_u.normalized(), along_v.normalized()
        inside = b.math("MAXIMUM", b.math("MINIMUM", place.point, place.span - place.point), 1e-6)
        share, shear = inside.dot((1, 0, 0)) / inside.dot(_FLAT), u.dot(v)
        right = either(share, (u - v * shear).normalized(), u).normalized()
        up = either(share, v, (v - u * shear).normalized()).normalized()
        x, y, z = _turned(decoded(encoded), place.kite * -QUARTER).split()
        return leaning(right.times_plus(x, up * y) * strength, z, strength, smooth)

    def bump_distance(self, metres: Socket) -> Socket:
        """A flipped face is seen from behind, and must bulge as its neighbours do."""
        return metres * bump_sign(metres.builder)

    def _gradients(self, b: Builder, smooth: Socket) -> tuple[Socket, Socket]:
        """The directions on the surface in which the kite's coordinates from its corner grow fastest."""
        (first, second, x_first), (x_second, y_first, y_second) = (
            b.node("Attribute", attribute_name=name)["Vector"].split() for name in SLOPES
        )
        first, second = gradient(first, smooth), gradient(second, smooth)
        of_x, of_y = (
            first.times_plus(x_first, second * x_second),
            first.times_plus(y_first, second * y_second),
        )
        cos, sin = b.math("COSINE", self._angle), b.math("SINE", self._angle)
        inwards = of_x.times_plus(cos, of_y * sin) * (self._cos * -1)
        sideways = (of_y * cos - of_x * sin) * self._sin
        first, second = inwards + sideways, inwards - sideways
        u, v = self._uv
        bend = sideways * (self._w * 2)
        split = self.place.split
        return either(split, bend.times_plus(u, first), of_x), either(split, second - bend * v, of_y)


def lay_faces(
    b: Builder, place: _Place, seed: Socket, joining: Joining, atlas: Atlas, tiles: Any, name: str
) -> dict[str, Socket]:
    """The outputs of the group `tiles`, at this point of the face."""
    read, eevee = _read_group(joining, atlas, tiles, name), in_eevee(b)
    key, low, high = _whole(b, KEY).split()
    edit = _whole(b, EDIT)
    shared = {field.title(): value for field, value in place._asdict().items()} | {
        "EEVEE": eevee,
        "Key": key,
        "Own Seed": either(edit.dot(_Z), high.times_plus(SEED_BASE, low), seed),
        "Edit": edit,
    }
    if joining.classes > 1:
        shared |= {"Seed": seed, "Corners": _whole(b, CORNERS), "Last": _whole(b, POINT).dot(_Z)}
    reads = [
        b.call(read, {**shared, "Read": number, "Weight": eevee if number else 1}).outputs()
        for number in range(_READS)
    ]
    return summed(reads)


def _read_group(joining: Joining, atlas: Atlas, tiles: Any, name: str) -> Any:
    """The maps, times Weight, in the cells of one read, and 0 in the others."""
    b = Builder.group(f".{name} Read")
    split, sides, kite = b.input("Split"), b.input("Sides"), b.input("Kite")
    point, span = b.input("Point", "Vector"), b.input("Span", "Vector")
    read, eevee, weight = b.input("Read"), b.input("EEVEE"), b.input("Weight")

    def has_centre(kite: Socket) -> Socket:
        """Whether this read shows the kite's central cell. Three reads colour the ring of those."""
        kite %= sides
        return b.math("COMPARE", read, either(kite > sides - 1.5, 1 + sides % 2, kite % 2), 0.25)

    def parity(own: Socket, before: Socket) -> tuple[Socket, Socket]:
        last = read > 2.5
        return 1 - own - last, before + last

    with b.frame("Cross a spoke, if the nearest cell of this read lies beyond it"):
        x, y = _xy(point)
        before = has_centre(kite - 1)
        odd_x, odd_y = parity(has_centre(kite), before)
        near = (b.math("MINIMUM", x, y) < 0.5) * split * eevee
        # The nearer spoke; but at the centre, that to the central cell of this read.
        ahead = x - y < (has_centre(kite + 1) - before) * (b.math("MAXIMUM", x, y) < 0.5)
        cross = (either(ahead, odd_x, odd_y * -1) * near).named("Kites to go")
        kite = (kite + cross) % sides
        point = _turned(point, cross * -QUARTER)
    with b.frame("Find the nearest cell of this read"):
        within = b.math("MAXIMUM", b.math("MINIMUM", point, span - 0.01), 0) * _FLAT
        cell, step = _nearest_cell(within, b.vector(*parity(has_centre(kite), has_centre(kite - 1))), eevee)
    with b.frame("Stand the kite upright"):
        angle, centre = (kite + 2) * split * QUARTER, span * split
        cell = (_turned(cell + 0.5, angle) + centre).floor() * _FLAT
        position = (_turned(point, angle) + centre - cell) * _FLAT
    with b.frame("Choose a tile and read it"):
        chosen = _choose(b, joining, atlas, cell.named("Cell"), kite, split, span + centre, name)
        maps = b.call(tiles, {"Position": position, **chosen}).outputs()
    with b.frame("Keep it only within that cell"):
        maps = kept(maps, step.length() + abs(cross), weight)
    return b.finish(maps, MAP_KINDS)


def _nearest_cell(point: Socket, parity: Socket, eevee: Socket) -> tuple[Socket, Socket]:
    """The nearest cell of a parity, and the step to it from the point's own. In Cycles, its own."""
    own = point.floor()
    pair = (point - parity).times_plus((0.5, 0.5, 0), (0.25, 0.25, 0)).floor()
    step = (pair.times_plus(2, parity) - own) * eevee
    return own + step, step


def _choose(
    b: Builder,
    joining: Joining,
    atlas: Atlas,
    cell: Socket,
    kite: Socket,
    split: Socket,
    counts: Socket,
    name: str,
) -> dict[str, Socket]:
    """As `choose_cells`."""
    key, own_seed = b.input("Key") + CELL_KEY, b.input("Own Seed")
    tile, turn = _xy(b.input("Edit", "Vector"))
    kite_key = kite % KITE_KEYS * FACE_KEYS
    corner_noise: list[Socket] = []
    if joining.classes > 1:
        first, second, third = b.input("Corners", "Vector").split()
        last = either(b.math("COMPARE", kite, 2, 0.25), first, b.input("Last"))
        corners = [b.vector(each % VERTEX_KEYS, each // VERTEX_KEYS) for each in (first, second, third, last)]
        shared: dict[str, Value] = {f"Corner {number}": each for number, each in enumerate(corners)}
        shared |= {"Counts": counts, "Split": split, "Key": key, "Kite Key": kite_key}
        shared |= {"Seed": b.input("Seed"), "Own Seed": own_seed}
        lattice = _lattice_group(joining.classes, name)
        offsets = [(x, y, 0) for x, y in SQUARE.tolist()]
        corner_noise = [b.call(lattice, {"Point": cell + offset, **shared})[0] for offset in offsets]
    noise = white_noise(b.vector(key + kite_key, cell.dot((1, ROW_KEYS, 0)) + CELL_KEY, own_seed))
    chosen, free = pick(joining, atlas, noise, corner_noise, name), tile < 0.5
    chosen["Slot"] = free.mix(slot_of(atlas, tile - 1), chosen["Slot"])
    if "Angle" in chosen:
        chosen["Angle"] = chosen["Angle"].times_plus(free, turn * QUARTER)
    return chosen


def _lattice_group(classes: int, name: str) -> Any:
    """The noise that gives a cell's corner its class."""
    b = Builder.group(f".{name} Corner")
    point, counts = b.input("Point", "Vector"), b.input("Counts", "Vector")
    with b.frame("On the face's border"):
        (x, y), (left, below) = _xy(point), _xy(counts - point)
        weights = (left * below, x * below, x * y, left * y)
        total = b.input("Corner 0", "Vector") * weights[0]
        for number in (1, 2, 3):
            total += b.input(f"Corner {number}", "Vector") * weights[number]
        key, pinned = _xy(total / ((x + left) * (y + below)))
        key = (key + (0.5 + MARGIN)).floor()
        border = b.vector(key + CORNER_KEY, CORNER_KEY, b.input("Seed"))
    with b.frame("Within the face"):
        across, up = _xy(abs(counts.times_plus(-0.5, point)))
        spoke = (across * up < 0.125) * b.input("Split")
        place = either(spoke, -1 - across - up, y.times_plus(ROW_KEYS, x))
        own = b.input("Kite Key").times_plus(1 - spoke, b.input("Key"))
        inner = b.vector(own, place + CORNER_KEY, b.input("Own Seed"))
    with b.frame("Hash it, unless it is pinned"):
        on_border = weights[0] * weights[2] < 0.5
        drawn = white_noise(either(on_border, border, inner))
        noise = either((pinned > 1 - MARGIN) * on_border, (key + 0.5) * (1 / classes), drawn)
    return b.finish({"Noise": noise})


def _whole(b: Builder, attribute: str) -> Socket:
    """Rounded, since EEVEE interpolates even what is constant over a face."""
    return (b.node("Attribute", attribute_name=attribute)["Vector"] + 0.5).floor()


def _xy(vector: Socket) -> tuple[Socket, Socket]:
    return vector.dot((1, 0, 0)), vector.dot((0, 1, 0))


def _turned(vector: Socket, angle: Socket) -> Socket:
    return vector.builder.node("VectorRotate", {"Vector": vector, "Angle": angle}, rotation_type="Z_AXIS")[0]
