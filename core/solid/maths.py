"""What a solid's formula may do beyond arithmetic: read its live options, and its lattices."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

from ..numerics.maths import Maths, Value
from .options import SolidOptions


class SolidMaths(Maths):
    """An implementation supplies `setting`, and computes the operation FIELDS too."""

    def __init__(self, options: SolidOptions) -> None:
        self.options = options
        self.period = 1 << options.depth
        """The lattice's cells along a side, after which it repeats."""

    @abstractmethod
    def setting(self, name: str) -> Any:
        """What a value holds for the option of that name."""

    def input(self, name: str) -> Value:
        """An option, live: a number, a linear colour or a direction. Ask for it in one stage only."""
        return Value(self, self.setting(name), isinstance(self.options.live(name), tuple))

    def fields(self, point: Value) -> Value:
        """Three independent lattices at a point in lattice units, as a vector."""
        return self.apply("FIELDS", point)

    def even_fields(self, point: Value) -> Value:
        """`fields` with a mean of 0 and a spread of 1, so that a look holds for every seed."""
        return self.fields(point).times_plus(*self._evening)

    @cached_property
    def _evening(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        arrays = [lattice.array() for lattice in self.options.lattices()]
        gains = tuple(1 / float(each.std()) for each in arrays)
        return gains, tuple(-float(each.mean()) * gain for each, gain in zip(arrays, gains, strict=True))

    def field(self, point: Value) -> Value:
        """The paper's D(P): the first of `fields`, at the same cost."""
        return self.apply("X", self.fields(point))
