"""Values on a grid of points in space, which a formula reads and a material keeps as one image."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..pixels import Array
from .midpoints import trilinear


@dataclass(frozen=True, eq=False)
class Volume:
    """A 3D texture. Points (n, 3) are in cells, and lie within the grid. Bytes are read as 0 to 1."""

    name: str
    values: Array
    """Bytes or float32, indexed [x, y, z, channel], with 1, 3 or 4 channels."""

    def of_cell(self, points: Array) -> Array:
        """Returns the values (n, channels) at the lowest corner of each point's cell."""
        return self._read(self._strides @ self._cells(points))

    def between(self, points: Array) -> Array:
        """Returns the values (n, channels), interpolated trilinearly."""
        cells = self._cells(points)
        corners = np.tensordot(self._strides, np.indices((2, 2, 2)), 1)[..., None] + self._strides @ cells
        return trilinear(self._read(corners), (points.T - cells).astype(np.float32)[..., None])

    @cached_property
    def _strides(self) -> Array:
        _, rows, layers, _ = self.values.shape
        return np.array([rows * layers, layers, 1], np.int64)

    def _cells(self, points: Array) -> Array:
        return np.clip(points.T, 0, np.array(self.values.shape[:3])[:, None] - 2).astype(np.int64)

    def _read(self, places: Array) -> Array:
        found = np.take(self.values.reshape(-1, self.values.shape[3]), places, axis=0)
        return found * np.float32(1 / 255) if found.dtype == np.uint8 else found
