"""The list of the source's files, in which the artist has the last word on which is which map."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import bpy
from bpy.types import Context, Event

from ...core.errors import SeamlessError
from ...core.source.options import SourceOptions
from ...core.tileset import MAP_NAMES
from .. import api
from .shared import base, looking, properties, source, text

_LEFT_OUT, _ALL = "none", "all"
_ROLES = {name: ("Occlusion" if name == "ao" else name.title(), "") for name in MAP_NAMES} | {
    _LEFT_OUT: ("Left Out", "Do not use this file")
}
_CHANNELS = {_ALL: ("Automatic", "The whole image")} | {
    name: (name.title(), "Only this channel holds the map") for name in ("red", "green", "blue", "alpha")
}
_by_name: dict[tuple[object, ...], Sequence[api.roles.Role]] = {}
"""The last list, by the settings that it is of."""


def _rows(settings: properties.Settings) -> Sequence[api.roles.Role]:
    """Returns the files' roles: by their pixels once the preview has seen them, else by their names."""
    options = properties.values(settings, SourceOptions)
    key = settings.source, settings.siblings, *options.values()
    if key not in _by_name:
        _by_name.clear()
        _by_name[key] = ()
        with suppress(SeamlessError):
            files = source.files(settings.source, siblings=settings.siblings)
            _by_name[key] = api.roles.source_roles(files, pixels=False, **options)
    return looking.roles() or _by_name[key]


@properties.arguments()
class SEAMLESS_OT_set_role(base.Operator):
    """Say which map this file is, invert it, or leave it out"""

    bl_idname = "seamless.set_role"
    bl_label = "Use File As"
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012

    row: bpy.props.IntProperty(name="Row", description="Its place in the list, from 0", options={"HIDDEN"})
    role: properties.choice("Map", "What the file shows", _ROLES, _LEFT_OUT, _ROLES)
    channel: properties.choice("Channel", "For a file that holds several maps", _CHANNELS, _ALL, _CHANNELS)
    inverted: bpy.props.BoolProperty(
        name="Invert", description="Swap black and white. For a normal map, take it as DirectX's"
    )

    @classmethod
    def description(cls, context: Context, given: Any) -> str:
        rows = _rows(context.scene.seamless.tiles)
        note = rows[given.row].note if given.row < len(rows) else ""
        return ". ".join(filter(None, [note[:1].upper() + note[1:], cls.__doc__]))

    def invoke(self, context: Context, event: Event) -> base.Status:
        row = self._shown = self._chosen(context)
        self.role, self.channel, self.inverted = row.role or _LEFT_OUT, row.channel or _ALL, row.inverted
        return context.window_manager.invoke_props_dialog(self)

    def draw(self, context: Context) -> None:
        text.paragraph(self.layout, self._shown.file)
        text.paragraph(self.layout, self._shown.note).active = False
        properties.draw(self.layout, self, ["role", "channel", "inverted"])

    def run(self, context: Context) -> None:
        # The preview may have ended, and put the list in another order, while the dialog was open.
        row, settings = getattr(self, "_shown", None) or self._chosen(context), context.scene.seamless.tiles
        wanted = {
            "role": None if self.role == _LEFT_OUT else self.role,
            "channel": None if self.channel == _ALL else self.channel,
            "inverted": self.inverted,
        }
        changes = {
            name: each for name, each in wanted.items() if name in self.given() and each != getattr(row, name)
        }
        if changes:
            settings.map = api.roles.with_role(settings.map, row, **changes)

    def _chosen(self, context: Context) -> api.roles.Role:
        rows = _rows(context.scene.seamless.tiles)
        if not 0 <= self.row < len(rows):
            raise SeamlessError(f"The source has {len(rows)} rows of files, so there is no row {self.row}")
        return rows[self.row]


class SEAMLESS_PT_roles(base.Folded):
    bl_label = "Maps"
    bl_parent_id = "SEAMLESS_PT_tiles"

    @classmethod
    def poll(cls, context: Context) -> bool:
        settings = context.scene.seamless.tiles
        return bool(settings.source and not settings.image)

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless.tiles
        for number, row in enumerate(_rows(settings)):
            column = self.layout.column(align=True)
            text.paragraph(column, row.file).active = bool(row.role)
            turned = "DirectX" if row.role == "normal" else "inverted"
            words = [_ROLES[row.role or _LEFT_OUT][0], row.channel, turned * row.inverted]
            icon: Any = "USER" if row.chosen else "IMAGE_DATA" if row.role else "X"
            column.operator(
                SEAMLESS_OT_set_role.bl_idname, text=", ".join(filter(None, words)), icon=icon
            ).row = number
        if settings.map:
            self.layout.operator(
                "seamless.clear_marks", text="Undo My Choices", icon="LOOP_BACK"
            ).marks = "maps"


CLASSES = (SEAMLESS_OT_set_role, SEAMLESS_PT_roles)
