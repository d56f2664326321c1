"""Materials that their meshes hold a part of: fitting them again after an edit, or at another size."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from bpy.types import Context, Event, Material, Object, UILayout

from ....core.errors import SeamlessError
from ....core.progress import Progress
from ... import api
from ...api.options import MaterialOptions, metres_per_unit
from ..jobs import waiting
from ..shared import base, properties, text
from ..shared.work import Work
from . import convert


def _refit(objects: list[Object], progress: Progress) -> int:
    return api.fitting.refit(objects, progress=progress)


class SEAMLESS_OT_refit(waiting.JobOperator):
    """Lay the tiles on the selected meshes again, as these are now. Their materials stay as they are"""

    bl_idname = "seamless.refit"
    bl_label = "Refit"
    remedy = "The meshes are as they were. Mend them, or apply the set with the mapping Object."

    def plan(self, context: Context) -> Work:
        selected = [obj for obj in context.view_layer.objects.selected if obj.type == "MESH"]
        objects = api.datablocks.mesh_objects(list(dict.fromkeys(filter(None, [context.object, *selected]))))
        return Work(_refit, {"objects": objects}, changed=tuple(objects))

    def finish(self, context: Context, output: Path | None, result: int) -> None:
        self.tell(f"Fitted {result} {'object' if result == 1 else 'objects'}")


def _resize(
    material: Material, objects: list[Object], metres: float, progress: Progress
) -> tuple[Material, float]:
    progress(0.1, f"Laying the tiles on {len(objects)} {'object' if len(objects) == 1 else 'objects'}")
    api.fitting.set_cell_size(material, metres)
    return material, metres


@properties.arguments()
class SEAMLESS_OT_resize(waiting.Confirmed):
    """Lay the active material's tiles on its faces again, as near to another size as whole tiles allow"""

    bl_idname = "seamless.resize"
    bl_label = "Change Size"

    material: convert.MATERIAL
    cell_size: properties.changed(properties.of(MaterialOptions, "cell_size"), name="Size")

    def invoke(self, context: Context, event: Event) -> base.Status:
        with self.reporting():
            self.cell_size = api.fitting.cell_size(convert.chosen_material(self, context)) / metres_per_unit()
            self._clicked = True
            return context.window_manager.invoke_props_dialog(self)
        return {"CANCELLED"}

    def plan(self, context: Context) -> Work:
        material = convert.chosen_material(self, context)
        if api.inspecting.has_live_size(material):
            raise SeamlessError(f"{material.name} has a Size of its own: change that")
        meshes = (obj for obj in context.blend_data.objects if obj.type == "MESH" and not obj.library)
        objects = [obj for obj in meshes if any(slot.material == material for slot in obj.material_slots)]
        arguments = {"material": material, "objects": objects, "metres": self.cell_size * metres_per_unit()}
        return Work(_resize, arguments, changed=tuple(objects))

    def finish(self, context: Context, output: Path | None, result: tuple[Material | None, float]) -> None:
        api.fitting.note_cell_size(*result)


def draw_refit(layout: UILayout, context: Context) -> None:
    if not any(
        api.inspecting.tiles_node(slot.material) for slot in getattr(context.object, "material_slots", ())
    ):
        return
    with suppress(SeamlessError):
        if api.fitting.needs_refit(context.object):
            box = layout.box()
            text.paragraph(box, "The shape or the size has changed since the tiles were laid.", boxed=True)
            waiting.button(box, SEAMLESS_OT_refit, icon="MOD_SHRINKWRAP")


def draw_resize(layout: UILayout, material: Material | None) -> None:
    """Draws Change Size, for a material whose tiles have no input for their size."""
    if (node := api.inspecting.tiles_node(material)) and not {"Size", "Scale"} & set(node.inputs.keys()):
        waiting.button(layout, SEAMLESS_OT_resize, text="Change Size...")
