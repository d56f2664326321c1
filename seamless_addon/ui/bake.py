"""Baking to a mesh's own UVs: settings, operator and panel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from bpy.types import Context, Object

from ...core.errors import WarningNote
from ...core.progress import Progress
from .. import api
from ..api.options import BakeOptions
from .jobs import waiting
from .shared import base, paths, placing, properties
from .shared.work import Work

_OUTPUT = properties.path("Save To", "A folder for the images. Empty keeps them in this file", folder=True)


@properties.settings(BakeOptions)
class BakeSettings(properties.Settings):
    unwrap: properties.changed(properties.of(BakeOptions, "unwrap"), default="auto")
    output: _OUTPUT
    force: properties.force("images")


def _bake(original: Object, progress: Progress, **arguments: Any) -> tuple[Object, Object, list[str]]:
    copy = api.bake(original, progress=progress, **arguments)
    return original, copy, str(copy[api.baking.NOTES_KEY]).splitlines()


@properties.arguments(BakeOptions)
class SEAMLESS_OT_bake(waiting.JobOperator):
    """Make a copy of the active mesh with one ordinary texture, and hide the original"""

    bl_idname = "seamless.bake"
    bl_label = "Bake to UV Map"
    remedy = "The object is as it was. Change the settings, and bake again."

    output: _OUTPUT
    force: properties.force("images")

    def plan(self, context: Context) -> Work:
        self.fall_back_on(context.scene.seamless.bake)
        original = api.datablocks.mesh_objects(context.view_layer.objects.active)[0]
        output = paths.absolute(self.output) if self.output else None
        options = properties.values(self, BakeOptions)
        return Work(_bake, {"original": original, "output": output, "force": self.force, **options}, output)

    def finish(
        self, context: Context, output: Path | None, result: tuple[Object | None, Object, list[str]]
    ) -> None:
        original, copy, notes = result
        placing.bring_in(context, [copy], [original])
        if original is not None and original.mode == "OBJECT":
            original.hide_set(True)
            original.hide_render = True
        self.tell(f"Made {copy.name}", map(WarningNote, notes))


class SEAMLESS_PT_bake(base.Folded):
    bl_label = "Bake to One Texture"
    bl_parent_id = "SEAMLESS_PT_export"

    def draw(self, context: Context) -> None:
        properties.draw(self.layout, context.scene.seamless.bake, [*BakeOptions.names(), "output", "force"])
        waiting.button(self.layout, SEAMLESS_OT_bake, unless=base.lacks_mesh(context), icon="RENDER_STILL")
