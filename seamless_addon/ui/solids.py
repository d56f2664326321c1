"""Solids: settings, operators and panels."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from bpy.types import Context, UILayout

from ...core.solid.catalogue import SOLIDS
from ...core.solid.slices import SliceOptions
from .. import api
from ..api.options import BlockOptions
from .jobs import waiting
from .shared import base, paths, placing, properties
from .shared.builtin_presets import PRESET, BuiltInPresets
from .shared.work import Work, saving

_KEPT = ("scale", "seed")
_ALWAYS_SHOWN = ("grain_size", "colors", "photo", *_KEPT)
_OF_THE_LATTICE = ("depth", "beta")
_KIND = properties.choice("Solid", "What to carve from", SOLIDS, next(iter(SOLIDS)))
_BUILT_IN = BuiltInPresets("Solid", SOLIDS, lambda solid: _KEPT, plain=False)


@_BUILT_IN.for_each_kind
@properties.settings(BlockOptions, SliceOptions)
class SolidSettings(properties.Settings):
    kind: _KIND
    output: properties.output("images")
    force: properties.force("images")


SETTINGS = (*_BUILT_IN.groups.values(), SolidSettings)


def _options(operator: base.Operator, context: Context) -> dict[str, Any]:
    operator.fall_back_on(context.scene.seamless.solids)
    return _BUILT_IN.chosen(operator, context.scene.seamless.solids)


@properties.arguments(*_BUILT_IN.options, BlockOptions)
class SEAMLESS_OT_solid(waiting.JobOperator):
    """Carve the selected objects from stone or wood. They need no UVs"""

    bl_idname = "seamless.solid"
    bl_label = "Carve Selection"
    remedy = "Change the selection or the Look, and carve again."

    kind: _KIND
    preset: PRESET

    def plan(self, context: Context) -> Work:
        options = _options(self, context) | properties.values(self, BlockOptions)
        objects = placing.meshes(context) or api.datablocks.mesh_objects(None)
        return Work(
            api.placing.carve, {"kind": self.kind, "objects": objects, **options}, changed=tuple(objects)
        )

    def finish(self, context: Context, output: Path | None, result: api.placing.Applied) -> None:
        placing.show(self, context, result, [])


@properties.arguments(*_BUILT_IN.options, SliceOptions)
class SEAMLESS_OT_solid_slices(waiting.JobOperator):
    """Write a flat cut through the solid, or a stack of them, as images"""

    bl_idname = "seamless.solid_slices"
    bl_label = "Write Slices"
    bl_options = set()  # noqa: RUF012

    kind: _KIND
    preset: PRESET
    output: properties.output("images")
    force: properties.force("images")

    def plan(self, context: Context) -> Work:
        options = _options(self, context) | properties.values(self, SliceOptions)
        output = paths.output(self, f"{self.kind}_slices")
        return saving("solid_slices", output, {"kind": self.kind, "force": self.force, **options})


def _draw_own(layout: UILayout, settings: properties.Settings, names: tuple[str, ...]) -> None:
    """Draws those of the named settings that the chosen solid has."""
    own = getattr(settings, settings.kind)
    properties.draw(layout, own, [name for name in names if hasattr(own, name)])


class SEAMLESS_PT_solids(base.Folded):
    bl_label = "Solids"

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless.solids
        properties.draw(self.layout, settings, ["kind"])
        _draw_own(self.layout, settings, ("preset", *_ALWAYS_SHOWN))
        waiting.button(
            self.layout, SEAMLESS_OT_solid, unless=base.lacks_mesh(context), icon="MATERIAL", height=1.5
        )


class SEAMLESS_PT_solids_advanced(base.Folded):
    bl_label = "Advanced"
    bl_parent_id = "SEAMLESS_PT_solids"

    def draw(self, context: Context) -> None:
        properties.draw(self.layout, context.scene.seamless.solids, BlockOptions.names())
        _draw_own(self.layout, context.scene.seamless.solids, _OF_THE_LATTICE)


class SEAMLESS_PT_solids_slices(base.Folded):
    bl_label = "Slices"
    bl_parent_id = "SEAMLESS_PT_solids"

    def draw(self, context: Context) -> None:
        properties.draw(
            self.layout, context.scene.seamless.solids, [*SliceOptions.names(), "output", "force"]
        )
        waiting.button(self.layout, SEAMLESS_OT_solid_slices, icon="IMAGE_DATA")


OPERATORS = (SEAMLESS_OT_solid, SEAMLESS_OT_solid_slices)
PANELS = (
    SEAMLESS_PT_solids,
    _BUILT_IN.look_panel("solids", but=(*_ALWAYS_SHOWN, *_OF_THE_LATTICE)),
    SEAMLESS_PT_solids_advanced,
    SEAMLESS_PT_solids_slices,
)
