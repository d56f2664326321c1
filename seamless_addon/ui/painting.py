"""Painting: operators, a panel, and a timer that spreads each stroke once it has ended."""

from __future__ import annotations

import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, cast

import bpy
from bpy.types import Context, Event, Object

from ...core.errors import SeamlessError
from ...core.progress import Progress, portion
from ...core.set_options import SetOptions
from .. import api
from .jobs import waiting
from .shared import base, paths, placing, properties
from .shared.work import Work

_PAUSE = 0.4
"""Seconds between looks at the paint. Blender has no event for the end of a stroke."""
_TURN = 0.05
"""Seconds of spreading, after which Blender gets to draw and to take input."""


def _canvas(context: Context) -> Object | None:
    obj = context.view_layer and context.view_layer.objects.active
    return obj if obj and api.painting.layer_of(obj) else None


def _start(progress: Progress, **arguments: Any) -> api.painting.Start:
    progress(0.1, "Making the canvas")
    return api.painting.start_of(**arguments)


def _save(
    canvas_id: int, strokes: api.painting.Strokes, output: Path, force: bool, progress: Progress
) -> int:
    progress(0, "Spreading the strokes")
    api.sets.save(api.painting.painted_with(strokes), output, force=force, progress=portion(progress, 0.5, 1))
    return canvas_id


@properties.arguments(SetOptions)
class SEAMLESS_OT_start_painting(waiting.Confirmed):
    """Paint on a patch of joined tiles. A stroke that crosses a border reaches every edge that must match"""

    bl_idname = "seamless.start_painting"
    bl_label = "Paint on Tiles"

    tileset: properties.TILESET
    blank: bpy.props.BoolProperty(name="Blank", description="Start from new, blank tiles")

    def invoke(self, context: Context, event: Event) -> base.Status:
        self._clicked = True
        return context.window_manager.invoke_props_dialog(self) if self.blank else self.execute(context)

    def draw(self, context: Context) -> None:
        properties.draw(self.layout, self, ["size", "variants", "symmetry"])

    def plan(self, context: Context) -> Work:
        self.fall_back_on(context.scene.seamless)
        if self.blank or not self.tileset:
            return Work(_start, properties.values(self, SetOptions))
        return Work(_start, {"tileset": paths.tileset(self, context)})

    def finish(self, context: Context, output: Path | None, result: api.painting.Start) -> None:
        canvas = api.painting.set_up(result)
        if context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
        context.view_layer.update()
        for obj in context.view_layer.objects:
            obj.select_set(obj == canvas)
        context.view_layer.objects.active = canvas
        if context.area and context.area.type == "VIEW_3D":
            _face_the_canvas(context)
        bpy.ops.object.mode_set(mode="TEXTURE_PAINT")


def _face_the_canvas(context: Context) -> None:
    """Looks down on the canvas in Local View, which keeps other objects from covering it."""
    placing.show_materials(context)
    region = next(region for region in context.area.regions if region.type == "WINDOW")
    with context.temp_override(region=region):
        if context.space_data.local_view:
            bpy.ops.view3d.localview(frame_selected=False)
            context.view_layer.objects.active.select_set(True)
        bpy.ops.view3d.localview(frame_selected=False)
        bpy.ops.view3d.view_axis(type="TOP")
        bpy.ops.view3d.view_selected()


@properties.arguments()
class SEAMLESS_OT_finish_painting(waiting.JobOperator):
    """Save the painted tiles as a new set, and remove the canvas"""

    bl_idname = "seamless.finish_painting"
    bl_label = "Finish Painting"

    output: properties.output("tiles")
    force: properties.force("tiles")

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("Select a painting canvas")
        return _canvas(context) is not None

    def plan(self, context: Context) -> Work:
        canvas, output = cast(Object, _canvas(context)), paths.output(self, "painted_tiles")
        self._strokes = api.painting.strokes_on(canvas)
        arguments = {"strokes": self._strokes, "output": output, "force": self.force}
        return Work(_save, {"canvas_id": canvas.session_uid, **arguments}, output)

    def finish(self, context: Context, output: Path | None, result: int) -> None:
        canvas, context.scene.seamless.tileset = _canvas(context), str(output)
        if not canvas or canvas.session_uid != result or api.painting.strokes_on(canvas) is not self._strokes:
            self.tell(f"Tiles saved in {output}", shown=["The canvas stays, as you have gone on working"])
            return
        api.painting.take_down(canvas)
        if getattr(context.space_data, "local_view", None):
            bpy.ops.view3d.localview(frame_selected=False)
        self.tell(f"Tiles saved in {output}")


class SEAMLESS_PT_painting(base.Folded):
    bl_label = "Paint"
    bl_parent_id = "SEAMLESS_PT_edit"

    def draw(self, context: Context) -> None:
        if _canvas(context):
            waiting.button(self.layout, SEAMLESS_OT_finish_painting, icon="CHECKMARK")
            return
        waiting.button(
            self.layout, SEAMLESS_OT_start_painting, unless=base.lacks_set(context), icon="BRUSH_DATA"
        )
        row = self.layout.row()
        row.enabled = not waiting.busy()
        row.operator(
            SEAMLESS_OT_start_painting.bl_idname, text="Paint Blank Tiles", icon="FILE_NEW"
        ).blank = True


def _spread_strokes() -> float:
    start = time.perf_counter()
    canvas = _canvas(bpy.context)
    running = (
        each.bl_idname for window in bpy.context.window_manager.windows for each in window.modal_operators
    )
    if canvas and not any(name.startswith("PAINT_OT") for name in running):
        # A canvas that has lost its images says so when the artist finishes it.
        with suppress(SeamlessError):
            while api.painting.advance(canvas):
                if time.perf_counter() - start > _TURN:
                    return 0
    return max(_PAUSE, min(4 * (time.perf_counter() - start), 2))


def _stop_spreading() -> None:
    if bpy.app.timers.is_registered(_spread_strokes):
        bpy.app.timers.unregister(_spread_strokes)


@bpy.app.handlers.persistent
def _pack_paint(*_: object) -> None:
    """Packs the paint before the file is saved, or Blender would not save it."""
    for obj in bpy.data.objects:
        if (layer := api.painting.layer_of(obj)) and layer.is_dirty:
            layer.pack()


def watch(undo: ExitStack) -> None:
    """Starts the timer and the handler, and leaves in `undo` how to stop them."""
    bpy.app.timers.register(_spread_strokes, first_interval=_PAUSE, persistent=True)
    undo.callback(_stop_spreading)
    bpy.app.handlers.save_pre.append(_pack_paint)
    undo.callback(bpy.app.handlers.save_pre.remove, _pack_paint)
