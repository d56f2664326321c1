"""The 3D random fractal D(P), and the paper's three ways to get at it. For one seed they agree exactly."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SeamlessError
from ..options import Options, option, seed_option
from ..pixels import Array
from .midpoints import CENTRES, displaced, gaussian, subdivided, trilinear

MAX_DEPTH = 20
MAX_FULL_DEPTH = 9
"""A full array of this depth takes 0.5 GB."""

KINDS = ("full", "remembered", "stateless")
"""Okada's Types I, II and III."""

Field = Callable[[ArrayLike], Array]
"""From points (..., 3) in lattice units to float32 values (...)."""

_CORNERS = np.mgrid[:2, :2, :2][..., None]
_BITS = MAX_DEPTH + 1


@dataclass(frozen=True, kw_only=True)
class Lattice(Options):
    """The random fractal of Okada, Yokoi and Toriwaki: midpoint displacement in a cube, by Gaussian steps.

    `array` gives its points, and `sampler` a function from points (..., 3) in cells to float32 values (...).

        Lattice(depth=6, seed=1).sampler()([(0.5, 10.25, 70.0)])
    """

    depth: int = option(
        6,
        "int",
        "Depth",
        "Levels of detail: the lattice has 2^depth + 1 points a side",
        low=1,
        high=MAX_DEPTH,
    )
    beta: float = option(
        0.7, "float", "Smoothness", "Each level's steps are e^-beta times the last one's", low=0, high=20
    )
    seed: int = seed_option()
    wrap: bool = option(True, "bool", "Wrap", "Opposite faces are the same, so the lattice fills all space")

    @property
    def side(self) -> int:
        """Returns the number of cells along a side, which is the period of a lattice that wraps."""
        return 1 << self.depth

    def array(self) -> Array:
        """Returns every point as float32, indexed [x, y, z]: the paper's Type I."""
        if self.depth > MAX_FULL_DEPTH:
            raise SeamlessError(
                f"depth must be at most {MAX_FULL_DEPTH} for a full array, not {self.depth}: "
                "sample it as remembered or stateless"
            )
        values = self.corners()
        for level in range(self.depth):
            positions = np.arange(0, self.side + 1, self.side >> level + 1)
            values = subdivided(values, [positions] * 3, self.steps, self.step_size(level))
        return values

    def sampler(self, kind: str = "full") -> Field:
        """Returns D as a function, by trilinear interpolation. Unless it wraps, its faces extend."""
        if kind not in KINDS:
            raise SeamlessError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")
        if kind == "full":
            flat = self.array().ravel()
            strides = (self.side + 1) ** np.array([2, 1, 0])
            offsets = np.tensordot(strides, _CORNERS, 1)
            return self._field(lambda cells: np.take(flat, strides @ cells + offsets), 1 << 14)
        if kind == "remembered":
            return self._field(Memory(self).corners, 1 << 16)
        return self._field(self._descend, 1 << 11)

    def _field(self, corners_of: Callable[[Array], Array], batch: int) -> Field:
        def field(points: ArrayLike) -> Array:
            given = np.asarray(points)
            if given.shape[-1:] != (3,) or given.dtype.kind not in "iuf":
                raise SeamlessError(f"points must be numbers of shape (..., 3), not {given.shape}")
            if not np.isfinite(given).all():
                raise SeamlessError("points must be finite")
            flat = given.reshape(-1, 3)
            values = np.empty(len(flat), np.float32)
            for start in range(0, len(flat), batch):
                at = flat[start : start + batch].T.astype(np.float64)
                at = np.clip(at - np.floor(at / self.side) * self.side if self.wrap else at, 0, self.side)
                cells = np.minimum(at.astype(np.int64), self.side - 1)
                values[start : start + batch] = trilinear(corners_of(cells), (at - cells).astype(np.float32))
            return values.reshape(given.shape[:-1])

        return field

    def _descend(self, cells: Array) -> Array:
        """Follows each cell down from the whole cube, keeping only its eight corners: Type III."""
        corners = np.repeat(self.corners()[..., None], cells.shape[1], axis=3)
        each = np.arange(cells.shape[1])
        for level in range(self.depth):
            below = self.depth - level - 1
            positions = ((cells[:, None] >> below & ~1) + np.arange(3)[:, None]) << below
            fine = subdivided(corners, list(positions), self.steps, self.step_size(level))
            x, y, z = (cells >> below & 1)[:, None, None, None] + _CORNERS
            corners = np.take(fine, (x * 9 + y * 3 + z) * len(each) + each)
        return corners

    def corners(self) -> Array:
        """Returns the cube's corners. If it wraps they are 0: one value would only move the pattern."""
        x, y, z = _CORNERS[..., 0] * self.side
        return np.zeros((2, 2, 2), np.float32) if self.wrap else self.steps(x, y, z)

    def steps(self, x: Array, y: Array, z: Array) -> Array:
        # Positions are those of the deepest lattice, so more depth adds detail and changes nothing else.
        mask = self.side - 1 if self.wrap else -1
        x, y, z = ((at & mask) << MAX_DEPTH - self.depth for at in (x, y, z))
        return gaussian(x, y, z, self.seed)

    def step_size(self, level: int) -> float:
        """Returns the size of a level's steps, by equation 2, with levels counted from 0."""
        return math.exp(-level * self.beta)


class Memory:
    """Type II: works out only the points asked for and those they depend on, and keeps them."""

    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self._keys = _keys(_CORNERS.reshape(3, -1) * lattice.side)
        self._values = lattice.corners().ravel()

    def __len__(self) -> int:
        return len(self._keys)

    def corners(self, cells: Array) -> Array:
        """Returns the values (2, 2, 2, cells) around cells (3, cells)."""
        wanted = _keys(cells[:, None, None, None] + _CORNERS)
        lattice, stages = self._lattice, []
        missing = self._unknown(wanted)
        for level in reversed(range(lattice.depth)):
            spacing = lattice.side >> level + 1
            for axes in reversed(CENTRES):
                reaches = [spacing << _BITS * (2 - axis) for axis in axes]
                halfway = missing & sum(spacing << _BITS * axis for axis in range(3)) == sum(reaches)
                if len(new := missing[halfway]):
                    stages.append((level, reaches, new))
                    parents = [new + sign * reach for reach in reaches for sign in (-1, 1)]
                    missing = np.union1d(missing[~halfway], self._unknown(np.concatenate(parents)))
        for level, reaches, new in reversed(stages):
            pairs = [(self._recall(new - reach), self._recall(new + reach)) for reach in reaches]
            x, y, z = (new >> _BITS * axis & (1 << _BITS) - 1 for axis in (2, 1, 0))
            values = displaced(pairs, lattice.steps(x, y, z), lattice.step_size(level))
            places = np.searchsorted(self._keys, new)
            self._keys, self._values = (
                np.insert(self._keys, places, new),
                np.insert(self._values, places, values),
            )
        return self._recall(wanted)

    def _unknown(self, keys: Array) -> Array:
        keys = np.unique(keys)
        return keys[self._keys[np.searchsorted(self._keys, keys)] != keys]

    def _recall(self, keys: Array) -> Array:
        return self._values[np.searchsorted(self._keys, keys)]


def _keys(points: Array) -> Array:
    x, y, z = points.astype(np.int64)
    return (x << 2 * _BITS) | (y << _BITS) | z
