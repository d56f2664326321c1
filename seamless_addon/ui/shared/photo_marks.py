"""Crop, corners and mask as settings, and where they lie on the source that an Image Editor shows."""

from __future__ import annotations

from typing import Any

import bpy
from bpy.types import Context, Region

from ....core.files.system import real
from ....core.source.photo.options import PhotoOptions
from . import base, paths, properties

MASK = properties.path("Mask Image", "White, or opaque, where nothing must be copied", folder=False)
NAMES = ("mask", *PhotoOptions.names())
MARKS = {
    "crop": "",
    "corners": "",
    "aspect": 0,
    "straighten": True,
    "auto_mask": True,
    "candidate": "auto",
    "more_photos": "",
    "mask": "",
    "mask_shapes": "",
    "map": "",
    "joints": "",
    "rows": 0,
    "columns": 0,
}
"""The settings that belong to one photo, and their values when cleared."""
GROUPS = {
    "crop": ("crop",),
    "corners": ("corners", "aspect"),
    "mask": ("mask", "mask_shapes"),
    "maps": ("map",),
    "photos": ("more_photos",),
}
"""Those that are cleared together."""

SOURCE_KEY = "seamless_source"
SIZE_KEY = "seamless_source_size"


def place(text: str) -> str:
    """One spelling of a source's path."""
    return str(real(bpy.path.abspath(text))) if text else ""


def follow_source(settings: properties.Settings, context: Context) -> None:
    """Marks made on one photo would spoil the next."""
    if settings.last_source and place(settings.last_source) != place(settings.source):
        for name, cleared in MARKS.items():
            if getattr(settings, name) != cleared:
                setattr(settings, name, cleared)
    settings.last_source = settings.source


def arguments(
    operator: base.Operator, settings: properties.Settings, source: str, given: set[str]
) -> dict[str, Any]:
    """For `api`: the operator's `given` arguments, and else the panel's, whose marks only suit its source."""
    own = place(source) == place(settings.source)
    for name in ({*NAMES, "map", "candidate", "more_photos"} & type(operator).__annotations__.keys()) - given:
        setattr(operator, name, getattr(settings, name) if own or name not in MARKS else MARKS[name])
    mask = paths.absolute(operator.mask) if operator.mask else None
    asked = {"straighten": operator.straighten} if "straighten" in given else {}
    return {"mask": mask, **properties.values(operator, PhotoOptions), **asked}


def shown_size(context: Context) -> tuple[int, int] | None:
    """The source's (width, height), if this editor shows it."""
    image = getattr(context.space_data, "image", None)
    if image and image.get(SOURCE_KEY) == place(context.scene.seamless.tiles.source):
        return tuple(image[SIZE_KEY])
    return None


class EditorView:
    """Between the source's pixels and those of an editor's region."""

    def __init__(self, region: Region, size: tuple[int, int]) -> None:
        self._left, self._top = region.view2d.view_to_region(0, 1, clip=False)
        right, bottom = region.view2d.view_to_region(1, 0, clip=False)
        self.zoom = max(1, right - self._left) / size[0]
        self._zoom_down = max(1, self._top - bottom) / size[1]

    def on_screen(self, x: float, y: float) -> tuple[float, float]:
        return self._left + x * self.zoom, self._top - y * self._zoom_down

    def on_source(self, x: float, y: float) -> tuple[int, int]:
        return round((x - self._left) / self.zoom), round((self._top - y) / self._zoom_down)


def box(x: float, y: float, width: float, height: float) -> list[tuple[float, float]]:
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height)]


def outline(settings: properties.Settings, name: str) -> list[tuple[float, float]]:
    """The four points of the "crop" or the "corners"; none if it is not set. Bad text raises."""
    if not getattr(settings, name).strip():
        return []
    values = PhotoOptions(**{name: getattr(settings, name)}).numbers(name)
    return box(*values) if name == "crop" else list(zip(values[::2], values[1::2], strict=True))
