"""Stands a lattice upright: the grid along the image's axes that is nearest to it."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ...pixels import Array
from .grid import Grid

_SLANT = np.sin(np.radians(20))
"""Lines further than this from an axis are meant to be diagonal, and stay so."""

_COST_OF_SHEAR = 2.0
_COST_OF_SHEAR_IN_PERSPECTIVE = 0.4
"""A slanting camera shears the lattice, so there the shear that is seen says little."""

_COST_OF_A_ROW = 0.12
_PERSPECTIVE = 1.12


def upright(basis: Array, ways: int, depths: float) -> tuple[Grid, Array]:
    """The grid, and the shifts that the columns of `basis` become on it.

    `depths` is how many times further from the camera the far end is than the near one.
    """
    if ways == 1:
        return _lines(basis)
    cost_of_shear = _COST_OF_SHEAR_IN_PERSPECTIVE if depths > _PERSPECTIVE else _COST_OF_SHEAR
    grid, shifts = _lattice(basis, cost_of_shear, 3, 5, _COST_OF_A_ROW)
    (xx, xy), (yx, yy) = shifts @ np.linalg.inv(basis)
    if abs(np.sin(np.arctan2(yx - xy, xx + yy))) > _SLANT:
        # A level herringbone has diagonal periods, and only many steps of them make one along x.
        return _lattice(basis, cost_of_shear, 8, 16, _COST_OF_A_ROW / 20)
    return grid, shifts


def _lines(basis: Array) -> tuple[Grid, Array]:
    period = float(np.linalg.norm(basis[:, 0]))
    x, y = basis[:, 0] / period
    if min(abs(x), abs(y)) > _SLANT:
        return Grid(float(period / abs(x)), float(period / abs(y))), basis
    x, y = (np.sign(x), 0) if abs(x) > abs(y) else (0, np.sign(y))
    return Grid(period if x else None, period if y else None), np.array([[x, -y], [y, x]]) * period


def _lattice(
    basis: Array, cost_of_shear: float, reach: int, most_rows: int, cost_of_a_row: float
) -> tuple[Grid, Array]:
    """Of all the shifts that could run along x, takes the one that needs least turning and shearing."""
    area = np.linalg.det(basis)
    choices = []
    steps = [np.array(each) - reach for each in np.ndindex(2 * reach + 1, 2 * reach + 1)]
    for first in steps:
        x, y = basis @ first
        if np.gcd(*first) != 1 or x <= 0:
            continue
        second = next(o for o in steps if first[0] * o[1] - first[1] * o[0] == np.sign(area))
        across = float(np.hypot(x, y))
        down, offset = float(abs(area) / across), (basis @ second) @ (x, y) / across**2
        for rows in range(1, most_rows + 1):
            stagger = Fraction(round(offset * rows), rows)
            shear = abs(offset - stagger) * across / down
            cost = abs(np.arctan2(y, x)) + cost_of_shear * shear + cost_of_a_row * rows
            shifts = np.array([[across, float(stagger) * across], [0, down]])
            shifts = shifts @ np.linalg.inv(np.stack([first, second], axis=1))
            choices.append((cost, Grid(across, down, stagger % 1), shifts))
    return min(choices, key=lambda choice: choice[0])[1:]
