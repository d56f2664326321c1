"""A solid's formula in nodes. Values are sockets, and live options are inputs of the group."""

from __future__ import annotations

from contextlib import AbstractContextManager
from typing import Any

from ....core.solid.maths import SolidMaths
from ....core.solid.options import SolidOptions
from ..builder import Builder, Node, Socket, white_noise


class NodeMaths(SolidMaths):
    def __init__(self, b: Builder, options: SolidOptions, lattice: Any) -> None:
        super().__init__(options)
        self._b, self._lattice = b, lattice
        self._settings: dict[str, Socket] = {}
        self._parts: dict[Socket, Node] = {}

    def compute(self, operation: str, *operands: Any) -> Socket:
        b, first = self._b, operands[0]
        match operation:
            case "FIELDS":
                return b.call(self._lattice, {"Point": first})[0]
            case "WHITE_NOISE":
                return white_noise(first)
            case "COMBINE":
                return b.vector(*operands)
            case "X" | "Y" | "Z":
                if first not in self._parts:
                    self._parts[first] = b.node("SeparateXYZ", {0: first})
                return self._parts[first][operation]
            case "SMOOTHSTEP":
                inputs = dict(zip(("From Min", "From Max", "Value"), operands, strict=True))
                return b.node("MapRange", inputs, interpolation_type="SMOOTHSTEP")[0]
            case "FRACTION":  # Math and Vector Math name it differently.
                return first - first.floor()
        return b.math(operation, *operands)

    def setting(self, name: str) -> Socket:
        if name not in self._settings:
            self._settings[name] = live_input(self._b, self.options, name)
        return self._settings[name]

    def frame(self, label: str) -> AbstractContextManager[None]:
        return self._b.frame(label)

    def label(self, held: Socket, text: str) -> None:
        held.named(text)


def live_input(b: Builder, options: SolidOptions, name: str) -> Socket:
    """An input of the group with the option's label, value and limits."""
    spec = next(spec for each, spec, _ in options.specs() if each == name)
    value, holds = options.live(name), options.holds(name)
    if holds:
        kind, value = ("Color", (*value, 1)) if holds == "color" else ("Vector", value)
        return b.input(spec.label, kind, default_value=value, description=spec.help.partition(", as in")[0])
    subtype = "DISTANCE" if name == "relief" else "FACTOR" if (spec.low, spec.high) == (0, 1) else "NONE"
    limits: dict[str, Any] = {"min_value": spec.low, "max_value": spec.high}
    return b.input(spec.label, subtype=subtype, default_value=value, description=spec.help, **limits)
