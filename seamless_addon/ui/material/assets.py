"""Marking the active material as an asset."""

from __future__ import annotations

from pathlib import Path

import bpy
from bpy.types import Context, Material

from ....core.errors import SeamlessError
from ....core.pixels import Array
from ....core.progress import Progress
from ... import api
from ..jobs import waiting
from ..shared import properties
from ..shared.work import Work
from . import convert


def _render(material: Material, progress: Progress) -> tuple[Material, Array]:
    progress(0.1, "Rendering the preview")
    return material, api.assets.picture_of(api.datablocks.editable(material))


@properties.arguments()
class SEAMLESS_OT_mark_asset(waiting.JobOperator):
    """Put the active material in the Asset Browser, with a rendered preview"""

    bl_idname = "seamless.mark_asset"
    bl_label = "Mark as Asset"

    material: convert.MATERIAL
    description: bpy.props.StringProperty(name="Description", description="What it shows")
    tags: bpy.props.StringProperty(name="Tags", description="Words, with commas between")

    def plan(self, context: Context) -> Work:
        return Work(_render, {"material": convert.chosen_material(self, context)})

    def finish(self, context: Context, output: Path | None, result: tuple[Material | None, Array]) -> None:
        material, picture = result
        if material is None:
            raise SeamlessError("The material was removed while the work was under way")
        api.assets.mark_with(material, picture, self.properties.description, self.properties.tags.split(","))
        self.tell(f"{material.name} is in the Asset Browser")
