"""Marking the active material as an asset."""

from __future__ import annotations

from typing import Any

import bpy

from ..shared import base, properties
from . import convert


@properties.arguments()
class SEAMLESS_OT_mark_asset(base.Operator):
    """Put the active material in the Asset Browser, with a rendered preview"""

    bl_idname = "seamless.mark_asset"
    bl_label = "Mark as Asset"

    material: convert.MATERIAL
    description: bpy.props.StringProperty(name="Description", description="What it shows")
    tags: bpy.props.StringProperty(name="Tags", description="Words, with commas between")

    def run(self: Any, context: Any) -> None:
        from ... import api

        material, given = convert.chosen_material(self, context), self.properties
        marked = api.mark_asset(material, description=given.description, tags=given.tags.split(","))
        self.report({"INFO"}, f"{marked.name} is in the Asset Browser")
