"""A tile set as the selection's material: settings, operator and panel."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ..nodes.options import MaterialOptions
from . import base, paths, properties

TILESET = properties.path("Tile Set", "A folder of tiles, with its tileset.json", folder=True)
_SETTINGS = properties.from_options(MaterialOptions)
_NAME = properties.props.StringProperty(
    name="Name", description="The new material's name. Empty is automatic"
)


class MaterialSettings(bpy.types.PropertyGroup):
    __annotations__ = _SETTINGS


class SEAMLESS_OT_apply(base.Operator):
    """Give the selected objects a material that lays the tiles with no seam and no repeat"""

    bl_idname = "seamless.apply"
    bl_label = "Apply to Selection"
    __annotations__ = properties.for_operator({"tileset": TILESET, "material_name": _NAME, **_SETTINGS})

    def run(self: Any, context: Any) -> None:
        from .. import api

        self.fall_back_on(context.scene.seamless)
        self.fall_back_on(context.scene.seamless.material)
        if not self.tileset:
            raise SeamlessError("Generate tiles first, or choose the folder of a tile set")
        options = properties.values(self, MaterialOptions)
        material = api.apply(paths.absolute(self.tileset), name=self.material_name or None, **options)
        notes, seams = [], False
        if self.mapping == "face":
            for obj in context.view_layer.objects.selected:
                if obj.type == "MESH":
                    report = api.face_report(obj)
                    notes += [f"{obj.name}: {note}" for note in report.notes]
                    seams |= bool(report.seams.any())
        self.report({"WARNING" if seams else "INFO"}, ". ".join([f"Applied {material.name}", *notes]))

    def draw(self, context: Any) -> None:
        properties.draw(self.layout, self.properties, _SETTINGS)


class SEAMLESS_PT_material(base.Panel):
    bl_label = "Material"

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless
        properties.draw(self.layout, settings, ["tileset"])
        properties.draw(self.layout, settings.material, _SETTINGS)
        self.layout.operator(SEAMLESS_OT_apply.bl_idname, icon="MATERIAL")
