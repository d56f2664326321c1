"""Judges a draft. An outline that happens to run straight, or along the border, recurs in every cell."""

from __future__ import annotations

import numpy as np

from ...numerics.lines import row_steps, strongest_line
from ...pixels import Array
from . import tuned
from .lattice import Domain


def line(grey: Array) -> float:
    return strongest_line(grey, tuned.LINE_NOISE)


def flaw(tiles: Array, source_line: float, domain: Domain) -> float:
    """Returns how far the worst line stands out in grey `tiles` (tiles, height, width). At 1, none does."""
    worst = max(map(line, tiles)) / source_line
    for scale in (1, 2, 4):
        rim = tuned.BORDER_ROWS * scale
        y, x = np.mgrid[-rim : domain.height + rim, -rim : domain.width + rim]
        beyond = tiles[0][domain.owners(y, x)[1:3]]
        for tile in tiles:
            beyond[rim:-rim, rim:-rim] = tile
            for turn in range(4):
                steps = row_steps(np.rot90(beyond, turn)[: 2 * rim, rim:-rim], scale) + tuned.LINE_NOISE
                worst = max(
                    worst,
                    float(steps[tuned.BORDER_ROWS - 1] / np.delete(steps, tuned.BORDER_ROWS - 1).mean()),
                )
    return worst
