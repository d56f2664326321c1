"""The selection for game engines: operators and panel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy

from ...core.progress import Progress
from ..export.bake_options import BakeOptions
from ..mesh import targets
from .jobs import waiting
from .shared import base, paths, placing, properties
from .shared.work import Work

_FORMATS = [
    (".glb", "glTF Binary (.glb)", "One file, with tangents and all maps"),
    (".fbx", "FBX (.fbx)", "One file, with tangents and its textures embedded"),
    (".obj", "Wavefront (.obj)", "With an .mtl file and its textures beside it"),
]
_BAKE_SIZE = properties.changed(
    properties.of(BakeOptions, "size"),
    name="Bake Size (px)",
    description="The size of the textures for what has to be baked, such as marble and wood",
)
_REMEDY = "Nothing was written. Change the selection or the name, and export again."


def _copies(objects: list[Any], progress: Progress, **options: Any) -> tuple[list[Any], list[Any], list[str]]:
    from .. import api

    return objects, api.export_copies(objects, progress=progress, **options), api.export_notes(objects)


def _export(objects: list[Any], progress: Progress, **options: Any) -> list[str]:
    from .. import api

    api.export(objects, progress=progress, **options)
    return api.export_notes(objects)


@properties.arguments()
class SEAMLESS_OT_export_copy(waiting.Operator):
    """Add copies of the selected objects with plain UVs and image textures, which any exporter can write"""

    bl_idname = "seamless.export_copy"
    bl_label = "Make Export Copy"
    remedy = _REMEDY

    bake_size: _BAKE_SIZE

    def plan(self: Any, context: Any) -> Work:
        return Work(_copies, {"objects": targets.mesh_objects(None), "bake_size": self.bake_size})

    def finish(self, context: Any, output: Any, result: tuple[list[Any], list[Any], list[str]]) -> None:
        originals, copies, notes = result
        placing.bring_in(context, copies, originals)
        faces = sum(len(copy.data.polygons) for copy in copies)
        self.tell(f"Added {', '.join(copy.name for copy in copies)}: {faces:,} faces", shown=notes)


@properties.arguments()
class SEAMLESS_OT_export(waiting.Confirmed):
    """Write the selected objects for a game engine, with their tiles chosen by plain UVs"""

    bl_idname = "seamless.export"
    bl_label = "Export Selection"
    bl_options = set()  # noqa: RUF012
    remedy = _REMEDY

    filepath: properties.path("File", "A .glb, .fbx or .obj file", folder=False)
    file_format: bpy.props.EnumProperty(
        name="Format", description="For a name that does not tell", items=_FORMATS
    )
    force: bpy.props.BoolProperty(name="Replace", description="Replace existing files")
    bake_size: _BAKE_SIZE
    filter_glob: properties.file_filter(suffix for suffix, *_ in _FORMATS)

    def invoke(self: Any, context: Any, event: Any) -> set[Any]:
        if not self.filepath:
            self.filepath = bpy.path.clean_name(getattr(context.object, "name", "export")) + self.file_format
        self._clicked = True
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

    def plan(self: Any, context: Any) -> Work:
        path = paths.absolute(self.filepath)
        if not path.suffix and not path.is_dir():
            path = path.with_suffix(self.file_format)
        options = {"output": path, "force": self.force, "bake_size": self.bake_size}
        return Work(_export, {"objects": targets.mesh_objects(None), **options}, path)

    def finish(self, context: Any, output: Any, result: list[str]) -> None:
        self.tell(f"Wrote {output}", shown=result)


class SEAMLESS_PT_export(base.Folded):
    bl_label = "Export"

    def draw(self: Any, context: Any) -> None:
        lacking = base.lacks_mesh(context)
        waiting.button(
            self.layout, SEAMLESS_OT_export, unless=lacking, text="Export Selection...", icon="EXPORT"
        )
        if not lacking:
            waiting.button(self.layout, SEAMLESS_OT_export_copy, icon="DUPLICATE")
