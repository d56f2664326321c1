"""ICC profiles (ICC.1:2022) of the kind that cameras, phones and editors embed: curves and a matrix."""

from __future__ import annotations

import struct
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..maps.color_space import ColorSpace, Curve, power, table, with_colorants
from ..pixels import Array
from . import cicp
from .containers import DAMAGE

_MOST_TAGS, _LONGEST_NAME = 200, 60
_PARAMETERS = (1, 3, 4, 5, 7)
"""How many each type of parametric curve has."""


def color_space(profile: bytes) -> ColorSpace:
    """Raises `ValueError` or one of `DAMAGE` for a damaged profile."""
    model, connection, signature, count = struct.unpack_from(">16x4s4s12x4s88xI", profile)
    if signature != b"acsp":
        raise ValueError("not a profile")
    entries = (
        struct.unpack_from(">4sII", profile, 132 + 12 * each) for each in range(min(count, _MOST_TAGS))
    )
    tags = {tag: memoryview(profile)[at : at + size] for tag, at, size in entries}
    name = _name(tags.get(b"desc"))
    if model not in (b"RGB ", b"GRAY"):
        return ColorSpace(name, obstacle="it is not an RGB profile")
    if b"cicp" in tags and not (space := cicp.color_space(bytes(tags[b"cicp"][8:12]))).obstacle:
        return replace(space, name=name)
    if connection == b"XYZ " and model == b"GRAY" and b"kTRC" in tags:
        return ColorSpace(name, curves=[_curve(tags[b"kTRC"])] * 3)
    if connection != b"XYZ " or b"rXYZ" not in tags:
        return ColorSpace(name, obstacle="it is made of lookup tables")
    channels = (b"r", b"g", b"b")
    colorants = np.array([_fixed(tags[each + b"XYZ"], 8, 3) for each in channels]).T
    return with_colorants(name, colorants, [_curve(tags[each + b"TRC"]) for each in channels])


def _name(tag: memoryview | None) -> str:
    """Returns the description, which version 2 stores as ASCII and version 4 as UTF-16."""
    text = ""
    with suppress(*DAMAGE):
        if tag and tag[:4] == b"mluc":
            length, at = struct.unpack_from(">II", tag, 20)
            text = bytes(tag[at : at + length]).decode("utf-16-be", "ignore")
        elif tag:
            text = bytes(tag[12:]).decode("ascii", "ignore")
    text = "".join(filter(str.isprintable, text.partition("\0")[0][:_LONGEST_NAME]))
    return text.strip() or "an ICC profile"


def _fixed(tag: memoryview, at: int, count: int) -> list[float]:
    return [number / 65536 for number in struct.unpack_from(f">{count}i", tag, at)]


def _curve(tag: memoryview) -> Curve:
    if tag[:4] == b"para":
        (kind,) = struct.unpack_from(">H", tag, 8)
        curve = _parametric(kind, *_fixed(tag, 12, _PARAMETERS[kind]))
    else:
        points = np.frombuffer(tag, ">u2", struct.unpack_from(">I", tag, 8)[0], 12)
        curve = table(points / 65535) if len(points) > 1 else power(points[0] / 256 if len(points) else 1)
    with np.errstate(all="ignore"):
        outputs = curve(np.linspace(0, 1, 256, dtype=np.float32))
    if not (np.abs(outputs).max() < 100 and outputs[0] < outputs[-1]):
        raise ValueError("the curve does not rise")
    return curve


def _parametric(
    kind: int, g: float, a: float = 1, b: float = 0, c: float = 0, d: float = 0, e: float = 0, f: float = 0
) -> Curve:
    """Returns a parametric curve, whose letters are those of the standard's table 68."""
    if kind == 2:
        c, e, f = 0, c, c

    def curve(values: Array) -> Array:
        return np.where(values >= d, np.maximum(a * values + b, 0) ** g + e, c * values + f)

    return curve
