"""Bending the current tile set: settings, operator and panel."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.solid.flat import ShiftOptions
from . import base, material, paths, properties

_SETTINGS = properties.from_options(ShiftOptions)


class ShiftSettings(bpy.types.PropertyGroup):
    __annotations__ = _SETTINGS


class SEAMLESS_OT_shift(base.Operator):
    """Make a copy of the tile set that is bent by a fractal shift, and still joins"""

    bl_idname = "seamless.shift"
    bl_label = "Bend Tiles"
    bl_options = {"UNDO"}  # noqa: RUF012
    __annotations__ = properties.for_operator({"tileset": material.TILESET, **_SETTINGS})

    def run(self: Any, context: Any) -> None:
        from .. import api

        settings = context.scene.seamless
        self.fall_back_on(settings)
        self.fall_back_on(settings.shift)
        if not self.tileset:
            raise SeamlessError("Generate tiles first, or choose the folder of a tile set")
        folder = paths.absolute(self.tileset)
        output = paths.fresh_folder(f"{folder.name}_bent")
        with base.cursor_progress(context) as progress:
            api.shift(folder, output, progress=progress, **properties.values(self, ShiftOptions))
        settings.tileset = str(output)
        self.report({"INFO"}, f"Tiles saved in {output}")


class SEAMLESS_PT_shift(base.Panel):
    bl_label = "Bend"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self: Any, context: Any) -> None:
        properties.draw(self.layout, context.scene.seamless.shift, _SETTINGS)
        self.layout.operator(SEAMLESS_OT_shift.bl_idname, icon="MOD_WAVE")
