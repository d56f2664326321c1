"""Solid marble and wood: settings, operators and panels."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.solid.catalogue import SOLIDS
from ...core.solid.slices import SliceOptions
from ..mesh.block import BlockOptions
from .jobs import waiting
from .jobs.worker import Work
from .shared import base, paths, placing, properties
from .shared.builtin_presets import PRESET, BuiltInPresets

_ALWAYS_SHOWN = ("scale", "seed")
_KIND = properties.choice("Solid", "What to carve from", SOLIDS, next(iter(SOLIDS)))
_BUILT_IN = BuiltInPresets("Solid", SOLIDS, lambda solid: _ALWAYS_SHOWN, plain=False)


@_BUILT_IN.for_each_kind
@properties.settings(BlockOptions, SliceOptions)
class SolidSettings(bpy.types.PropertyGroup):
    kind: _KIND
    output: properties.output("images")
    force: properties.force("images")


SETTINGS = (*_BUILT_IN.groups.values(), SolidSettings)


def _options(operator: Any, context: Any) -> dict[str, Any]:
    operator.fall_back_on(context.scene.seamless.solids)
    return _BUILT_IN.chosen(operator, context.scene.seamless.solids)


@properties.arguments(*_BUILT_IN.options, BlockOptions)
class SEAMLESS_OT_solid(base.Operator):
    """Carve the selected objects from marble or wood. They need no UVs"""

    bl_idname = "seamless.solid"
    bl_label = "Carve Selection"
    # No redo panel: the material's own inputs are live.
    bl_options = {"UNDO"}  # noqa: RUF012

    kind: _KIND
    preset: PRESET

    def run(self: Any, context: Any) -> None:
        from .. import api

        options = _options(self, context)
        material = api.solid(self.kind, **options, **properties.values(self, BlockOptions))
        placing.show_materials(context)
        self.report({"INFO"}, f"Applied {material.name}")


@properties.arguments(*_BUILT_IN.options, SliceOptions)
class SEAMLESS_OT_solid_slices(waiting.Operator):
    """Write a flat cut through the solid, or a stack of them, as images"""

    bl_idname = "seamless.solid_slices"
    bl_label = "Write Slices"
    bl_options = set()  # noqa: RUF012

    kind: _KIND
    preset: PRESET
    output: properties.output("images")
    force: properties.force("images")

    def plan(self: Any, context: Any) -> Work:
        options = _options(self, context) | properties.values(self, SliceOptions)
        output = paths.output(self, f"{self.kind}_slices")
        return Work("solid_slices", output, {"kind": self.kind, "force": self.force, **options})


class SEAMLESS_PT_solids(base.Folded):
    bl_label = "Marble and Wood"

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless.solids
        properties.draw(self.layout, settings, ["kind"])
        properties.draw(self.layout, getattr(settings, settings.kind), ["preset", *_ALWAYS_SHOWN])
        properties.draw(self.layout, settings, BlockOptions.names())
        base.button(
            self.layout, SEAMLESS_OT_solid, unless=base.lacks_mesh(context), icon="MATERIAL", height=1.5
        )


class SEAMLESS_PT_solids_look(base.Folded):
    bl_label = "Look"
    bl_parent_id = "SEAMLESS_PT_solids"

    def draw(self, context: Any) -> None:
        _BUILT_IN.draw_look(self.layout, context.scene.seamless.solids, but=_ALWAYS_SHOWN)


class SEAMLESS_PT_solids_slices(base.Folded):
    bl_label = "Slices"
    bl_parent_id = "SEAMLESS_PT_solids"

    def draw(self: Any, context: Any) -> None:
        properties.draw(
            self.layout, context.scene.seamless.solids, [*SliceOptions.names(), "output", "force"]
        )
        waiting.button(self.layout, SEAMLESS_OT_solid_slices, icon="IMAGE_DATA")


OPERATORS = (SEAMLESS_OT_solid, SEAMLESS_OT_solid_slices)
PANELS = (SEAMLESS_PT_solids, SEAMLESS_PT_solids_look, SEAMLESS_PT_solids_slices)
