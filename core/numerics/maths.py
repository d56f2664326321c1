"""The arithmetic in which a formula is written once, for numpy and for shader nodes alike.

A `Value` is a number or a vector at every point. Operations have the names and the rules of Blender's Math
nodes: a comparison gives 0 or 1, and a division by 0 gives 0. A tuple of three is a constant vector.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any, Generic, Self, TypeAlias, TypeVar, cast

from ..pixels import Array

Operand: TypeAlias = "Value | float | tuple[float, ...]"
V = TypeVar("V", bound="Value")

_FOR_NUMBERS = ("EXPONENT", "SQRT", "POWER", "GREATER_THAN", "LESS_THAN", "PINGPONG", "CLAMP", "COMBINE")
_TO_NUMBER = ("DOT_PRODUCT", "LENGTH", "WHITE_NOISE", "NOISE", "X", "Y", "Z")


@dataclass(frozen=True, eq=False)
class Value:
    """A number or a vector at every point, with the operators of its `maths`."""

    maths: Maths[Any]
    held: Any
    """It is an array in numpy, and a socket in a node tree."""
    is_vector: bool

    def __add__(self, other: Operand) -> Self:
        return self.maths.apply("ADD", self, other)

    def __sub__(self, other: Operand) -> Self:
        return self.maths.apply("SUBTRACT", self, other)

    def __rsub__(self, other: Operand) -> Self:
        return self.maths.apply("SUBTRACT", other, self)

    def __mul__(self, other: Operand) -> Self:
        return self.maths.apply("MULTIPLY", self, other)

    def __truediv__(self, other: Operand) -> Self:
        return self.maths.apply("DIVIDE", self, other)

    def __rtruediv__(self, other: Operand) -> Self:
        return self.maths.apply("DIVIDE", other, self)

    def __pow__(self, other: Operand) -> Self:
        """The base must be 0 or more."""
        return self.maths.apply("POWER", self, other)

    def __mod__(self, other: Operand) -> Self:
        return self.maths.apply("FLOORED_MODULO", self, other)

    def __floordiv__(self, other: float) -> Self:
        return (self * (1 / other)).floor()

    def __gt__(self, other: Operand) -> Self:
        return self.maths.apply("GREATER_THAN", self, other)

    def __lt__(self, other: Operand) -> Self:
        return self.maths.apply("LESS_THAN", self, other)

    def __neg__(self) -> Self:
        return self * -1

    def __abs__(self) -> Self:
        return self.maths.apply("ABSOLUTE", self)

    __radd__ = __add__
    __rmul__ = __mul__

    def floor(self) -> Self:
        return self.maths.floor(self)

    def mix(self, at_0: Operand, at_1: Operand) -> Self:
        """Interpolates with this value as the factor. It is the cheapest way to select or to multiply."""
        return self.maths.mix(at_0, at_1, self)

    def either(self, at_1: Self, at_0: Self) -> Self:
        """Selects by this flag. Unlike `mix` it never rounds, and Cycles drops what a constant rules out."""
        return at_1 * self + at_0 * (1 - self)

    def times_plus(self, factor: Operand, addend: Operand) -> Self:
        """Returns self x factor + addend, in one node that Cycles does not fold away for a factor of 0."""
        return self.maths.apply("MULTIPLY_ADD", self, factor, addend)

    def dot(self, other: Operand) -> Self:
        return self.maths.apply("DOT_PRODUCT", self, other)

    def length(self) -> Self:
        return self.maths.apply("LENGTH", self)

    def normalized(self) -> Self:
        """Returns the vector at length 1. One of length 0 stays so."""
        return self.maths.apply("NORMALIZE", self)

    def mapped(self, scale: Operand = 1, angles: Operand = 0, offset: Operand = 0) -> Self:
        """Scales a vector, rotates it about x, y and z in that order, and moves it, in one node."""
        return self.maths.apply("MAPPING", self, scale, angles, offset)

    def unmapped(self, scale: Operand = 1, angles: Operand = 0, offset: Operand = 0) -> Self:
        """Undoes `mapped`."""
        return self.maths.apply("UNMAPPING", self, scale, angles, offset)

    def rotated(self, angle: Operand, center: Operand = 0, *, clockwise: bool = False) -> Self:
        """Rotates a vector about the z axis through `center`, by an angle in radians."""
        return self.maths.apply("ROTATE_BACK" if clockwise else "ROTATE", self, center, angle)

    def hashed(self) -> Self:
        """Returns White Noise from 0 to 1, which is a hash of the bits of a vector."""
        return self.maths.apply("WHITE_NOISE", self)

    def split(self) -> tuple[Self, Self, Self]:
        return self.maths.apply("X", self), self.maths.apply("Y", self), self.maths.apply("Z", self)

    def xy(self) -> tuple[Self, Self]:
        """Returns x and y by dot products. Cycles would never free the stack slot of `split`'s unused z."""
        return self.dot((1, 0, 0)), self.dot((0, 1, 0))

    def named(self, label: str) -> Self:
        """Labels the node that gives this value."""
        self.maths.label(self.held, label)
        return self


class Maths(ABC, Generic[V]):
    """The operations that a formula may use. An implementation supplies `compute` and `look_up`."""

    @abstractmethod
    def compute(self, operation: str, *operands: Any) -> Any:
        """Carries out an operation on constants and on what values hold."""

    @abstractmethod
    def look_up(self, table: Array, place: V) -> tuple[V, V]:
        """Returns the RGB and the alpha of a table's nearest entry. `place` is (0, 0) at its first."""

    def subroutine(self, name: str, formula: Callable[..., V]) -> Callable[..., V]:
        """Marks a formula that is called several times, by keywords. In nodes it becomes one group."""
        return formula

    def frame(self, label: str) -> AbstractContextManager[None]:
        """Nodes made within lie in one labelled frame. Frames do not nest."""
        return nullcontext()

    def label(self, held: Any, text: str) -> None:
        """Only nodes have labels."""

    def apply(self, operation: str, *operands: Operand) -> V:
        vector = any(
            each.is_vector if isinstance(each, Value) else isinstance(each, tuple) for each in operands
        )
        if vector and operation in _FOR_NUMBERS:
            raise TypeError(f"{operation} takes numbers, not vectors")
        held = self.compute(operation, *(each.held if isinstance(each, Value) else each for each in operands))
        return cast(V, Value(self, held, operation == "COMBINE" or (vector and operation not in _TO_NUMBER)))

    def noise(self, point: Value, scale: Operand = 1, octaves: int = 1, roughness: float = 0.5) -> V:
        """Returns Perlin noise about 0, whose first octave has a standard deviation of 0.27."""
        return self.apply("NOISE", point, scale, octaves, roughness)

    def noises(self, point: Value, scale: Operand = 1, octaves: int = 1, roughness: float = 0.5) -> V:
        """Returns three independent `noise` values as a vector."""
        return self.apply("NOISES", point, scale, octaves, roughness)

    def vector(self, x: Operand = 0, y: Operand = 0, z: Operand = 0) -> V:
        return self.apply("COMBINE", x, y, z)

    def sin(self, value: Operand) -> V:
        return self.apply("SINE", value)

    def cos(self, value: Operand) -> V:
        return self.apply("COSINE", value)

    def exp(self, value: Operand) -> V:
        return self.apply("EXPONENT", value)

    def sqrt(self, value: Operand) -> V:
        """Returns the square root, or 0 for a value below 0."""
        return self.apply("SQRT", value)

    def floor(self, value: Operand) -> V:
        return self.apply("FLOOR", value)

    def fract(self, value: Operand) -> V:
        return self.apply("FRACTION", value)

    def snap(self, value: Operand, step: Operand) -> V:
        """Rounds down to a multiple of `step`."""
        return self.apply("SNAP", value, step)

    def wrap(self, value: Operand, period: Operand) -> V:
        """Wraps a value into the range from 0 to `period`."""
        return self.apply("WRAP", value, period, 0)

    def pingpong(self, value: Operand, height: float = 1) -> V:
        """Returns the distance to the nearest multiple of twice `height`."""
        return self.apply("PINGPONG", value, height)

    def sign(self, value: Operand) -> V:
        return self.apply("SIGN", value)

    def atan2(self, y: Operand, x: Operand) -> V:
        return self.apply("ARCTAN2", y, x)

    def within(self, one: Operand, other: Operand, distance: Operand) -> V:
        """Returns 1 where two numbers differ by no more than `distance`, and 0 elsewhere."""
        return self.apply("COMPARE", one, other, distance)

    def stepped(self, value: Operand, steps: float, start: float, end: float) -> V:
        """Maps floor(value x (steps + 1)) / steps from 0..1 to `start`..`end`, in one node."""
        return self.apply("STEPPED", value, start, end, steps)

    def min(self, one: Operand, other: Operand) -> V:
        return self.apply("MINIMUM", one, other)

    def max(self, one: Operand, other: Operand) -> V:
        return self.apply("MAXIMUM", one, other)

    def clamp(self, value: Value) -> V:
        """Clamps a value to 0..1."""
        return self.min(self.max(value, 0), 1) if value.is_vector else self.apply("CLAMP", value)

    def smoothstep(
        self, low: Operand, high: Operand, value: Operand, start: Operand = 0, end: Operand = 1
    ) -> V:
        """Returns `start` up to `low`, and eases to `end` at `high`, which must be the greater."""
        return self.apply("SMOOTHSTEP", low, high, value, start, end)

    def mix(self, start: Operand, end: Operand, share: Operand) -> V:
        """Interpolates by `share`, which may lie outside 0..1. A vector mixes each component by itself."""
        return self.apply("MIX", start, end, share)
