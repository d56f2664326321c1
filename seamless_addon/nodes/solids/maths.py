"""A solid's formula in nodes. Values are sockets, and live options are inputs of the group."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from ....core.numerics.maths import Value
from ....core.pixels import Array
from ....core.solid.maths import SolidMaths
from ....core.solid.options import SolidOptions
from ....core.solid.volume import Volume
from ...io.color_spaces import from_rec709, to_rec709
from ...mesh.units import metres_per_unit
from ..builder import Builder, Socket
from .volume import Images


class NodeMaths(SolidMaths):
    """A formula works in Rec. 709. Colours of another working space are converted on the way in and out."""

    def __init__(self, b: Builder, options: SolidOptions, images: Images) -> None:
        super().__init__(options)
        self._b, self._images = b, images
        self._settings: dict[tuple[str, int | None], Socket] = {}

    def compute(self, operation: str, *operands: Any) -> Socket:
        return self._b.compute(operation, *operands)

    def look_up(self, table: Array, place: Value) -> tuple[Value, Value]:
        color, alpha = self._b.look_up(table, place.held)
        return Value(self, color, True), Value(self, alpha, False)

    def read_cell(self, volume: Volume, point: Socket) -> tuple[Socket, Socket]:
        texture = self._images.of_cell(volume, point)
        return texture["Color"], texture["Alpha"]

    def read_between(self, volume: Volume, point: Socket) -> Socket:
        return self._images.between(volume, point)

    def setting(self, name: str, place: int | None = None) -> Socket:
        if (name, place) not in self._settings:
            socket = live_input(self._b, self.options, name, place)
            is_color = socket.output.type == "RGBA"
            self._settings[name, place] = _converted(socket, to_rec709(np.eye(3))) if is_color else socket
        return self._settings[name, place]

    def in_working_space(self, color: Socket) -> Socket:
        return _converted(color, from_rec709(np.eye(3)))

    def frame(self, label: str) -> AbstractContextManager[None]:
        return self._b.frame(label)

    def label(self, held: Socket, text: str) -> None:
        held.named(text)


def _converted(color: Socket, primaries: Array) -> Socket:
    if np.allclose(primaries, np.eye(3), atol=1e-4):
        return color
    return color.builder.vector(*(color.dot(tuple(column)) for column in primaries.T.tolist()))


def input_label(options: SolidOptions, name: str, place: int | None = None) -> str:
    """Returns the name of the input for an option, or for one `place` in its list."""
    label = next(spec.label for each, spec, _ in options.specs() if each == name)
    return label if place is None else f"{label.removesuffix('s')} {place + 1}"


def live_input(b: Builder, options: SolidOptions, name: str, place: int | None = None) -> Socket:
    """Returns an input of the group with the option's label, value and limits, or for one `place` in its
    list.
    """
    spec = next(spec for each, spec, _ in options.specs() if each == name)
    label, value, holds = input_label(options, name, place), options.live(name), options.holds(name)
    help = spec.help.partition(", as in")[0] if holds else spec.help
    if place is not None:
        value = value[place]
    if holds in ("color", "colors"):
        return b.input(label, "Color", default_value=(*from_rec709(value).tolist(), 1), description=help)
    if isinstance(value, tuple):
        return b.input(label, "Vector", default_value=value, description=help)
    low, high = (0, 1) if holds else (spec.low, spec.high)
    subtype = "FACTOR" if (low, high) == (0, 1) else "NONE"
    if name == "relief":
        subtype, value, high = "DISTANCE", value / metres_per_unit(), high / metres_per_unit()
    return b.input(
        label, subtype=subtype, default_value=value, description=help, min_value=low, max_value=high
    )
