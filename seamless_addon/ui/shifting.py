"""Bending the current tile set: settings, operator and panel."""

from __future__ import annotations

from bpy.types import Context

from ...core.solid.flat import ShiftOptions
from .jobs import waiting
from .shared import base, paths, placing, properties
from .shared.work import Work


@properties.settings(ShiftOptions)
class ShiftSettings(properties.Settings):
    pass


@properties.arguments(ShiftOptions)
class SEAMLESS_OT_shift(waiting.Generating):
    """Make a copy of the tile set that is bent by a fractal shift, and still joins"""

    bl_idname = "seamless.shift"
    bl_label = "Bend Tiles"

    tileset: properties.TILESET
    apply: placing.APPLY

    def plan(self, context: Context) -> Work:
        folder = paths.tileset(self, context)
        self.fall_back_on(context.scene.seamless.shift)
        arguments = {"tileset": folder, **properties.values(self, ShiftOptions)}
        return self.generating(context, "shift", paths.fresh_folder(f"{folder.name}_bent"), arguments)


class SEAMLESS_PT_shift(base.Folded):
    bl_label = "Bend"
    bl_parent_id = "SEAMLESS_PT_edit"

    def draw(self, context: Context) -> None:
        properties.draw(self.layout, context.scene.seamless.shift, ShiftOptions.names())
        waiting.button(
            self.layout,
            SEAMLESS_OT_shift,
            unless=base.lacks_set(context),
            arguments={"apply": True},
            icon="MOD_WAVE",
        )
