"""A tile set as the selection's material: settings, operator and panel."""

from __future__ import annotations

from pathlib import Path
from typing import cast

import bpy
from bpy.types import Context, Material, Node, NodeSocket, UILayout

from ... import api
from ...api.options import MaterialOptions
from ..jobs import waiting
from ..shared import base, paths, placing, properties, text
from ..shared.work import Work
from . import convert, fitting, remaking, updating

_FIRST = ("Size", "Rotation", "Offset", "Seed", "Depth")
"""The inputs that the panel shows at once. The others are under More."""
_IMAGES = properties.choice(
    "Images",
    "Where a new material keeps its images",
    ("pack", "link"),
    "pack",
    {
        "pack": ("Packed", "In the .blend, which then renders anywhere by itself"),
        "link": ("Linked", "In seamless/images beside the .blend, which stays small but needs that folder"),
    },
)
_FIT = properties.props.BoolProperty(
    name="Fit to Object",
    description="Choose the mapping and the size of the tiles to suit the object",
    options=set(),
)


@properties.settings(MaterialOptions)
class MaterialSettings(properties.Settings):
    fit: properties.changed(_FIT, default=True)
    images: _IMAGES
    cell_size: properties.changed(
        properties.of(MaterialOptions, "cell_size"),
        name="Size",
        description="A tile's width on the surface: about that of what the photo shows. 0 is automatic",
    )


@properties.arguments(MaterialOptions)
class SEAMLESS_OT_apply(waiting.JobOperator):
    """Give the selected objects a material that lays the tiles with no seam and no repeat"""

    bl_idname = "seamless.apply"
    bl_label = "Apply to Selection"
    remedy = "Change the selection, the tile set or the mapping, and apply again."

    tileset: properties.TILESET
    material_name: bpy.props.StringProperty(
        name="Name", description="The new material's name. Empty is automatic"
    )
    fit: _FIT
    images: _IMAGES

    def plan(self, context: Context) -> Work:
        folder, fit = paths.tileset(self, context), self.fit
        self.fall_back_on(context.scene.seamless.material)
        self.fit = fit  # The button passes the panel's on. A script gets the mapping that it asks for.
        order = placing.order(context, self, name=self.material_name or None)
        objects = order.objects or api.datablocks.mesh_objects(None)
        return Work(api.placing.place_saved, {"folder": folder, "order": order}, changed=tuple(objects))

    def finish(self, context: Context, output: Path | None, result: api.placing.Applied) -> None:
        placing.show(self, context, result, [])


@properties.arguments()
class SEAMLESS_OT_store_images(base.Operator):
    """Move the active material's images out of the .blend, to keep that small, or back into it"""

    bl_idname = "seamless.store_images"
    bl_label = "Store Images"
    bl_options = {"UNDO"}  # noqa: RUF012
    remedy = "The material is as it was. File > External Data can find missing files."

    material: convert.MATERIAL
    images: _IMAGES

    def run(self, context: Context) -> None:
        material = convert.chosen_material(self, context)
        if self.images == "link":
            api.linking.link_images(material, paths.for_images())
            self.tell(f"The images of {material.name} are in {paths.for_images()}")
        else:
            api.linking.pack_images(material)
            self.tell(f"The images of {material.name} are in the .blend")


def _our_nodes(context: Context) -> list[Node]:
    """Returns the group nodes of the active material, if it is a set's or a solid."""
    return api.inspecting.input_nodes(getattr(context.object, "active_material", None))


def _lays_tiles(context: Context) -> bool:
    return bool(api.inspecting.tiles_node(getattr(context.object, "active_material", None)))


def _inputs(context: Context) -> tuple[list[NodeSocket], list[NodeSocket]]:
    """Returns the material's inputs to show at once, and those to show under More."""
    nodes = _our_nodes(context)
    free = [each for node in nodes for each in node.inputs if not (each.is_linked or each.hide_value)]
    flat = _lays_tiles(context) or len(nodes) == 1
    first = [each for name in _FIRST * flat for each in free if each.name == name]
    scales = [each for each in free if each.name == "Scale"]
    first = first if "Size" in (each.name for each in first) else scales + first
    if not flat:
        first += [each for each in free if each.type == "RGBA"]
    return first, [
        each for each in free if each not in first + scales and (each.type != "VECTOR" or each.name in _FIRST)
    ]


def _draw_inputs(layout: UILayout, sockets: list[NodeSocket]) -> None:
    column, nodes, flat = layout.column(align=True), _our_nodes(bpy.context), _lays_tiles(bpy.context)
    if flat:
        sockets = [socket for node in nodes for socket in sockets if socket.node == node]
    for before, socket in zip([None, *sockets], sockets, strict=False):
        if flat and len(nodes) > 1 and not (before and before.node == socket.node):
            column.label(text=socket.node.label or socket.node.node_tree.name)
        if socket.type == "VECTOR":
            for index, axis in enumerate("XYZ" if len(nodes) > 1 and not flat else "XY"):
                column.prop(socket, "default_value", index=index, text=f"{socket.name} {axis}")
        elif socket.type == "RGBA":
            text.swatch(column, socket, "default_value", socket.name)
        else:
            text.number(column, socket, "default_value", socket.name)


class SEAMLESS_PT_material(base.Panel):
    bl_label = "Material"

    def draw(self, context: Context) -> None:
        layout, material = self.layout, getattr(context.object, "active_material", None)
        if material:
            layout.prop(context.object, "active_material", text="")
        updating.draw(layout)
        fitting.draw_refit(layout, context)
        if not _our_nodes(context):
            convert.draw(layout, context)
            return
        fitting.draw_resize(layout, material)
        _draw_inputs(layout, _inputs(context)[0])
        if api.inspecting.tiles_node(material):
            column = layout.column(align=True)
            waiting.button(column, remaking.SEAMLESS_OT_reroll, icon="FILE_REFRESH")
            waiting.button(column, remaking.SEAMLESS_OT_remake, text="Make Again...", icon="MESH_GRID")


class SEAMLESS_PT_material_more(base.Folded):
    bl_label = "More"
    bl_parent_id = "SEAMLESS_PT_material"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return bool(_our_nodes(context))

    def draw(self, context: Context) -> None:
        _draw_inputs(self.layout, _inputs(context)[1])
        if images := api.inspecting.image_bytes(cast(Material, context.object.active_material)):
            size, packed = text.megabytes(images[0]), images[1]
            text.paragraph(self.layout, f"Images: {size} {'in' if packed else 'beside'} the .blend")
            label, icon = ("Link Images", "LINKED") if packed else ("Pack Images", "PACKAGE")
            base.button(self.layout, SEAMLESS_OT_store_images, text=label, icon=icon).images = (
                "link" if packed else "pack"
            )


class SEAMLESS_PT_material_apply(base.Folded):
    bl_label = "Apply a Tile Set"
    bl_parent_id = "SEAMLESS_PT_material"

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless
        self.layout.prop(settings, "tileset", text="", placeholder="Tile set")
        fit = settings.material.fit
        names = [name for name in MaterialOptions.names() if not (fit and name in placing.FITTED)]
        properties.draw(self.layout, settings.material, ["fit", *names, "images"])
        lacking = base.lacks_set(context) or base.lacks_mesh(context)
        waiting.button(
            self.layout, SEAMLESS_OT_apply, unless=lacking, arguments={"fit": fit}, icon="MATERIAL"
        )


CLASSES = (
    SEAMLESS_OT_apply,
    SEAMLESS_OT_store_images,
    fitting.SEAMLESS_OT_refit,
    fitting.SEAMLESS_OT_resize,
    updating.SEAMLESS_OT_update_materials,
    SEAMLESS_PT_material,
    SEAMLESS_PT_material_more,
    SEAMLESS_PT_material_apply,
)
