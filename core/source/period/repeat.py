"""Finds how a surface repeats, and straightens it so that it does so exactly."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...numerics.warp import bilinear, warped
from ...pixels import Array
from ...tileset import Maps
from .cell import Cell
from .chart import PhaseChart
from .grid import Grid
from .search import search
from .track import agreement
from .upright import upright
from .view import View

_SMALL_CELL, _LEAST_SMALL_CELLS = 48, 16
"""A cell so small holds one blob, and a few blobs can always be bent onto a lattice."""

_LEAST_SIDE = 32
_LEAST_AGREEMENT = 0.25
_LEAST_TRACKED = 0.7
_MOST_ENLARGEMENT = 1.7
_MESH = 256


@dataclass(frozen=True, eq=False)
class Repeat:
    grid: Grid
    """Along the image's axes, at the scale of the source's middle."""
    chart: PhaseChart
    shifts: Array
    """What the chart's two periods become on `grid`, as columns (x, y)."""
    centre: Array
    """The phases of a centre of half-turn symmetry."""
    agreement: Array
    """How well the period shows at each of the chart's nodes."""

    @property
    def words(self) -> str:
        across, down = self.grid.across, self.grid.down
        if across and down and self.chart.ways == 1:
            return f"diagonal lines every {np.linalg.norm(self.shifts[:, 0]):.0f} px"
        if across and down:
            return f"a {'staggered ' if self.grid.stagger else ''}grid of {across:.0f} x {down:.0f} px"
        return f"upright lines every {across:.0f} px" if across else f"courses every {down:.0f} px"

    def scaled(self, scale: float) -> Repeat:
        """The same lattice in a copy of the source at another size."""
        chart = self.chart
        homography = chart.homography / (scale, scale, 1)
        chart = replace(chart, middle=chart.middle * scale, homography=homography, step=chart.step * scale)
        return replace(self, grid=self.grid.scaled(scale, scale), chart=chart, shifts=self.shifts * scale)

    def straightened(
        self, maps: Maps, usable: Array | None, stretch: tuple[float, float] = (1.0, 1.0)
    ) -> tuple[Maps, Array | None, Grid]:
        """The maps resampled so that a grid holds everywhere, what is usable of them, and that grid.

        `stretch` multiplies the periods along x and y. Maps that are straight already are not resampled.
        """
        height, width = next(iter(maps.values())).shape[:2]
        size, shifts = np.array([width, height]), self.shifts * np.array(stretch)[:, None]
        places = _mesh(size, 48)
        targets = self.chart.phases(places) @ shifts.T
        moves = targets - places
        corner = (moves.max(axis=0) + moves.min(axis=0)) / 2
        if np.abs(moves - corner).max() < 0.5:
            return maps, self._usable(usable, size), self._grid(shifts, corner, stretch)

        targets = targets[self._near(places)]
        corner = targets.min(axis=0)
        new_size = np.maximum(np.rint(targets.max(axis=0) - corner), 1).astype(int)
        sources = self.chart.places((_mesh(new_size, _MESH) + corner) @ np.linalg.inv(shifts).T)
        mesh = sources.reshape(_MESH + 1, _MESH + 1, 2) - 0.5

        def lookup(rows: Array, columns: Array) -> tuple[Array, Array]:
            x, y = bilinear(mesh, (columns + 0.5) * _MESH / new_size[0], (rows + 0.5) * _MESH / new_size[1])
            return y, x

        shape = int(new_size[1]), int(new_size[0])
        before, after = self._usable(usable, size), np.empty(shape, bool)
        for start in range(0, shape[0], 64):
            rows = np.arange(start, min(start + 64, shape[0]))[:, None]
            y, x = np.rint(np.stack(lookup(rows, np.arange(shape[1])[None]))).astype(np.intp)
            inside = (y >= 0) & (y < height) & (x >= 0) & (x < width)
            after[start : start + 64] = inside if before is None else inside & before[y % height, x % width]
        return (
            warped(maps, shape, lookup),
            None if after.all() else after,
            self._grid(shifts, corner, stretch),
        )

    def _near(self, places: Array) -> Array:
        """Which places are not so far from the camera that they would come out blurred."""
        return self.chart.plane(places)[1][:, 0] ** 1.5 > 1 / _MOST_ENLARGEMENT

    def _usable(self, usable: Array | None, size: Array) -> Array | None:
        """`usable`, less what is far away or out of step."""
        places = _mesh(size, _MESH)
        agreed = self.chart.at_nodes(self.agreement, places)[:, 0]
        good = self._near(places) & (agreed > _LEAST_AGREEMENT)
        if good.all():
            return usable
        columns, rows = (np.rint((np.arange(side) + 0.5) * _MESH / side).astype(np.intp) for side in size)
        good = good.reshape(_MESH + 1, _MESH + 1)[rows][:, columns]
        return good if usable is None else good & usable

    def _grid(self, shifts: Array, corner: Array, stretch: tuple[float, float]) -> Grid:
        origin: Array = shifts @ self.centre - corner
        x, y = origin
        return replace(self.grid.scaled(*stretch), origin=(float(y), float(x)))


def find_repeat(maps: Maps, usable: Array | None = None) -> Repeat | None:
    """How the surface repeats, or None where it does not, or not clearly."""
    if min(next(iter(maps.values())).shape[:2]) < _LEAST_SIDE:
        return None
    found = search(View.of(maps, usable))
    if found is None:
        return None
    chart, samples = found
    agreed = agreement(chart, samples)
    if (chart.at_nodes(agreed, samples.places) > _LEAST_AGREEMENT).mean() < _LEAST_TRACKED:
        return None
    grid, shifts = upright(chart.basis(), chart.ways, chart.depths(samples.places))
    if grid.across and grid.down and max(grid.across, grid.down) < _SMALL_CELL:
        height, width = next(iter(maps.values())).shape[:2]
        if height * width < _LEAST_SMALL_CELLS * grid.across * grid.down:
            return None
    centre = _centre(Cell(chart, samples))
    x, y = chart.places(centre[None])[0]
    return Repeat(replace(grid, origin=(float(y), float(x))), chart, shifts, centre, agreed)


def _centre(cell: Cell) -> Array:
    """The phases about which a half turn changes the mean period least."""
    likeness = cell.likeness(turned=True)
    return (np.array(np.unravel_index(likeness.argmax(), likeness.shape)) + 1) / (2 * cell.shape)


def _mesh(size: Array, steps: int) -> Array:
    """Places (x, y), row by row, from corner to corner of an image."""
    x, y = np.meshgrid(*(np.linspace(0, side, steps + 1) for side in size))
    return np.stack([x.ravel(), y.ravel()], axis=1)
