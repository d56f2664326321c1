"""Marking the active material as an asset."""

from __future__ import annotations

from typing import Any

import bpy

from ....core.errors import SeamlessError
from ....core.progress import Progress
from ... import api
from ..jobs import waiting
from ..shared import properties
from ..shared.work import Work
from . import convert


def _render(material: Any, progress: Progress) -> tuple[Any, Any]:
    progress(0.1, "Rendering the preview")
    return material, api.assets.picture_of(api.datablocks.editable(material))


@properties.arguments()
class SEAMLESS_OT_mark_asset(waiting.Operator):
    """Put the active material in the Asset Browser, with a rendered preview"""

    bl_idname = "seamless.mark_asset"
    bl_label = "Mark as Asset"

    material: convert.MATERIAL
    description: bpy.props.StringProperty(name="Description", description="What it shows")
    tags: bpy.props.StringProperty(name="Tags", description="Words, with commas between")

    def plan(self, context: Any) -> Work:
        return Work(_render, {"material": convert.chosen_material(self, context)})

    def finish(self: Any, context: Any, output: Any, result: tuple[Any, Any]) -> None:
        material, picture = result
        if material is None:
            raise SeamlessError("The material was removed while the work was under way")
        api.assets.mark_with(material, picture, self.properties.description, self.properties.tags.split(","))
        self.tell(f"{material.name} is in the Asset Browser")
