"""Marks on a photo, written as text: in pixels of the upright source, from its top left corner."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...errors import SeamlessError

_FAR = 1e6
_FORMS = {"disc": "X,Y,RADIUS", "rect": "X,Y,WIDTH,HEIGHT", "stroke": "RADIUS,X,Y,X,Y,..."}


class MaskShape(NamedTuple):
    kind: str
    numbers: list[float]


def written(values: Iterable[float]) -> str:
    return ",".join(f"{value:.7g}" for value in values)


def numbers(value: Any, name: str, form: str) -> list[float]:
    """Reads text, or nested sequences, with as many numbers as `form` has names."""
    try:
        parts = re.split(r"[\s,;]+", value.strip()) if isinstance(value, str) else np.ravel(value)
        found = [float(part) for part in parts]
    except (TypeError, ValueError):
        found = []
    names = re.split("[ ,]", form)
    counted = len(found) >= 3 and len(found) % 2 if names[-1] == "..." else len(found) == len(names)
    if not counted or not all(abs(number) < _FAR for number in found):
        raise SeamlessError(f"{name} must be {form} in pixels, not {' '.join(repr(value).split())}")
    return found


def shapes(text: str) -> list[MaskShape]:
    """Reads "disc 40,40,12; rect 0,0,30,8"."""
    found = []
    for part in filter(None, map(str.strip, text.split(";"))):
        kind, _, rest = part.partition(" ")
        if kind not in _FORMS:
            known = "; ".join(f"{kind} {form}" for kind, form in _FORMS.items())
            raise SeamlessError(f"mask_shapes must be any of {known!r}, not {part!r}")
        values = numbers(rest, f"mask_shapes: a {kind}", _FORMS[kind])
        if min(values[:1] if kind == "stroke" else values[2:]) <= 0:
            raise SeamlessError(f"mask_shapes: {part!r} is empty, as its size is not above 0")
        found.append(MaskShape(kind, values))
    return found


def as_stroke(shape: MaskShape) -> tuple[float, list[tuple[float, float]]]:
    """The radius and the path of a disc or a stroke."""
    radius, *path = shape.numbers if shape.kind == "stroke" else [shape.numbers[2], *shape.numbers[:2]]
    return radius, list(zip(path[::2], path[1::2], strict=True))
