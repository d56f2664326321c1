"""Finds where a point of a face lies among its cells, and picks each cell's tile, in numpy and in nodes.

Each corner stores its *face coordinates*, which are linear over the face's triangles:
- on a quad they count cells, from (0, 0) at corner 0 to `counts` at corner 2;
- on any other face, corner k of n lies on the unit circle at the angle k / n of a full turn.

*Cell coordinates* are upright in the texture, and their floor is a cell's (column, row). A quad is the one
kite 0, and its cell coordinates are its face coordinates. Kite k of another face lies between its corner k,
the middles of that corner's sides and the centre. It is mapped bilinearly onto quadrant k mod 4 of the square
from (0, 0) to `counts`, with the face's corner at the square's corner k mod 4.

Corner classes: each vertex has a key, and a point on a face's border hashes the rounded interpolation of the
keys, so that both faces of an edge agree. A *pinned* vertex has its class for a key, whatever the seed.
"""

from __future__ import annotations

import math
from functools import partial
from typing import Generic, NamedTuple

import numpy as np

from ...layout.choice import CELL_KEY, CORNER_KEY, QUARTER, Slots, TilePick, pick_fitting, slot_of
from ...numerics.maths import Maths, V
from ...symmetry import Joining
from .plan import MAX_CELLS_A_SIDE

FACE_KEYS = 1 << 16
VERTEX_KEYS = 512
"""They are so few that float32 interpolates them well within `_MARGIN`. A pinned vertex adds this number."""

SQUARE = np.array(((0, 0), (1, 0), (1, 1), (0, 1)))

_KITE_KEYS, _ROW_KEYS = 64, MAX_CELLS_A_SIDE + 1
_MARGIN = 0.5 / MAX_CELLS_A_SIDE
"""This keeps what is interpolated along an edge away from where rounding could go either way."""


def is_split(sides: V) -> V:
    """Returns 1 for a face that is split into kites, which is any mapped face but a quad."""
    return ((sides > 2.5) * (abs(sides - 4) > 0.5)).named("Split into kites")


class KitePoint(Generic[V]):
    """A point within its kite, from its face coordinates and the face's `shape`: (counts, sides).

    `point` counts cells from the face's centre, or from corner 0 of a quad, and `span` is the kite's size.
    """

    def __init__(self, coordinates: V, shape: V, kite: V | None = None) -> None:
        m: Maths[V] = coordinates.maths
        sides = shape.dot((0, 0, 1))
        self.split, self.sides = is_split(sides), m.max(sides, 3)
        half = math.pi / self.sides
        if kite is None:
            x, y = coordinates.xy()
            kite = (m.atan2(y, x) / half).times_plus(0.5, 0.5).floor() % self.sides
        self.kite = (kite * self.split).named("Kite")
        self.angle, self.sin, self.cos = self.kite * half * 2, m.sin(half), m.cos(half)
        x, y = coordinates.rotated(self.angle, clockwise=True).xy()
        # Along the corner's two half sides, the point is (u + w u v, v + w u v). This solves for u and v.
        square, gap = self.sin * self.sin, y / (self.sin * self.cos)
        self.w = 0.5 / square - 1
        twice, linear = (1 - x) / square - gap, self.w.times_plus(gap, 1)
        self.v = twice / (linear + m.sqrt(linear.times_plus(linear, self.w * twice * 2)))
        self.u = self.v + gap
        self.span = m.max(shape, 1) * self.split.times_plus(-0.5, 1)
        in_kite = (1 - m.vector(self.u, self.v)) * self.span
        self.point = self.split.either(in_kite, coordinates * (1, 1, 0)).named("In cells")


def kite_frame(kite: V, split: V, span: V) -> tuple[V, V]:
    """Returns the rotation and then the offset that take a kite's `point` to cell coordinates."""
    return (kite + 2) * split * QUARTER, span * split


class FaceKeys(NamedTuple, Generic[V]):
    """The whole numbers that decide a face's tiles. `FaceCells` describes them."""

    key: V
    seed: V
    """This is the material's seed, which the classes on the face's border follow."""
    own_seed: V
    edit: V
    """Its x is the chosen tile + 1, or 0 if there is none, and its y counts quarter turns."""
    corners: V
    """It holds the keys of the first three vertices."""
    last_corner: V


def pick_on_face(
    joining: Joining, slots: Slots, face: FaceKeys[V], cell: V, kite: V, split: V, counts: V
) -> TilePick[V]:
    """Picks the tile of a `cell`, which is (column, row, 0), in one kite of a face."""
    m: Maths[V] = cell.maths
    key, kite_key = face.key + CELL_KEY, kite % _KITE_KEYS * FACE_KEYS
    corner_noise = []
    if joining.classes > 1:
        first, second, third = face.corners.split()
        last = m.within(kite, 2, 0.25).mix(face.last_corner, first)
        shared = {
            f"vertex_{number}": m.vector(each % VERTEX_KEYS, each // VERTEX_KEYS)
            for number, each in enumerate((first, second, third, last))
        }
        shared |= {"counts": counts, "split": split, "key": key, "kite_key": kite_key}
        noise_at = m.subroutine("Corner", partial(_corner_noise, joining.classes))
        corner_noise = [
            noise_at(point=cell + (x, y, 0), seed=face.seed, own_seed=face.own_seed, **shared)  # noqa: RUF005
            for x, y in SQUARE.tolist()
        ]
    noise = m.vector(key + kite_key, cell.dot((1, _ROW_KEYS, 0)) + CELL_KEY, face.own_seed).hashed()
    drawn, (tile, turn) = pick_fitting(joining, slots, noise, corner_noise), face.edit.xy()
    free = tile < 0.5
    angle = drawn.angle.times_plus(free, turn * QUARTER) if drawn.angle else None
    return TilePick(free.mix(slot_of(tile - 1, slots), drawn.slot), angle)


def _corner_noise(
    classes: int, point: V, counts: V, split: V, key: V, kite_key: V, seed: V, own_seed: V, **vertices: V
) -> V:
    """Returns the noise that gives a cell's corner its class. Each vertex is (key, whether it is pinned)."""
    m: Maths[V] = point.maths
    with m.frame("On the face's border"):
        (x, y), (left, below) = point.xy(), (counts - point).xy()
        weights = (left * below, x * below, x * y, left * y)
        total = vertices["vertex_0"] * weights[0]
        for number in (1, 2, 3):
            total += vertices[f"vertex_{number}"] * weights[number]
        # Cycles would put off a division of a vector by a number, and meanwhile fill its stack.
        edge_key, pinned = (total * (1 / ((x + left) * (y + below)))).xy()
        edge_key = (edge_key + (0.5 + _MARGIN)).floor()
        border = m.vector(edge_key + CORNER_KEY, CORNER_KEY, seed)
    with m.frame("Within the face"):
        # Two kites share a spoke, so its points go by their distance from the centre alone.
        across, up = abs(counts.times_plus(-0.5, point)).xy()
        spoke = (across * up < 0.125) * split
        place = spoke.mix(y.times_plus(_ROW_KEYS, x), -1 - across - up)
        inner = m.vector(kite_key.times_plus(1 - spoke, key), place + CORNER_KEY, own_seed)
    with m.frame("Hash it, unless it is pinned"):
        # A Mix node selects exactly here, since the keys and their differences fit in float32.
        on_border = weights[0] * weights[2] < 0.5
        drawn = on_border.mix(inner, border).hashed()
        return ((pinned > 1 - _MARGIN) * on_border).mix(
            drawn, edge_key.times_plus(1 / classes, 0.5 / classes)
        )
