"""Cuts a mesh along the joints of a set of pieces, so that each piece can read a tile of its own.

A cell is split by straight lines, again and again, until each part holds one piece: a binary space partition
(Fuchs, Kedem and Naylor 1980). The lines need only stay within the joints, where all tiles agree.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..numerics.filters import depths, outlines
from ..pieces import Pieces
from ..pixels import Array
from .polygons import Polygons, sliced

_ANGLES = np.radians(np.arange(0, 180, 5))
_NORMALS = np.stack([np.cos(_ANGLES), np.sin(_ANGLES)], axis=1).round(12)
_SLACK = 0.035
"""How far a line may stray from an outline, as a share of a piece's width."""

_SPECK = 3
FACES_TO_A_PART = 7
"""Corners of its neighbours lie on its sides, so it becomes a star."""

MOST_PIECES = 30_000
"""On one mesh. With more, it is cut along its cells alone, and the pieces on their borders repeat."""


def too_many(pieces: Pieces, cells: float) -> bool:
    return cells * len(pieces.parts()[1]) > MOST_PIECES


@dataclass(frozen=True, eq=False)
class Partition:
    """A tree. Node 0 is the whole cell, and a leaf is its own child."""

    lines: Array
    """(nodes, 3): a point (x, y) of the cell goes to the second child if a x + b y > c."""
    children: Array
    anchors: Array
    """(nodes, 2): of a leaf's piece."""

    @classmethod
    def of(cls, pieces: Pieces) -> Partition:
        """Returns the partition of these pieces. The last few are kept, since each instance asks again."""
        return cls._of_anchors(pieces.anchors.tobytes(), pieces.anchors.shape)

    @classmethod
    @lru_cache(maxsize=4)
    def _of_anchors(cls, data: bytes, shape: tuple[int, ...]) -> Partition:
        pieces = Pieces(np.frombuffer(data, np.uint8).reshape(shape))
        numbers, anchors = pieces.parts()
        height, width = numbers.shape
        rim = outlines(numbers, False)
        slack = max(1, round(_SLACK * 2 * numbers.size / max(1, rim.sum()) * 1.5))
        # Each piece is stood for by a ring of points a little inside its outline.
        ring = depths(rim, slack + 1, False)
        border = np.pad(np.zeros((height - 2, width - 2), bool), 1, constant_values=True)
        rows, columns = np.nonzero((ring == slack) | (border & (ring > slack)))
        rows, columns = (each[(rows + columns) % 2 == 0] for each in (rows, columns))
        order = np.argsort(numbers[rows, columns], kind="stable")
        labels = numbers[rows, columns][order]
        points = np.stack([columns + 0.5, height - rows - 0.5], axis=1)[order]
        along = (points @ _NORMALS.T).astype(np.float32)
        waiting, lines, children, leaves = [np.arange(len(labels))], [], [], []
        for node, among in enumerate(waiting):
            owners, starts, counts = np.unique(labels[among], return_index=True, return_counts=True)
            leaves.append(owners[counts.argmax()] if len(among) else 0)
            split = _best_line(along[among], starts) if (counts > _SPECK).sum() > 1 else None
            if split is None:
                lines.append((0, 0, -1))
                children.append((node, node))
                continue
            angle, level = split
            lines.append(np.append(_NORMALS[angle] * (width, height), level) / max(width, height))
            children.append((len(waiting), len(waiting) + 1))
            beyond = along[among, angle] > level
            waiting += [among[~beyond], among[beyond]]
        return cls(np.array(lines, float), np.array(children), anchors[leaves])

    @property
    def parts(self) -> int:
        return (len(self.lines) + 1) // 2

    def anchors_at(self, positions: Array) -> Array:
        """Returns the anchors as `Pieces.at` does, but by these lines."""
        return self.anchors[self._descended(positions, len(self.lines))]

    def cut(self, polygons: Polygons, among: Array, points: Callable[[Polygons], Array]) -> Polygons:
        """Cuts the polygons of the triangles marked `among`, each of which lies within one cell.

        `points` gives the corners of polygons in cells.
        """
        for depth in range(len(self.lines)):
            corners = points(polygons)
            middles = polygons.means(corners)
            node = self._descended(middles % 1, depth) * among[polygons.triangles]
            splitting = among[polygons.triangles] & (self.children[node, 0] != node)
            if not splitting.any():
                break
            levels = self._levels(node[polygons.owners], corners - np.floor(middles)[polygons.owners])
            polygons = sliced(polygons, np.where(splitting[polygons.owners], 0.65 * levels, 0.5))
        return polygons

    def _levels(self, nodes: Array, positions: Array) -> Array:
        a, b, c = self.lines[nodes].T
        return a * positions[:, 0] + b * positions[:, 1] - c

    def _descended(self, positions: Array, steps: int) -> Array:
        nodes = np.zeros(len(positions), np.intp)
        for _ in range(steps):
            below = self.children[nodes, (self._levels(nodes, positions) > 0).astype(np.intp)]
            if np.array_equal(below, nodes):
                break
            nodes = below
        return nodes


def _best_line(along: Array, starts: Array) -> tuple[int, float] | None:
    """Returns the angle and the level of the line that cuts through fewest pieces, and best halves the
    others.

    `along` is (points, angles), piece by piece.
    """
    low, high = (np.sort(each.reduceat(along, starts), axis=0).T for each in (np.minimum, np.maximum))
    count = len(starts)
    # Just past each piece's far end: so many pieces lie before the line, and so many have begun.
    apart = np.arange(len(low))[:, None] * (float(high.max() - low.min()) + 2)
    begun = np.searchsorted((low + apart).ravel(), (high + apart).ravel(), "right").reshape(low.shape)
    begun -= np.arange(len(low))[:, None] * count
    before = np.arange(1, count + 1)
    gap = np.take_along_axis(low, np.minimum(begun, count - 1), axis=1) - high
    cost = (begun - before + 0.3) / np.sqrt(np.minimum(before, count - begun) + 0.05) - 1e-3 * gap.clip(0, 9)
    if (begun < count).any():
        angle, piece = np.unravel_index(np.where(begun < count, cost, np.inf).argmin(), cost.shape)
        return int(angle), float(high[angle, piece] + min(gap[angle, piece] / 2, 4))
    # They interlock: halve them where they are longest.
    angle = np.ptp(along, axis=0).argmax()
    return (int(angle), float(along[:, angle].mean())) if np.ptp(along[:, angle]) > 4 else None
