"""The selection for game engines: operators and panel."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path

import bpy
from bpy.types import Context, Event

from .. import api
from ..api.options import ExportOptions
from .jobs import waiting
from .shared import base, paths, placing, properties
from .shared.work import Work

_FORMATS = [
    (".glb", "glTF Binary (.glb)", "One file, with tangents and all maps"),
    (".fbx", "FBX (.fbx)", "One file, with tangents and its textures embedded"),
    (".obj", "Wavefront (.obj)", "With an .mtl file and its textures beside it"),
]
_WARNING = properties.props.StringProperty(
    description="The size of a large export, which the artist is asked to confirm", options={"HIDDEN"}
)


class _Exporting(waiting.Confirmed):
    """An export. It takes its snapshot here, since a child Blender has no scene and no simulations."""

    remedy = "Nothing was written. Change the selection or the name, and export again."

    def exporting(self, path: Path | None = None) -> Work:
        options = ExportOptions.of(**properties.values(self, ExportOptions))
        arguments = {
            "snapshot": self._steps.enter_context(api.exporting.exportable(None)),
            "options": options,
            "file": path and (path, self.force),
            "ask": getattr(self, "_clicked", False) and not (self.warning or bpy.app.background),
        }
        return Work(api.exporting.export_snapshot, arguments, path)

    def start(self, context: Context) -> base.Status:
        with ExitStack() as self._steps:
            return super().start(context)

    def run(self, context: Context) -> None:
        with ExitStack() as self._steps:
            super().run(context)

    def invoke(self, context: Context, event: Event) -> base.Status:
        self._clicked = True
        if self.warning:
            return context.window_manager.invoke_props_dialog(self, width=340, confirm_text="Export")
        return self.begin(context)

    def begin(self, context: Context) -> base.Status:
        """Does what a click on its button does."""
        return self.start(context)

    def draw(self, context: Context) -> None:
        column = self.layout.column()
        column.use_property_split, column.use_property_decorate = True, False
        if self.warning:
            column.label(text=self.warning.partition(":")[0], icon="ERROR")
            column.label(text="Choose another Cut for fewer.")
        for name in ("file_format", "force", *ExportOptions.names()):
            if name in ExportOptions.names() or (hasattr(self, name) and not self.warning):
                column.prop(self, name)

    def finish(self, context: Context, output: Path | None, result: api.exporting.Exported | str) -> None:
        if isinstance(result, str):
            arguments = {name: getattr(self, name) for name in type(self).__annotations__}
            base.call(type(self).bl_idname, "INVOKE_DEFAULT", **arguments | {"warning": result})
            return
        notes = [note for note in result.notes if note != self.warning]
        if output:
            self.tell(f"Wrote {output}: {result.triangles:,} triangles", shown=notes)
        else:
            placing.bring_in(context, result.copies, result.originals())
            added = ", ".join(copy.name for copy in result.copies)
            added = added if len(result.copies) <= 3 else f"{len(result.copies):,} objects"
            self.tell(f"Added {added}: {result.triangles:,} triangles", shown=notes)


@properties.arguments(ExportOptions)
class SEAMLESS_OT_export_copy(_Exporting):
    """Add copies of the selected objects with plain UVs and image textures, which any exporter can write"""

    bl_idname = "seamless.export_copy"
    bl_label = "Make Export Copy"

    warning: _WARNING

    def plan(self, context: Context) -> Work:
        return self.exporting()


@properties.arguments(ExportOptions)
class SEAMLESS_OT_export(_Exporting):
    """Write the selected objects for a game engine, with their tiles chosen by plain UVs"""

    bl_idname = "seamless.export"
    bl_label = "Export Selection"
    bl_options = set()  # noqa: RUF012

    filepath: properties.path("File", "A .glb, .fbx or .obj file", folder=False)
    file_format: bpy.props.EnumProperty(
        name="Format", description="For a name that does not tell", items=_FORMATS
    )
    force: bpy.props.BoolProperty(name="Replace", description="Replace existing files")
    warning: _WARNING
    filter_glob: properties.file_filter(suffix for suffix, *_ in _FORMATS)

    def begin(self, context: Context) -> base.Status:
        if not self.filepath:
            self.filepath = bpy.path.clean_name(getattr(context.object, "name", "export")) + self.file_format
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self, context: Context) -> bool:
        """Keeps the file browser's name and format in step, whichever was changed."""
        before = self.filepath
        suffix = Path(before).suffix.lower()
        known = suffix in (each[0] for each in _FORMATS)
        if known and self.file_format == getattr(self, "_shown", _FORMATS[0][0]):
            self.file_format = suffix
        elif known:
            self.filepath = before[: -len(suffix)] + self.file_format
        self._shown = self.file_format
        return bool(self.filepath != before)

    def plan(self, context: Context) -> Work:
        path = paths.absolute(self.filepath)
        if not path.suffix and not path.is_dir():
            path = path.with_suffix(self.file_format)
        path = api.scenes.scene_output(path, force=self.force, formats=api.exporting.EXPORT_FORMATS)
        return self.exporting(path)


class SEAMLESS_PT_export(base.Folded):
    bl_label = "Export"

    def draw(self, context: Context) -> None:
        selected = context.view_layer.objects.selected
        lacking = "" if any(map(api.datablocks.has_geometry, selected)) else "Select a mesh"
        waiting.button(
            self.layout, SEAMLESS_OT_export, unless=lacking, text="Export Selection...", icon="EXPORT"
        )
        if not lacking:
            waiting.button(self.layout, SEAMLESS_OT_export_copy, icon="DUPLICATE")
