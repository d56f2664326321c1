"""What a solid's formula may do beyond arithmetic: read its live options, its lattices and its volumes."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from ..numerics.maths import Maths, Value
from ..pixels import Array
from .volume import Volume

_SPREADS = 4
"""Either side of the mean, that the bytes of an even lattice span."""


class SolidMaths(Maths[Value]):
    """The maths of a solid. An implementation supplies `setting` and the two reads."""

    def __init__(self, options: Any) -> None:
        self.options = options

    @abstractmethod
    def setting(self, name: str, place: int | None = None) -> Any:
        """Returns what a value holds for the option of that name, or for one `place` in its list."""

    @abstractmethod
    def read_cell(self, volume: Volume, point: Any) -> tuple[Any, Any]:
        """Implements `of_cell`, on arrays or sockets."""

    @abstractmethod
    def read_between(self, volume: Volume, point: Any) -> Any:
        """Implements `between`, on arrays or sockets."""

    def input(self, name: str) -> Value:
        """Returns a live option: a number, a linear colour or a direction. Ask in one stage only."""
        return Value(self, self.setting(name), isinstance(self.options.live(name), tuple))

    def inputs(self, name: str) -> list[Value]:
        """Returns a live option that is a list, as one value for each entry."""
        listed = enumerate(self.options.live(name))
        return [Value(self, self.setting(name, place), isinstance(each, tuple)) for place, each in listed]

    def of_cell(self, volume: Volume, point: Value) -> tuple[Value, Value]:
        """Returns a volume's first three channels, and its fourth, in the cell of a point."""
        first, last = self.read_cell(volume, point.held)
        return Value(self, first, True), Value(self, last, False)

    def between(self, volume: Volume, point: Value) -> Value:
        """Interpolates a volume's one or three channels. Three cost as much as twenty nodes."""
        return Value(self, self.read_between(volume, point.held), volume.values.shape[3] > 1)

    @property
    def period(self) -> int:
        """Returns the number of the lattice's cells along a side, after which it repeats."""
        return 1 << self.options.depth

    def fields(self, point: Value) -> Value:
        """Returns three independent lattices at a point in lattice units, as a vector."""
        return self.between(self._lattices, self.wrap(point, self.period))

    def even_fields(self, point: Value) -> Value:
        """Returns `fields` with a mean of 0 and a spread of 1, so that a look holds for every seed."""
        stored = self.between(self._even, self.wrap(point, self.period))
        return stored.times_plus(2 * _SPREADS, -_SPREADS)

    def rounded_fields(self, point: Value) -> Value:
        """Returns `fields` to a thirtieth of their spread, from bytes, which are quicker to read."""
        mean, spread = self._moments
        stored = self.between(self._even, self.wrap(point, self.period))
        return stored.times_plus(tuple(2 * _SPREADS * spread), tuple(mean - _SPREADS * spread))

    @cached_property
    def _moments(self) -> tuple[Array, Array]:
        values = self._lattices.values.reshape(-1, 3).astype(np.float64)
        return values.mean(axis=0), values.std(axis=0)

    @cached_property
    def _even(self) -> Volume:
        even = (self._lattices.values - self._moments[0]) / self._moments[1]
        return Volume("Lattice Bytes", np.rint((even / _SPREADS + 1) * 127.5).clip(0, 255).astype(np.uint8))

    @cached_property
    def _lattices(self) -> Volume:
        return Volume("Lattice", np.stack([each.array() for each in self.options.lattices()], axis=-1))

    def field(self, point: Value) -> Value:
        """Returns the paper's D(P): the first of `fields`, at the same cost."""
        return self.apply("X", self.fields(point))
