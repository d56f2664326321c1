"""Tiles from a photo or a PBR set: settings, operator and panels."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.cooccurrence.options import VoteOptions
from ...core.errors import SeamlessError
from ...core.methods import METHODS
from ...core.quilt.options import QuiltOptions
from . import base, paths, photo_marks, properties

_SETTINGS = {
    "source": properties.path(
        "Source", "A photo, or a folder or a zip with the maps of a PBR set", folder=False
    ),
    "image": properties.props.StringProperty(
        name="Image",
        description="An image in this file, saved or not, to use instead of the source",
        options=set(),
    ),
    "resolution": properties.props.StringProperty(
        name="Resolution",
        description="Which of a set's resolutions to read, as in 2K. Empty is automatic",
        options=set(),
    ),
    "output": properties.path("Output", "The folder for the tiles. Empty is automatic", folder=True),
    "force": properties.props.BoolProperty(
        name="Replace", description="Replace a set that is already in the output folder", options=set()
    ),
    "normals": properties.choice(
        "Normals",
        "The convention of the source's normal map. Auto tells it from the name or the pixels",
        ("auto", "opengl", "directx"),
        "auto",
    ),
    "method": properties.choice(
        "Method",
        "Quilt copies patches, and suits most surfaces. Cooccurrence grows fine grain pixel by pixel",
        METHODS,
        "quilt",
    ),
    **properties.from_options(QuiltOptions),
    **properties.from_options(VoteOptions),
    **photo_marks.SETTINGS,
}
_ONLY_FOR = {"offset": ["offset"], "domino": ["arrangement"]}


def _follow_method(settings: Any, context: Any) -> None:
    """A symmetry that is only the other method's default becomes this one's."""
    if any(settings.symmetry == each.options().symmetry for each in METHODS.values()):
        settings.symmetry = METHODS[settings.method].options().symmetry


class TileSettings(bpy.types.PropertyGroup):
    __annotations__ = _SETTINGS | {
        "method": _SETTINGS["method"].function(**_SETTINGS["method"].keywords, update=_follow_method),
        "source": _SETTINGS["source"].function(
            **_SETTINGS["source"].keywords, update=photo_marks.follow_source
        ),
        "last_source": properties.props.StringProperty(options={"HIDDEN"}),
        "brush": properties.props.IntProperty(
            name="Brush",
            description="The mask brush's radius on screen",
            default=30,
            min=3,
            max=500,
            subtype="PIXEL",
            options=set(),
        ),
    }


class SEAMLESS_OT_tile(base.Operator):
    """Make tiles that join without a seam from a photo or a PBR set"""

    bl_idname = "seamless.tile"
    bl_label = "Generate Tiles"
    # No redo panel: each nudge of a slider would write another set.
    bl_options = {"UNDO"}  # noqa: RUF012
    __annotations__ = properties.for_operator(_SETTINGS)

    def run(self: Any, context: Any) -> None:
        from .. import api

        settings = context.scene.seamless
        if self.properties.is_property_set("output") and not self.properties.is_property_set("force"):
            self.force = False  # The panel's Replace was ticked for the panel's folder.
        given = {name for name in _SETTINGS if self.properties.is_property_set(name)}
        self.fall_back_on(settings.tiles)
        if self.method != settings.tiles.method and "symmetry" not in given:
            _follow_method(self, context)
        source: Any
        if self.image and ("image" in given or "source" not in given):
            source, self.source = bpy.data.images.get(self.image), ""
            if source is None:
                raise SeamlessError(f'There is no image "{self.image}" in this file')
            name = bpy.path.clean_name(bpy.path.display_name_from_filepath(self.image))
        elif self.source:
            source = paths.absolute(self.source)
            name = source.stem
        else:
            raise SeamlessError("Choose a source first: a photo, or a folder with the maps of a PBR set")
        output = paths.absolute(self.output) if self.output else paths.fresh_folder(f"{name}_tiles")
        options = {"method": self.method, **properties.values(self, METHODS[self.method].options)}
        # The panel's settings for the other method are left out, but such an argument is a mistake.
        options |= {
            name: None for each in METHODS.values() for name in each.own_names if name in given - set(options)
        }
        options |= photo_marks.arguments(self, settings.tiles, self.source, given)
        options["resolution"] = self.resolution.strip() or None
        with base.cursor_progress(context) as progress:
            tileset = api.tile(
                [source], output, force=self.force, normals=self.normals, progress=progress, **options
            )
        settings.tileset = str(output)
        for note in tileset.origin["notes"]:
            self.report({"INFO"}, note)
        self.report({"INFO"}, f"Tiles saved in {output}")


class SEAMLESS_PT_tiles(base.Panel):
    bl_label = "Tiles"

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless.tiles
        names = [
            "method",
            "size",
            "variants",
            "symmetry",
            *_ONLY_FOR.get(settings.symmetry, []),
            "seed",
            "derive",
            *(["derive_strength"] if settings.derive else []),
            # Those made in the Image Editor show here too, so that none applies unseen.
            *(name for name in photo_marks.MARKS if getattr(settings, name)),
        ]
        properties.draw(self.layout, settings, [] if settings.image else ["source"])
        self.layout.prop_search(settings, "image", bpy.data, "images")
        properties.draw(self.layout, settings, names)
        self.layout.operator(SEAMLESS_OT_tile.bl_idname, icon="TEXTURE")


class SEAMLESS_PT_tiles_advanced(base.Panel):
    bl_label = "Advanced"
    bl_parent_id = "SEAMLESS_PT_tiles"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Any) -> None:
        settings = context.scene.seamless.tiles
        names = METHODS[settings.method].own_names
        properties.draw(self.layout, settings, [*names, "normals", "resolution", "output", "force"])
