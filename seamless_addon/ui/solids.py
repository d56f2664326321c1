"""Solid marble and wood: settings, operators and panels."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.solid.catalogue import SOLIDS, solid_named
from ...core.solid.formula import Solid
from ...core.solid.slices import SliceOptions
from ..mesh.block import BlockOptions
from . import base, paths, properties

_ALWAYS_SHOWN = ("scale", "seed")
_KIND = {"kind": properties.choice("Solid", "What to carve from", SOLIDS, next(iter(SOLIDS)))}
_BLOCK = properties.from_options(BlockOptions)
_SLICES = properties.from_options(SliceOptions) | {
    "output": properties.path("Output", "The folder for the images. Empty is automatic", folder=True),
    "force": properties.props.BoolProperty(
        name="Replace", description="Replace the images of an earlier cut", options=set()
    ),
}
_OPTIONS = {
    name: each for solid in SOLIDS.values() for name, each in properties.from_options(solid.options).items()
}
_ARGUMENTS = _KIND | _OPTIONS | {"preset": properties.props.StringProperty(name="Preset")}


def _look(solid: Solid, preset: str) -> dict[str, Any]:
    """The settings that a preset fills in. Scale and seed stay as the artist has them."""
    chosen = solid.chosen(preset)
    return {name: getattr(chosen, name) for name, _, _ in chosen.specs() if name not in _ALWAYS_SHOWN}


def _settings_class(kind: str, solid: Solid) -> type:
    def fill_in(settings: Any, context: Any) -> None:
        for name, value in _look(solid, settings.preset).items():
            setattr(settings, name, value)

    preset = properties.choice("Preset", "Fills in the settings", solid.presets, next(iter(solid.presets)))
    annotations = properties.from_options(solid.options)
    annotations["preset"] = preset.function(**preset.keywords, update=fill_in)
    return type(f"{kind.title()}SolidSettings", (bpy.types.PropertyGroup,), {"__annotations__": annotations})


_GROUPS = {kind: _settings_class(kind, solid) for kind, solid in SOLIDS.items()}


class SolidSettings(bpy.types.PropertyGroup):
    __annotations__ = (_KIND | _BLOCK | _SLICES) | {
        kind: properties.props.PointerProperty(type=group) for kind, group in _GROUPS.items()
    }


SETTINGS = (*_GROUPS.values(), SolidSettings)


def _options(operator: Any, context: Any) -> dict[str, Any]:
    """The operator's arguments, over its preset, over the panel's settings."""
    settings, given = context.scene.seamless.solids, operator.properties.is_property_set
    operator.fall_back_on(settings)
    solid, panel = solid_named(operator.kind), getattr(settings, operator.kind)
    options = properties.values(panel, solid.options)
    if operator.preset:
        options |= _look(solid, operator.preset)
    for name in filter(given, _OPTIONS):
        if name not in options:
            raise SeamlessError(f"{name} is no option of {operator.kind}")
        options[name] = properties.values(operator, solid.options)[name]
    return options | {"preset": operator.preset or panel.preset}


class SEAMLESS_OT_solid(base.Operator):
    """Carve the selected objects from marble or wood. They need no UVs"""

    bl_idname = "seamless.solid"
    bl_label = "Carve Selection"
    # No redo panel: the material's own inputs are live.
    bl_options = {"UNDO"}  # noqa: RUF012
    __annotations__ = properties.for_operator(_ARGUMENTS | _BLOCK)

    def run(self: Any, context: Any) -> None:
        from .. import api

        options = _options(self, context)
        material = api.solid(self.kind, **options, **properties.values(self, BlockOptions))
        self.report({"INFO"}, f"Applied {material.name}")


class SEAMLESS_OT_solid_slices(base.Operator):
    """Write a flat cut through the solid, or a stack of them, as images"""

    bl_idname = "seamless.solid_slices"
    bl_label = "Write Slices"
    bl_options = set()  # noqa: RUF012
    __annotations__ = properties.for_operator(_ARGUMENTS | _SLICES)

    def run(self: Any, context: Any) -> None:
        from .. import api

        if self.properties.is_property_set("output") and not self.properties.is_property_set("force"):
            self.force = False  # The panel's Replace was ticked for the panel's folder.
        options = _options(self, context) | properties.values(self, SliceOptions)
        output = paths.absolute(self.output) if self.output else paths.fresh_folder(f"{self.kind}_slices")
        with base.cursor_progress(context) as progress:
            api.solid_slices(self.kind, output, force=self.force, progress=progress, **options)
        self.report({"INFO"}, f"Slices saved in {output}")


class SEAMLESS_PT_solids(base.Panel):
    bl_label = "Marble and Wood"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless.solids
        properties.draw(self.layout, settings, _KIND)
        properties.draw(self.layout, getattr(settings, settings.kind), ["preset", *_ALWAYS_SHOWN])
        properties.draw(self.layout, settings, _BLOCK)
        self.layout.operator(SEAMLESS_OT_solid.bl_idname, icon="MATERIAL")


class SEAMLESS_PT_solids_look(base.Panel):
    bl_label = "Look"
    bl_parent_id = "SEAMLESS_PT_solids"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Any) -> None:
        settings = context.scene.seamless.solids
        names = [name for name, _, _ in SOLIDS[settings.kind].options.specs() if name not in _ALWAYS_SHOWN]
        properties.draw(self.layout, getattr(settings, settings.kind), names)


class SEAMLESS_PT_solids_slices(base.Panel):
    bl_label = "Slices"
    bl_parent_id = "SEAMLESS_PT_solids"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self: Any, context: Any) -> None:
        properties.draw(self.layout, context.scene.seamless.solids, _SLICES)
        self.layout.operator(SEAMLESS_OT_solid_slices.bl_idname, icon="IMAGE_DATA")


OPERATORS = (SEAMLESS_OT_solid, SEAMLESS_OT_solid_slices)
PANELS = (SEAMLESS_PT_solids, SEAMLESS_PT_solids_look, SEAMLESS_PT_solids_slices)
