"""Builds one shader node tree, with arithmetic on sockets so that a graph reads like its formula."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

import bpy
import numpy as np
from bpy.types import NodeTree

from ...core.numerics.maths import Maths, Operand, Value
from ...core.pixels import Array
from ..io import images
from .arrange import arrange
from .versions import find_socket

Inputs: TypeAlias = Mapping[Any, Operand]

_SCALAR_RESULTS = ("DOT_PRODUCT", "LENGTH", "DISTANCE")
_RANGE = ("From Min", "From Max", "Value", "To Min", "To Max")
_VECTOR_RANGE = ("From_Min_FLOAT3", "From_Max_FLOAT3", "Vector", "To_Min_FLOAT3", "To_Max_FLOAT3")


class Socket(Value):
    """A node's output as a value of a formula. Its operators add nodes to the builder's tree."""

    def __init__(self, builder: Builder, output: bpy.types.NodeSocket) -> None:
        super().__init__(builder, output, output.type in ("VECTOR", "RGBA"))

    @property
    def builder(self) -> Builder:
        return self.maths  # type: ignore[return-value]

    @property
    def output(self) -> bpy.types.NodeSocket:
        return self.held

    @property
    def node(self) -> bpy.types.Node:
        return self.held.node


@dataclass(frozen=True, eq=False)
class Node:
    """Wraps a node, so that indexing gives its outputs as sockets."""

    builder: Builder
    node: Any

    def __getitem__(self, key: str | int) -> Socket:
        return Socket(self.builder, find_socket(self.node.outputs, key))

    def outputs(self) -> dict[str, Socket]:
        return {output.name: Socket(self.builder, output) for output in self.node.outputs}


# Unquoted, `typing` would cache the class and keep bpy alive with it, and Python would hang at its exit.
class Builder(Maths["Socket"]):
    """Owns one tree. Node kinds are `bl_idname`s without "ShaderNode"."""

    def __init__(self, tree: NodeTree, name: str = "") -> None:
        self.tree, self._name = tree, name
        self._parts: dict[Socket, Node] = {}
        self._frame: Any = None
        self._inputs: Any = None

    @classmethod
    def group(cls, name: str) -> Builder:
        """Returns a builder of a new node group. A name that starts with a dot stays out of menus."""
        builder = cls(bpy.data.node_groups.new(name, "ShaderNodeTree"), name)
        builder._inputs = builder.tree.nodes.new("NodeGroupInput")
        return builder

    def input(self, name: str, kind: str = "Float", **settings: Any) -> Socket:
        """Adds an input to the group. `settings` are its properties, such as `default_value`."""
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

    def call(self, group: NodeTree, inputs: Inputs | None = None, **settings: Any) -> Node:
        return self.node("Group", inputs, node_tree=group, width=200, **settings)

    def math(self, operation: str, *operands: Operand) -> Socket:
        """Adds a Vector Math node if any operand is a vector, and otherwise a Math node."""
        if not any(map(_is_vector, operands)):
            return self.node("Math", dict(enumerate(operands)), operation=operation)[0]
        node = self.node("VectorMath", dict(enumerate(operands)), operation=operation)
        return node["Value" if operation in _SCALAR_RESULTS else "Vector"]

    def apply(self, operation: str, *operands: Operand) -> Socket:
        return self.compute(operation, *operands)

    def compute(self, operation: str, *operands: Any) -> Socket:
        """Adds the node for an operation of `Maths`, whose operands are sockets and constants."""
        first, vector = operands[0], any(map(_is_vector, operands))

        def named(*names: str | int) -> Inputs:
            return dict(zip(names, operands, strict=True))

        match operation:
            case "MULTIPLY" if operands[1] == 1:
                return first
            case "MULTIPLY" if _is_vector(first) != _is_vector(operands[1]):
                inputs = named(0, "Scale") if _is_vector(first) else named("Scale", 0)
                return self.node("VectorMath", inputs, operation="SCALE")[0]
            case "MIX":  # Cycles runs it in a third of a Vector Math node's time, but never folds it away.
                kind, each = "Vector" if vector else "Float", _is_vector(operands[2])
                return self.node(
                    "Mix",
                    named(f"A_{kind}", f"B_{kind}", "Factor_Vector" if each else "Factor_Float"),
                    data_type=kind.upper(),
                    factor_mode="NON_UNIFORM" if each else "UNIFORM",
                    clamp_factor=False,
                )[f"Result_{kind}"]
            case "COMBINE":
                return self.node("CombineXYZ", named(0, 1, 2))[0]
            case "X" | "Y" | "Z":  # Separate Color is one instruction in Cycles, and Separate XYZ is three.
                if first not in self._parts:
                    self._parts[first] = self.node("SeparateColor", {0: first})
                return self._parts[first]["XYZ".index(operation)]
            case "MAPPING" | "UNMAPPING":
                kind = "POINT" if operation == "MAPPING" else "TEXTURE"
                return self.node(
                    "Mapping", named("Vector", "Scale", "Rotation", "Location"), vector_type=kind
                )[0]
            case "ROTATE" | "ROTATE_BACK":
                inputs = named("Vector", "Center", "Angle")
                return self.node(
                    "VectorRotate", inputs, rotation_type="Z_AXIS", invert=operation != "ROTATE"
                )[0]
            case "WHITE_NOISE":
                return self.node("TexWhiteNoise", named("Vector"), noise_dimensions="3D")["Value"]
            case "NOISE" | "NOISES":
                point, scale, octaves, roughness = operands
                inputs = {"Vector": point, "Scale": scale, "Detail": octaves - 1, "Roughness": roughness}
                return self.node("TexNoise", inputs, normalize=False)[
                    "Fac" if operation == "NOISE" else "Color"
                ]
            case "SMOOTHSTEP":
                return self.node(
                    "MapRange",
                    named(*(_VECTOR_RANGE if vector else _RANGE)),
                    data_type="FLOAT_VECTOR" if vector else "FLOAT",
                    interpolation_type="SMOOTHSTEP",
                    clamp=False,
                )["Vector" if vector else "Result"]
            case "STEPPED":
                return self.node("MapRange", named(0, 3, 4, 5), interpolation_type="STEPPED", clamp=False)[0]
            case "CLAMP":
                return self.node("Clamp", named("Value"))[0]
            case "FRACTION" if not vector:
                return self.math("FRACT", first)
        return self.math(operation, *operands)

    def look_up(self, table: Array, place: Socket) -> tuple[Socket, Socket]:
        image = images.pack(f"{self._name} Table", table[::-1].astype(np.float32), color=False)
        entry = self.node("TexImage", {"Vector": place}, image=image, interpolation="Closest", label="Table")
        return entry["Color"], entry["Alpha"]

    def subroutine(self, name: str, formula: Callable[..., Socket]) -> Callable[..., Socket]:
        group = None

        def call(**arguments: Socket) -> Socket:
            nonlocal group
            if group is None:
                b = Builder.group(f"{self._name} {name}")
                inputs = {
                    key: b.input(key.replace("_", " ").title(), "Vector" if value.is_vector else "Float")
                    for key, value in arguments.items()
                }
                group = b.finish({name: formula(**inputs)})
            return self.call(group, dict(enumerate(arguments.values())))[0]

        return call

    def label(self, held: bpy.types.NodeSocket, text: str) -> None:
        held.node.label = text

    def _feed(self, node: Any, inputs: Inputs) -> None:
        for key, value in inputs.items():
            socket = find_socket(node.inputs, key)
            if isinstance(value, Socket):
                self.tree.links.new(value.output, socket)
            elif socket.type == "VECTOR" and not isinstance(value, tuple):
                socket.default_value = (value,) * 3
            else:
                socket.default_value = value


def _is_vector(value: Operand) -> bool:
    return value.is_vector if isinstance(value, Value) else isinstance(value, tuple)
