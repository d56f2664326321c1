"""The Image Editor's panel: show the source, mark it, and make tiles of it."""

from __future__ import annotations

from pathlib import Path

import bpy
import numpy as np
from bpy.types import Context, Image

from ....core.errors import SeamlessError
from ....core.progress import Progress
from ....core.source.photo import perspective
from ....core.source.photo.options import PhotoOptions
from ... import api
from .. import tiles
from ..jobs import waiting
from ..shared import base, paths, photo_marks, properties, text
from ..shared.work import Work
from . import tools


def _upright(source: Path, progress: Progress) -> tuple[Image, tuple[int, int]]:
    progress(0.1, "Reading the source")
    return api.sources.preview(source)


def _editor(context: Context) -> bpy.types.SpaceImageEditor | None:
    return context.space_data if isinstance(context.space_data, bpy.types.SpaceImageEditor) else None


class SEAMLESS_OT_show_source(waiting.JobOperator):
    """Show the source upright in this editor, to crop, straighten and mask it"""

    bl_idname = "seamless.show_source"
    bl_label = "Show Source"

    def plan(self, context: Context) -> Work:
        settings, editor = context.scene.seamless.tiles, _editor(context)
        if not settings.source and editor and editor.image and editor.image.source == "FILE":
            settings.source = editor.image.filepath
        if not settings.source:
            raise SeamlessError("Choose a source first, or open a photo in the Image Editor")
        self._place = photo_marks.place(settings.source)
        return Work(_upright, {"source": paths.absolute(settings.source)})

    def finish(self, context: Context, output: Path | None, result: tuple[Image, tuple[int, int]]) -> None:
        (image, size), editor = result, _editor(context)
        earlier = [each for each in bpy.data.images if each.get(photo_marks.SOURCE_KEY)]
        for old, users in bpy.data.user_map(subset=earlier).items():
            kept = old.use_fake_user or getattr(old, "is_dirty", False)
            if not kept and all(isinstance(user, bpy.types.Screen) for user in users):
                bpy.data.batch_remove([old])
        image[photo_marks.SOURCE_KEY], image[photo_marks.SIZE_KEY] = self._place, size
        if editor:
            editor.image = image
            _frame(context, image)


def _frame(context: Context, image: Image) -> None:
    """Fits the image into the editor. Blender's own Frame All would leave handles under the sidebar."""
    regions = {each.type: each for each in context.area.regions}
    main = regions["WINDOW"]
    covered = regions["UI"].width if context.preferences.system.use_region_overlap else 0
    zoom = 0.92 * min(max(main.width - covered, 100) / image.size[0], main.height / image.size[1])
    with context.temp_override(region=main):
        bpy.ops.image.view_all()
        bpy.ops.image.view_zoom_ratio(ratio=zoom)
        bpy.ops.image.view_pan(offset=(covered / 2 / zoom, 0))


class SEAMLESS_OT_clear_marks(base.Operator):
    """Take this off the source"""

    bl_idname = "seamless.clear_marks"
    bl_label = "Clear"
    bl_options = {"UNDO"}  # noqa: RUF012

    marks: properties.choice("Marks", "What to clear", photo_marks.GROUPS, "mask")

    def run(self, context: Context) -> None:
        for name in photo_marks.GROUPS[self.marks]:
            setattr(context.scene.seamless.tiles, name, photo_marks.MARKS[name])
        if context.area:
            context.area.tag_redraw()


def _fault(settings: properties.Settings, size: tuple[int, int] | None) -> str:
    try:
        PhotoOptions(**properties.values(settings, PhotoOptions))
        if size and (corners := photo_marks.outline(settings, "corners")):
            perspective.ordered(np.array(corners), *size)
    except SeamlessError as error:
        return str(error)
    return ""


class SEAMLESS_PT_photo(base.Panel):
    bl_label = "Photo"
    bl_space_type = "IMAGE_EDITOR"  # type: ignore[assignment]

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, context.scene.seamless.tiles
        properties.draw(layout, settings, ["source"])
        waiting.button(layout, SEAMLESS_OT_show_source, icon="IMAGE_DATA")
        straightening = ["aspect", "beyond"] if settings.corners or settings.aspect else ["straighten"]
        for marks, tool, icon, names in (
            ("crop", tools.SEAMLESS_OT_drag_crop, "SELECT_SET", ["crop"]),
            (
                "corners",
                tools.SEAMLESS_OT_drag_corners,
                "VIEW_PERSPECTIVE",
                ["corners", *straightening],
            ),
            (
                "mask",
                tools.SEAMLESS_OT_paint_mask,
                "BRUSH_DATA",
                ["brush", "mask_shapes", "mask", "auto_mask"],
            ),
        ):
            box = layout.column()
            row = box.row(align=True)
            row.operator(tool.bl_idname, icon=icon)  # type: ignore[arg-type]
            row.operator(SEAMLESS_OT_clear_marks.bl_idname, text="", icon="X").marks = marks
            properties.draw(box, settings, names)
            layout.separator()
        text.paragraph(layout, _fault(settings, photo_marks.shown_size(context)), alert=True)
        strength = ["derive_strength"] if settings.derive else []
        properties.draw(layout, settings, ["derive", *strength, "size", "variants"])
        tiles.draw_generate(layout, context)


CLASSES = (
    SEAMLESS_OT_show_source,
    SEAMLESS_OT_clear_marks,
    tools.SEAMLESS_OT_drag_crop,
    tools.SEAMLESS_OT_drag_corners,
    tools.SEAMLESS_OT_paint_mask,
    SEAMLESS_PT_photo,
)
