"""Further photos of the source's surface, which give its tiles more variety."""

from __future__ import annotations

from pathlib import Path

import bpy
from bpy.types import Context, Event

from ....core.maps.names import IMAGE_SUFFIXES
from . import base, paths, properties

_SEPARATOR = "|"

PATHS = properties.props.StringProperty(
    name="More Photos",
    description=f"Further photos of the same surface, joined by {_SEPARATOR}",
    options=set(),
)


def files(joined: str) -> list[Path]:
    """The files that a value of `PATHS` names."""
    return [paths.absolute(each) for each in joined.split(_SEPARATOR) if each]


@properties.arguments()
class SEAMLESS_OT_add_photos(base.Operator):
    """Add further photos of the same surface. They are matched in colour and scale, and give more variety"""

    bl_idname = "seamless.add_photos"
    bl_label = "Add Photos"
    bl_options = {"UNDO"}  # noqa: RUF012

    directory: properties.path("Folder", "Where the photos are", folder=True)
    files: bpy.props.CollectionProperty(type=bpy.types.OperatorFileListElement, options={"HIDDEN"})
    filter_glob: properties.file_filter(IMAGE_SUFFIXES)

    def invoke(self, context: Context, event: Event) -> base.Status:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def draw(self, context: Context) -> None:
        """The file browser needs no options."""

    def run(self, context: Context) -> None:
        settings = context.scene.seamless.tiles
        chosen = [str(Path(self.directory, each.name)) for each in self.files if each.name]
        if chosen and not settings.source:
            settings.source = chosen[0]
        known = dict.fromkeys([*settings.more_photos.split(_SEPARATOR), *chosen])
        settings.more_photos = _SEPARATOR.join(each for each in known if each not in ("", settings.source))
