"""Faces that are mapped one by one: operators that edit and select them, and their panel."""

from __future__ import annotations

from typing import Any

from ...core.mapping.faces.plan import STRETCH_LIMIT
from ..mesh.faces_report import has_report, notes_of
from .shared import base, properties


class SEAMLESS_OT_reroll_faces(base.Operator):
    """Draw other tiles for the selected faces. They keep them when the seed changes"""

    bl_idname = "seamless.reroll_faces"
    bl_label = "Re-roll"

    def run(self, context: Any) -> None:
        from .. import api

        self.report({"INFO"}, f"Re-rolled {api.reroll_faces(_objects(context))} faces")


class SEAMLESS_OT_turn_faces(base.Operator):
    """Turn the tiles of the selected faces. They stay so when the seed changes"""

    bl_idname = "seamless.turn_faces"
    bl_label = "Turn"
    __annotations__ = {
        "steps": properties.props.IntProperty(
            name="Steps",
            description="Quarter turns counter-clockwise, or half turns for half tiles",
            default=1,
            soft_min=-3,
            soft_max=3,
        )
    }

    def run(self: Any, context: Any) -> None:
        from .. import api

        self.report({"INFO"}, f"Turned {api.turn_faces(_objects(context), self.steps)} faces")


class SEAMLESS_OT_set_face_tile(base.Operator):
    """Lay one tile on the selected faces"""

    bl_idname = "seamless.set_face_tile"
    bl_label = "Choose Tile"
    __annotations__ = {
        "tile": properties.props.IntProperty(name="Tile", description="Its number, from 0", soft_min=0)
    }

    def invoke(self, context: Any, event: Any) -> Any:
        return context.window_manager.invoke_props_dialog(self)

    def run(self: Any, context: Any) -> None:
        from .. import api

        self.report(
            {"INFO"}, f"Laid tile {self.tile} on {api.set_face_tile(_objects(context), self.tile)} faces"
        )


class SEAMLESS_OT_reset_faces(base.Operator):
    """Let the selected faces follow the material's seed again"""

    bl_idname = "seamless.reset_faces"
    bl_label = "Reset"

    def run(self, context: Any) -> None:
        from .. import api

        self.report({"INFO"}, f"Reset {api.reset_faces(_objects(context))} faces")


class SEAMLESS_OT_select_seams(base.Operator):
    """Select the edges at which tiles do not join"""

    bl_idname = "seamless.select_seams"
    bl_label = "Select Seams"

    def run(self, context: Any) -> None:
        from .. import api

        self.report({"INFO"}, f"{api.select_seams(_objects(context))} edges will show")


class SEAMLESS_OT_select_stretched(base.Operator):
    """Select the faces whose cells are stretched more than a limit"""

    bl_idname = "seamless.select_stretched"
    bl_label = "Select Stretched"
    __annotations__ = {
        "limit": properties.props.FloatProperty(
            name="Limit", description="A cell's long side over its short", default=STRETCH_LIMIT, soft_min=1
        )
    }

    def run(self: Any, context: Any) -> None:
        from .. import api

        count = api.select_stretched(_objects(context), self.limit)
        self.report({"INFO"}, f"{count} faces are stretched over {self.limit:.3g} times")


class SEAMLESS_PT_faces(base.Panel):
    bl_label = "Faces"

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.object and context.object.type == "MESH" and has_report(context.object.data))

    def draw(self: Any, context: Any) -> None:
        grid = self.layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for operator in OPERATORS:
            grid.operator(operator.bl_idname)
        for note in notes_of(context.object.data):
            base.paragraph(self.layout, note)


OPERATORS = (
    SEAMLESS_OT_reroll_faces,
    SEAMLESS_OT_turn_faces,
    SEAMLESS_OT_set_face_tile,
    SEAMLESS_OT_reset_faces,
    SEAMLESS_OT_select_seams,
    SEAMLESS_OT_select_stretched,
)


def _objects(context: Any) -> Any:
    """In Edit Mode, only the faces of the objects being edited can be seen to be selected."""
    return list(context.objects_in_mode) if context.mode == "EDIT_MESH" else None
