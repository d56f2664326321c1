"""Finds the triangles that face the other way than the surface round them."""

from __future__ import annotations

import numpy as np

from ..numerics.graph import agreeing_turns
from ..pixels import Array


def flipped(vertices: Array) -> Array:
    """Returns a mask of the fewest triangles, (triangles, 3), to turn over so that manifold edges agree."""
    starts, ends = vertices.reshape(-1).astype(np.int64), np.roll(vertices, -1, axis=1).reshape(-1)
    keys = np.minimum(starts, ends) * (starts.max(initial=0) + 1) + np.maximum(starts, ends)
    order = np.argsort(keys)
    _, firsts, users = np.unique(keys[order], return_index=True, return_counts=True)
    first, second = order[firsts[users == 2]], order[firsts[users == 2] + 1]
    clash = (starts[first] == starts[second]).astype(np.int8)
    if not clash.any():
        return np.zeros(len(vertices), bool)
    return agreeing_turns(len(vertices), first // 3, second // 3, clash, 2).astype(bool)
