"""A larger image of the source: settings, operator and panel."""

from __future__ import annotations

from typing import Any

from bpy.types import Context

from ...core.generators.quilt.options import ExpandOptions
from ...core.progress import Progress
from ...core.source.photo.options import PhotoOptions
from .. import api
from .jobs import waiting
from .shared import base, paths, photo_marks, properties, source
from .shared.work import Work

_SOURCE = properties.path("Source", "A photo, or a folder with the maps of a PBR set", folder=False)


@properties.settings(ExpandOptions)
class ExpandSettings(properties.Settings):
    source: _SOURCE
    output: properties.output("images")
    force: properties.force("images")


def _expand(progress: Progress, **arguments: Any) -> list[str]:
    notes: list[str] = []
    api.expand(progress=progress, report=notes.append, **arguments)
    return notes


@properties.arguments(ExpandOptions, PhotoOptions)
class SEAMLESS_OT_expand(waiting.JobOperator):
    """Make one larger image of the source's surface, with all its maps"""

    bl_idname = "seamless.expand"
    bl_label = "Make Larger Image"

    source: _SOURCE
    mask: photo_marks.MASK
    output: properties.output("images")
    force: properties.force("images")

    def plan(self, context: Context) -> Work:
        settings = context.scene.seamless
        given = self.given()
        self.fall_back_on(settings.expand)
        chosen = self.source or settings.tiles.source
        inputs = source.files(chosen, siblings=settings.tiles.siblings and not self.source)
        options = properties.values(self, ExpandOptions)
        options |= photo_marks.arguments(self, settings.tiles, chosen, given)
        options["map"] = None if self.source else settings.tiles.map or None
        output = paths.output(self, f"{paths.absolute(chosen).stem}_larger")
        return Work(_expand, {"inputs": inputs, "output": output, "force": self.force, **options}, output)


class SEAMLESS_PT_expand(base.Folded):
    bl_label = "Larger Image"
    bl_parent_id = "SEAMLESS_PT_export"

    def draw(self, context: Context) -> None:
        properties.draw(
            self.layout,
            context.scene.seamless.expand,
            ["size", "wrap", "whole_pieces", "seed", "output", "force"],
        )
        lacking = "" if context.scene.seamless.tiles.source else "Choose a photo at the top"
        waiting.button(self.layout, SEAMLESS_OT_expand, unless=lacking, icon="FULLSCREEN_ENTER")
