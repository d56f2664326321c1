"""The Shader Editor: its sidebar, and our node groups in its Add menu."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Context, Menu, NodeTree
from mathutils import Vector

from ....core.errors import SeamlessError
from ....core.solid.catalogue import SOLIDS
from ... import api
from ..jobs import waiting
from ..shared import base, paths, properties
from ..shared.work import Work
from . import assets, convert


def _in_shader_editor(context: Context) -> bool:
    return getattr(context.space_data, "tree_type", "") == "ShaderNodeTree"


def _tree(context: Context) -> NodeTree:
    shown = getattr(context.space_data, "edit_tree", None) if _in_shader_editor(context) else None
    if tree := shown or getattr(convert.active_material(context), "node_tree", None):
        return tree
    raise SeamlessError("Select an object whose material has nodes first")


@properties.arguments()
class SEAMLESS_OT_add_nodes(waiting.JobOperator):
    """Add Seamless node groups to the material, to wire as you like"""

    bl_idname = "seamless.add_nodes"
    bl_label = "Add Seamless Nodes"

    kind: bpy.props.EnumProperty(
        name="Kind",
        items=[
            (each, each.title(), "") for each in dict.fromkeys(("tiles", "marble", "wood", "shift", *SOLIDS))
        ],
    )
    source: bpy.props.StringProperty(
        name="Source", description="A material whose tiles to use. Empty is the current tile set"
    )

    def plan(self, context: Context) -> Work:
        _tree(context)
        self._at = tuple(context.space_data.cursor_location) if _in_shader_editor(context) else (0, 0)
        if self.kind != "tiles":
            return Work(api.node_groups.solid_material, {"kind": self.kind})
        if self.source:
            return Work(api.node_groups.tiles_group, {"source": api.datablocks.editable(self.source)})
        if lack := base.lacks_set(context):
            raise SeamlessError(lack)
        return Work(api.node_groups.tiles_group, {"source": paths.absolute(context.scene.seamless.tileset)})

    def finish(self, context: Context, output: Path | None, result: Any) -> None:
        tree = _tree(context)
        if self.kind == "tiles":
            added = api.node_groups.add_tiles(tree, result)
        else:
            added = api.node_groups.add_solid(tree, result, self.kind)
        for node in tree.nodes:
            node.select = node in added and node.type == "GROUP"
        for node in added:
            node.location += Vector(self._at)


class SEAMLESS_MT_add(Menu):
    bl_label = "Seamless"

    def draw(self, context: Context) -> None:
        layout, add = self.layout, SEAMLESS_OT_add_nodes.bl_idname
        layout.operator_context = "INVOKE_REGION_WIN"
        row = layout.row()
        row.enabled = not base.lacks_set(context)
        row.operator(add, text="Current Tile Set")
        for material in bpy.data.materials:
            if not material.library and api.inspecting.tiles_node(material):
                layout.operator(add, text=f"Tiles of {material.name}").source = material.name
        layout.separator()
        for kind, text in (*((kind, kind.title()) for kind in SOLIDS), ("shift", "Pixel Shift")):
            layout.operator(add, text=text).kind = kind


class SEAMLESS_PT_shader(base.Panel):
    bl_space_type = "NODE_EDITOR"  # type: ignore[assignment]
    bl_label = "Material"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return _in_shader_editor(context)

    def draw(self, context: Context) -> None:
        convert.draw(self.layout, context)
        self.layout.separator()
        self.layout.prop(context.scene.seamless, "tileset", text="", placeholder="Tile set")
        self.layout.menu("SEAMLESS_MT_add", text="Add Nodes", icon="ADD")
        self.layout.separator()
        lack = "" if convert.active_material(context) else "Select an object with a material"
        waiting.button(self.layout, assets.SEAMLESS_OT_mark_asset, unless=lack, icon="ASSET_MANAGER")


def _add_entry(menu: Menu, context: Context) -> None:
    if _in_shader_editor(context):
        menu.layout.menu("SEAMLESS_MT_add")


def watch(steps: ExitStack) -> None:
    bpy.types.NODE_MT_add.append(_add_entry)
    steps.callback(bpy.types.NODE_MT_add.remove, _add_entry)


CLASSES = (assets.SEAMLESS_OT_mark_asset, SEAMLESS_OT_add_nodes, SEAMLESS_MT_add, SEAMLESS_PT_shader)
