"""`core.layout.choice` in nodes: Cell, Seed -> White Noise -> Tile, Turn and, for dominoes, Part."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.layout.choice import BELOW_ONE, BLOCK_KEY, CELL_KEY, CORNER_KEY, TABLE_WIDTH, fitting_table
from ....core.symmetry import Joining
from ...io import images
from ..builder import Builder, Socket, white_noise


def choice_group(joining: Joining, name: str) -> Any:
    """Cell is (column, row, 0), in whole numbers."""
    b = Builder.group(f".{name} Choice")
    cell, seed = b.input("Cell", "Vector"), b.input("Seed")
    if joining.symmetry == "domino":
        return b.finish(_dominoes(b, joining, cell, seed))
    with b.frame("Hash the cell"):
        key = cell + b.vector(CELL_KEY, CELL_KEY, seed)
        shift = CORNER_KEY - CELL_KEY
        corners = ((0, 0), (1, 0), (1, 1), (0, 1)) if joining.classes > 1 else ()
        corner_noise = [white_noise(key + (x + shift, y + shift, 0)) for x, y in corners]  # noqa: RUF005
        noise = white_noise(key)
    with b.frame("Pick a tile and a turn"):
        choice = pick(joining, noise, corner_noise, name)
    return b.finish(choice)


def draw(noise: Socket, count: int) -> Socket:
    return (noise * (count * BELOW_ONE)).floor()


def pick(joining: Joining, noise: Socket, corner_noise: list[Socket], name: str) -> dict[str, Socket]:
    """As `core.layout.choice.pick`. Turn is left out where tiles do not turn."""
    turns = len(joining.turns)
    if joining.classes == 1:
        picks = draw(noise, len(joining.corners) * turns)
        if turns == 1:
            return {"Tile": picks}
        return {"Tile": (picks // turns).named("Tile"), "Turn": (picks % turns * (4 // turns)).named("Turn")}
    entry = _look_up(joining, _table_place(joining.classes, noise, corner_noise), name)
    choice = {"Tile": entry.dot((1, 256, 0)).named("Tile")}
    return choice | ({"Turn": entry.dot((0, 0, 1)).named("Turn")} if turns > 1 else {})


def _table_place(classes: int, noise: Socket, corner_noise: list[Socket]) -> Socket:
    """Coordinates in the image of `fitting_table`. The five draws share two vectors, to save nodes."""
    b, (*others, last) = noise.builder, corner_noise
    row = draw(b.vector(*others), classes).dot((classes**3, classes**2, classes))
    entry = (b.vector(noise, last) * (TABLE_WIDTH * BELOW_ONE, classes * BELOW_ONE, 0)).floor()
    across, up = 1 / TABLE_WIDTH, 1 / classes**4
    return entry.times_plus((across, up, 0), row.times_plus((0, up, 0), (across / 2, up / 2, 0)))


def _look_up(joining: Joining, place: Socket, name: str) -> Socket:
    """The tile's low and high bytes, and the turn. Bytes reach every GPU exactly; floats may be halved."""
    table, turn = np.divmod(fitting_table(joining)[::-1], len(joining.turns))
    pixels = np.stack([table % 256, table // 256, np.array(joining.turns)[turn]], axis=-1).astype(np.uint8)
    entry = place.builder.node(
        "TexImage",
        {"Vector": place},
        image=images.pack(f".{name} fitting", pixels, color=False),
        interpolation="Closest",
        label="Tiles that fit",
    )
    return entry["Color"].times_plus(255, 0.5).floor()


def _dominoes(b: Builder, joining: Joining, cell: Socket, seed: Socket) -> dict[str, Socket]:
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
        return {"Tile": picks // 2, "Turn": about.times_plus(2, standing), "Part": abs(second - about)}
