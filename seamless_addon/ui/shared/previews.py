"""Pictures of the tiles, and of a patch of them beside plain tiling. They are icons, not data-blocks."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import bpy
import bpy.utils.previews
import numpy as np
from bpy.types import Context, Event, UILayout

from ....core.generators.catalogue import CANDIDATES
from . import base, text

if TYPE_CHECKING:
    from ....core.generators.preview import Preview
    from ....core.pixels import Array

_TITLES = {"laid": "Seamless", "plain": "Plain", "tiles": "Tiles"}
_UNIT_PIXELS = 20
_ABREAST = 2
_collections: list[Any] = []


@dataclass
class _About:
    owner: str = ""
    """The panel in which the pictures belong."""
    marked: str = ""
    """The title of the one called tiles, if it is the source with what was found in it."""
    candidates: tuple[str, ...] = ()
    """The names of the ways to tile the source that have a picture, the best first."""


_about = _About()


def show(
    preview: Preview, owner: str = "", *, marked: str = "", candidates: Mapping[str, Array] | None = None
) -> None:
    """`owner` names the panel in which they belong. Without one they replace those that are shown.

    The pictures of `candidates`, by name, stay for as long as that panel's are shown and no others are given.
    """
    if not _collections or owner not in ("", _about.owner):
        forget()
        _collections.append(bpy.utils.previews.new())
    _about.owner, _about.marked = owner or _about.owner, marked
    if candidates is not None:
        _about.candidates = tuple(candidates)
    icons = _collections[0]
    for name, upright in {**{name: getattr(preview, name) for name in _TITLES}, **(candidates or {})}.items():
        if name in icons:
            del icons[name]
        picture, icon = upright[::-1], icons.new(name)
        icon.image_size = picture.shape[1::-1]
        rgba = np.dstack([picture, np.full(picture.shape[:2], 255, np.uint8)])
        icon.image_pixels.foreach_set(np.ascontiguousarray(rgba).view(np.int32).reshape(-1))


def shown() -> Any:
    """The icons by name, or None."""
    return _collections[0] if _collections else None


def draw_for(layout: UILayout, owner: str) -> None:
    if shown() and _about.owner == owner:
        _draw(layout, text.room(), ("laid", "tiles" if _about.marked else "plain"))


def _draw(layout: UILayout, width: float, names: tuple[str, ...]) -> None:
    """Side by side, in `width` pixels at a resolution scale of 1."""
    row = layout.row()
    for name in names:
        column = row.column(align=True)
        column.template_icon(shown()[name].icon_id, scale=width / len(names) / _UNIT_PIXELS)
        caption = column.row()
        caption.alignment = "CENTER"
        caption.label(text=(name == "tiles" and _about.marked) or _TITLES[name])


def has_candidates(owner: str) -> bool:
    return _about.owner == owner and len(_about.candidates) > 1


def draw_candidates(layout: UILayout, settings: bpy.types.PropertyGroup) -> None:
    """A small picture of each way to tile the source, over a button that sets `candidate` to it."""
    grid = layout.grid_flow(row_major=True, columns=_ABREAST, even_columns=True)
    for number, name in enumerate(_about.candidates):
        column = grid.column(align=True)
        column.template_icon(shown()[name].icon_id, scale=text.room() / _ABREAST / _UNIT_PIXELS)
        label = CANDIDATES[name][0]
        column.prop_enum(
            settings,
            "candidate",
            name if number else "auto",
            text=label,
            icon="NONE" if number else "SOLO_ON",
        )


class SEAMLESS_OT_enlarge_preview(base.Operator):
    """Show the tiles, and a patch of them beside plain tiling, large"""

    bl_idname = "seamless.enlarge_preview"
    bl_label = "Enlarge"
    bl_options = {"INTERNAL"}  # noqa: RUF012

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("Press Preview or Generate first")
        return shown() is not None

    def invoke(self, context: Context, event: Event) -> base.Status:
        self._width = min(1200, int(0.85 * context.window.width / context.preferences.system.ui_scale))
        return context.window_manager.invoke_popup(self, width=self._width)

    def draw(self, context: Context) -> None:
        _draw(self.layout, self._width - _UNIT_PIXELS, ("tiles", "laid", "plain"))

    def run(self, context: Context) -> None:
        """The popup is all that there is to it."""


@bpy.app.handlers.persistent
def forget(*_: object) -> None:
    _about.candidates = ()
    while _collections:
        bpy.utils.previews.remove(_collections.pop())


def watch(undo: ExitStack) -> None:
    """The pictures go with the file, and with the add-on."""
    bpy.app.handlers.load_pre.append(forget)
    undo.callback(bpy.app.handlers.load_pre.remove, forget)
    undo.callback(forget)
