"""Cuts triangles at the borders of cells, so that each piece can read one tile of an atlas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import SeamlessError
from ..pixels import Array
from .joints import FACES_TO_A_PART, Partition
from .kites import Kites
from .polygons import Polygons, flat_areas, simplified, sliced, snapped

MAX_ADDED_FACES = 1_000_000
"""Faces that cutting may add to one mesh."""

_FARTHEST = 2.0**30
"""Cells from the origin, far past what a shader's floats can tell apart."""

_FACES_TO_A_SHIFTED_CELL = 6
"""It has a corner of another row in the middle of its top and bottom, so it becomes a star."""


class Cut(NamedTuple):
    pieces: Polygons
    """Triangles and quads."""
    cells: Array
    """(pieces, 2): column and row."""
    positions: Array
    """(corners, 2): from 0 to 1 across the cell."""


def cut(
    vertices: Array,
    chart: Array,
    offsets: Array,
    kites: Sequence[Kites] = (),
    joints: Sequence[tuple[Partition, Array]] = (),
) -> Cut:
    """Cuts the triangles with these `vertices` (triangles, 3), which lie at `chart` (triangles, 3, 2).

    The chart is in cells. A triangle that lies at one point of it is cut only to keep its neighbours joined.
    `offsets` tell for each triangle how far a row lies to the right of the row below.
    `kites` are cut too, though their cells and positions are not those of the chart.
    Each of `joints` cuts the cells further, in the triangles that its mask marks.
    """
    chart = snapped(np.nan_to_num(chart).clip(-_FARTHEST, _FARTHEST))
    added = _added_faces(chart, offsets) + sum((each.areas * each.steps**2).sum() for each in kites)
    added += sum(flat_areas(chart[among]).sum() * each.parts * FACES_TO_A_PART for each, among in joints)
    if added > MAX_ADDED_FACES:
        raise SeamlessError(
            f"cutting at the cells' borders would add about {added:,.0f} faces, past the limit of "
            f"{MAX_ADDED_FACES:,}: use fewer cells, or set cut to none, which bakes"
        )

    def unshifted(pieces: Polygons) -> Array:
        points = pieces.interpolate(chart)
        rows = np.floor(pieces.means(points)[:, 1])
        points[:, 0] -= (rows * offsets[pieces.triangles])[pieces.owners]
        return points

    pieces = Polygons.whole(vertices)
    for each in kites:
        pieces = each.cut(pieces)
    strips = sliced(pieces, pieces.interpolate(chart)[:, 1])
    pieces = sliced(strips, unshifted(strips)[:, 0])
    for partition, among in joints:
        pieces = partition.cut(pieces, among, unshifted)
    pieces = simplified(pieces)
    points = unshifted(pieces)
    cells = np.floor(pieces.means(points))
    return Cut(pieces, cells.astype(np.int64), snapped(points - cells[pieces.owners]).clip(0, 1))


def _added_faces(chart: Array, offsets: Array) -> float:
    """Estimates the faces that cutting adds.

    A triangle gains a piece for each line that it crosses, and for each corner of a cell within it.
    """
    lines = np.maximum(np.ceil(chart.max(axis=1)) - np.floor(chart.min(axis=1)) - 1, 0)
    added = lines.sum(axis=1) + np.minimum(flat_areas(chart), lines.prod(axis=1))
    return float((added * np.where(offsets % 1 > 0, _FACES_TO_A_SHIFTED_CELL, 1)).sum())
