"""Materials that their meshes hold a part of: fitting them again after an edit, or at another size."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ....core.errors import SeamlessError
from ....core.progress import Progress
from ...mappings.material import CELL_KEY, RESIZED_KEY
from ...mappings.options import MaterialOptions
from ...mesh import targets
from ...mesh.units import metres_per_unit
from ...nodes.tiles import record
from ..jobs import waiting
from ..shared import properties, text
from ..shared.work import Work
from . import convert


def _refit(objects: list[Any], progress: Progress) -> int:
    from ...api.fitting import refit

    return refit(objects, progress=progress)


class SEAMLESS_OT_refit(waiting.Operator):
    """Lay the tiles on the selected meshes again, as these are now. Their materials stay as they are"""

    bl_idname = "seamless.refit"
    bl_label = "Refit"
    remedy = "The meshes are as they were. Mend them, or apply the set with the mapping Object."

    def plan(self, context: Any) -> Work:
        selected = [obj for obj in context.view_layer.objects.selected if obj.type == "MESH"]
        objects = targets.mesh_objects(list(dict.fromkeys(filter(None, [context.object, *selected]))))
        return Work(_refit, {"objects": objects}, changed=tuple(objects))

    def finish(self, context: Any, output: Any, result: int) -> None:
        self.tell(f"Fitted {result} {'object' if result == 1 else 'objects'}")


def _resize(material: Any, objects: list[Any], metres: float, progress: Progress) -> tuple[Any, float]:
    from ...api.fitting import set_cell_size

    progress(0.1, f"Laying the tiles on {len(objects)} {'object' if len(objects) == 1 else 'objects'}")
    set_cell_size(material, metres)
    return material, metres


@properties.arguments()
class SEAMLESS_OT_resize(waiting.Confirmed):
    """Lay the active material's tiles on its faces again, as near to another size as whole tiles allow"""

    bl_idname = "seamless.resize"
    bl_label = "Change Size"

    material: convert.MATERIAL
    cell_size: properties.changed(properties.of(MaterialOptions, "cell_size"), name="Size")

    def invoke(self: Any, context: Any, event: Any) -> Any:
        from ...api.fitting import cell_size

        with self.reporting():
            self.cell_size = cell_size(convert.chosen_material(self, context)) / metres_per_unit()
            self._clicked = True
            return context.window_manager.invoke_props_dialog(self)
        return {"CANCELLED"}

    def plan(self: Any, context: Any) -> Work:
        material = convert.chosen_material(self, context)
        if "Scale" in record.live_inputs(material):
            raise SeamlessError(f"{material.name} has a Size of its own: change that")
        meshes = (obj for obj in context.blend_data.objects if obj.type == "MESH" and not obj.library)
        objects = [obj for obj in meshes if any(slot.material == material for slot in obj.material_slots)]
        arguments = {"material": material, "objects": objects, "metres": self.cell_size * metres_per_unit()}
        return Work(_resize, arguments, changed=tuple(objects))

    def finish(self, context: Any, output: Any, result: tuple[Any, float]) -> None:
        material, metres = result
        if node := material and record.group_node(material):
            node.node_tree[CELL_KEY], node.node_tree[RESIZED_KEY] = metres, True


def draw_refit(layout: Any, context: Any) -> None:
    if not any(
        slot.material and record.group_node(slot.material)
        for slot in getattr(context.object, "material_slots", ())
    ):
        return
    from ...api.fitting import needs_refit

    with suppress(SeamlessError):
        if needs_refit(context.object):
            box = layout.box()
            text.paragraph(box, "The shape or the size has changed since the tiles were laid.", boxed=True)
            waiting.button(box, SEAMLESS_OT_refit, icon="MOD_SHRINKWRAP")


def draw_resize(layout: Any, material: Any) -> None:
    """For tiles that have no live size."""
    if (node := record.group_node(material)) and not {"Size", "Scale"} & set(node.inputs.keys()):
        waiting.button(layout, SEAMLESS_OT_resize, text="Change Size...")
