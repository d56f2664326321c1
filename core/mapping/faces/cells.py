"""Where a point of a face lies among its cells, and which tile each cell holds. The shader does the same.

Each corner stores its *face coordinates*, which are linear over the face's triangles:
- on a quad they count cells, from (0, 0) at corner 0 to `counts` at corner 2;
- on any other face, corner k of n lies on the unit circle at the angle k / n of a full turn.

*Cell coordinates* are upright in the texture, and their floor is a cell's (column, row). A quad is the one
kite 0, and its cell coordinates are its face coordinates. Kite k of another face lies between its corner k,
the middles of that corner's sides and the centre. It is mapped bilinearly onto quadrant k mod 4 of the square
from (0, 0) to `counts`, with the face's corner at the square's corner k mod 4.

`seamless_addon.mesh.faces.read_cells(mesh)` gives `FaceCells` and the face coordinates of any mesh, also an
evaluated one, whose faces are then parts of the faces that were mapped. From there:

    kite, xy = to_cells(cells, faces, points)       # `to_face` is the way back
    column, row = cell_at(cells, faces, kite, xy)
    choice = choose_cells(joining, cells, faces, kite, column, row, seed)
    uv = atlas.uv(choice, xy - np.stack([column, row], axis=-1))

`faces` indexes `cells`, with one entry for each point. The cell coordinates of a flipped face run clockwise.

Corner classes: each vertex has a key, and a point on a face's border hashes the rounded interpolation of the
keys, so that both faces of an edge agree. A *pinned* vertex has its class for a key, whatever the seed.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...layout.choice import CELL_KEY, CORNER_KEY, SEED_PERIOD, Choice, pick
from ...numerics.hashing import white_noise
from ...pixels import Array
from ...symmetry import Joining
from .plan import MAX_CELLS_A_SIDE

FACE_KEYS = 1 << 16
KITE_KEYS = 64
VERTEX_KEYS = 512
"""Few, so that float32 interpolates them to well within `MARGIN`. A pinned vertex adds this to its class."""

MARGIN = 0.5 / MAX_CELLS_A_SIDE
"""Keeps what is interpolated along an edge away from where rounding could go either way."""

ROW_KEYS = MAX_CELLS_A_SIDE + 1
SQUARE = np.array(((0, 0), (1, 0), (1, 1), (0, 1)))


class FaceCells(NamedTuple):
    """Whole numbers, one entry for each face."""

    counts: Array
    """(faces, 2), as `FacePlan.counts`."""
    sides: Array
    """Of the face as it was mapped, or 0 if it never was: that reads as a quad of one cell."""
    key: Array
    corner_keys: Array
    """(faces, 4). A triangle repeats its last; the vertices of larger faces are all pinned to class 0."""
    seed: Array
    """An edited face's own seed, or -1."""
    tile: Array
    """The tile chosen for all its cells, or -1."""
    turn: Array
    """Quarter turns added to each cell's; with a chosen tile, the whole turn."""


def face_coordinates(counts: Array, sides: Array, order: Array) -> Array:
    """(corners, 2), from each corner's number and its face's counts and sides."""
    points = (SQUARE[order % 4] * counts).astype(np.float32)
    split = sides != 4
    angle = 2 * np.pi * order[split] / sides[split]
    points[split] = np.stack([np.cos(angle), np.sin(angle)], axis=-1)
    return points


def corner_numbers(sides: Array, points: Array) -> Array:
    """The inverse of `face_coordinates`."""
    right, top = (points > 0.5).T
    return np.where(_is_split(sides), _kite_at(sides, points), np.where(top, 3 - right, right))


def to_cells(cells: FaceCells, faces: Array, points: Array, kite: Array | None = None) -> tuple[Array, Array]:
    """Kites and cell coordinates of face coordinates (..., 2). Give `kite` for points on a kite's border."""
    split, sides = _is_split(cells.sides[faces]), np.maximum(cells.sides[faces], 3)
    kite = np.where(split, _kite_at(sides, points) if kite is None else kite, 0)
    sin, cos = np.sin(np.pi / sides), np.cos(np.pi / sides)
    local = _turned(points, -2 * np.pi * kite / sides)
    # Along the corner's two half sides, the point is (u + w u v, v + w u v).
    w, gap = 0.5 / sin**2 - 1, local[..., 1] / (sin * cos)
    y, linear = ((1 - local[..., 0]) / sin**2 - gap) / 2, 1 + w * gap
    v = 2 * y / np.maximum(linear + np.sqrt(np.maximum(linear**2 + 4 * w * y, 0)), 1e-12)
    quadrant = _turned(np.stack([v + gap, v], axis=-1) - 1, kite * np.pi / 2)
    return kite, np.where(split[..., None], (quadrant + 1) * cells.counts[faces] / 2, points)


def to_face(cells: FaceCells, faces: Array, kite: Array, xy: Array) -> Array:
    """Face coordinates of cell coordinates (..., 2)."""
    sides = np.maximum(cells.sides[faces], 3)
    sin, cos = np.sin(np.pi / sides), np.cos(np.pi / sides)
    u, v = np.moveaxis(_turned(2 * xy / cells.counts[faces] - 1, -kite * np.pi / 2) + 1, -1, 0)
    local = np.stack([1 - (u + v) * sin**2 - u * v * (1 - 2 * sin**2), (u - v) * sin * cos], axis=-1)
    return np.where(_is_split(cells.sides[faces])[..., None], _turned(local, 2 * np.pi * kite / sides), xy)


def cell_at(cells: FaceCells, faces: Array, kite: Array, xy: Array) -> tuple[Array, Array]:
    """Column and row of the kite's cell that holds cell coordinates, or lies nearest."""
    span = cells.counts[faces] // (1 + _is_split(cells.sides[faces]))[..., None]
    low = SQUARE[kite % 4] * span
    cell = np.clip(np.floor(xy).astype(np.intp), low, low + span - 1)
    return cell[..., 0], cell[..., 1]


def choose_cells(
    joining: Joining, cells: FaceCells, faces: Array, kite: Array, column: Array, row: Array, seed: int
) -> Choice:
    """The choice for cells, given as arrays of one shape. `seed` is the material's."""
    own = FaceCells(*(each[faces] for each in cells))
    seed %= SEED_PERIOD
    own = own._replace(seed=np.where(own.seed < 0, seed, own.seed))
    corners = SQUARE if joining.classes > 1 else ()
    drawn = pick(
        joining,
        white_noise(_kite_key(own, kite) + CELL_KEY, column + ROW_KEYS * row + CELL_KEY, own.seed),
        [_lattice_noise(joining.classes, own, kite, column + x, row + y, seed) for x, y in corners],
    )
    free = own.tile < 0
    return Choice(np.where(free, drawn.tile, own.tile), (drawn.turn * free + own.turn) % 4, drawn.part)


def _lattice_noise(classes: int, own: FaceCells, kite: Array, x: Array, y: Array, seed: int) -> Array:
    width, height = np.moveaxis(own.counts.astype(np.int64), -1, 0)
    keys = own.corner_keys.copy()
    keys[..., 3] = np.where(kite == 2, keys[..., 0], keys[..., 3])
    left, below = width - x, height - y
    weights = np.stack([left * below, x * below, x * y, left * y], axis=-1) / (width * height)[..., None]
    key = np.floor((weights * (keys % VERTEX_KEYS)).sum(axis=-1) + 0.5 + MARGIN)
    pinned = (weights * (keys // VERTEX_KEYS)).sum(axis=-1) > 1 - MARGIN
    border = np.where(pinned, (key + 0.5) / classes, white_noise(key + CORNER_KEY, CORNER_KEY, seed))
    # Two kites share a spoke, so its points go by their distance from the centre alone.
    across, up = np.abs(x - width / 2), np.abs(y - height / 2)
    spoke = _is_split(own.sides) & (across * up == 0)
    place = np.where(spoke, -1 - across - up, x + ROW_KEYS * y)
    inner = white_noise(_kite_key(own, kite * ~spoke) + CELL_KEY, place + CORNER_KEY, own.seed)
    return np.where(left * below * x * y > 0, inner, border).astype(np.float32)


def _kite_key(own: FaceCells, kite: Array) -> Array:
    return own.key + FACE_KEYS * (kite % KITE_KEYS)


def _is_split(sides: Array) -> Array:
    return (sides != 4) & (sides > 2)


def _kite_at(sides: Array, points: Array) -> Array:
    turns = np.arctan2(points[..., 1], points[..., 0]) / (2 * np.pi)
    return np.floor(turns * sides + 0.5).astype(np.intp) % np.maximum(sides, 1)


def _turned(points: Array, angle: Array) -> Array:
    x, y, cos, sin = points[..., 0], points[..., 1], np.cos(angle), np.sin(angle)
    return np.stack([cos * x - sin * y, sin * x + cos * y], axis=-1)
