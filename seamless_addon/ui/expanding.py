"""A larger image of the source: settings, operator and panel."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.quilt.options import ExpandOptions
from . import base, paths, photo_marks, properties

_SETTINGS = {
    "source": properties.path("Source", "A photo, or a folder with the maps of a PBR set", folder=False),
    "output": properties.path("Output", "The folder for the images. Empty is automatic", folder=True),
    "force": properties.props.BoolProperty(
        name="Replace", description="Replace earlier images in that folder"
    ),
    **properties.from_options(ExpandOptions),
}


class ExpandSettings(bpy.types.PropertyGroup):
    __annotations__ = _SETTINGS


class SEAMLESS_OT_expand(base.Operator):
    """Make one larger image of the source's surface, with all its maps"""

    bl_idname = "seamless.expand"
    bl_label = "Make Larger Image"
    bl_options = {"UNDO"}  # noqa: RUF012
    __annotations__ = properties.for_operator(_SETTINGS | photo_marks.SETTINGS)

    def run(self: Any, context: Any) -> None:
        from .. import api

        given = {name for name in photo_marks.SETTINGS if self.properties.is_property_set(name)}
        self.fall_back_on(context.scene.seamless.expand)
        if not (chosen := self.source or context.scene.seamless.tiles.source):
            raise SeamlessError("Choose a source first: a photo, or a folder with the maps of a PBR set")
        source = paths.absolute(chosen)
        output = paths.absolute(self.output) if self.output else paths.fresh_folder(f"{source.stem}_larger")
        options = properties.values(self, ExpandOptions)
        options |= photo_marks.arguments(self, context.scene.seamless.tiles, chosen, given)
        with base.cursor_progress(context) as progress:
            api.expand(source, output, force=self.force, progress=progress, **options)
        self.report({"INFO"}, f"Images saved in {output}")


class SEAMLESS_PT_expand(base.Panel):
    bl_label = "Larger Image"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self: Any, context: Any) -> None:
        properties.draw(
            self.layout, context.scene.seamless.expand, ["size", "wrap", "seed", "output", "force"]
        )
        self.layout.operator(SEAMLESS_OT_expand.bl_idname, icon="FULLSCREEN_ENTER")
