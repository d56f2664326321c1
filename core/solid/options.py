"""The options that every solid has, and the kinds of option that only solids have."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass
from typing import Any

from ..errors import SeamlessError
from ..limits import MAX_SEED
from ..maps.colors import parse_colors
from ..options import Options, Unit, option, seed_option
from ..pixels import srgb_to_linear
from .lattice import Lattice

MAX_DEPTH = 7
"""The most levels of a material's lattice, whose image then takes 28 MB."""

_FARTHEST = 1e9
_SEED_STEP = MAX_SEED // 3 + 1


def color_option(default: str, label: str, help: str) -> Any:
    """Declares an option that is written as #rrggbb."""
    return _vector_option(default, label, f"{help}, as in #204060", "color", "color")


def colors_option(default: str, label: str, help: str) -> Any:
    """Declares an option that is written as #rrggbb,#rrggbb."""
    return _vector_option(default, label, f"{help}, as in #204060,#ffffff", "colors", "colors")


def shares_option(default: str, label: str, help: str) -> Any:
    """Declares an option that is written as numbers with commas between."""
    return _vector_option(default, label, f"{help}, as in 70,30", "shares")


def direction_option(default: str, label: str, help: str) -> Any:
    """Declares a direction that is written as x,y,z."""
    return _vector_option(default, label, f"{help}, as in 0,0,1", "direction")


def point_option(default: str, label: str, help: str) -> Any:
    """Declares a point that is written as x,y,z."""
    return _vector_option(default, label, f"{help}, as in 0,0,1", "point")


def share_option(default: float, label: str, help: str) -> Any:
    return option(default, "float", label, help, low=0, high=1)


def beta_option(default: float) -> Any:
    return option(default, "float", "Damping", "Larger makes the fine wiggles weaker", low=0, high=4)


def relief_option(default: float) -> Any:
    return option(default, "float", "Relief", "The depth of the bump, in metres", low=0, high=1)


def _vector_option(default: str, label: str, help: str, holds: str, unit: Unit = "") -> Any:
    metadata = option(default, "text", label, help, unit=unit).metadata
    return dataclasses.field(default=default, metadata={**metadata, "holds": holds})


def parse_vector(given: Any, name: str) -> tuple[float, ...]:
    """Reads three finite numbers, from a sequence or from "x,y,z"."""
    try:
        parts = tuple(map(float, given.split(",") if isinstance(given, str) else given))
    except (TypeError, ValueError):
        parts = ()
    if len(parts) != 3 or not all(map(math.isfinite, parts)):
        raise SeamlessError(f"{name} must be three finite numbers, as in 0,0,1, not {given!r}")
    if max(map(abs, parts)) > _FARTHEST:
        raise SeamlessError(f"{name} must be three numbers of at most {_FARTHEST:g} in size, not {given!r}")
    return parts


def parse_direction(given: Any, name: str) -> tuple[float, ...]:
    """Reads a vector as `parse_vector` does, and normalizes it."""
    parts = parse_vector(given, name)
    if not (length := math.hypot(*parts)):
        raise SeamlessError(f"{name} must not be zero: it is a direction, as in 0,0,1")
    return tuple(part / length for part in parts)


@dataclass(frozen=True, kw_only=True)
class VectorOptions(Options):
    """Options that may be colours, points and directions. The last two may be given as three numbers."""

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            given = getattr(self, field.name)
            if self.holds(field.name) in ("direction", "point") and not isinstance(given, str):
                object.__setattr__(self, field.name, ",".join(map(str, parse_vector(given, field.name))))
        super().__post_init__()
        for field in dataclasses.fields(self):
            self.live(field.name)

    @classmethod
    def holds(cls, name: str) -> str | None:
        """Tells whether an option's text is a "color", a "point", a "direction", "colors" or "shares"."""
        return cls.__dataclass_fields__[name].metadata.get("holds")

    def live(self, name: str) -> Any:
        """Returns an option as a formula sees it: colours, points and directions are tuples of three."""
        value = getattr(self, name)
        if self.holds(name) == "direction":
            return parse_direction(value, name)
        if self.holds(name) == "point":
            return parse_vector(value, name)
        if self.holds(name) == "color":
            colors = parse_colors(value, name)
            if len(colors) > 1:
                raise SeamlessError(f"{name} must be one colour, as in #204060, not {value!r}")
            return tuple(srgb_to_linear(colors[0]).tolist())
        return value


@dataclass(frozen=True, kw_only=True)
class SolidOptions(VectorOptions):
    seed: int = seed_option()
    scale: float = option(1.0, "float", "Scale", "Larger makes the pattern finer", low=1e-3, high=1e4)
    relief: float = relief_option(0.0002)


@dataclass(frozen=True, kw_only=True)
class LatticeOptions(SolidOptions):
    """The options of a solid that the fractal lattice shifts."""

    depth: int = option(
        6,
        "int",
        "Lattice Depth",
        "How often the lattice is halved: 6 gives 65 points. More gives finer wiggles, but a larger file",
        low=2,
        high=MAX_DEPTH,
    )
    beta: float = beta_option(0.7)

    def lattices(self) -> list[Lattice]:
        """Returns three independent lattices. The first has the options' own seed."""
        seeds = ((self.seed + number * _SEED_STEP) % (MAX_SEED + 1) for number in range(3))
        return [Lattice(depth=self.depth, beta=self.beta, seed=seed) for seed in seeds]
