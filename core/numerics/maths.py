"""The arithmetic in which a formula is written once, for numpy and for shader nodes alike.

A `Value` is a number or a vector at every point. Operations have the names and the rules of Blender's Math
nodes: a comparison gives 0 or 1, and a division by 0 gives 0. A tuple of three is a constant vector.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, TypeAlias

Operand: TypeAlias = "Value | float | tuple[float, ...]"

_FOR_NUMBERS = ("EXPONENT", "SQRT", "POWER", "GREATER_THAN", "LESS_THAN", "PINGPONG", "CLAMP", "COMBINE")
_TO_NUMBER = ("DOT_PRODUCT", "LENGTH", "WHITE_NOISE", "NOISE", "X", "Y", "Z")
_TO_VECTOR = ("COMBINE",)


@dataclass(frozen=True, eq=False)
class Value:
    maths: Maths
    held: Any
    """An array or a socket."""
    is_vector: bool

    def __add__(self, other: Operand) -> Value:
        return self.maths.apply("ADD", self, other)

    def __sub__(self, other: Operand) -> Value:
        return self.maths.apply("SUBTRACT", self, other)

    def __rsub__(self, other: Operand) -> Value:
        return self.maths.apply("SUBTRACT", other, self)

    def __mul__(self, other: Operand) -> Value:
        return self.maths.apply("MULTIPLY", self, other)

    def __truediv__(self, other: Operand) -> Value:
        return self.maths.apply("DIVIDE", self, other)

    def __rtruediv__(self, other: Operand) -> Value:
        return self.maths.apply("DIVIDE", other, self)

    def __pow__(self, other: Operand) -> Value:
        """For a base of 0 or more."""
        return self.maths.apply("POWER", self, other)

    def __gt__(self, other: Operand) -> Value:
        return self.maths.apply("GREATER_THAN", self, other)

    def __lt__(self, other: Operand) -> Value:
        return self.maths.apply("LESS_THAN", self, other)

    def __neg__(self) -> Value:
        return self * -1

    def __abs__(self) -> Value:
        return self.maths.apply("ABSOLUTE", self)

    __radd__ = __add__
    __rmul__ = __mul__

    def times_plus(self, factor: Operand, addend: Operand) -> Value:
        """self x factor + addend in one node."""
        return self.maths.apply("MULTIPLY_ADD", self, factor, addend)

    def dot(self, other: Operand) -> Value:
        return self.maths.apply("DOT_PRODUCT", self, other)

    def length(self) -> Value:
        return self.maths.apply("LENGTH", self)

    def normalized(self) -> Value:
        """A vector of length 0 stays so."""
        return self.maths.apply("NORMALIZE", self)

    def mapped(self, scale: Operand = 1, angles: Operand = 0, offset: Operand = 0) -> Value:
        """A vector scaled, turned about x, y and z in that order, and moved, in one node."""
        return self.maths.apply("MAPPING", self, scale, angles, offset)

    def unmapped(self, scale: Operand = 1, angles: Operand = 0, offset: Operand = 0) -> Value:
        """The inverse of `mapped`."""
        return self.maths.apply("UNMAPPING", self, scale, angles, offset)

    def hashed(self) -> Value:
        """From 0 to 1, by the bits of a vector of whole numbers."""
        return self.maths.apply("WHITE_NOISE", self)

    def split(self) -> tuple[Value, Value, Value]:
        return self.maths.apply("X", self), self.maths.apply("Y", self), self.maths.apply("Z", self)

    def named(self, label: str) -> Value:
        """Labels the node that gives this value."""
        self.maths.label(self.held, label)
        return self


class Maths(ABC):
    """What a formula may do. An implementation supplies `compute`."""

    @abstractmethod
    def compute(self, operation: str, *operands: Any) -> Any:
        """An operation on constants and on what values hold."""

    def frame(self, label: str) -> AbstractContextManager[None]:
        """Nodes made within lie in one labelled frame. Frames do not nest."""
        return nullcontext()

    def label(self, held: Any, text: str) -> None:  # noqa: B027
        """Only nodes have labels."""

    def apply(self, operation: str, *operands: Operand) -> Value:
        vector = any(
            each.is_vector if isinstance(each, Value) else isinstance(each, tuple) for each in operands
        )
        if vector and operation in _FOR_NUMBERS:
            raise TypeError(f"{operation} takes numbers, not vectors")
        held = self.compute(operation, *(each.held if isinstance(each, Value) else each for each in operands))
        return Value(self, held, operation in _TO_VECTOR or (vector and operation not in _TO_NUMBER))

    def noise(self, point: Value, scale: Operand = 1, octaves: int = 1, roughness: float = 0.5) -> Value:
        """A Noise Texture about 0, whose first octave has a spread of 0.27. Each costs two or three nodes."""
        return self.apply("NOISE", point, scale, octaves, roughness)

    def noises(self, point: Value, scale: Operand = 1, octaves: int = 1, roughness: float = 0.5) -> Value:
        """Three of `noise`, as a vector."""
        return self.apply("NOISES", point, scale, octaves, roughness)

    def vector(self, x: Operand = 0, y: Operand = 0, z: Operand = 0) -> Value:
        return self.apply("COMBINE", x, y, z)

    def sin(self, value: Operand) -> Value:
        return self.apply("SINE", value)

    def cos(self, value: Operand) -> Value:
        return self.apply("COSINE", value)

    def exp(self, value: Operand) -> Value:
        return self.apply("EXPONENT", value)

    def sqrt(self, value: Operand) -> Value:
        """0 for a value below 0."""
        return self.apply("SQRT", value)

    def floor(self, value: Operand) -> Value:
        return self.apply("FLOOR", value)

    def fract(self, value: Operand) -> Value:
        return self.apply("FRACTION", value)

    def snap(self, value: Operand, step: Operand) -> Value:
        """Down to a multiple of `step`."""
        return self.apply("SNAP", value, step)

    def wrap(self, value: Operand, period: float) -> Value:
        """From 0 to `period`."""
        return self.apply("WRAP", value, period, 0)

    def pingpong(self, value: Operand, height: float = 1) -> Value:
        """The distance to the nearest multiple of twice `height`."""
        return self.apply("PINGPONG", value, height)

    def min(self, one: Operand, other: Operand) -> Value:
        return self.apply("MINIMUM", one, other)

    def max(self, one: Operand, other: Operand) -> Value:
        return self.apply("MAXIMUM", one, other)

    def clamp(self, value: Value) -> Value:
        """To 0..1."""
        return self.min(self.max(value, 0), 1) if value.is_vector else self.apply("CLAMP", value)

    def smoothstep(
        self, low: Operand, high: Operand, value: Operand, start: Operand = 0, end: Operand = 1
    ) -> Value:
        """`start` up to `low` and `end` from `high`, which must be the greater."""
        return self.apply("SMOOTHSTEP", low, high, value, start, end)

    def mix(self, start: Operand, end: Operand, share: Operand) -> Value:
        """`share` is a number, and may lie outside 0..1."""
        return self.apply("MIX", start, end, share)
