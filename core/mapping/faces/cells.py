"""Runs the rule of the mapping `face` in numpy, on what a mesh stores. `rule.py` explains the terms.

`seamless_addon.mesh.face_attributes.read_cells(mesh)` gives `FaceCells` and the face coordinates of any mesh,
also an evaluated one, whose faces are then parts of the faces that were mapped. From there:

    kite, xy = to_cells(cells, faces, points)       # `to_face` is the way back
    column, row = cell_at(cells, faces, kite, xy)
    choice = choose_cells(joining, cells, faces, kite, column, row, seed)
    uv = atlas.uv(choice, xy - np.stack([column, row], axis=-1))

`faces` indexes `cells`, with one entry for each point. The cell coordinates of a flipped face run clockwise.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...layout.choice import SEED_PERIOD, Choice
from ...numerics.array_maths import ArrayMaths, DoubleMaths
from ...pixels import Array
from ...symmetry import Joining
from .rule import SQUARE, FaceKeys, KitePoint, is_split, kite_frame, pick_on_face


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
    """Returns face coordinates (corners, 2), from each corner's number and its face's counts and sides."""
    points = (SQUARE[order % 4] * counts).astype(np.float32)
    split = sides != 4
    angle = 2 * np.pi * order[split] / sides[split]
    points[split] = np.stack([np.cos(angle), np.sin(angle)], axis=-1)
    return points


def corner_numbers(sides: Array, points: Array) -> Array:
    """Returns each corner's number in its face, which undoes `face_coordinates`."""
    m, (right, top) = DoubleMaths(), (points > 0.5).T
    found = KitePoint(m.vectors(points), m.vector(1, 1, m.numbers(sides)))
    return np.where(found.split.held[:, 0], found.kite.held[:, 0], np.where(top, 3 - right, right)).astype(
        np.intp
    )


def to_cells(cells: FaceCells, faces: Array, points: Array, kite: Array | None = None) -> tuple[Array, Array]:
    """Returns the kites and cell coordinates of face coordinates (..., 2). Give `kite` on a kite's border."""
    m, shape = DoubleMaths(), np.concatenate([cells.counts[faces], cells.sides[faces][..., None]], axis=-1)
    found = KitePoint(m.vectors(points), m.vectors(shape), None if kite is None else m.numbers(kite))
    angle, center = kite_frame(found.kite, found.split, found.span)
    xy = (found.point.rotated(angle) + center).held[:, :2]
    return found.kite.held.reshape(points.shape[:-1]).astype(np.intp), xy.reshape(points.shape)


def to_face(cells: FaceCells, faces: Array, kite: Array, xy: Array) -> Array:
    """Returns the face coordinates of cell coordinates (..., 2)."""
    sides = np.maximum(cells.sides[faces], 3)
    sin, cos = np.sin(np.pi / sides), np.cos(np.pi / sides)
    u, v = np.moveaxis(_turned(2 * xy / cells.counts[faces] - 1, -kite * np.pi / 2) + 1, -1, 0)
    local = np.stack([1 - (u + v) * sin**2 - u * v * (1 - 2 * sin**2), (u - v) * sin * cos], axis=-1)
    return np.where(_is_split(cells.sides[faces])[..., None], _turned(local, 2 * np.pi * kite / sides), xy)


def cell_at(cells: FaceCells, faces: Array, kite: Array, xy: Array) -> tuple[Array, Array]:
    """Returns the column and row of the kite's cell that holds cell coordinates, or lies nearest."""
    span = cells.counts[faces] // (1 + _is_split(cells.sides[faces]))[..., None]
    low = SQUARE[kite % 4] * span
    cell = np.clip(np.floor(xy).astype(np.intp), low, low + span - 1)
    return cell[..., 0], cell[..., 1]


def choose_cells(
    joining: Joining, cells: FaceCells, faces: Array, kite: Array, column: Array, row: Array, seed: int
) -> Choice:
    """Runs `pick_on_face` in numpy, for cells given as arrays of one shape. `seed` is the material's."""
    m, own = ArrayMaths(), FaceCells(*(each[faces] for each in cells))
    keys = FaceKeys(
        key=m.numbers(own.key),
        seed=m.numbers(seed % SEED_PERIOD),
        own_seed=m.numbers(np.where(own.seed < 0, seed % SEED_PERIOD, own.seed)),
        edit=m.vector(m.numbers(own.tile + 1), m.numbers(own.turn)),
        corners=m.vectors(own.corner_keys[..., :3]),
        last_corner=m.numbers(own.corner_keys[..., 3]),
    )
    cell, split = m.vector(m.numbers(column), m.numbers(row)), is_split(m.numbers(own.sides))
    slots = len(joining.corners), 1
    pick = pick_on_face(joining, slots, keys, cell, m.numbers(kite), split, m.vectors(own.counts))
    return Choice.of(pick, np.shape(faces))


def _is_split(sides: Array) -> Array:
    return is_split(ArrayMaths().numbers(sides)).held.reshape(np.shape(sides)) > 0


def _turned(points: Array, angle: Array) -> Array:
    x, y, cos, sin = points[..., 0], points[..., 1], np.cos(angle), np.sin(angle)
    return np.stack([cos * x - sin * y, sin * x + cos * y], axis=-1)
