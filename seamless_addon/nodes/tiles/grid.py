"""The endless grid: Point, Seed -> cell -> choice -> tiles -> maps.

EEVEE takes the mip from how coordinates change between pixels, so it draws a line where they jump.
The grid is therefore read four times, once for each parity of (column, row). A read follows the nearest
cell of its parity half a cell past that cell's border, so it jumps only where another read is shown.
Cycles needs no cure, and folds three of the reads away when it compiles the shader.
"""

from __future__ import annotations

import operator
from functools import reduce
from typing import Any

from ..builder import Builder, Socket
from ..engine import in_eevee
from .atlas import MAP_KINDS

PARITIES = ((0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0))


def grid_group(choice: Any, tiles: Any, offset: float, name: str) -> Any:
    """Point is (x, y, 0) in cells. `choice` and `tiles` are groups, and the outputs are those of `tiles`."""
    read = _read_group(choice, tiles, offset, name)
    b = Builder.group(f".{name} Grid")
    point, seed = b.input("Point", "Vector"), b.input("Seed")
    with b.frame("1 in EEVEE, 0 in Cycles"):
        eevee = in_eevee(b)
    with b.frame("Read each parity of column and row"):
        shared = {"Point": point, "Seed": seed, "EEVEE": eevee}
        reads = [
            b.call(read, {**shared, "Parity": parity, "Weight": eevee if any(parity) else 1}).outputs()
            for parity in PARITIES
        ]
    with b.frame("All reads but one are 0"):
        maps = summed(reads)
    return b.finish(maps, MAP_KINDS)


def nearest_cell(point: Socket, parity: Socket, eevee: Socket) -> tuple[Socket, Socket]:
    """The nearest cell of a parity, and the step to it from the point's own. In Cycles, its own."""
    own = point.floor()
    pair = (point - parity).times_plus((0.5, 0.5, 0), (0.25, 0.25, 0)).floor()
    step = (pair.times_plus(2, parity) - own) * eevee
    return own + step, step


def kept(maps: dict[str, Socket], steps: Socket, weight: Socket) -> dict[str, Socket]:
    """A read's maps, times `weight` where its cell is 0 `steps` away, and 0 elsewhere."""
    # A product with exactly 0 or 1: Mix would let a bright read round a dark one.
    shown = (steps < 0.5) * weight
    return {key: (value * shown).named(key) for key, value in maps.items()}


def summed(reads: list[dict[str, Socket]]) -> dict[str, Socket]:
    return {key: reduce(operator.add, (each[key] for each in reads)).named(key) for key in reads[0]}


def _read_group(choice: Any, tiles: Any, offset: float, name: str) -> Any:
    """The maps, times Weight, in the cells of one parity, and 0 in the others."""
    b = Builder.group(f".{name} Read")
    point, seed = b.input("Point", "Vector"), b.input("Seed")
    parity, eevee, weight = b.input("Parity", "Vector"), b.input("EEVEE"), b.input("Weight")

    if offset:
        with b.frame("Slide the row"):
            point = nearest_cell(point, parity, eevee)[0].split()[1].times_plus((-offset, 0, 0), point)
    with b.frame("Find the nearest cell of this parity"):
        cell, step = nearest_cell(point, parity, eevee)
    with b.frame("Choose a tile and read it"):
        chosen = b.call(choice, {"Cell": cell.named("Cell"), "Seed": seed}).outputs()
        maps = b.call(tiles, {"Position": point - cell, **chosen}).outputs()
    with b.frame("Keep it only within that cell"):
        maps = kept(maps, step.length(), weight)
    return b.finish(maps, MAP_KINDS)
