"""Builds one shader node tree, with arithmetic on sockets so that a graph reads like its formula."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

import bpy

from .arrange import arrange
from .versions import find_socket

Value: TypeAlias = "Socket | float | tuple[float, ...]"
Inputs: TypeAlias = "Mapping[Any, Value]"

_SCALAR_RESULTS = ("DOT_PRODUCT", "LENGTH", "DISTANCE")


@dataclass(frozen=True, eq=False)
class Socket:
    """A node's output. Operators add Math or Vector Math nodes; a comparison gives 0 or 1."""

    builder: Builder
    output: Any

    def __add__(self, other: Value) -> Socket:
        return self.builder.math("ADD", self, other)

    def __sub__(self, other: Value) -> Socket:
        return self.builder.math("SUBTRACT", self, other)

    def __rsub__(self, other: Value) -> Socket:
        return self.builder.math("SUBTRACT", other, self)

    def __mul__(self, other: Value) -> Socket:
        if not isinstance(other, Socket) and other == 1:
            return self
        if _is_vector(self) == _is_vector(other):
            return self.builder.math("MULTIPLY", self, other)
        vector, factor = (self, other) if _is_vector(self) else (other, self)
        return self.builder.node("VectorMath", {0: vector, "Scale": factor}, operation="SCALE")[0]

    def __truediv__(self, other: Value) -> Socket:
        return self.builder.math("DIVIDE", self, other)

    def __mod__(self, other: Value) -> Socket:
        return self.builder.math("FLOORED_MODULO", self, other)

    def __floordiv__(self, other: float) -> Socket:
        return (self * (1 / other)).floor()

    def __gt__(self, other: Value) -> Socket:
        return self.builder.math("GREATER_THAN", self, other)

    def __lt__(self, other: Value) -> Socket:
        return self.builder.math("LESS_THAN", self, other)

    def __abs__(self) -> Socket:
        return self.builder.math("ABSOLUTE", self)

    __radd__ = __add__
    __rmul__ = __mul__

    def floor(self) -> Socket:
        return self.builder.math("FLOOR", self)

    def times_plus(self, factor: Value, addend: Value) -> Socket:
        """self x factor + addend in one node. Unlike `*`, Cycles does not fold it away for a factor of 0."""
        return self.builder.math("MULTIPLY_ADD", self, factor, addend)

    def dot(self, other: Value) -> Socket:
        return self.builder.math("DOT_PRODUCT", self, other)

    def mix(self, at_0: Value, at_1: Value) -> Socket:
        return self.builder.mix(self, at_0, at_1)

    def length(self) -> Socket:
        return self.builder.math("LENGTH", self)

    def normalized(self) -> Socket:
        return self.builder.math("NORMALIZE", self)

    def split(self) -> tuple[Socket, Socket, Socket]:
        parts = self.builder.node("SeparateXYZ", {0: self})
        return parts[0], parts[1], parts[2]

    def channels(self) -> tuple[Socket, Socket, Socket]:
        """As `split`, by Separate Color, which is one instruction in Cycles where Separate XYZ is three."""
        parts = self.builder.node("SeparateColor", {0: self})
        return parts[0], parts[1], parts[2]

    def named(self, label: str) -> Socket:
        """Labels the node that gives this value."""
        self.output.node.label = label
        return self


@dataclass(frozen=True, eq=False)
class Node:
    """Indexed, it gives the node's outputs."""

    builder: Builder
    node: Any

    def __getitem__(self, key: str | int) -> Socket:
        return Socket(self.builder, find_socket(self.node.outputs, key))

    def outputs(self) -> dict[str, Socket]:
        return {output.name: Socket(self.builder, output) for output in self.node.outputs}


class Builder:
    """Owns one tree. Node kinds are `bl_idname`s without "ShaderNode"."""

    def __init__(self, tree: Any) -> None:
        self.tree = tree
        self._frame: Any = None
        self._inputs: Any = None

    @classmethod
    def group(cls, name: str) -> Builder:
        """A builder of a new node group. A name that starts with a dot stays out of Blender's menus."""
        builder = cls(bpy.data.node_groups.new(name, "ShaderNodeTree"))
        builder._inputs = builder.tree.nodes.new("NodeGroupInput")
        return builder

    def input(self, name: str, kind: str = "Float", **settings: Any) -> Socket:
        """A new input of the group. `settings` are its properties, such as `default_value`."""
        item = self.tree.interface.new_socket(name, in_out="INPUT", socket_type=f"NodeSocket{kind}")
        for key, value in settings.items():
            # Setting a subtype replaces the item's Python class.
            setattr(self.tree.interface.items_tree[item.index], key, value)
        return Node(self, self._inputs)[item.identifier]

    def finish(
        self, outputs: Mapping[str, Socket] | None = None, kinds: Mapping[str, str] | None = None
    ) -> Any:
        """Gives a group its outputs and lays the tree out. `kinds` overrides the outputs' types."""
        if outputs:
            for name, value in outputs.items():
                kind = (kinds or {}).get(name, "Vector" if _is_vector(value) else "Float")
                self.tree.interface.new_socket(name, in_out="OUTPUT", socket_type=f"NodeSocket{kind}")
            self._feed(self.tree.nodes.new("NodeGroupOutput"), dict(enumerate(outputs.values())))
        for node in self.tree.nodes:
            node.select = False
        arrange(self.tree)
        return self.tree

    @contextmanager
    def frame(self, label: str) -> Iterator[None]:
        """Nodes made within lie in one labelled frame. Frames do not nest."""
        self._frame = self.tree.nodes.new("NodeFrame")
        self._frame.label = label
        try:
            yield
        finally:
            self._frame = None

    def node(self, kind: str, inputs: Inputs | None = None, **settings: Any) -> Node:
        node = self.tree.nodes.new(f"ShaderNode{kind}")
        node.parent = self._frame
        for key, value in settings.items():
            setattr(node, key, value)
        self._feed(node, inputs or {})
        return Node(self, node)

    def call(self, group: Any, inputs: Inputs | None = None, **settings: Any) -> Node:
        return self.node("Group", inputs, node_tree=group, width=200, **settings)

    def math(self, operation: str, *operands: Value) -> Socket:
        """A Vector Math node if any operand is a vector, else a Math node."""
        if not any(map(_is_vector, operands)):
            return self.node("Math", dict(enumerate(operands)), operation=operation)[0]
        node = self.node("VectorMath", dict(enumerate(operands)), operation=operation)
        return node["Value" if operation in _SCALAR_RESULTS else "Vector"]

    def mix(self, factor: Value, at_0: Value, at_1: Value) -> Socket:
        """A Mix node, whose factor is not clamped. A vector mixes each component by itself.

        Cycles runs it in a third of a Vector Math node's time, but never folds it away.
        """
        kind = "Vector" if any(map(_is_vector, (factor, at_0, at_1))) else "Float"
        key = "Factor_Vector" if _is_vector(factor) else "Factor_Float"
        return self.node(
            "Mix",
            {key: factor, f"A_{kind}": at_0, f"B_{kind}": at_1},
            data_type=kind.upper(),
            factor_mode="NON_UNIFORM" if _is_vector(factor) else "UNIFORM",
            clamp_factor=False,
        )[f"Result_{kind}"]

    def vector(self, x: Value = 0, y: Value = 0, z: Value = 0) -> Socket:
        return self.node("CombineXYZ", {0: x, 1: y, 2: z})[0]

    def _feed(self, node: Any, inputs: Inputs) -> None:
        for key, value in inputs.items():
            socket = find_socket(node.inputs, key)
            if isinstance(value, Socket):
                self.tree.links.new(value.output, socket)
            elif socket.type == "VECTOR" and not isinstance(value, tuple):
                socket.default_value = (value,) * 3
            else:
                socket.default_value = value


def _is_vector(value: Value) -> bool:
    return value.output.type in ("VECTOR", "RGBA") if isinstance(value, Socket) else isinstance(value, tuple)


def white_noise(key: Socket) -> Socket:
    return key.builder.node("TexWhiteNoise", {"Vector": key}, noise_dimensions="3D")["Value"]
