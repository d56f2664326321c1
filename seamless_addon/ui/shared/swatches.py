"""Colour pickers for the options that hold colours as text, such as "#9b968d,#b3a794"."""

from __future__ import annotations

import re
from typing import Any

import bpy
from bpy.types import UILayout

from ....core.options import Spec
from . import text

_COLOR = re.compile(r"#[0-9a-fA-F]{6}")
_MOST = 8
_PLACES = {"color": 1, "colors": _MOST}


def for_option(name: str, spec: Spec) -> dict[str, Any]:
    """Returns properties that read and write an option's colours, and store nothing themselves."""
    found = {_name(name, place): _swatch(name, place, spec) for place in range(_PLACES.get(spec.unit, 0))}
    return found | ({f"{name}_count": _count(name, spec)} if spec.unit == "colors" else {})


def draw(layout: UILayout, owner: bpy.types.bpy_struct, name: str) -> bool:
    """Draws the setting if it is a colour or a list of them, and tells whether it did."""
    if not hasattr(owner, _name(name, 0)) or not (colors := _COLOR.findall(getattr(owner, name))):
        return False
    label = owner.bl_rna.properties[name].name
    if not hasattr(owner, _name(name, 1)):
        text.swatch(layout, owner, _name(name, 0), label)
        return True
    layout = layout.column(align=True)
    layout.prop(owner, f"{name}_count", text=label)
    row = layout.row(align=True)
    for place in range(min(len(colors), _MOST)):
        row.prop(owner, _name(name, place), text="")
    return True


def _name(name: str, place: int) -> str:
    return f"{name}_swatch_{place}"


def _count(name: str, spec: Spec) -> Any:
    def read(owner: bpy.types.bpy_struct) -> int:
        return len(_COLOR.findall(getattr(owner, name)))

    def write(owner: bpy.types.bpy_struct, count: int) -> None:
        """Sets the number of colours. A new colour, and its share, starts as the last one."""
        for each in (name, "shares"):
            if listed := getattr(owner, each, "").strip():
                parts = listed.split(",")
                setattr(owner, each, ",".join((parts + parts[-1:] * count)[:count]))

    number: Any = bpy.props.IntProperty
    description = "How many colours there are. Click one below to change it"
    return number(
        name=spec.label, description=description, min=1, max=_MOST, get=read, set=write, options=set()
    )


def _swatch(name: str, place: int, spec: Spec) -> Any:
    def read(owner: bpy.types.bpy_struct) -> list[float]:
        color = dict(enumerate(_COLOR.findall(getattr(owner, name)))).get(place, "#000000")
        return [byte / 255 for byte in bytes.fromhex(color[1:])]

    def write(owner: bpy.types.bpy_struct, value: Any) -> None:
        listed = getattr(owner, name)
        if old := dict(enumerate(_COLOR.finditer(listed))).get(place):
            new = bytes(round(255 * each) for each in value).hex()
            setattr(owner, name, f"{listed[: old.start()]}#{new}{listed[old.end() :]}")

    words = {"name": spec.label, "description": spec.help}
    vector: Any = bpy.props.FloatVectorProperty
    return vector(subtype="COLOR_GAMMA", min=0, max=1, get=read, set=write, options=set(), **words)
