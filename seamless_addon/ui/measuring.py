"""A tile set's figures and advice: operator and panel."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Context

from ...core.errors import SeamlessError
from ...core.progress import Progress
from .. import api
from .jobs import waiting
from .shared import base, paths, properties, text
from .shared.work import Work

_SOURCE = properties.path(
    "Source", "The photo or PBR folder that the tiles were made from, to compare sharpness with", folder=False
)


class MeasureSettings(properties.Settings):
    source: _SOURCE
    shown: bpy.props.StringProperty(description="The last result, as JSON", options={"HIDDEN"})


def _measure(folder: Path, source: Path | None, progress: Progress) -> dict[str, Any]:
    from ...core.measure.report import LABELS

    progress(0.1, "Measuring")
    found = api.measure(folder, source)
    rows = [
        (LABELS[name][0], f"{value:.2f}", name in found.advice) for name, value in found.figures().items()
    ]
    return {"name": folder.name, "rows": rows, "advice": list(found.advice.values())}


@properties.arguments()
class SEAMLESS_OT_measure(waiting.JobOperator):
    """Measure the tile set's seams, repetition and sharpness, and say how to better them"""

    bl_idname = "seamless.measure"
    bl_label = "Measure"
    remedy = "Choose another tile set or source, and measure again."

    tileset: properties.TILESET
    source: _SOURCE

    def plan(self, context: Context) -> Work:
        settings = context.scene.seamless
        self.fall_back_on(settings)
        self.fall_back_on(settings.measure)
        if not self.tileset:
            raise SeamlessError("There is nothing to measure: generate tiles, or choose a tile set's folder")
        source = paths.absolute(self.source) if self.source else None
        return Work(_measure, {"folder": paths.tileset(self, context), "source": source})

    def finish(self, context: Context, output: Path | None, result: dict[str, Any]) -> None:
        advice = result["advice"] or ["Nothing to mend."]
        context.scene.seamless.measure.shown = json.dumps(result | {"advice": advice})
        self.report({"WARNING" if result["advice"] else "INFO"}, " ".join(advice))


class SEAMLESS_PT_measure(base.Folded):
    bl_label = "Measure"
    bl_parent_id = "SEAMLESS_PT_edit"

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless
        properties.draw(self.layout, settings.measure, ["source"])
        waiting.button(self.layout, SEAMLESS_OT_measure, unless=base.lacks_set(context), icon="VIEWZOOM")
        if not settings.measure.shown:
            return
        shown, box = json.loads(settings.measure.shown), self.layout.box()
        text.paragraph(box, shown["name"], boxed=True)
        figures = box.column(align=True)
        for label, value, poor in shown["rows"]:
            row = figures.split(factor=0.78)
            row.alert = poor
            row.label(text=label)
            row.label(text=value)
        for sentence in shown["advice"]:
            text.paragraph(box, sentence, boxed=True)
