"""The selection for game engines: operators and panel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy

from .shared import base, paths, properties

_FORMATS = [
    (".glb", "glTF Binary (.glb)", "One file, with tangents and all maps"),
    (".fbx", "FBX (.fbx)", "One file, with tangents and its textures embedded"),
    (".obj", "Wavefront (.obj)", "With an .mtl file and its textures beside it"),
]


def _report(operator: Any, done: str, notes: list[str]) -> None:
    operator.report({"WARNING" if notes else "INFO"}, ". ".join([done, *notes]))


class SEAMLESS_OT_export_copy(base.Operator):
    """Add copies of the selected objects with plain UVs and image textures, which any exporter can write"""

    bl_idname = "seamless.export_copy"
    bl_label = "Make Export Copy"

    def run(self: Any, context: Any) -> None:
        from .. import api

        copies: list[Any] = api.export_copies()
        notes = api.export_notes()
        if context.mode == "OBJECT":
            for obj in context.view_layer.objects:
                obj.select_set(obj in copies)
            context.view_layer.objects.active = copies[0]
        faces = sum(len(copy.data.polygons) for copy in copies)
        _report(self, f"Added {', '.join(copy.name for copy in copies)}: {faces:,} faces", notes)


@properties.arguments()
class SEAMLESS_OT_export(base.Operator):
    """Write the selected objects for a game engine, with their tiles chosen by plain UVs"""

    bl_idname = "seamless.export"
    bl_label = "Export Selection"
    bl_options = set()  # noqa: RUF012

    filepath: properties.path("File", "A .glb, .fbx or .obj file", folder=False)
    file_format: bpy.props.EnumProperty(
        name="Format", description="For a name that does not tell", items=_FORMATS
    )
    force: bpy.props.BoolProperty(name="Replace", description="Replace existing files")
    filter_glob: properties.file_filter(suffix for suffix, *_ in _FORMATS)

    def invoke(self: Any, context: Any, event: Any) -> set[Any]:
        if not self.filepath:
            self.filepath = bpy.path.clean_name(getattr(context.object, "name", "export")) + self.file_format
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def check(self: Any, context: Any) -> bool:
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

    def run(self: Any, context: Any) -> None:
        from .. import api

        path = paths.absolute(self.filepath)
        if not path.suffix and not path.is_dir():
            path = path.with_suffix(self.file_format)
        api.export(None, path, force=self.force)
        _report(self, f"Wrote {path}", api.export_notes())


class SEAMLESS_PT_export(base.Folded):
    bl_label = "Export"

    def draw(self: Any, context: Any) -> None:
        lacking = base.lacks_mesh(context)
        base.button(
            self.layout, SEAMLESS_OT_export, busy=bool(lacking), text="Export Selection...", icon="EXPORT"
        )
        base.button(self.layout, SEAMLESS_OT_export_copy, unless=lacking, icon="DUPLICATE")
