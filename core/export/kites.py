"""Cuts triangles and n-gons that are mapped face by face into their kites, and those into their cells.

A kite is mapped bilinearly, and UVs are linear. So large kites are cut finer than their cells.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..mapping.faces.cells import FaceCells, to_cells, to_face
from ..mapping.faces.rule import SQUARE
from ..pixels import Array
from .polygons import Polygons, cross, flat_areas, sliced

DRIFT = 1 / 1000
"""How far the texture may lie from where the shader puts it, as a fraction of the object's diagonal."""

_FINEST = 16
"""Steps along a kite's side that are worth taking for `DRIFT` alone."""

Lines = Callable[[Array, Array, int], tuple[Array, Array, Array]]
"""For triangles, a point in each and a stride: two points on the line to cut by, and whether there is one."""


@dataclass(frozen=True, eq=False)
class Kites:
    """All arrays have one entry for each triangle of the mesh."""

    cells: FaceCells
    points: Array
    """(triangles, 3, 2): face coordinates."""
    steps: Array
    """Pieces along a kite's side, or 0 for a triangle that lies in no kite."""

    @classmethod
    def of(cls, cells: FaceCells, points: Array, split: Array, areas: Array, diagonal: float) -> Kites:
        """Plans the cuts.

        `split` marks the triangles that lie in kites. `areas` and `diagonal` are in metres.
        """
        # Faces with as many sides share their steps, so that their cuts meet.
        sides = np.maximum(cells.sides, 3)
        radii = np.sqrt(
            np.bincount(sides, areas * split) / (np.bincount(sides, flat_areas(points) * split) + 1e-30)
        )
        drift = np.abs(np.cos(2 * np.pi / sides)) / 4 * radii[sides]
        wanted = np.sqrt(drift / (DRIFT * diagonal)).clip(1, _FINEST)
        span = np.maximum(cells.counts[:, 0] // 2, 1)
        return cls(cells, points, (span * np.ceil(wanted / span)).astype(np.int64) * split)

    @property
    def areas(self) -> Array:
        """Returns each triangle's area, in kites."""
        return (
            flat_areas(self.points)
            / (np.sin(2 * np.pi / np.maximum(self.cells.sides, 3)) / 2)
            * (self.steps > 0)
        )

    def cut(self, polygons: Polygons) -> Polygons:
        """Cuts along the kites' cells.

        Every border is a straight line in face coordinates, so halving needs few passes for many.
        """
        if not self.steps.any():
            return polygons
        families: list[tuple[Lines, list[int]]] = [
            (self._spokes, [0, *_strides(self.cells.sides[self.steps > 0].max())]),
            *((partial(self._steps, axis), _strides(self.steps.max())) for axis in (0, 1)),
        ]
        for lines, strides in families:
            for stride in strides:
                polygons = self._halved(polygons, lines, stride)
        return polygons

    def _halved(self, polygons: Polygons, lines: Lines, stride: int) -> Polygons:
        points, triangles, owners = polygons.interpolate(self.points), polygons.triangles, polygons.owners
        start, end, real = lines(triangles, polygons.means(points), stride)
        along = (end - start) * (real & (self.steps[triangles] > 0))[:, None]
        along /= np.linalg.norm(along, axis=1, keepdims=True) + 1e-30
        distances = cross(along[owners], points - start[owners])
        # Scaled so that 0 is the only whole number among them.
        reach = np.maximum.reduceat(np.abs(distances), polygons.starts) + 0.01
        return sliced(polygons, distances / reach[owners])

    def _spokes(self, triangles: Array, middles: Array, stride: int) -> tuple[Array, Array, Array]:
        sides = np.maximum(self.cells.sides[triangles], 3)
        border = _halfway(to_cells(self.cells, triangles, middles)[0], stride)
        angle = (2 * border - 1) * np.pi / sides
        return np.zeros_like(middles), np.stack([np.cos(angle), np.sin(angle)], axis=1), border < sides

    def _steps(self, axis: int, triangles: Array, middles: Array, stride: int) -> tuple[Array, Array, Array]:
        kite, xy = to_cells(self.cells, triangles, middles)
        span, steps = self.cells.counts[triangles] / 2, np.maximum(self.steps[triangles], 1)
        start = SQUARE[kite % 4] * span
        end, size = start + span, span[:, axis] / steps
        line = _halfway(((xy - start)[:, axis] / size).clip(0, steps - 1).astype(np.int64), stride)
        start[:, axis] = end[:, axis] = start[:, axis] + line * size
        return (
            to_face(self.cells, triangles, kite, start),
            to_face(self.cells, triangles, kite, end),
            line < steps,
        )


def _strides(count: int) -> list[int]:
    return [1 << power for power in reversed(range((int(count) - 1).bit_length()))]


def _halfway(bands: Array, stride: int) -> Array:
    """Returns the line in the middle of the run of 2 x `stride` bands that each band is in.

    Stride 0 gives line 0.
    """
    return bands // (2 * stride) * 2 * stride + stride if stride else np.zeros_like(bands)
