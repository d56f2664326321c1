"""The view of a flat surface, from the four corners of a rectangle on it.

The rectangle's true aspect follows Zhang and He, "Whiteboard scanning and image enhancement" (2007).
Points are (x, y), with the photo's top left corner at (0, 0).
"""

from __future__ import annotations

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array

USUAL_LENS = 0.75
"""A focal length in diagonals of the photo: 32 mm in full frame, between a phone and a standard lens."""
_LENSES = (0.25, 8)
_SLIP = 0.002
"""How far a corner may be misplaced, in diagonals."""
_SURE = 0.04
"""The most that such a slip may change the aspect, if the lens is to be trusted."""


def ordered(points: Array, width: int, height: int) -> Array:
    """Four corners clockwise from the top left, so that straightening never mirrors and turns least."""
    for x, y in points:
        if not (0 <= x <= width and 0 <= y <= height):
            raise SeamlessError(f"corners: {x:g},{y:g} lies outside the source, which is {width}x{height}")
    sides = np.roll(points, -1, axis=0) - points
    following = np.roll(sides, -1, axis=0)
    bends = sides[:, 0] * following[:, 1] - sides[:, 1] * following[:, 0]
    if (np.abs(bends) <= 0.02 * np.hypot(*sides.T) * np.hypot(*following.T)).any():
        raise SeamlessError("corners: three of them lie in a line, or two in one place")
    clockwise = int((bends > 0).sum())
    if clockwise == 2:
        raise SeamlessError("corners: the sides cross. Give them in order, going round the rectangle")
    if clockwise in (1, 3):
        raise SeamlessError("corners: one lies inside the other three, which no view of a rectangle does")
    points = points if clockwise else points[::-1]
    return max((np.roll(points, -first, axis=0) for first in range(4)), key=_uprightness)


def _uprightness(points: Array) -> float:
    a, b, c, d = points
    across, down = b - a + c - d, d - a + c - b
    return float(across[0] / np.hypot(*across) + down[1] / np.hypot(*down))


def homography(points: Array) -> Array:
    """The matrix that takes the unit square's corners to `points`."""
    a, b, c, d = np.column_stack([points, np.ones(4)])
    right, down, _ = np.linalg.solve(np.column_stack([b, d, -c]), a)
    return np.column_stack([right * b - a, down * d - a, a])


def projected(matrix: Array, x: Array, y: Array) -> tuple[Array, Array]:
    """Points behind the camera or past the horizon land far away."""
    across, down, depth = (row[0] * x + row[1] * y + row[2] for row in matrix)
    depth = np.maximum(depth, 1e-6)
    return across / depth, down / depth


def stretch(matrix: Array, x: Array, y: Array) -> Array:
    """The lengths to which `matrix` takes a step right and a step down, along the first axis."""
    here = np.array(projected(matrix, x, y))
    steps = (projected(matrix, x + 1, y), projected(matrix, x, y + 1))
    return np.array([np.hypot(*(np.array(there) - here)) for there in steps])


def true_aspect(points: Array, width: int, height: int) -> tuple[float, bool]:
    """Width over height of the rectangle, and whether the corners settle it without a guess at the lens."""
    centred = (points - (width / 2, height / 2)) / np.hypot(width, height)
    slips = _SLIP * np.vstack([np.zeros(8), np.eye(8), -np.eye(8)]).reshape(-1, 4, 2)
    try:
        aspects = np.array([_aspect(centred + slip, _lens(centred + slip)) for slip in slips])
    except np.linalg.LinAlgError:
        aspects = np.array([np.nan])
    if np.abs(aspects / aspects[0] - 1).max() < _SURE:
        return float(aspects[0]), True
    wide, long = (_aspect(centred, lens) for lens in _LENSES)
    return _aspect(centred, USUAL_LENS), abs(wide / long - 1) < _SURE


def _lens(centred: Array) -> float:
    """The focal length at which the sides meet at right angles, or NaN if no real lens has it."""
    across, down, _ = homography(centred).T
    slant = across[2] * down[2]
    square = -(across[:2] @ down[:2]) / slant if slant else 0
    return square**0.5 if _LENSES[0] ** 2 < square < _LENSES[1] ** 2 else np.nan


def _aspect(centred: Array, lens: float) -> float:
    across, down, _ = homography(centred).T * (1, 1, lens)
    return float(np.linalg.norm(across) / np.linalg.norm(down))
