"""The pixel shift of Okada, Yokoi and Toriwaki, equation 7: a base pattern read at P + k D(P) u."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SeamlessError
from ..numerics.vectors import unit
from ..options import Spec, checked
from ..pixels import Array
from .options import parse_direction

OfPoints = Callable[[Array], Array]


def pixel_shift(
    points: ArrayLike,
    pattern: OfPoints,
    field: OfPoints,
    *,
    k: float,
    direction: ArrayLike | OfPoints = (0, 0, 1),
) -> Array:
    """Evaluates G(P + k D(P) u) at points (..., 3) in lattice units, for G `pattern` and D `field`.

    `direction` is a vector, or a function that gives one for each point. Only where it points counts.
    Where a function gives zero, as a radial one does on its axis, the point stays.

    Returns what `pattern` gives for the shifted points (..., 3). `field` takes points and gives (...).

        pixel_shift(points, lambda at: np.sin(at[..., 2]), Lattice().sampler(), k=4)
    """
    k = checked("k", k, Spec("float", "", ""))
    given = checked_points(points)
    if callable(direction):
        along = unit(checked_points(direction(given), "the direction's vectors"), 0)
    else:
        along = np.array(parse_direction(direction, "direction"))
    return pattern(given + k * field(given)[..., None] * along)


def checked_points(points: ArrayLike, name: str = "points") -> Array:
    try:
        array = np.asarray(points, np.float64)
    except (TypeError, ValueError):
        raise SeamlessError(f"{name} must be an array of numbers") from None
    if array.shape[-1:] != (3,):
        raise SeamlessError(f"{name} must have the shape (..., 3), not {array.shape}")
    if not np.isfinite(array).all():
        raise SeamlessError(f"{name} must be finite")
    return array
