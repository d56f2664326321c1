"""A solid's formula in nodes. Values are sockets, and live options are inputs of the group."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from ....core.solid.maths import SolidMaths
from ....core.solid.options import SolidOptions
from ....core.solid.volume import Volume
from ...io.color_spaces import from_rec709, to_rec709
from ...mesh.units import metres_per_unit
from ..builder import Builder, Node, Socket, white_noise
from .volume import Images

_RANGE = ("From Min", "From Max", "Value", "To Min", "To Max")
_VECTOR_RANGE = ("From_Min_FLOAT3", "From_Max_FLOAT3", "Vector", "To_Min_FLOAT3", "To_Max_FLOAT3")


class NodeMaths(SolidMaths):
    """A formula works in Rec. 709. Colours of another working space are converted on the way in and out."""

    def __init__(self, b: Builder, options: SolidOptions, images: Images) -> None:
        super().__init__(options)
        self._b, self._images = b, images
        self._settings: dict[tuple[str, int | None], Socket] = {}
        self._parts: dict[Socket, Node] = {}

    def compute(self, operation: str, *operands: Any) -> Socket:
        b, first = self._b, operands[0]
        vector = any(map(_is_vector, operands))
        match operation:
            case "WHITE_NOISE":
                return white_noise(first)
            case "NOISE" | "NOISES":
                point, scale, octaves, roughness = operands
                inputs = {"Vector": point, "Scale": scale, "Detail": octaves - 1, "Roughness": roughness}
                return b.node("TexNoise", inputs, normalize=False)["Fac" if operation == "NOISE" else "Color"]
            case "COMBINE":
                return b.vector(*operands)
            case "X" | "Y" | "Z":
                if first not in self._parts:
                    self._parts[first] = b.node("SeparateXYZ", {0: first})
                return self._parts[first][operation]
            case "MAPPING" | "UNMAPPING":
                inputs = dict(zip(("Vector", "Scale", "Rotation", "Location"), operands, strict=True))
                return b.node(
                    "Mapping", inputs, vector_type="POINT" if operation == "MAPPING" else "TEXTURE"
                )[0]
            case "SMOOTHSTEP":
                return b.node(
                    "MapRange",
                    dict(zip(_VECTOR_RANGE if vector else _RANGE, operands, strict=True)),
                    data_type="FLOAT_VECTOR" if vector else "FLOAT",
                    interpolation_type="SMOOTHSTEP",
                    clamp=False,
                )["Vector" if vector else "Result"]
            case "MIX":
                start, end, share = operands
                return b.mix(share, start, end)
            case "CLAMP":
                return b.node("Clamp", {"Value": first})[0]
            case "MULTIPLY":
                return first * operands[1]
            case "FRACTION" if not vector:
                return b.math("FRACT", first)
        return b.math(operation, *operands)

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


def _is_vector(operand: Any) -> bool:
    return operand.output.type != "VALUE" if isinstance(operand, Socket) else isinstance(operand, tuple)


def _converted(color: Socket, primaries: Any) -> Socket:
    if np.allclose(primaries, np.eye(3), atol=1e-4):
        return color
    return color.builder.vector(*(color.dot(tuple(column)) for column in primaries.T.tolist()))


def input_label(options: SolidOptions, name: str, place: int | None = None) -> str:
    """Returns the name of the input for an option, or for one `place` in its list."""
    label = next(spec.label for each, spec, _ in options.specs() if each == name)
    return label if place is None else f"{label.removesuffix('s')} {place + 1}"


def live_input(b: Builder, options: SolidOptions, name: str, place: int | None = None) -> Socket:
    """An input of the group with the option's label, value and limits, or for one `place` in its list."""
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
