"""Making an artist's own material seamless: the operators, and their buttons."""

from __future__ import annotations

from typing import Any

from ....core.errors import SeamlessError, WarningNote
from ....core.generators.quilt.options import QuiltOptions
from ..shared import base, properties

MATERIAL = properties.props.StringProperty(
    name="Material", description="The material's name. Empty is the active one", options={"HIDDEN"}
)


def active_material(context: Any) -> Any:
    """The one in the Shader Editor, which may be pinned, or else the active object's. It may be None."""
    shown = getattr(context.space_data, "id", None)
    if shown and shown.id_type == "MATERIAL":
        return shown
    return getattr(context.view_layer.objects.active, "active_material", None)


def chosen_material(operator: Any, context: Any) -> Any:
    if material := operator.material or active_material(context):
        return material
    raise SeamlessError("Select an object that has a material first")


@properties.arguments(QuiltOptions)
class SEAMLESS_OT_make_seamless(base.Operator):
    """Replace the active material's repeating images with tiles that never repeat, at the same scale"""

    bl_idname = "seamless.make_seamless"
    bl_label = "Make This Material Seamless"
    # No redo panel: each nudge of a slider would quilt again.
    bl_options = {"UNDO"}  # noqa: RUF012

    material: MATERIAL

    def run(self: Any, context: Any) -> None:
        from ... import api

        material, options = chosen_material(self, context), properties.values(self, QuiltOptions)
        with base.cursor_progress(context) as progress:
            notes = api.make_seamless(material, progress=progress, **options)
        for note in notes:
            self.report({"WARNING" if isinstance(note, WarningNote) else "INFO"}, note)


@properties.arguments()
class SEAMLESS_OT_revert_seamless(base.Operator):
    """Give the active material its own images back, and remove the tiles"""

    bl_idname = "seamless.revert_seamless"
    bl_label = "Revert to Images"
    bl_options = {"UNDO"}  # noqa: RUF012

    material: MATERIAL

    def run(self: Any, context: Any) -> None:
        from ... import api

        api.revert_seamless(chosen_material(self, context))


def draw(layout: Any, context: Any) -> None:
    """The button that suits the active material, and a converted one's seed."""
    from ...nodes.conversion.swap import stand_ins

    material = active_material(context)
    if nodes := stand_ins(material):
        for node in nodes:
            if "Seed" in node.inputs:
                layout.prop(node.inputs["Seed"], "default_value", text="Seed")
        layout.operator(SEAMLESS_OT_revert_seamless.bl_idname, icon="LOOP_BACK")
        return
    column = layout.column()
    column.enabled = material is not None
    column.operator(SEAMLESS_OT_make_seamless.bl_idname, icon="NODE_MATERIAL")
    if material is None:
        layout.label(text="Select an object with a material", icon="INFO")


CLASSES = (SEAMLESS_OT_make_seamless, SEAMLESS_OT_revert_seamless)
