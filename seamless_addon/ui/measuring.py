"""A tile set's figures and advice: operator and panel."""

from __future__ import annotations

import json
from typing import Any

import bpy

from ...core.errors import SeamlessError
from .shared import base, paths, properties

_SOURCE = properties.path(
    "Source", "The photo or PBR folder that the tiles were made from, to compare sharpness with", folder=False
)


class MeasureSettings(bpy.types.PropertyGroup):
    source: _SOURCE
    shown: bpy.props.StringProperty(description="The last result, as JSON", options={"HIDDEN"})


@properties.arguments()
class SEAMLESS_OT_measure(base.Operator):
    """Measure the tile set's seams, repetition and sharpness, and say how to better them"""

    bl_idname = "seamless.measure"
    bl_label = "Measure"
    bl_options = {"UNDO"}  # noqa: RUF012

    tileset: properties.TILESET
    source: _SOURCE

    def run(self: Any, context: Any) -> None:
        from ...core.measure.report import LABELS
        from .. import api

        settings = context.scene.seamless
        self.fall_back_on(settings)
        self.fall_back_on(settings.measure)
        if not self.tileset:
            raise SeamlessError("There is nothing to measure: generate tiles, or choose a tile set's folder")
        folder = paths.absolute(self.tileset)
        found = api.measure(folder, paths.absolute(self.source) if self.source else None)
        rows = [
            (LABELS[name][0], f"{value:.2f}", name in found.advice) for name, value in found.figures().items()
        ]
        advice = list(found.advice.values()) or ["Nothing to mend."]
        settings.measure.shown = json.dumps({"name": folder.name, "rows": rows, "advice": advice})
        self.report({"WARNING" if found.advice else "INFO"}, " ".join(advice))


class SEAMLESS_PT_measure(base.Folded):
    bl_label = "Measure"
    bl_parent_id = "SEAMLESS_PT_edit"

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless
        properties.draw(self.layout, settings.measure, ["source"])
        base.button(self.layout, SEAMLESS_OT_measure, unless=base.lacks_set(context), icon="VIEWZOOM")
        if not settings.measure.shown:
            return
        shown, box = json.loads(settings.measure.shown), self.layout.box()
        box.label(text=shown["name"], icon="TEXTURE", translate=False)
        figures = box.column(align=True)
        for label, value, poor in shown["rows"]:
            row = figures.split(factor=0.75)
            row.label(text=label, icon="ERROR" if poor else "BLANK1")
            row.label(text=value)
        for sentence in shown["advice"]:
            base.paragraph(box, sentence)
