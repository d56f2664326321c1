"""The endless grid: Point, Seed -> cell -> choice -> tiles -> maps.

A GPU takes the mip from how coordinates change within a quad of 2 x 2 pixels, so EEVEE would draw a line
where they jump from one tile to the next. A quad that lies across a border therefore reads only the cell
above it or to its right, and its other pixels fall in that tile's padding. Cycles folds all this away.
"""

from __future__ import annotations

import numpy as np
from bpy.types import Image, NodeTree

from ...io import images
from ..builder import Builder, Socket
from ..engine import in_eevee
from .atlas import MAP_KINDS

_JUMP = 32
"""In widths of the probe: enough to blur it under 16 anisotropic samples and a viewport's mip bias."""

_REACH, _MOST_MIRRORED = 1 / 32, 0.2
"""In cells. A narrower quad keeps within the padding, and the mip of a wider one mixes the slots anyway."""

_MIRROR = 0.618
"""The scale of a mirrored pixel's distance. At 0 or 1 two pixels would often read one point, which spoils
bump, and for which Mesa's anisotropic filter can return white."""


def grid_group(choice: NodeTree, tiles: NodeTree, offset: float, name: str, *, mirrored: bool) -> NodeTree:
    """Builds the group that lays the tiles.

    Point is (x, y, 0) in cells. `choice` and `tiles` are groups, and the outputs are those of `tiles`.

    `mirrored` keeps distant pixels out of the padding, at the price of a sharper mip along the borders.
    """
    border = _border_group(name, mirrored=mirrored)
    b = Builder.group(f".{name} Grid")
    point, seed = b.input("Point", "Vector"), b.input("Seed")
    with b.frame("Find the cell"):
        y = point.dot((0, 1, 0))
        up = b.call(border, {"Coordinate": y})
        if offset:
            point = (y + up["Shift"]).floor().named("Row").times_plus((-offset, 0, 0), point)
        right = b.call(border, {"Coordinate": point.dot((1, 0, 0))})
        cell = (point + b.vector(right["Shift"], up["Shift"])).floor().named("Cell")
        position = point - cell + b.vector(right["Back"], up["Back"]) if mirrored else point - cell
    with b.frame("Choose a tile and read it"):
        chosen = b.call(choice, {"Cell": cell, "Seed": seed}).outputs()
        maps = b.call(tiles, {"Position": position, **chosen}).outputs()
    return b.finish(maps, MAP_KINDS)


def _border_group(name: str, *, mirrored: bool) -> NodeTree:
    """Builds a group whose outputs are 0, but in EEVEE's quads within which Coordinate passes a whole number.

    There Shift is 0.5, and Back is the step that mirrors a distant pixel at that number.
    """
    probe = images.pack(".Seamless probe", np.array([[[0], [0], [255], [255]]], np.uint8), color=False)
    b = Builder.group(f".{name} Border")
    coordinate = b.input("Coordinate")
    with b.frame("Is the border within this quad?"):
        first = _differs(coordinate.floor() % 2, probe)
    with b.frame("Ask again, for GPUs on which a pixel sees only its row and column"):
        second = _differs(first.times_plus(0.5, coordinate).floor() % 2, probe)
    with b.frame("Never in Cycles"):
        across = b.max(first, second) * in_eevee(b)
        outputs = {"Shift": across * 0.5}
    if mirrored:
        with b.frame("From afar, stay out of the padding"):
            short = (coordinate + 0.5).floor() - coordinate
            far, too_far = (_anywhere((abs(short) > at) * across, probe) for at in (_REACH, _MOST_MIRRORED))
            outputs["Back"] = b.max(short, 0) * (1 + _MIRROR) * far * (1 - too_far) * across
    return b.finish(outputs)


def _anywhere(flag: Socket, probe: Image) -> Socket:
    """Tells whether it is 1 for any pixel of the quad."""
    return flag.builder.max(flag, _differs(flag, probe))


def _differs(whole: Socket, probe: Image) -> Socket:
    """Tells whether a small whole number changes within the quad.

    Every pixel reads the probe's black half, but a jump by whole widths blurs the white half into it.
    """
    place = whole.times_plus((_JUMP, 0, 0), (0.25, 0.5, 0))
    return whole.builder.node("TexImage", {"Vector": place}, image=probe)["Color"].dot((1, 0, 0)) > 0.1
