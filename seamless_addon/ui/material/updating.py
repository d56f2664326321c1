"""Keeps materials fit for Blender's own exporters: those of an earlier release, and solids as they change."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

import bpy

from ....core.errors import WarningNote
from ...nodes.solids.parts import MEANS_KEY, follow_relief, stage_nodes
from ..shared import base, text, tuning


class SEAMLESS_OT_update_materials(base.Operator):
    """Update the materials that an earlier release built, so that File > Export works. They look the same"""

    bl_idname = "seamless.update_materials"
    bl_label = "Update Materials"
    bl_options = {"UNDO"}  # noqa: RUF012

    def run(self, context: Any) -> None:
        from ... import api

        nodes = (node for each in api.outdated_materials() for node in each.node_tree.nodes)
        groups = {node.node_tree for node in nodes if node.type == "GROUP" and node.node_tree}
        untouched = {each.session_uid for each in groups if not (each.library or tuning.is_edited(each))}
        with base.cursor_progress(context) as progress:
            notes = api.update_materials(progress=progress)
        for group in (each for each in bpy.data.node_groups if each.session_uid in untouched):
            tuning.stamp_group(group)
        warnings = [note for note in notes if isinstance(note, WarningNote)]
        count = len(notes) - len(warnings)
        self.tell(f"Updated {count} {'material' if count == 1 else 'materials'}", warnings)


def draw(layout: Any) -> None:
    """Offers the update while the file has a material that needs it."""
    from ...mappings.updating import is_outdated

    if any(map(is_outdated, bpy.data.materials)):
        box = layout.box()
        text.paragraph(box, "Materials from an earlier release would stall glTF export.", boxed=True)
        base.button(box, SEAMLESS_OT_update_materials, icon="FILE_REFRESH")


@bpy.app.handlers.persistent
def _follow_solids(scene: Any, graph: Any) -> None:
    changed = (update.id.original for update in graph.updates) if graph.id_type_updated("MATERIAL") else ()
    for material in [each for each in changed if isinstance(each, bpy.types.Material) and not each.library]:
        if any(MEANS_KEY in node.node_tree for node in stage_nodes(material.node_tree)):
            from ...nodes.solids.means import follow_inputs

            follow_inputs(material)
            follow_relief(material)


def watch(steps: ExitStack) -> None:
    bpy.app.handlers.depsgraph_update_post.append(_follow_solids)
    steps.callback(bpy.app.handlers.depsgraph_update_post.remove, _follow_solids)
