"""Options as frozen dataclasses. The command line and the panels are built from their fields."""

from __future__ import annotations

import dataclasses
import difflib
import math
import numbers
import re
from dataclasses import dataclass
from typing import Any, Literal, Self

from .errors import SeamlessError
from .limits import MAX_SEED

Kind = Literal["int", "float", "bool", "choice", "size", "text"]
Size = int | tuple[int, int]
"""Pixels: one number, or (width, height)."""


@dataclass(frozen=True)
class Spec:
    """What an option means and which values it takes. A default of None stands for "automatic"."""

    kind: Kind
    label: str
    help: str
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()


def option(
    default: Any,
    kind: Kind,
    label: str,
    help: str,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    choices: tuple[str, ...] = (),
) -> Any:
    """A field of an `Options` class. `label` and `help` are in an artist's words."""
    return dataclasses.field(default=default, metadata={"spec": Spec(kind, label, help, low, high, choices)})


def seed_option() -> Any:
    return option(0, "int", "Seed", "Another seed gives another result", low=0, high=MAX_SEED)


@dataclass(frozen=True, kw_only=True)
class Options:
    """Checks every field against its `Spec` when made."""

    def __post_init__(self) -> None:
        for name, spec, default in self.specs():
            value = getattr(self, name)
            if value is not None or default is not None:
                object.__setattr__(self, name, checked(name, value, spec))

    @classmethod
    def specs(cls) -> list[tuple[str, Spec, Any]]:
        """Name, spec and default of each option."""
        return [(f.name, f.metadata["spec"], f.default) for f in dataclasses.fields(cls)]

    @classmethod
    def of(cls, **values: Any) -> Self:
        """As the constructor, but an unknown name is bad input."""
        known = [name for name, _, _ in cls.specs()]
        for name in values:
            if name not in known:
                near = difflib.get_close_matches(name, known, 1)
                hint = f"did you mean {near[0]}?" if near else f"the options are {', '.join(known)}"
                raise SeamlessError(f"there is no option {name} here: {hint}")
        return cls(**values)


def parse_size(text: str, name: str = "size") -> Size:
    """Reads "512" or "512x256"."""
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[xX\u00d7]\s*([0-9]{1,9})\s*)?", text)
    if not match:
        raise SeamlessError(f"{name} must be a whole number or two, as in 512 or 512x256, not {text!r}")
    return int(match[1]) if match[2] is None else (int(match[1]), int(match[2]))


def width_and_height(size: Size) -> tuple[int, int]:
    return (size, size) if isinstance(size, int) else size


def checked(name: str, value: Any, spec: Spec) -> Any:
    """`value` as a plain Python value that `spec` allows."""
    if spec.kind == "choice":
        if not isinstance(value, str) or value not in spec.choices:
            raise SeamlessError(f"{name} must be one of {', '.join(spec.choices)}, not {value!r}")
        return value
    if spec.kind == "bool":
        if getattr(value, "ndim", 0) or value not in (True, False):
            raise SeamlessError(f"{name} must be true or false, not {value!r}")
        return bool(value)
    if spec.kind == "text":
        if not isinstance(value, str):
            raise SeamlessError(f"{name} must be text, not {value!r}")
        return value
    if spec.kind == "size":
        size = parse_size(value, name) if isinstance(value, str) else value
        if isinstance(size, tuple | list) and len(size) == 2:
            return tuple(_number(name, side, spec) for side in size)
        return _number(name, size, spec)
    return _number(name, value, spec)


def _number(name: str, value: Any, spec: Spec) -> float:
    whole = spec.kind != "float"
    if isinstance(value, bool) or not isinstance(value, numbers.Integral if whole else numbers.Real):
        raise SeamlessError(f"{name} must be a {'whole ' * whole}number, not {value!r}")
    if isinstance(value, int) and value.bit_length() > 128:
        raise SeamlessError(f"{name} is far too large a number")
    number = int(value) if whole and isinstance(value, numbers.Integral) else float(value)
    if not whole and not math.isfinite(number):
        raise SeamlessError(f"{name} must be a finite number, not {number}")
    if number < spec.low:
        raise SeamlessError(f"{name} must be at least {spec.low:.10g}, not {number}")
    if number > spec.high:
        raise SeamlessError(f"{name} must be at most {spec.high:.10g}, not {number}")
    return number
