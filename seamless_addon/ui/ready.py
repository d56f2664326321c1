"""Ready materials: a gallery, its operator, and the same as a library in the Asset Browser."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import bpy
import bpy.utils.previews
from bpy.types import Context, Event

from ...core.progress import Progress
from ...core.ready import READY
from ...core.solid.catalogue import SOLIDS
from .. import api
from .jobs import waiting
from .shared import base, paths, placing, properties, text
from .shared.work import Work

_LIBRARY = "Seamless Textures"
_gallery: dict[str, Any] = {}
"""The icons and the menu's items, once they have been asked for. Blender keeps no reference to either."""


def _items(settings: properties.Settings, context: Context) -> list[tuple[str, str, str, int, int]]:
    if not _gallery:
        icons = _gallery["icons"] = bpy.utils.previews.new()
        for name in READY:
            icons.load(name, str(api.inspecting.ready_thumbnail(name)), "IMAGE")
        _gallery["items"] = [
            (name, each.label, each.summary, icons[name].icon_id, number)
            for number, (name, each) in enumerate(READY.items())
        ]
    return _gallery["items"]


class ReadySettings(properties.Settings):
    material: bpy.props.EnumProperty(
        name="Ready Material", description="Click for the others", items=_items, options=set()
    )


@properties.arguments()
class SEAMLESS_OT_ready_material(waiting.JobOperator):
    """Put this material on the selected meshes, or else on a new floor, at its true size"""

    bl_idname = "seamless.ready_material"
    bl_label = "Use Material"
    remedy = "Change the selection, and try again."

    material: properties.choice(
        "Material", "Which one", READY, next(iter(READY)), {name: each[:2] for name, each in READY.items()}
    )

    def plan(self, context: Context) -> Work:
        self.fall_back_on(context.scene.seamless.ready)
        entry = READY[self.material]
        arguments = {"kind": entry.kind, "preset": entry.preset, **entry.options}
        if entry.kind in SOLIDS:
            objects = placing.meshes(context)
            arguments |= {"objects": objects, "name": entry.label}
            return Work(api.placing.carve, arguments, changed=tuple(objects))
        order = placing.order(context, name=entry.label, scale=None, cell_size=entry.cell_size)
        return placing.generating("pattern", paths.fresh_folder(f"{self.material}_tiles"), arguments, order)

    def finish(self, context: Context, output: Path | None, result: Any) -> None:
        if output:
            placing.adopt(self, context, output, result)
        else:
            placing.show(self, context, result, [])


def _write_library(output: Path, progress: Progress) -> None:
    api.ready.write_ready_library(output, force=True, progress=progress)


def _library(context: Context) -> bpy.types.UserAssetLibrary | None:
    libraries = context.preferences.filepaths.asset_libraries
    return next((each for each in libraries if Path(each.path) == paths.for_assets()), None)


class SEAMLESS_OT_ready_library(waiting.Confirmed):
    """Make the ready materials once, as an asset library for any file. This takes minutes, and 170 MB"""

    bl_idname = "seamless.ready_library"
    bl_label = "Add to Asset Browser"
    bl_options = set()  # noqa: RUF012

    def invoke(self, context: Context, event: Event) -> base.Status:
        self._clicked = True
        if not paths.for_assets().exists():
            return self.execute(context)
        message = "Changes that you made in the library's own file will be lost."
        return context.window_manager.invoke_confirm(self, event, title="Renew the library?", message=message)

    def plan(self, context: Context) -> Work:
        return Work(_write_library, {"output": paths.for_assets()}, paths.for_assets())

    def finish(self, context: Context, output: Path | None, result: None) -> None:
        if not _library(context):
            context.preferences.filepaths.asset_libraries.new(name=_LIBRARY, directory=str(output))
            context.preferences.is_dirty = True
        self.tell(
            f"Saved in {output}", shown=[f'They are in the Asset Browser, under "{_library(context).name}"']
        )


class SEAMLESS_PT_ready(base.Panel):
    bl_label = "Ready Materials"

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, context.scene.seamless.ready
        column = layout.column(align=True)
        column.template_icon_view(settings, "material", show_labels=True, scale=4.5, scale_popup=5)
        name = settings.material or next(iter(READY))
        label = f"Use {READY[name].label}"
        waiting.button(column, SEAMLESS_OT_ready_material, text=label, icon="MATERIAL", height=1.5)
        size = text.megabytes(api.inspecting.ready_bytes(name))
        text.paragraph(column, f"Its images take {size}").active = False
        label = "Renew Asset Library" if _library(context) else SEAMLESS_OT_ready_library.bl_label
        waiting.button(layout, SEAMLESS_OT_ready_library, text=label, icon="ASSET_MANAGER")


def _forget() -> None:
    if _gallery:
        bpy.utils.previews.remove(_gallery["icons"])
    _gallery.clear()


def watch(undo: ExitStack) -> None:
    undo.callback(_forget)


CLASSES = (SEAMLESS_OT_ready_material, SEAMLESS_OT_ready_library, SEAMLESS_PT_ready)
