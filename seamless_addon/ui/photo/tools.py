"""The mouse tools of the Image Editor: drag the crop, drag the corners, paint the mask."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

import bpy
from bpy.types import Context, Event

from ....core.errors import SeamlessError
from ....core.source.photo.marks import written
from ..shared import base, photo_marks
from ..shared.photo_marks import EditorView
from ..shared.properties import Settings
from . import overlay

_GRIP = 20
"""Screen pixels within which a press takes a handle."""


class _Tool(bpy.types.Operator):
    """Edits the setting `edits` until Enter or a click outside the image area. Esc puts it back."""

    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012
    edits = ""
    hint = ""

    @classmethod
    def poll(cls, context: Context) -> bool:
        return photo_marks.shown_size(context) is not None

    def start(self, settings: Settings) -> None:
        """Prepares the settings, once, before any press."""

    def press(self, settings: Settings, view: EditorView, point: tuple[int, int]) -> None:
        raise NotImplementedError

    def drag(self, settings: Settings, point: tuple[int, int]) -> None:
        raise NotImplementedError

    def key(self, settings: Settings, event: Event) -> bool:
        """Handles a key, and tells whether the tool had a use for it."""
        return False

    def draw_pointer(self, settings: Settings, view: EditorView) -> None:
        """Draws at the mouse pointer, with each redraw."""

    def invoke(self, context: Context, event: Event) -> base.Status:
        settings = context.scene.seamless.tiles
        self.area, self.size = context.area, photo_marks.shown_size(context) or (1, 1)
        self.region = next(region for region in self.area.regions if region.type == "WINDOW")
        self.before, self.pressed, self.pointer = getattr(settings, self.edits), False, (-1e4, -1e4)
        self.start(settings)
        self.handler = bpy.types.SpaceImageEditor.draw_handler_add(self._draw, (), "WINDOW", "POST_PIXEL")
        context.workspace.status_text_set(f"{self.hint}  |  Enter: done  |  Esc: cancel")
        context.window.cursor_modal_set("CROSSHAIR")
        context.window_manager.modal_handler_add(self)
        self.area.tag_redraw()
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> base.Status:
        settings = context.scene.seamless.tiles
        if not self.poll(context):
            self.cancel(context)
            return {"FINISHED"}
        self.area.tag_redraw()
        self.pointer = event.mouse_x - self.region.x, event.mouse_y - self.region.y
        view = EditorView(self.region, self.size)
        point = view.on_source(*self.pointer)
        if event.type == "LEFTMOUSE":
            self.pressed = event.value == "PRESS"
            if self.pressed and not self._over_image(event):
                self.cancel(context)
                return {"FINISHED", "PASS_THROUGH"}
            if self.pressed:
                self.press(settings, view, point)
        elif event.type == "MOUSEMOVE" and self.pressed:
            self.drag(settings, point)
        elif event.value == "PRESS" and event.type in ("ESC", "RET", "NUMPAD_ENTER", "RIGHTMOUSE"):
            self.cancel(context)
            if event.type != "ESC":
                return {"FINISHED"}
            setattr(settings, self.edits, self.before)
            return {"CANCELLED"}
        elif not (event.value == "PRESS" and self.key(settings, event)):
            moving = ("MOUSEMOVE", "MIDDLEMOUSE", "WHEEL", "TRACKPAD", "NDOF", "NUMPAD", "HOME")
            return {"PASS_THROUGH" if event.type.startswith(moving) else "RUNNING_MODAL"}
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        bpy.types.SpaceImageEditor.draw_handler_remove(self.handler, "WINDOW")
        if context.window:
            context.workspace.status_text_set(None)
            context.window.cursor_modal_restore()

    def _draw(self) -> None:
        if bpy.context.region == self.region:
            scene: Any = bpy.context.scene
            self.draw_pointer(scene.seamless.tiles, EditorView(self.region, self.size))

    def _over_image(self, event: Event) -> bool:
        """Tells whether the mouse is over the main region alone, and not over the sidebar on it."""
        return [self.region] == [
            each
            for each in self.area.regions
            if 0 <= event.mouse_x - each.x < each.width and 0 <= event.mouse_y - each.y < each.height
        ]


class _Handles(_Tool):
    def points(self, settings: Settings) -> list[tuple[float, float]]:
        with suppress(SeamlessError):
            return photo_marks.outline(settings, self.edits)
        return []

    def nearest(self, settings: Settings, point: tuple[int, int]) -> int:
        return min(range(4), key=lambda index: math.dist(self.points(settings)[index], point))

    def inside(self, point: tuple[int, int]) -> tuple[int, int]:
        return min(max(point[0], 0), self.size[0]), min(max(point[1], 0), self.size[1])


class SEAMLESS_OT_drag_corners(_Handles):
    """Drag four handles onto the corners of something that is a rectangle on the surface"""

    bl_idname = "seamless.drag_corners"
    bl_label = "Drag Corners"
    edits = "corners"
    hint = "Drag each handle to a corner of a rectangle on the surface"

    def start(self, settings: Settings) -> None:
        if not self.points(settings):
            width, height = self.size
            self._keep(settings, photo_marks.box(width // 8, height // 8, width * 3 // 4, height * 3 // 4))

    def press(self, settings: Settings, view: EditorView, point: tuple[int, int]) -> None:
        self.held = self.nearest(settings, point)

    def drag(self, settings: Settings, point: tuple[int, int]) -> None:
        points = self.points(settings)
        points[self.held] = self.inside(point)
        self._keep(settings, points)

    def _keep(self, settings: Settings, points: list[tuple[float, float]]) -> None:
        settings.corners = " ".join(map(written, points))


class SEAMLESS_OT_drag_crop(_Handles):
    """Drag a box round the part of the source to use"""

    bl_idname = "seamless.drag_crop"
    bl_label = "Drag Crop"
    edits = "crop"
    hint = "Drag a box, or one of its handles"

    def press(self, settings: Settings, view: EditorView, point: tuple[int, int]) -> None:
        self.anchor: tuple[float, float] = self.inside(point)
        if points := self.points(settings):
            held = self.nearest(settings, point)
            if math.dist(points[held], point) * view.zoom < _GRIP:
                self.anchor = points[held - 2]

    def drag(self, settings: Settings, point: tuple[int, int]) -> None:
        (left, right), (top, bottom) = map(sorted, zip(self.anchor, self.inside(point), strict=True))
        if left < right and top < bottom:
            settings.crop = written((left, top, right - left, bottom - top))


class SEAMLESS_OT_paint_mask(_Tool):
    """Paint over what must not be copied"""

    bl_idname = "seamless.paint_mask"
    bl_label = "Paint Mask"
    edits = "mask_shapes"
    hint = "Paint over what must not be copied  |  [ ]: brush size  |  Backspace: remove the last stroke"

    def press(self, settings: Settings, view: EditorView, point: tuple[int, int]) -> None:
        self.radius, self.last = max(1, round(settings.brush / view.zoom)), point
        stroke = f"stroke {written((self.radius, *point))}"
        settings.mask_shapes = "; ".join(filter(None, [settings.mask_shapes.strip(), stroke]))

    def drag(self, settings: Settings, point: tuple[int, int]) -> None:
        if math.dist(point, self.last) > self.radius / 3:
            settings.mask_shapes += f",{written(point)}"
            self.last = point

    def key(self, settings: Settings, event: Event) -> bool:
        if event.type in ("LEFT_BRACKET", "RIGHT_BRACKET"):
            settings.brush = round(settings.brush * (0.8 if event.type == "LEFT_BRACKET" else 1.25))
        elif event.type == "BACK_SPACE" or (event.type == "Z" and (event.ctrl or event.oskey)):
            settings.mask_shapes, self.pressed = settings.mask_shapes.rpartition(";")[0], False
        else:
            return False
        return True

    def draw_pointer(self, settings: Settings, view: EditorView) -> None:
        overlay.ring(self.pointer, settings.brush)
