"""Making an artist's own material seamless: the operators, and their buttons."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy
from bpy.types import Context, Material, UILayout

from ....core.errors import SeamlessError
from ....core.generators.quilt.options import QuiltOptions
from ....core.progress import Progress
from ... import api
from ..jobs import waiting
from ..shared import base, messages, properties
from ..shared.work import Work

MATERIAL = properties.props.StringProperty(
    name="Material", description="The material's name. Empty is the active one", options={"HIDDEN"}
)


def active_material(context: Context) -> Material | None:
    """Returns the Shader Editor's material, which may be pinned, or else the active object's."""
    shown = getattr(context.space_data, "id", None)
    if shown and shown.id_type == "MATERIAL":
        return shown
    return getattr(context.view_layer.objects.active, "active_material", None)


def chosen_material(operator: base.Operator, context: Context) -> Material:
    if operator.material and operator.material not in bpy.data.materials:
        raise SeamlessError(f"There is no material {operator.material!r} in this file")
    if material := bpy.data.materials.get(operator.material) or active_material(context):
        return material
    raise SeamlessError("Select an object that has a material first")


def _stand_ins(
    material: Material, progress: Progress, **options: Any
) -> tuple[Material, api.converting.StandIns, list[str]]:
    return material, *api.converting.stand_in_groups(material, progress=progress, **options)


@properties.arguments(QuiltOptions)
class SEAMLESS_OT_make_seamless(waiting.JobOperator):
    """Replace the active material's repeating images with tiles that never repeat, at the same scale"""

    bl_idname = "seamless.make_seamless"
    bl_label = "Make This Material Seamless"
    remedy = "The material is as it was. You can also choose its image as a source, and generate."

    material: MATERIAL

    def plan(self, context: Context) -> Work:
        options = properties.asked_for(self, QuiltOptions, self.given())
        return Work(_stand_ins, {"material": chosen_material(self, context), **options})

    def finish(
        self,
        context: Context,
        output: Path | None,
        result: tuple[Material | None, api.converting.StandIns, list[str]],
    ) -> None:
        material, made, notes = result
        api.converting.swap_in_later(material, made)
        self.tell(f"{material.name} is seamless", notes)


@properties.arguments()
class SEAMLESS_OT_revert_seamless(base.Operator):
    """Give the active material its own images back, and remove the tiles"""

    bl_idname = "seamless.revert_seamless"
    bl_label = "Revert to Images"
    bl_options = {"UNDO"}  # noqa: RUF012

    material: MATERIAL

    def run(self, context: Context) -> None:
        api.revert_seamless(chosen_material(self, context))


def draw(layout: UILayout, context: Context) -> None:
    """Draws Make It Seamless, or the seed and Revert for a material that was converted."""
    material = active_material(context)
    if nodes := api.inspecting.converted_nodes(material):
        for node in nodes:
            if "Seed" in node.inputs:
                layout.prop(node.inputs["Seed"], "default_value", text="Seed")
        base.button(layout, SEAMLESS_OT_revert_seamless, icon="LOOP_BACK")
        messages.draw(layout, SEAMLESS_OT_make_seamless.bl_idname)
        return
    own = material.node_tree.nodes if material and material.node_tree else ()
    lacking = "" if any(node.type == "TEX_IMAGE" for node in own) else "For a material with image textures"
    waiting.button(
        layout, SEAMLESS_OT_make_seamless, unless=lacking, text="Make It Seamless", icon="NODE_MATERIAL"
    )


CLASSES = (SEAMLESS_OT_make_seamless, SEAMLESS_OT_revert_seamless)
