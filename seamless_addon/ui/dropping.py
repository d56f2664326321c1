"""An image or a zip straight onto the selection: dropped on the 3D View, or from File > Import."""

from __future__ import annotations

from contextlib import ExitStack

import bpy
from bpy.types import Context, Event, Menu

from ...core.maps.names import IMAGE_SUFFIXES
from .shared import base, properties

_SUFFIXES = (*IMAGE_SUFFIXES, ".zip")


@properties.arguments()
class SEAMLESS_OT_import_texture(base.Operator):
    """Make seamless tiles from a photo, a PBR map or a zip, and put them on the selection or a new floor"""

    bl_idname = "seamless.import_texture"
    bl_label = "Make Seamless Texture"
    bl_options = set()  # noqa: RUF012

    filepath: properties.path("Source", "A photo, one map of a PBR set, or a zip", folder=False)
    filter_glob: properties.file_filter(_SUFFIXES)

    def invoke(self, context: Context, event: Event) -> base.Status:
        self._clicked = True
        if self.filepath:
            return self.execute(context)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def draw(self, context: Context) -> None:
        properties.draw(self.layout, context.scene.seamless.tiles, ["siblings", "size", "variants"])

    def run(self, context: Context) -> None:
        settings = context.scene.seamless.tiles
        settings.source, settings.image = self.filepath, ""
        way = "INVOKE_DEFAULT" if hasattr(self, "_clicked") else "EXEC_DEFAULT"
        base.call("seamless.tile", way, apply=True)


class SEAMLESS_FH_texture(bpy.types.FileHandler):
    bl_label = "Seamless Texture"
    bl_import_operator = SEAMLESS_OT_import_texture.bl_idname
    bl_file_extensions = ";".join(_SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Context) -> bool:
        return bool(context.area and context.area.type == "VIEW_3D" and context.region.type == "WINDOW")


def _menu_item(menu: Menu, context: Context) -> None:
    menu.layout.operator(SEAMLESS_OT_import_texture.bl_idname, text="Seamless Texture (image, .zip)")


def watch(undo: ExitStack) -> None:
    bpy.types.TOPBAR_MT_file_import.append(_menu_item)
    undo.callback(bpy.types.TOPBAR_MT_file_import.remove, _menu_item)
