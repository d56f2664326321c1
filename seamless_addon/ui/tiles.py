"""Tiles from a photo or a PBR set: settings, operator and panels."""

from __future__ import annotations

from typing import Any

import bpy
from bpy.types import Context, UILayout

from ...core.errors import SeamlessError, WarningNote
from ...core.generators.catalogue import AUTOMATIC, GENERATORS, AutomaticOptions, CandidateOptions, method_for
from ...core.generators.cooccurrence.options import VoteOptions
from ...core.generators.pieces.options import BondOptions
from ...core.generators.quilt.options import PatchOptions
from ...core.options import Options
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ..api.options import MaterialOptions
from . import roles
from .jobs import waiting
from .shared import (
    base,
    looking,
    messages,
    more_photos,
    paths,
    photo_marks,
    placing,
    presets,
    previews,
    properties,
    source,
    text,
)
from .shared.work import Work

_OPTIONS: tuple[type[Options], ...] = (
    SourceOptions,
    AutomaticOptions,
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
    AUTOMATIC,
    {name: (entry.label, entry.summary) for name, entry in GENERATORS.items()},
)


def _follow_method(settings: properties.Settings | base.Operator, context: Context) -> None:
    """A symmetry that is only the other method's default becomes this one's."""
    if any(settings.symmetry == each.options().symmetry for each in GENERATORS.values()):
        settings.symmetry = GENERATORS[settings.method].options().symmetry


def _follow_source(settings: properties.Settings, context: Context) -> None:
    photo_marks.follow_source(settings, context)
    _look_again(settings, context)


def _look_again(settings: properties.Settings, context: Context) -> None:
    """What the panel shows is of another source now."""
    previews.forget()
    looking.forget()
    messages.forget(SEAMLESS_OT_tile.bl_idname)
    _preview_again(settings, context)


def _preview_again(settings: properties.Settings, context: Context) -> None:
    if not lacks_source(context):
        waiting.start_soon(SEAMLESS_OT_preview.bl_idname, context)


@properties.settings(*_OPTIONS)
class TileSettings(properties.Settings):
    source: properties.changed(_SOURCE, update=_follow_source)
    image: properties.changed(_IMAGE, update=_look_again)
    straighten: properties.changed(properties.of(PhotoOptions, "straighten"), update=_look_again)
    auto_mask: properties.changed(properties.of(PhotoOptions, "auto_mask"), update=_look_again)
    candidate: properties.changed(properties.of(CandidateOptions, "candidate"), update=_preview_again)
    more_photos: properties.changed(more_photos.PATHS, update=_look_again)
    map: properties.changed(properties.of(SourceOptions, "map"), update=_look_again)
    bond: properties.changed(properties.of(BondOptions, "bond"), update=_preview_again)
    siblings: properties.changed(_SIBLINGS, update=_look_again)
    mask: photo_marks.MASK
    method: properties.changed(_METHOD, update=_follow_method)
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
    more_photos: more_photos.PATHS
    image: _IMAGE
    siblings: _SIBLINGS
    mask: photo_marks.MASK
    method: _METHOD
    output: properties.output("tiles")
    force: properties.force("tiles")


def lacks_source(context: Context) -> str:
    settings = context.scene.seamless.tiles
    return "" if settings.source or settings.image else "Choose a photo, a PBR map or a zip"


def _arguments(operator: base.Operator, context: Context) -> tuple[str, dict[str, Any]]:
    """The source's name, and what `api.tile` needs to know of it and of the tiles."""
    from ..api.roles import source_name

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
        inputs = source.files(operator.source, siblings=siblings)
        name = source_name(inputs) if len(inputs) > 1 else inputs[0].stem
    marks = photo_marks.arguments(operator, settings, operator.source, given)
    options = properties.asked_for(operator, GENERATORS[operator.method].options, given)
    if "variants" in given or operator.variants:
        options["variants"] = operator.variants
    else:
        options.pop("variants", None)
    # By itself, a size would ask for patches. From the panel it only asks for fewer or more pixels.
    if (
        operator.method == AUTOMATIC
        and looking.has_pieces()
        and not given - {"apply"}
        and "size" in options
        and method_for(AUTOMATIC, options | {"size": None}) == AUTOMATIC
    ):
        options.setdefault("candidate", "pieces")
    if "candidate" not in given and method_for(operator.method, options) != AUTOMATIC:
        options.pop("candidate", None)
    # The panel's settings for the other method are left out, but such an argument is a mistake.
    options |= {
        own: None for each in GENERATORS.values() for own in each.own.names() if own in given - set(options)
    }
    inputs += more_photos.files(operator.more_photos)
    options |= marks
    return name, {"inputs": inputs, **properties.values(operator, SourceOptions), **options}


@properties.arguments(*_OPTIONS)
class SEAMLESS_OT_tile(_FromSource, waiting.Generating):
    """Make tiles that join without a seam from the source, for the selected meshes or a new floor"""

    bl_idname = "seamless.tile"
    bl_label = "Generate Tiles"

    apply: placing.APPLY

    def plan(self, context: Context) -> Work:
        name, arguments = _arguments(self, context)
        arguments |= {"method": self.method, "force": self.force}
        return self.generating(context, "tile", paths.output(self, f"{name}_tiles"), arguments)

    def finish(self, context: Context, output: Any, result: Any) -> None:
        looking.take_notes(result[0])
        super().finish(context, output, result)


@properties.arguments(*_OPTIONS)
class SEAMLESS_OT_preview(_FromSource, waiting.JobOperator):
    """Sketch what these settings will give, beside plain tiling. Nothing is saved"""

    bl_idname = "seamless.preview"
    bl_label = "Preview"
    bl_options = set()  # noqa: RUF012
    gives_way = True
    remedy = "Choose another source, or change the options."

    def plan(self, context: Context) -> Work:
        from ..api.previews import is_quick

        arguments = _arguments(self, context)[1]
        if self.method == "cooccurrence":  # It is too slow for a sketch, and patches give an idea.
            arguments = {name: each for name, each in arguments.items() if name not in VoteOptions.names()}
            self.method = "quilt"
        arguments["method"] = self.method
        return Work(looking.look, arguments, quick=is_quick(**arguments))

    def finish(self, context: Context, output: Any, result: Any) -> None:
        from ..api.previews import remember

        seen, findings = result
        remember(seen.known)
        marked = "Pieces" if findings.pieces else "Left Out" * findings.strays
        pictures = {each.name: each.laid for each in seen.candidates}
        previews.show(seen.preview, SEAMLESS_OT_tile.bl_idname, marked=marked, candidates=pictures)
        looking.keep(findings)


def draw_generate(layout: UILayout, context: Context) -> None:
    style = {"text": "Generate", "icon": "TEXTURE", "height": 1.5}
    waiting.button(layout, SEAMLESS_OT_tile, unless=lacks_source(context), arguments={"apply": True}, **style)


class SEAMLESS_PT_tiles(base.Panel):
    bl_label = "Texture from a Photo"

    def draw(self, context: Context) -> None:
        layout, settings = self.layout, context.scene.seamless.tiles
        if settings.image:
            layout.prop_search(settings, "image", bpy.data, "images", text="")
        else:
            row = layout.row(align=True)
            row.prop(settings, "source", text="", placeholder="Photo, PBR map or zip")
            row.operator(more_photos.SEAMLESS_OT_add_photos.bl_idname, text="", icon="ADD")
        properties.draw(layout, context.scene.seamless.material, ["cell_size"])
        previews.draw_for(layout, SEAMLESS_OT_tile.bl_idname)
        if not lacks_source(context):
            row = layout.row(align=True)
            waiting.button(row, SEAMLESS_OT_preview, icon="HIDE_OFF")
            if previews.shown():
                row.operator(previews.SEAMLESS_OT_enlarge_preview.bl_idname, text="", icon="ZOOM_IN")
        _draw_notes(layout)
        _draw_marks(layout, settings)
        if _lays_pieces(settings):
            properties.draw(layout, settings, ["bond"])
        draw_generate(layout, context)
        if (cost := looking.cost(settings)) and not waiting.busy():
            about = "Up to" if looking.has_pieces() else "About"
            where = "beside" if context.scene.seamless.material.images == "link" else "in"
            text.paragraph(layout, f"{about} {text.megabytes(cost)} {where} the .blend").active = False


def _lays_pieces(settings: properties.Settings) -> bool:
    """As far as is known."""
    automatic = settings.method == AUTOMATIC and (looking.has_pieces() or settings.bond != BondOptions.bond)
    return bool(automatic or settings.method == "pieces")


def _draw_notes(layout: UILayout) -> None:
    """What the preview chose, and what it warns of."""
    for note in looking.notes():
        warns = isinstance(note, WarningNote)
        text.paragraph(layout, note, alert=warns).active = warns


def _draw_marks(layout: UILayout, settings: properties.Settings) -> None:
    """Those made in the Image Editor show here too, so that none applies unseen."""
    for name, found in (("straighten", looking.is_slanted()), ("auto_mask", looking.has_strays())):
        if found or not getattr(settings, name):
            layout.prop(settings, name)
    photos = f"{1 + len(more_photos.files(settings.more_photos))} Photos"
    for marks, label in (
        ("photos", photos),
        ("crop", "Cropped"),
        ("corners", "Straightened"),
        ("mask", "Masked"),
    ):
        if any(getattr(settings, name) for name in photo_marks.GROUPS[marks]):
            row = layout.row(align=True)
            row.label(text=label, icon="CHECKMARK")
            row.operator("seamless.clear_marks", text="", icon="X").marks = marks


def _kept(settings: properties.Settings) -> list[str]:
    """What a preset holds: nothing that belongs to one source. The method comes before what follows it."""
    options = dict.fromkeys(
        name for each in _OPTIONS for name in each.names() if name not in photo_marks.MARKS
    )
    return [
        *(f"tiles.{name}" for name in ("siblings", "method", *options)),
        *(f"material.{name}" for name in ("fit", "images", *MaterialOptions.names())),
    ]


_PRESETS = presets.preset_classes("tiles", _kept)


class SEAMLESS_PT_tiles_candidates(base.Panel):
    bl_label = "Candidates"
    bl_parent_id = "SEAMLESS_PT_tiles"

    @classmethod
    def poll(cls, context: Context) -> bool:
        return context.scene.seamless.tiles.method == AUTOMATIC and previews.has_candidates(
            SEAMLESS_OT_tile.bl_idname
        )

    def draw(self, context: Context) -> None:
        previews.draw_candidates(self.layout, context.scene.seamless.tiles)


class SEAMLESS_PT_tiles_options(base.Folded):
    bl_label = "Options"
    bl_parent_id = "SEAMLESS_PT_tiles"

    def draw_header_preset(self, context: Context) -> None:
        _PRESETS[0].draw_panel_header(self.layout)

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless.tiles
        strength = ["derive_strength"] if settings.derive else []
        joints = ["joint_width", "tone_variation"] if _lays_pieces(settings) else []
        properties.draw(self.layout, settings, ["size", "variants", "seed", *joints, "derive", *strength])
        properties.draw(self.layout, context.scene.seamless.material, ["images"])


class SEAMLESS_PT_tiles_advanced(base.Folded):
    bl_label = "Advanced"
    bl_parent_id = "SEAMLESS_PT_tiles"

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless.tiles
        properties.draw(self.layout, settings, ["method"])
        if settings.method != "pieces":
            own = PatchOptions if settings.method == AUTOMATIC else GENERATORS[settings.method].own
            properties.draw(
                self.layout, settings, [*properties.of_turning(settings), "classes", *own.names()]
            )
        if settings.method in (AUTOMATIC, "pieces"):
            text.paragraph(self.layout, "If bricks or stones are not found, or wrongly:").active = False
            properties.draw(self.layout, settings, ["joints", "rows", "columns"])
        self.layout.separator()
        properties.draw(self.layout, settings, ["siblings", "normals", "resolution"])
        text.labelled(self.layout, "Use Image", "").prop_search(
            settings, "image", bpy.data, "images", text=""
        )
        properties.draw(self.layout, settings, ["output", "force"])
        row = self.layout.row()
        row.enabled = not (waiting.busy() or lacks_source(context))
        row.operator(SEAMLESS_OT_tile.bl_idname, text="Save Tiles Only")


CLASSES = (
    SEAMLESS_OT_tile,
    SEAMLESS_OT_preview,
    *_PRESETS,
    more_photos.SEAMLESS_OT_add_photos,
    SEAMLESS_PT_tiles,
    SEAMLESS_PT_tiles_candidates,
    *roles.CLASSES,
    SEAMLESS_PT_tiles_options,
    SEAMLESS_PT_tiles_advanced,
)
