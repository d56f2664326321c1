"""Words in a narrow sidebar. Blender would cut them off, so they are measured, and given more lines."""

from __future__ import annotations

import blf
import bpy
from bpy.types import UILayout

_MARGINS = 54
"""Pixels of a sidebar that its tabs and its panels' edges take, at a resolution scale of 1."""
_DIALOG, _PADDING, _ARROWS, _BOX = 290, 8, 26, 12
_LABEL_SHARE = 0.42


def room() -> float:
    """Returns the width of a panel's content, in pixels at a resolution scale of 1."""
    region = bpy.context.region
    if region is None or region.type not in ("UI", "TOOL_PROPS"):
        return _DIALOG
    return float(region.width / _scale() - _MARGINS)


def width_of(words: str) -> float:
    blf.size(0, bpy.context.preferences.ui_styles[0].widget.points * _scale())
    return float(blf.dimensions(0, words)[0] / _scale() + _PADDING)


def wrapped(words: str, width: float) -> list[str]:
    """Breaks words into lines that fit. A word that is too long by itself, such as a path, is broken."""
    lines = [""]
    for word in words.split():
        if width_of(joined := f"{lines[-1]} {word}".strip()) <= width:
            lines[-1] = joined
            continue
        lines.append("")
        for letter in word:
            if lines[-1] and width_of(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return [line for line in lines if line]


def paragraph(layout: UILayout, words: str, *, boxed: bool = False, alert: bool = False) -> UILayout:
    column = layout.column(align=True)
    column.scale_y, column.alert = 0.8, alert
    for line in wrapped(words, room() - _BOX * boxed):
        column.label(text=line, translate=False)
    return column


def labelled(layout: UILayout, label: str, value: str) -> UILayout:
    """Draws a label, and returns where a field that shows `value` goes: beside it, or else below."""
    share = max(_LABEL_SHARE, (width_of(label) + _PADDING) / room())
    if width_of(value) + _ARROWS > (1 - share) * room():
        place = layout.column(align=True)
    else:
        place = layout.split(factor=share)
    place.label(text=label)
    return place


def number(layout: UILayout, owner: bpy.types.bpy_struct, name: str, label: str) -> None:
    """Draws a number or a checkbox, with its label inside if that fits."""
    if isinstance(getattr(owner, name), bool) or width_of(f"{label} 0.000 m") + _ARROWS <= room():
        layout.prop(owner, name, text=label)
    else:
        labelled(layout, label, "0.000").prop(owner, name, text="")


def swatch(layout: UILayout, owner: bpy.types.bpy_struct, name: str, label: str) -> None:
    row = layout.split(factor=0.7)
    row.label(text=label)
    row.prop(owner, name, text="")


def megabytes(count: float) -> str:
    return f"{count / 1e6:.{0 if count >= 1e7 else 1}f} MB"


def _scale() -> float:
    return float(bpy.context.preferences.system.ui_scale or 1)
