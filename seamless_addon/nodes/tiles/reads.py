"""Several reads of the atlas, of which a pixel shows one. EEVEE draws no line where a hidden read jumps."""

from __future__ import annotations

import operator
from functools import reduce

from ..builder import Socket


def kept(maps: dict[str, Socket], steps: Socket, weight: Socket) -> dict[str, Socket]:
    """Returns a read's maps, times `weight` where its cell is 0 `steps` away, and 0 elsewhere."""
    # A product with exactly 0 or 1: Mix would let a bright read round a dark one.
    shown = (steps < 0.5) * weight
    return {key: (value * shown).named(key) for key, value in maps.items()}


def summed(reads: list[dict[str, Socket]]) -> dict[str, Socket]:
    return {key: reduce(operator.add, (each[key] for each in reads)).named(key) for key in reads[0]}
