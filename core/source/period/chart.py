"""Where each place of a source lies on its lattice."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...numerics.warp import bilinear
from ...pixels import Array


@dataclass(frozen=True)
class PhaseChart:
    """From places (n, 2) to phases (n, 2), in periods: a perspective view of a lattice, and a smooth bend."""

    middle: Array
    homography: Array
    """From places, counted from `middle`."""
    ways: int
    """2 for a lattice; 1 for lines, where only the first phase repeats."""
    bend: Array
    """Phases to add (rows, columns, 2), at places `step` apart."""
    step: float

    def plane(self, places: Array) -> tuple[Array, Array]:
        """The phases without the bend, and the depths (n, 1) by which they were divided."""
        projected = self.homography[:, :2] @ (places.T - self.middle[:, None]) + self.homography[:, 2:]
        depth = np.maximum(projected[2:], 0.05)
        return (projected[:2] / depth).T, depth.T

    def phases(self, places: Array) -> Array:
        plane = self.plane(places)[0]
        return plane + self.at_nodes(self.bend, places) if self.bend.any() else plane

    def at_nodes(self, values: Array, places: Array) -> Array:
        """Interpolates values that lie where those of `bend` do."""
        return bilinear(values, *(places / self.step).T).T

    def places(self, phases: Array) -> Array:
        """The inverse of `phases`."""
        inverse, bend = np.linalg.inv(self.homography), np.zeros_like(phases)
        for _ in range(6):
            projected = (phases - bend) @ inverse[:, :2].T + inverse[:, 2]
            places = projected[:, :2] / np.maximum(projected[:, 2:], 1e-3) + self.middle
            bend = self.at_nodes(self.bend, places)
        return places

    def depths(self, places: Array) -> float:
        """How many times further from the camera the furthest of the places is than the nearest."""
        depth = self.plane(places)[1]
        return float(depth.max() / depth.min())

    def basis(self) -> Array:
        """The shifts of one period at the middle, as columns."""
        matrix = self.homography
        return np.linalg.inv(matrix[:2, :2] - matrix[:2, 2:] * matrix[2, :2])

    def rebased(self, shifts: Array) -> PhaseChart:
        """The same chart with other periods: the columns of `shifts`, in the present ones."""
        inverse = np.linalg.inv(shifts)
        homography = np.concatenate([inverse @ self.homography[:2], self.homography[2:]])
        return replace(self, homography=homography, bend=self.bend @ inverse.T)

    def reduced(self) -> PhaseChart:
        """The same lattice by its two shortest shifts (Lagrange's reduction)."""
        basis, shifts = self.basis(), np.eye(2)
        for turn in range(8 if self.ways == 2 else 0):
            kept, other = turn % 2, 1 - turn % 2
            products = (basis @ shifts).T @ (basis @ shifts)
            shifts[:, other] -= np.rint(products[0, 1] / products[kept, kept]) * shifts[:, kept]
        return self.rebased(shifts)
