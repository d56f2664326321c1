"""A volume as one image of its slices, and the nodes that read it.

EEVEE takes its mip from how coordinates change between pixels, and they jump from slice to slice. So it
reads each corner with Closest, which has no mips. Cycles folds those reads away, and makes Linear ones.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.pixels import Array
from ....core.solid.volume import Volume
from ...io import images
from ..builder import Builder, Node, Socket
from ..engine import in_cycles, in_eevee

_COLUMNS = 8
"""Of slices. Each lies one column to the right of the last and a little higher, and the image repeats
sideways, so a slice's place is linear in its number."""


class Images:
    """The packed images of one material's volumes, and the groups that interpolate them."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._images: dict[str, Any] = {}
        self._groups: dict[str, Any] = {}

    def of_cell(self, volume: Volume, point: Socket) -> Node:
        """Adds an Image Texture that reads as `Volume.of_cell` does."""
        return self._read(volume, _place(volume, point, point.split()[2].floor()), "Closest")

    def between(self, volume: Volume, point: Socket) -> Socket:
        """Adds nodes that interpolate as `Volume.between` does."""
        if volume.name not in self._groups:
            self._groups[volume.name] = self._group(volume)
        return point.builder.call(self._groups[volume.name], {"Point": point})[0]

    def _read(self, volume: Volume, place: Socket, interpolation: str) -> Node:
        if volume.name not in self._images:
            self._images[volume.name] = images.pack(
                f"{self._name} {volume.name}", _sheet(volume), color=False
            )
        image = self._images[volume.name]
        return place.builder.node("TexImage", {"Vector": place}, image=image, interpolation=interpolation)

    def _group(self, volume: Volume) -> Any:
        b = Builder.group(f"{self._name} {volume.name}")
        point = b.input("Point", "Vector", description="In cells")
        (across, up, _), rise = _steps(volume)
        half = (across / 2, up / 2, 0)
        paired = volume.values.shape[3] == 1

        def filtered(offset: tuple[float, ...]) -> Socket:
            return self._read(volume, place + offset, "Linear")["Color"]

        def by_corners(offset: tuple[float, ...]) -> Socket:
            reads = [
                self._read(volume, corner + (offset[0] + right, offset[1] + above, 0), "Closest")["Color"]  # noqa: RUF005
                for above in (0, up)
                for right in (0, across)
            ]
            return y.mix(x.mix(reads[0], reads[1]), x.mix(reads[2], reads[3]))

        def between_slices(read: Any) -> Socket:
            if paired:
                low, high, _ = read(half).split()
                return z.mix(low, high)
            return z.mix(read(half), read((half[0] + rise[0], half[1] + rise[1], 0)))

        with b.frame("Find the slice"):
            height = point.split()[2]
            layer = height.floor()
            z, eevee, cycles = height - layer, in_eevee(b), in_cycles(b)
        with b.frame("Cycles: filtered reads"):
            # Should a GPU's driver not fold them away, they cost little at one fixed place.
            place = _place(volume, point, layer) * cycles
            smooth = between_slices(filtered) * cycles
        with b.frame("EEVEE: exact reads of the corners"):
            whole = point.floor()
            corner, (x, y, _) = _place(volume, whole, layer), (point - whole).split()
            values = smooth + between_slices(by_corners) * eevee
        return b.finish({"Fields": values})


def _layout(volume: Volume) -> tuple[int, int, int]:
    """Returns the image's width and height, and how far each slice lies above the last."""
    width, height, layers, _ = volume.values.shape
    rise = -(-height // _COLUMNS)
    return width * _COLUMNS, (layers - 1) * rise + height, rise


def _steps(volume: Volume) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Returns the steps of one texel and of one slice, in the image's coordinates."""
    width, height, rise = _layout(volume)
    return (1 / width, 1 / height, 0), (1 / _COLUMNS, rise / height, 0)


def _place(volume: Volume, point: Socket, layer: Socket) -> Socket:
    texel, step = _steps(volume)
    return point.times_plus(texel, layer * step)


def _sheet(volume: Volume) -> Array:
    """Lays a volume's slices out as an image.

    One of a single channel has the next slice in green, which saves a read.
    """
    values, (width, height, rise) = volume.values, _layout(volume)
    if values.shape[3] == 1:
        values = np.concatenate([values, np.roll(values, -1, axis=2), np.zeros_like(values)], axis=3)
    across, up, layers, channels = values.shape
    sheet = np.zeros((height, width, channels), values.dtype)
    for layer in range(layers):
        left = layer % _COLUMNS * across
        sheet[layer * rise : layer * rise + up, left : left + across] = values[:, :, layer].swapaxes(0, 1)
    return sheet[::-1]
