"""A tile set as the selection's material: settings, operator and panel."""

from __future__ import annotations

from typing import Any

import bpy

from ....core.errors import WarningNote
from ...mappings.options import MaterialOptions
from ..jobs import waiting
from ..shared import base, paths, placing, previews, properties
from . import convert, remaking

_OF_A_SOLID = {"Point", "Shift", "Shifted", "Pattern"}
_FIT = properties.props.BoolProperty(
    name="Fit to Object",
    description="Choose the mapping and the size of the tiles to suit the object",
    options=set(),
)


@properties.settings(MaterialOptions)
class MaterialSettings(bpy.types.PropertyGroup):
    fit: _FIT.function(**_FIT.keywords, default=True)


@properties.arguments(MaterialOptions)
class SEAMLESS_OT_apply(base.Operator):
    """Give the selected objects a material that lays the tiles with no seam and no repeat"""

    bl_idname = "seamless.apply"
    bl_label = "Apply to Selection"

    tileset: properties.TILESET
    material_name: bpy.props.StringProperty(
        name="Name", description="The new material's name. Empty is automatic"
    )
    fit: _FIT

    def run(self: Any, context: Any) -> None:
        from ... import api

        folder, fit = paths.tileset(self, context), self.fit
        self.fall_back_on(context.scene.seamless.material)
        self.fit = fit  # The button passes the panel's on. A script gets the mapping that it asks for.
        tileset, options = api.load(folder), properties.values(self, MaterialOptions)
        options |= placing.fitting(placing.meshes(context), tileset) if fit else {}
        home = folder if folder.is_dir() else folder.parent
        name = self.material_name or (None if tileset.origin.get("name") else home.name)
        material = api.apply(tileset, name=name, **options)
        material[placing.FOLDER_KEY] = str(home)
        if self.options.is_invoke:
            previews.show_set(tileset)
            placing.show_materials(context)
        notes = api.mapping_notes()
        warns = any(isinstance(note, WarningNote) for note in notes)
        self.report({"WARNING" if warns else "INFO"}, ". ".join([f"Applied {material.name}", *notes]))

    def invoke(self, context: Any, event: Any) -> set[Any]:
        return self.execute(context)

    def draw(self, context: Any) -> None:
        _draw_settings(self.layout, self)


def _draw_settings(layout: Any, owner: Any) -> None:
    names = [name for name in MaterialOptions.names() if not (owner.fit and name in placing.FITTED)]
    properties.draw(layout, owner, ["fit", *names])


class SEAMLESS_PT_material(base.Panel):
    bl_label = "Material"

    def draw(self: Any, context: Any) -> None:
        from ...nodes.conversion.swap import stand_ins
        from ...nodes.tiles import record

        layout, material = self.layout, getattr(context.object, "active_material", None)
        tiled = material and not stand_ins(material) and record.group_node(material)
        if not (nodes := [tiled] if tiled else _solid_nodes(material)):
            convert.draw(layout, context)
            return
        layout.label(text=material.name, icon="MATERIAL", translate=False)
        if tiled:
            row = layout.column() if waiting.busy() else layout.row(align=True)
            waiting.button(row, remaking.SEAMLESS_OT_reroll, icon="FILE_REFRESH")
            waiting.button(row, remaking.SEAMLESS_OT_remake, text="Make Again...")
        column = layout.column(align=True)
        for socket in (socket for node in nodes for socket in node.inputs):
            if not (socket.is_linked or socket.hide_value or socket.type == "VECTOR"):
                column.prop(socket, "default_value", text=socket.name)


def _solid_nodes(material: Any) -> list[Any]:
    """The group nodes of marble or wood, which are known by their inputs."""
    nodes = material.node_tree.nodes if material and material.node_tree else ()
    groups = [node for node in nodes if node.type == "GROUP"]
    return groups if {socket.name for node in groups for socket in node.inputs} >= _OF_A_SOLID else []


class SEAMLESS_PT_material_apply(base.Folded):
    bl_label = "Apply a Tile Set"
    bl_parent_id = "SEAMLESS_PT_material"

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless
        properties.draw(self.layout, settings, ["tileset"])
        _draw_settings(self.layout, settings.material)
        lacking = base.lacks_set(context) or base.lacks_mesh(context)
        base.button(
            self.layout, SEAMLESS_OT_apply, unless=lacking, icon="MATERIAL"
        ).fit = settings.material.fit
