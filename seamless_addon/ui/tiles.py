"""Tiles from a photo or a PBR set: settings, operator and panels."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.generators.catalogue import GENERATORS
from ...core.generators.quilt.options import QuiltOptions
from ...core.maps.names import match
from ...core.options import Options
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ..mappings.options import MaterialOptions
from .jobs import waiting
from .jobs.worker import Work
from .shared import base, paths, photo_marks, placing, presets, previews, properties

_OPTIONS: tuple[type[Options], ...] = (
    SourceOptions,
    QuiltOptions,
    *(entry.own for entry in GENERATORS.values()),
    PhotoOptions,
)
_SOURCE = properties.path(
    "Source", "A photo, any one map of a PBR set, or a folder or a zip with its maps", folder=False
)
_IMAGE = properties.props.StringProperty(
    name="Image",
    description="An image in this file, saved or not, to use instead of the source",
    options=set(),
)
_SIBLINGS = properties.props.BoolProperty(
    name="Find Other Maps",
    description="Also read the maps, such as normal and roughness, that share the source's name",
    default=True,
    options=set(),
)
_METHOD = properties.choice(
    "Method",
    "How the tiles are made",
    GENERATORS,
    "quilt",
    {name: (entry.label, entry.summary) for name, entry in GENERATORS.items()},
)
NO_SOURCE = "Choose a source first: a photo, or a map, a folder or a zip of a PBR set"


def _follow_method(settings: Any, context: Any) -> None:
    """A symmetry that is only the other method's default becomes this one's."""
    if any(settings.symmetry == each.options().symmetry for each in GENERATORS.values()):
        settings.symmetry = GENERATORS[settings.method].options().symmetry


@properties.settings(*_OPTIONS)
class TileSettings(bpy.types.PropertyGroup):
    source: properties.watched(_SOURCE, photo_marks.follow_source)
    image: _IMAGE
    siblings: _SIBLINGS
    mask: photo_marks.MASK
    method: properties.watched(_METHOD, _follow_method)
    output: properties.output("tiles")
    force: properties.force("tiles")
    last_source: bpy.props.StringProperty(options={"HIDDEN"})
    brush: bpy.props.IntProperty(
        name="Brush",
        description="The mask brush's radius on screen",
        default=30,
        min=3,
        max=500,
        subtype="PIXEL",
        options=set(),
    )


class _FromSource:
    """The arguments that Generate and Preview share, beside their options."""

    source: _SOURCE
    image: _IMAGE
    siblings: _SIBLINGS
    mask: photo_marks.MASK
    method: _METHOD
    output: properties.output("tiles")
    force: properties.force("tiles")


def files(text: str, *, siblings: bool) -> list[Any]:
    from .. import api

    if not text:
        raise SeamlessError(NO_SOURCE)
    return api.with_siblings(paths.absolute(text)) if siblings else [paths.absolute(text)]


def lacks_source(context: Any) -> str:
    settings = context.scene.seamless.tiles
    return "" if settings.source or settings.image else "Choose a photo, a PBR map or a zip"


def _arguments(operator: Any, context: Any) -> tuple[str, dict[str, Any]]:
    """The source's name, and what `api.tile` needs to know of it and of the tiles."""
    settings = context.scene.seamless.tiles
    given = operator.given()
    operator.fall_back_on(settings)
    if operator.method != settings.method and "symmetry" not in given:
        _follow_method(operator, context)
    inputs: list[Any]
    if operator.image and ("image" in given or "source" not in given):
        inputs, operator.source = [bpy.data.images.get(operator.image)], ""
        if inputs[0] is None:
            raise SeamlessError(f'There is no image "{operator.image}" in this file')
        name = bpy.path.clean_name(bpy.path.display_name_from_filepath(operator.image))
    else:
        # A script that names a file means that file.
        siblings = operator.siblings and ("siblings" in given or "source" not in given)
        inputs = files(operator.source, siblings=siblings)
        name = match(inputs).name if len(inputs) > 1 else inputs[0].stem
    options = properties.values(operator, GENERATORS[operator.method].options)
    # The panel's settings for the other method are left out, but such an argument is a mistake.
    options |= {
        own: None for each in GENERATORS.values() for own in each.own.names() if own in given - set(options)
    }
    options |= photo_marks.arguments(operator, settings, operator.source, given)
    return name, {"inputs": inputs, **properties.values(operator, SourceOptions), **options}


@properties.arguments(*_OPTIONS)
class SEAMLESS_OT_tile(_FromSource, waiting.Operator):
    """Make tiles that join without a seam from the source, for the selected meshes or a new floor"""

    bl_idname = "seamless.tile"
    bl_label = "Generate Tiles"

    apply: placing.APPLY

    def plan(self: Any, context: Any) -> Work:
        name, arguments = _arguments(self, context)
        arguments |= {
            "method": self.method,
            "force": self.force,
        }
        return Work("tile", paths.output(self, f"{name}_tiles"), arguments)

    def finish(self, context: Any, work: Work) -> None:
        placing.adopt(self, context, work.output)


@properties.arguments(*_OPTIONS)
class SEAMLESS_OT_preview(_FromSource, base.Operator):
    """Sketch what these settings will give, beside plain tiling. Nothing is saved"""

    bl_idname = "seamless.preview"
    bl_label = "Preview"
    bl_options = set()  # noqa: RUF012

    def run(self: Any, context: Any) -> None:
        from .. import api

        self.method = "quilt"
        previews.show(api.preview(**_arguments(self, context)[1]))


def draw_generate(layout: Any, context: Any) -> None:
    style = {"text": "Generate", "icon": "TEXTURE", "height": 1.5}
    waiting.button(layout, SEAMLESS_OT_tile, unless=lacks_source(context), apply=True, **style)


class SEAMLESS_PT_tiles(base.Panel):
    bl_label = "Texture from a Photo"

    def draw(self: Any, context: Any) -> None:
        layout, settings = self.layout, context.scene.seamless.tiles
        if settings.image:
            layout.prop_search(settings, "image", bpy.data, "images", text="")
        else:
            layout.prop(settings, "source", text="", placeholder="Photo, PBR map or zip")
        # Marks made in the Image Editor show here too, so that none applies unseen.
        properties.draw(
            layout.column(), settings, [name for name in photo_marks.MARKS if getattr(settings, name)]
        )
        draw_generate(layout, context)
        if previews.shown():
            previews.draw(layout, base.width(context), ("laid", "plain"))
        if previews.shown() or not lacks_source(context):
            row = layout.row(align=True)
            if not lacks_source(context) and settings.method == "quilt":
                row.operator(SEAMLESS_OT_preview.bl_idname, icon="HIDE_OFF")
            row.operator(previews.SEAMLESS_OT_enlarge_preview.bl_idname, icon="ZOOM_IN")


def _kept(settings: Any) -> list[str]:
    """What a preset holds: nothing that belongs to one source. The method comes before what follows it."""
    options = dict.fromkeys(
        name for each in _OPTIONS for name in each.names() if name not in photo_marks.MARKS
    )
    return [
        *(f"tiles.{name}" for name in ("siblings", "method", *options)),
        *(f"material.{name}" for name in ("fit", *MaterialOptions.names())),
    ]


_PRESETS = presets.preset_classes("tiles", _kept)


class SEAMLESS_PT_tiles_options(base.Folded):
    bl_label = "Options"
    bl_parent_id = "SEAMLESS_PT_tiles"

    def draw_header_preset(self, context: Any) -> None:
        _PRESETS[0].draw_panel_header(self.layout)

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless.tiles
        strength = ["derive_strength"] if settings.derive else []
        properties.draw(
            self.layout, settings, [*properties.of_a_set(settings), "siblings", "derive", *strength]
        )
        self.layout.prop_search(settings, "image", bpy.data, "images", text="Use Image")


class SEAMLESS_PT_tiles_advanced(base.Folded):
    bl_label = "Advanced"
    bl_parent_id = "SEAMLESS_PT_tiles_options"

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless.tiles
        names = ["method", *GENERATORS[settings.method].own.names(), "classes"]
        properties.draw(self.layout, settings, [*names, *SourceOptions.names(), "output", "force"])
        waiting.button(self.layout, SEAMLESS_OT_tile, unless=lacks_source(context), text="Save Tiles Only")


CLASSES = (
    SEAMLESS_OT_tile,
    SEAMLESS_OT_preview,
    *_PRESETS,
    SEAMLESS_PT_tiles,
    SEAMLESS_PT_tiles_options,
    SEAMLESS_PT_tiles_advanced,
)
