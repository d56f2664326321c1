"""Carries out plans on the maps of a source. It copies, so every map gets the same cuts and stays sharp."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ...maps.normals import turn_vectors
from ...pixels import Array
from .exemplar import Exemplar
from .level import Leveller
from .plan import Plan

_ROWS = 32
"""Copied at a time, so that the indices are still in the cache for the next map."""


def applied(
    plans: Iterable[Plan], exemplar: Exemplar, *, level: bool, broad: float = 0, preview_quality: bool = False
) -> Iterator[dict[str, Array]]:
    """The maps that each plan makes. `broad` is as for `Leveller`."""
    maps = exemplar.maps
    levellers = {
        name: Leveller(
            maps[name],
            color=name == "color",
            wraps=exemplar.wraps,
            broad=broad,
            preview_quality=preview_quality,
        )
        for name in ("color", "height")
        if level and name in maps
    }
    for plan in plans:
        tile = {
            name: np.empty((*plan.origins.shape, image.shape[2]), image.dtype) for name, image in maps.items()
        }
        for start in range(0, len(plan.origins), _ROWS):
            rows = slice(start, start + _ROWS)
            index = (plan.origins[rows] >> 2).astype(np.intp)
            for name, image in maps.items():
                np.take(image.reshape(-1, image.shape[2]), index, axis=0, out=tile[name][rows], mode="clip")
            if "normal" in tile:
                tile["normal"][rows] = turn_vectors(
                    tile["normal"][rows], (plan.origins[rows] & 3).astype(np.uint8)
                )
        for name, leveller in levellers.items():
            leveller.level(tile[name], plan)
        yield tile
