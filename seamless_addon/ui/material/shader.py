"""The Shader Editor: its sidebar, and our node groups in its Add menu."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

import bpy

from ....core.errors import SeamlessError
from ..shared import base, paths, properties
from . import assets, convert


def _in_shader_editor(context: Any) -> bool:
    return getattr(context.space_data, "tree_type", "") == "ShaderNodeTree"


@properties.arguments()
class SEAMLESS_OT_add_nodes(base.Operator):
    """Add Seamless node groups to the material, to wire as you like"""

    bl_idname = "seamless.add_nodes"
    bl_label = "Add Seamless Nodes"
    bl_options = {"UNDO"}  # noqa: RUF012

    kind: bpy.props.EnumProperty(
        name="Kind", items=[(each, each.title(), "") for each in ("tiles", "marble", "wood", "shift")]
    )
    source: bpy.props.StringProperty(
        name="Source", description="A material whose tiles to use. Empty is the current tile set"
    )

    def run(self: Any, context: Any) -> None:
        from ...io.rollback import all_or_nothing

        owner = getattr(context.space_data, "edit_tree", None) if _in_shader_editor(context) else None
        tree = owner or getattr(convert.active_material(context), "node_tree", None)
        if tree is None:
            raise SeamlessError("Select an object whose material has nodes first")
        with all_or_nothing():
            added = [self._tiles(context, tree)] if self.kind == "tiles" else self._solid(tree)
        for node in tree.nodes:
            node.select = node in added
        for node in added if owner else ():
            node.location += context.space_data.cursor_location

    def invoke(self, context: Any, event: Any) -> set[Any]:
        result = self.execute(context)
        if "FINISHED" in result and _in_shader_editor(context):
            bpy.ops.node.translate_attach("INVOKE_DEFAULT")
        return result

    def _tiles(self: Any, context: Any, tree: Any) -> Any:
        from ... import api
        from ...api.converting import editable
        from ...io.rollback import remove_with_dependents
        from ...mappings.material import mapping_of
        from ...mappings.uv import UVMapping
        from ...nodes.conversion.parts import with_vector_input
        from ...nodes.tiles import record

        made = None
        if not self.source:
            if lack := base.lacks_set(context):
                raise SeamlessError(lack)
            made = api.material(paths.absolute(context.scene.seamless.tileset))
        elif not isinstance(mapping_of(editable(self.source)), UVMapping):
            made = api.material(record.tileset_of(editable(self.source)))
        group = with_vector_input(record.group_node(made or editable(self.source)).node_tree)
        node = tree.nodes.new("ShaderNodeGroup")
        node.node_tree, node.width = group, 200
        remove_with_dependents([made] if made else [])
        return node

    def _solid(self: Any, tree: Any) -> list[Any]:
        from ....core.solid.catalogue import SOLIDS
        from ...io.rollback import remove_with_dependents
        from ...nodes.conversion.parts import copy_groups
        from ...nodes.solids.material import build_solid

        solid = SOLIDS.get(self.kind, SOLIDS["marble"])
        made = build_solid(solid, solid.chosen(), self.kind.title().replace("Shift", "Pixel"), "mesh")
        added = copy_groups(made, tree, ["Block", "Shift"] if self.kind == "shift" else None)
        remove_with_dependents([made])
        return added


class SEAMLESS_MT_add(bpy.types.Menu):
    bl_label = "Seamless"

    def draw(self: Any, context: Any) -> None:
        from ...nodes.tiles.record import group_node

        layout, add = self.layout, SEAMLESS_OT_add_nodes.bl_idname
        layout.operator_context = "INVOKE_REGION_WIN"
        row = layout.row()
        row.enabled = not base.lacks_set(context)
        row.operator(add, text="Current Tile Set")
        for material in bpy.data.materials:
            if not material.library and group_node(material):
                layout.operator(add, text=f"Tiles of {material.name}").source = material.name
        layout.separator()
        for kind, text in (("marble", "Marble"), ("wood", "Wood"), ("shift", "Pixel Shift")):
            layout.operator(add, text=text).kind = kind


class SEAMLESS_PT_shader(base.Panel):
    bl_space_type = "NODE_EDITOR"  # type: ignore[assignment]
    bl_label = "Material"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return _in_shader_editor(context)

    def draw(self: Any, context: Any) -> None:
        convert.draw(self.layout, context)
        self.layout.separator()
        self.layout.prop(context.scene.seamless, "tileset", text="", placeholder="Tile set")
        self.layout.menu("SEAMLESS_MT_add", text="Add Nodes", icon="ADD")
        self.layout.separator()
        lack = "" if convert.active_material(context) else "Select an object with a material"
        base.button(self.layout, assets.SEAMLESS_OT_mark_asset, unless=lack, icon="ASSET_MANAGER")


def _add_entry(menu: Any, context: Any) -> None:
    if _in_shader_editor(context):
        menu.layout.menu("SEAMLESS_MT_add")


def watch(steps: ExitStack) -> None:
    bpy.types.NODE_MT_add.append(_add_entry)
    steps.callback(bpy.types.NODE_MT_add.remove, _add_entry)


CLASSES = (assets.SEAMLESS_OT_mark_asset, SEAMLESS_OT_add_nodes, SEAMLESS_MT_add, SEAMLESS_PT_shader)
