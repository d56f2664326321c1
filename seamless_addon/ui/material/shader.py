"""The Shader Editor: its sidebar, and our node groups in its Add menu."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import bpy
from mathutils import Vector

from ....core.errors import SeamlessError
from ....core.progress import Progress
from ....core.solid.catalogue import SOLIDS
from ...io.material_images import share_images
from ...io.rollback import all_or_nothing, remove_with_dependents
from ..jobs import waiting
from ..shared import base, paths, properties
from ..shared.work import Work
from . import assets, convert


def _in_shader_editor(context: Any) -> bool:
    return getattr(context.space_data, "tree_type", "") == "ShaderNodeTree"


def _tiles(source: Any, progress: Progress) -> Any:
    """A group with a Vector input, from a set's folder or a material."""
    from ... import api
    from ...mappings.material import mapping_of
    from ...mappings.uv import UVMapping
    from ...nodes.tiles import record

    progress(0.1, "Making the nodes")
    with all_or_nothing():
        made = None
        if isinstance(source, Path):
            made = api.material(source)
        elif not (isinstance(mapping_of(source), UVMapping) and "Vector" in record.group_node(source).inputs):
            made = api.material(record.tileset_of(source))
        group = record.group_node(made or source).node_tree.copy()
        del group[record.RECORD_KEY]  # Export could not tell where the artist's nodes put its tiles.
        remove_with_dependents([made] if made else [])
    return group


def _solid(kind: str, progress: Progress) -> Any:
    """A material to take the groups from."""
    from ...nodes.solids.material import build_solid

    progress(0.1, "Making the nodes")
    solid = SOLIDS.get(kind, SOLIDS["marble"])
    return build_solid(solid, solid.chosen(), kind.title().replace("Shift", "Pixel"), "mesh")


def _tree(context: Any) -> Any:
    shown = getattr(context.space_data, "edit_tree", None) if _in_shader_editor(context) else None
    if tree := shown or getattr(convert.active_material(context), "node_tree", None):
        return tree
    raise SeamlessError("Select an object whose material has nodes first")


@properties.arguments()
class SEAMLESS_OT_add_nodes(waiting.Operator):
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

    def plan(self: Any, context: Any) -> Work:
        _tree(context)
        self._at = tuple(context.space_data.cursor_location) if _in_shader_editor(context) else (0, 0)
        if self.kind != "tiles":
            return Work(_solid, {"kind": self.kind})
        if self.source:
            from ...api.converting import editable

            return Work(_tiles, {"source": editable(self.source)})
        if lack := base.lacks_set(context):
            raise SeamlessError(lack)
        return Work(_tiles, {"source": paths.absolute(context.scene.seamless.tileset)})

    def finish(self: Any, context: Any, output: Any, result: Any) -> None:
        from ...nodes.conversion.parts import copy_groups

        tree = _tree(context)
        if self.kind == "tiles":
            share_images(result)
            added = [tree.nodes.new("ShaderNodeGroup")]
            added[0].node_tree, added[0].width = result, 200
        else:
            added = copy_groups(result, tree, ["Block", "Shift"] if self.kind == "shift" else None)
            remove_with_dependents([result])
        for node in tree.nodes:
            node.select = node in added and node.type == "GROUP"
        for node in added:
            node.location += Vector(self._at)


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
        for kind, text in (*((kind, kind.title()) for kind in SOLIDS), ("shift", "Pixel Shift")):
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
        waiting.button(self.layout, assets.SEAMLESS_OT_mark_asset, unless=lack, icon="ASSET_MANAGER")


def _add_entry(menu: Any, context: Any) -> None:
    if _in_shader_editor(context):
        menu.layout.menu("SEAMLESS_MT_add")


def watch(steps: ExitStack) -> None:
    bpy.types.NODE_MT_add.append(_add_entry)
    steps.callback(bpy.types.NODE_MT_add.remove, _add_entry)


CLASSES = (assets.SEAMLESS_OT_mark_asset, SEAMLESS_OT_add_nodes, SEAMLESS_MT_add, SEAMLESS_PT_shader)
