"""Faces that are mapped one by one: operators that edit and select them, and their panel."""

from __future__ import annotations

from typing import cast

import bpy
from bpy.types import Context, Event, Object

from ...core.mapping.faces.plan import STRETCH_LIMIT
from .. import api
from .shared import base, text


class _OnFaces(base.Operator):
    """Calls the function of the api that has the operator's name, with the operator's arguments."""

    outcome = ""
    """The report, in which the function's result is `count`."""

    def run(self, context: Context) -> None:
        # In Edit Mode, only the faces of the objects being edited can be seen to be selected.
        objects = list(context.objects_in_mode) if context.mode == "EDIT_MESH" else None
        given = {name: getattr(self, name) for name in type(self).__annotations__}
        count = getattr(api, type(self).bl_idname.removeprefix("seamless."))(objects, *given.values())
        self.report({"INFO"}, self.outcome.format(count=count, **given))


class SEAMLESS_OT_reroll_faces(_OnFaces):
    """Draw other tiles for the selected faces. They keep them when the seed changes"""

    bl_idname, bl_label = "seamless.reroll_faces", "Re-roll"
    outcome = "Re-rolled {count} faces"


class SEAMLESS_OT_turn_faces(_OnFaces):
    """Turn the tiles of the selected faces. They stay so when the seed changes"""

    bl_idname, bl_label = "seamless.turn_faces", "Turn"
    outcome = "Turned {count} faces"

    steps: bpy.props.IntProperty(
        name="Steps",
        description="Quarter turns counter-clockwise, or half turns for half tiles",
        default=1,
        soft_min=-3,
        soft_max=3,
    )


class SEAMLESS_OT_set_face_tile(_OnFaces):
    """Lay one tile on the selected faces"""

    bl_idname, bl_label = "seamless.set_face_tile", "Choose Tile"
    outcome = "Laid tile {tile} on {count} faces"

    tile: bpy.props.IntProperty(name="Tile", description="Its number, from 0", soft_min=0)

    def invoke(self, context: Context, event: Event) -> base.Status:
        return context.window_manager.invoke_props_dialog(self)


class SEAMLESS_OT_reset_faces(_OnFaces):
    """Let the selected faces follow the material's seed again"""

    bl_idname, bl_label = "seamless.reset_faces", "Reset"
    outcome = "Reset {count} faces"


class SEAMLESS_OT_select_seams(_OnFaces):
    """Select the edges at which tiles do not join"""

    bl_idname, bl_label = "seamless.select_seams", "Select Seams"
    outcome = "{count} edges will show"


class SEAMLESS_OT_select_stretched(_OnFaces):
    """Select the faces whose cells are stretched more than a limit"""

    bl_idname, bl_label = "seamless.select_stretched", "Select Stretched"
    outcome = "{count} faces are stretched over {limit:.3g} times"

    limit: bpy.props.FloatProperty(
        name="Limit", description="A cell's long side over its short", default=STRETCH_LIMIT, soft_min=1
    )


class SEAMLESS_PT_faces(base.Panel):
    bl_label = "Faces"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return api.inspecting.is_mapped_by_face(context.object)

    def draw(self, context: Context) -> None:
        grid = self.layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        column = self.layout.column(align=True)
        for operator in OPERATORS:
            (column if operator in OPERATORS[-2:] else grid).operator(operator.bl_idname)
        for note in api.inspecting.face_notes(cast(Object, context.object)):
            text.paragraph(self.layout, note)


OPERATORS = (
    SEAMLESS_OT_reroll_faces,
    SEAMLESS_OT_turn_faces,
    SEAMLESS_OT_set_face_tile,
    SEAMLESS_OT_reset_faces,
    SEAMLESS_OT_select_seams,
    SEAMLESS_OT_select_stretched,
)
