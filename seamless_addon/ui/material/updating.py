"""Keeps materials fit for Blender's own exporters: those of an earlier release, and solids as they change."""

from __future__ import annotations

from contextlib import ExitStack

import bpy
from bpy.types import Context, Depsgraph, Material, Scene, UILayout

from ....core.errors import WarningNote
from ... import api
from ..shared import base, text


class SEAMLESS_OT_update_materials(base.Operator):
    """Update the materials that an earlier release built, so that File > Export works. They look the same"""

    bl_idname = "seamless.update_materials"
    bl_label = "Update Materials"
    bl_options = {"UNDO"}  # noqa: RUF012

    def run(self, context: Context) -> None:
        with base.cursor_progress(context) as progress:
            notes = api.updating.update_and_stamp(progress)
        warnings = [note for note in notes if isinstance(note, WarningNote)]
        count = len(notes) - len(warnings)
        self.tell(f"Updated {count} {'material' if count == 1 else 'materials'}", warnings)


def draw(layout: UILayout) -> None:
    """Offers the update while the file has a material that needs it."""
    if api.inspecting.any_outdated():
        box = layout.box()
        text.paragraph(box, "Materials from an earlier release would stall glTF export.", boxed=True)
        base.button(box, SEAMLESS_OT_update_materials, icon="FILE_REFRESH")


@bpy.app.handlers.persistent
def _follow_solids(scene: Scene, graph: Depsgraph) -> None:
    changed = (update.id.original for update in graph.updates) if graph.id_type_updated("MATERIAL") else ()
    for material in [each for each in changed if isinstance(each, Material) and not each.library]:
        api.solids.follow_edits(material)


def watch(steps: ExitStack) -> None:
    bpy.app.handlers.depsgraph_update_post.append(_follow_solids)
    steps.callback(bpy.app.handlers.depsgraph_update_post.remove, _follow_solids)
