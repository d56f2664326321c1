"""Pictures of the tiles, and of a patch of them beside plain tiling. They are icons, not data-blocks."""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

import bpy
import bpy.utils.previews
import numpy as np

from . import base, text

_TITLES = {"laid": "Seamless", "plain": "Plain", "tiles": "Tiles"}
_UNIT_PIXELS = 20
_collections: list[Any] = []


@dataclass
class _About:
    owner: str = ""
    """The panel in which the pictures belong."""
    outlined: bool = False
    """Whether the one called tiles is the source, with the pieces that were found."""


_about = _About()


def show(preview: Any, owner: str = "", *, outlined: bool = False) -> None:
    """`owner` names the panel in which they belong. Without one they replace those that are shown."""
    forget()
    _about.owner, _about.outlined = owner or _about.owner, outlined
    icons: Any = bpy.utils.previews.new()
    _collections.append(icons)
    for name in _TITLES:
        picture = getattr(preview, name)[::-1]
        icon = icons.new(name)
        icon.image_size = picture.shape[1::-1]
        rgba = np.dstack([picture, np.full(picture.shape[:2], 255, np.uint8)])
        icon.image_pixels.foreach_set(np.ascontiguousarray(rgba).view(np.int32).reshape(-1))


def shown() -> Any:
    """The icons by name, or None."""
    return _collections[0] if _collections else None


def draw_for(layout: Any, owner: str) -> None:
    if shown() and _about.owner == owner:
        _draw(layout, text.room(), ("laid", "tiles" if _about.outlined else "plain"))


def _draw(layout: Any, width: float, names: tuple[str, ...]) -> None:
    """Side by side, in `width` pixels at a resolution scale of 1."""
    row = layout.row()
    for name in names:
        column = row.column(align=True)
        column.template_icon(shown()[name].icon_id, scale=width / len(names) / _UNIT_PIXELS)
        caption = column.row()
        caption.alignment = "CENTER"
        caption.label(text="Pieces" if name == "tiles" and _about.outlined else _TITLES[name])


class SEAMLESS_OT_enlarge_preview(base.Operator):
    """Show the tiles, and a patch of them beside plain tiling, large"""

    bl_idname = "seamless.enlarge_preview"
    bl_label = "Enlarge"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Press Preview or Generate first")
        return shown() is not None

    def invoke(self: Any, context: Any, event: Any) -> Any:
        self._width = min(1200, int(0.85 * context.window.width / context.preferences.system.ui_scale))
        return context.window_manager.invoke_popup(self, width=self._width)

    def draw(self: Any, context: Any) -> None:
        _draw(self.layout, self._width - _UNIT_PIXELS, ("tiles", "laid", "plain"))

    def run(self, context: Any) -> None:
        """The popup is all that there is to it."""


@bpy.app.handlers.persistent
def forget(*_: Any) -> None:
    while _collections:
        bpy.utils.previews.remove(_collections.pop())


def watch(undo: ExitStack) -> None:
    """The pictures go with the file, and with the add-on."""
    bpy.app.handlers.load_pre.append(forget)
    undo.callback(bpy.app.handlers.load_pre.remove, forget)
    undo.callback(forget)
