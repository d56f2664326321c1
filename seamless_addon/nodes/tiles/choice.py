"""`core.layout.choice` in nodes: Cell, Seed -> White Noise -> Slot, Turn and, for dominoes, Part."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.layout.atlas import Atlas
from ....core.layout.choice import BELOW_ONE, BLOCK_KEY, CELL_KEY, CORNER_KEY, TABLE_WIDTH, fitting_table
from ....core.symmetry import Joining
from ...io import images
from ..builder import Builder, Node, Socket, white_noise
from .atlas import slot_of

_BELOW_HALF = 0.5 + 7 * 2.0**-24
"""The greatest noise that draws 0 of 2."""


def choice_group(joining: Joining, atlas: Atlas, name: str) -> Any:
    """Cell is (column, row, 0), in whole numbers."""
    b = Builder.group(f".{name} Choice")
    cell, seed = b.input("Cell", "Vector"), b.input("Seed")
    if joining.symmetry == "domino":
        return b.finish(_dominoes(b, joining, atlas, cell, seed))
    with b.frame("Hash the cell"):
        # Mixing from n to n + 1 adds n, and exactly so for whole numbers and their quarters.
        key = cell.mix(b.vector(CELL_KEY, CELL_KEY, seed), (CELL_KEY + 1, CELL_KEY + 1, 0))
        corners = ((0, 0), (1, 0), (1, 1), (0, 1)) if joining.classes > 1 else ()
        steps = [(x + CORNER_KEY - CELL_KEY, y + CORNER_KEY - CELL_KEY) for x, y in corners]
        corner_noise = [white_noise(key.mix((x, y, 0), (x + 1, y + 1, 1))) for x, y in steps]
        noise = white_noise(key)
    with b.frame("Pick a tile and a turn"):
        choice = pick(joining, atlas, noise, corner_noise, name)
    return b.finish(choice, {"Slot": "Vector"})


def draw(noise: Socket, count: int) -> Socket:
    """As `core.layout.choice.draw`."""
    return noise > _BELOW_HALF if count == 2 else (noise * (count * BELOW_ONE)).floor()


def pick(
    joining: Joining, atlas: Atlas, noise: Socket, corner_noise: list[Socket], name: str
) -> dict[str, Socket]:
    """As `core.layout.choice.pick`. Turn is left out where tiles do not turn."""
    turns = len(joining.turns)
    if joining.classes > 1:
        entry = _look_up(joining, atlas, noise, corner_noise, name)
        return {"Slot": entry["Color"]} | ({"Turn": entry["Alpha"]} if turns > 1 else {})
    picks = draw(noise, len(joining.corners) * turns)
    if turns == 1:
        return {"Slot": slot_of(atlas, picks)}
    return {"Slot": slot_of(atlas, picks // turns), "Turn": (picks % turns * (4 // turns)).named("Turn")}


def _look_up(joining: Joining, atlas: Atlas, noise: Socket, corner_noise: list[Socket], name: str) -> Node:
    """`fitting_table`, with the slot as colour and the turn as alpha. Half floats would hold them too."""
    tile, turn = np.divmod(fitting_table(joining)[::-1], len(joining.turns))
    entries = tile % atlas.columns, tile // atlas.columns, 0 * tile, np.array(joining.turns)[turn]
    image = images.pack(f".{name} fitting", np.dstack(entries).astype(np.float32), color=False)
    row, *others = (draw(each, joining.classes) for each in corner_noise)
    for corner in others:
        row = row.times_plus(joining.classes, corner)
    b, across, up = noise.builder, 0.5 / TABLE_WIDTH, 0.5 / len(tile)
    place = b.vector(draw(noise, TABLE_WIDTH), row).mix((across, up, 0), (3 * across, 3 * up, 0))
    return b.node("TexImage", {"Vector": place}, image=image, interpolation="Closest", label="Tiles that fit")


def _dominoes(b: Builder, joining: Joining, atlas: Atlas, cell: Socket, seed: Socket) -> dict[str, Socket]:
    with b.frame("Find the domino"):
        x, y, _ = cell.split()
        if joining.arrangement == "herringbone":
            step = (x - y) % 4
            standing, second = step // 2, abs(step - 1.5) < 1
        else:
            course = y // 2
            if joining.arrangement == "basket":
                along = x
                standing = (along // 2 + course) % 2
            else:
                along = x + draw(white_noise(b.vector(CORNER_KEY, course + BLOCK_KEY, seed)), 2)
                standing = draw(white_noise(b.vector(along // 2 + BLOCK_KEY, course + BLOCK_KEY, seed)), 2)
            second = standing.times_plus(y - along, along) % 2
        first = cell - b.vector(1 - standing.named("Standing"), standing) * second.named("Second cell")
    with b.frame("Pick a tile and a turn"):
        picks = draw(white_noise(first + b.vector(CELL_KEY, CELL_KEY, seed)), 2 * len(joining.corners))
        about = picks % 2
        turn = about.times_plus(2, standing)
        return {"Slot": slot_of(atlas, picks // 2), "Turn": turn, "Part": abs(second - about)}
