"""Baking to a mesh's own UVs: settings, operator and panel."""

from __future__ import annotations

from typing import Any

import bpy

from ..export.bake_options import BakeOptions
from .shared import base, paths, properties

_OUTPUT = properties.path("Save To", "A folder for the images. Empty keeps them in this file", folder=True)


@properties.settings(BakeOptions)
class BakeSettings(bpy.types.PropertyGroup):
    output: _OUTPUT
    force: properties.force("images")


@properties.arguments(BakeOptions)
class SEAMLESS_OT_bake(base.Operator):
    """Make a copy of the active mesh with one ordinary texture on its own UVs, and hide the original"""

    bl_idname = "seamless.bake"
    bl_label = "Bake to UV Map"
    bl_options = {"UNDO"}  # noqa: RUF012

    output: _OUTPUT
    force: properties.force("images")

    def run(self: Any, context: Any) -> None:
        from .. import api
        from ..api.baking import NOTES_KEY

        self.fall_back_on(context.scene.seamless.bake)
        original = context.view_layer.objects.active
        output = paths.absolute(self.output) if self.output else None
        with base.cursor_progress(context) as progress:
            options = properties.values(self, BakeOptions)
            copy = api.bake(original, output, force=self.force, progress=progress, **options)
        if original is not None and original.mode == "OBJECT":
            original.hide_set(True)
            original.hide_render = True
            context.view_layer.objects.active = copy
            copy.select_set(True)
        self.report({"WARNING" if copy[NOTES_KEY] else "INFO"}, copy[NOTES_KEY] or f"Made {copy.name}")


class SEAMLESS_PT_bake(base.Folded):
    bl_label = "Bake to One Texture"
    bl_parent_id = "SEAMLESS_PT_export"

    def draw(self: Any, context: Any) -> None:
        properties.draw(self.layout, context.scene.seamless.bake, [*BakeOptions.names(), "output", "force"])
        base.button(self.layout, SEAMLESS_OT_bake, unless=base.lacks_mesh(context), icon="RENDER_STILL")
