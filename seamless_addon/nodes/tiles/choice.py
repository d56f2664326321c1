"""`core.layout.choice` in nodes: Cell, Seed -> White Noise -> Slot, Angle and, for dominoes, Part."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.layout.atlas import Atlas
from ....core.layout.choice import BELOW_ONE, BLOCK_KEY, CELL_KEY, CORNER_KEY, TABLE_WIDTH, fitting_table
from ....core.symmetry import Joining
from ...io import images
from ..builder import Builder, Inputs, Node, Socket, Value, white_noise
from .atlas import QUARTER, slot_of

_BELOW_HALF = 0.5 + 7 * 2.0**-24
"""The greatest noise that draws 0 of 2."""


def choice_group(joining: Joining, atlas: Atlas, name: str) -> Any:
    """Cell is (column, row, 0), in whole numbers."""
    b = Builder.group(f".{name} Choice")
    cell, seed = b.input("Cell", "Vector"), b.input("Seed")
    if joining.symmetry == "domino":
        return b.finish(_dominoes(b, joining, atlas, cell, seed))
    with b.frame("Hash the cell"):
        noise, corner_noise = white_noise(_key(cell, CELL_KEY, seed)), []
        if joining.classes > 1:
            low, high = (_key(cell, CORNER_KEY + step, seed) for step in (0, 1))
            keys = low, b.mix((1, 0, 0), low, high), high, b.mix((0, 1, 0), low, high)
            corner_noise = list(map(white_noise, keys))
    with b.frame("Pick a tile and a turn"):
        choice = pick(joining, atlas, noise, corner_noise, name)
    return b.finish(choice, {"Slot": "Vector"})


def _key(cell: Socket, shift: float, seed: Socket) -> Socket:
    """Mixing from n to n + 1 adds n, and exactly so for whole numbers and their quarters."""
    return cell.mix(cell.builder.vector(shift, shift, seed), (shift + 1, shift + 1, 0))


def draw(noise: Socket, count: int) -> Socket:
    """As `core.layout.choice.draw`."""
    return noise > _BELOW_HALF if count == 2 else (noise * (count * BELOW_ONE)).floor()


def pick(
    joining: Joining, atlas: Atlas, noise: Socket, corner_noise: list[Socket], name: str
) -> dict[str, Socket]:
    """As `core.layout.choice.pick`. Angle is left out where tiles do not turn."""
    turns = len(joining.turns)
    if joining.classes > 1:
        entry = _look_up(joining, atlas, noise, corner_noise, name)
        return {"Slot": entry["Color"]} | ({"Angle": entry["Alpha"]} if turns > 1 else {})
    picks = draw(noise, len(joining.corners) * turns)
    if turns == 1:
        return {"Slot": slot_of(atlas, picks)}
    return {"Slot": slot_of(atlas, picks // turns), "Angle": picks % turns * (4 // turns * QUARTER)}


def _look_up(joining: Joining, atlas: Atlas, noise: Socket, corner_noise: list[Socket], name: str) -> Node:
    """`fitting_table`, with the slot as colour and the angle as alpha."""
    tile, turn = np.divmod(fitting_table(joining)[::-1], len(joining.turns))
    entries = tile % atlas.columns, tile // atlas.columns, 0 * tile, QUARTER * np.array(joining.turns)[turn]
    image = images.pack(f".{name} fitting", np.dstack(entries).astype(np.float32), color=False)
    b = noise.builder
    row: Value = 0.5
    for corner in reversed(corner_noise):  # Each puts its class in front, as a digit of a fraction.
        digit = draw(corner, joining.classes) * (1 / (joining.classes - 1))
        row = b.mix(1 - 1 / joining.classes, row, digit)
    # This is `draw` in one node. It counts one more than its steps, and divides the floor by them.
    steps = float(np.float32(TABLE_WIDTH * BELOW_ONE)) - 1
    inputs: Inputs = {0: noise, 3: 0.5 / TABLE_WIDTH, 4: (steps + 0.5) / TABLE_WIDTH, 5: steps}
    place = b.vector(b.node("MapRange", inputs, interpolation_type="STEPPED", clamp=False)[0], row)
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
        angle = about.times_plus(2, standing) * QUARTER
        return {"Slot": slot_of(atlas, picks // 2), "Angle": angle, "Part": abs(second - about)}
