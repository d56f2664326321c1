"""Three lattices as one image of slices, and the group that reads it: Point -> D, trilinear and wrapping.

EEVEE takes its mip from how coordinates change between pixels, and they jump from slice to slice. So it
reads the eight corners with Closest, which has no mips. Cycles folds those away, and makes two Linear reads.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ....core.pixels import Array
from ....core.solid.lattice import Lattice
from ...io import images
from ..builder import Builder, Socket
from ..engine import in_eevee


def lattice_group(lattices: Sequence[Lattice], name: str) -> Any:
    side = lattices[0].side
    points = side + 1
    columns = 1 << math.ceil(math.log2(points) / 2)
    pixels = _slices(np.stack([lattice.array() for lattice in lattices], axis=-1), columns)
    image = images.pack(f"{name} Lattice", pixels, color=False)
    texel = (1 / pixels.shape[1], 1 / pixels.shape[0], 0)
    b = Builder.group(f"{name} Lattice")
    point = b.input("Point", "Vector", description=f"In cells. The lattice repeats after {side}")

    def read(place: Socket, interpolation: str) -> Socket:
        return b.node("TexImage", {"Vector": place}, image=image, interpolation=interpolation)["Color"]

    def origin(layer: Socket) -> Socket:
        row = layer // columns
        return b.vector(row.times_plus(-columns, layer), row).times_plus(points, flat)

    def between_slices(within: Callable[[Socket], Socket]) -> Socket:
        return _mixed(within(origins[0]), within(origins[1]), z)

    def by_corners(corner: Socket) -> Socket:
        def row(up: int) -> Socket:
            places = (corner.times_plus(texel, (right * texel[0], up * texel[1], 0)) for right in (0, 1))
            return _mixed(read(next(places), "Closest"), read(next(places), "Closest"), x)

        return _mixed(row(0), row(1), y)

    with b.frame("Find the cell and its two slices"):
        whole = point.floor()
        inside = point - whole
        x, y, z = inside.split()
        cell = (whole // side).times_plus(-side, whole).named("Wrapped")
        flat, layer = cell.times_plus((1, 1, 0), 0.5), cell.split()[2]
        origins = origin(layer), origin(layer + 1)
        eevee = in_eevee(b)
    with b.frame("Cycles: two filtered reads"):
        filtered = between_slices(lambda corner: read((corner + inside) * texel, "Linear")) * (1 - eevee)
    with b.frame("EEVEE: eight exact reads"):
        fields = filtered + between_slices(by_corners) * eevee
    return b.finish({"Fields": fields})


def _mixed(start: Socket, end: Socket, share: Socket) -> Socket:
    return (end - start).times_plus(share, start)


def _slices(values: Array, columns: int) -> Array:
    """[x, y, z, channel] as an image: slices of one z, in rows from the bottom left."""
    points = len(values)
    rows = math.ceil(points / columns)
    stack = np.zeros((rows * columns, points, points, 3), np.float32)
    stack[:points] = values.transpose(2, 1, 0, 3)
    sheet = stack.reshape(rows, columns, points, points, 3).swapaxes(1, 2)
    return sheet.reshape(rows * points, columns * points, 3)[::-1]
