"""Where a material puts each triangle among its cells, and what those hold: its shader, in numpy."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core.export.cutting import Cut
from ...core.export.joints import Partition
from ...core.export.kites import Kites
from ...core.layout.choice import Choice
from ...core.pixels import Array


@dataclass(frozen=True, eq=False)
class Chart:
    points: Array
    """(triangles, 3, 2), in cells."""
    cell_metres: float
    """The side of a square as large as a typical cell."""
    choose: Callable[[Cut, Array], tuple[Choice, Array]]
    """For those corners of the cut mesh that a mask marks: the choice, and the position in the cell."""
    offset: float = 0.0
    """How far each row lies to the right of the row below."""
    kites: Kites | None = None
    joints: Partition | None = None
    """For a set of pieces: where each cell is cut further."""
    is_crowded: bool = False
    """Whether it has no `joints` because there are too many pieces to cut round."""


def choice_at(choice: Choice, pieces: Array) -> Choice:
    return Choice(*(each[pieces] for each in choice))


def typical_cell(cells: Array, areas: Array) -> float:
    """Returns a typical cell's width, from areas in cells and in square metres.

    Slopes go with the inverse, so that is averaged.
    """
    per_metre = np.sqrt(cells * areas).sum() / areas.sum()
    return float(1 / per_metre) if per_metre > 0 else 1.0
