"""Options as frozen dataclasses. The command line and the panels are built from their fields."""

from __future__ import annotations

import dataclasses
import difflib
import math
import numbers
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

from .errors import SeamlessError
from .limits import MAX_SEED

Kind = Literal["int", "float", "bool", "choice", "size", "text", "image"]
"""An image is the path of a file. `api` reads it, and hands its pixels to `core` under the option's name."""
Unit = Literal["", "metres", "pixels", "degrees", "color", "colors"]
"""Text in the unit "color" is one #rrggbb, and in "colors" a list of them."""
Presets = Mapping[str, Mapping[str, Any]]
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
    unit: Unit = ""
    labels: Mapping[str, tuple[str, str]] = dataclasses.field(default_factory=dict)
    """For a choice: what a menu calls each value, and its tooltip."""


def option(
    default: object,
    kind: Kind,
    label: str,
    help: str,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    choices: tuple[str, ...] | Mapping[str, tuple[str, str]] = (),
    unit: Unit = "",
) -> Any:
    """Declares a field of an `Options` class. `label` and `help` are in an artist's words.

    `choices` may give each value a label and a tooltip.
    """
    labels = choices if isinstance(choices, Mapping) else {}
    spec = Spec(kind, label, help, low, high, tuple(choices), unit, labels)
    return dataclasses.field(default=default, metadata={"spec": spec})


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
        """Returns the name, the spec and the default of each option."""
        return [(f.name, f.metadata["spec"], f.default) for f in dataclasses.fields(cls)]

    @classmethod
    def names(cls, kind: Kind | None = None) -> list[str]:
        """Returns the names of all options, or of those of one kind."""
        return [name for name, spec, _ in cls.specs() if kind in (None, spec.kind)]

    @classmethod
    def pop_from(cls, values: dict[str, Any]) -> dict[str, Any]:
        """Moves the values that belong to this class out of `values`, unchecked."""
        return {name: values.pop(name) for name in cls.names() if name in values}

    @classmethod
    def take(cls, values: dict[str, Any], **more: object) -> Self:
        """Makes the options from the values that `pop_from` takes out of `values`, and `more`."""
        return cls(**cls.pop_from(values), **more)

    @classmethod
    def from_preset(cls, presets: Presets, preset: str | None, given: Mapping[str, Any]) -> Self:
        """Returns the given options, over the preset's, over the defaults."""
        if preset is not None and preset not in tuple(presets):
            raise SeamlessError(f"preset must be one of {', '.join(presets)}, not {preset!r}")
        return cls.of(**{**(presets[preset] if preset else {}), **given})

    @classmethod
    def of(cls, **values: object) -> Self:
        """Makes the options as the constructor does, but reports an unknown name as bad input."""
        known = cls.names()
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


def checked(name: str, value: object, spec: Spec) -> Any:
    """Returns `value` as a plain Python value that `spec` allows."""
    if spec.kind == "choice":
        if not isinstance(value, str) or value not in spec.choices:
            raise SeamlessError(f"{name} must be one of {', '.join(spec.choices)}, not {value!r}")
        return value
    if spec.kind == "bool":
        if getattr(value, "ndim", 0) or value not in (True, False):
            raise SeamlessError(f"{name} must be true or false, not {value!r}")
        return bool(value)
    if spec.kind == "image":
        if not isinstance(value, str | os.PathLike):
            raise SeamlessError(f"the {name} must be a path, not {value!r}")
        return os.fspath(value)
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


def _number(name: str, value: object, spec: Spec) -> float:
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
