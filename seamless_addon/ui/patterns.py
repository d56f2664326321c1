"""Tiles from a pattern: settings, operator and panels."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.patterns.catalogue import PATTERNS, Pattern, pattern_named
from ...core.set_options import SetOptions
from . import base, paths, properties

_OF_THE_SET = [name for name, _, _ in SetOptions.specs()]
_ONLY_FOR = {"offset": ["offset"], "domino": ["arrangement"]}
_SHARED = {
    "kind": properties.choice("Pattern", "What to make", PATTERNS, next(iter(PATTERNS))),
    "images": properties.path("Images", "An image with alpha to stamp, or a folder of them", folder=False),
    "output": properties.path("Output", "The folder for the tiles. Empty is automatic", folder=True),
    "force": properties.props.BoolProperty(
        name="Replace", description="Replace a set that is already in the output folder", options=set()
    ),
}
_OPTIONS = {
    name: each
    for pattern in PATTERNS.values()
    for name, each in properties.from_options(pattern.options).items()
}


def _look(pattern: Pattern, preset: str | None) -> dict[str, Any]:
    """The settings that a preset fills in. Size, count and seed stay as the artist has them."""
    chosen = pattern.chosen(preset)
    named = {name for values in pattern.presets.values() for name in values}
    names = [name for name, _, _ in chosen.specs() if name in named or name not in _OF_THE_SET]
    return {name: getattr(chosen, name) for name in names}


def _settings_class(kind: str, pattern: Pattern) -> type:
    def fill_in(settings: Any, context: Any) -> None:
        for name, value in _look(pattern, None if settings.preset == "default" else settings.preset).items():
            if value is None:
                settings.property_unset(name)
            else:
                setattr(settings, name, value)

    preset = properties.choice("Preset", "Fills in the settings", ("default", *pattern.presets), "default")
    annotations = properties.from_options(pattern.options)
    annotations["preset"] = preset.function(**preset.keywords, update=fill_in)
    return type(
        f"{kind.title()}PatternSettings", (bpy.types.PropertyGroup,), {"__annotations__": annotations}
    )


_GROUPS = {kind: _settings_class(kind, pattern) for kind, pattern in PATTERNS.items()}


class PatternSettings(bpy.types.PropertyGroup):
    __annotations__ = _SHARED | {
        kind: properties.props.PointerProperty(type=group) for kind, group in _GROUPS.items()
    }


SETTINGS = (*_GROUPS.values(), PatternSettings)


class SEAMLESS_OT_pattern(base.Operator):
    """Make tiles that join without a seam from a pattern"""

    bl_idname = "seamless.pattern"
    bl_label = "Generate Pattern"
    # No redo panel: each nudge of a slider would write another set.
    bl_options = {"UNDO"}  # noqa: RUF012
    __annotations__ = properties.for_operator(
        _SHARED | _OPTIONS | {"preset": properties.props.StringProperty(name="Preset")}
    )

    def run(self: Any, context: Any) -> None:
        from .. import api

        given = self.properties.is_property_set
        settings = context.scene.seamless
        if given("output") and not given("force"):
            self.force = False  # The panel's Replace was ticked for the panel's folder.
        if not given("kind"):
            self.kind = settings.patterns.kind
        pattern, panel = pattern_named(self.kind), getattr(settings.patterns, self.kind)
        if not pattern.takes_images and not given("images"):
            self.images = ""
        self.fall_back_on(settings.patterns)
        options = properties.values(panel, pattern.options)
        if self.preset:
            options |= _look(pattern, self.preset)
        arguments = properties.values(self, pattern.options)
        for name in filter(given, _OPTIONS):
            if name not in arguments:
                raise SeamlessError(f"{name} is no option of the {self.kind} pattern")
            options[name] = arguments[name]
        preset = self.preset or (None if panel.preset == "default" else panel.preset)
        images = [paths.absolute(self.images)] if self.images else []
        name = images[0].stem if images else preset or self.kind
        output = paths.absolute(self.output) if self.output else paths.fresh_folder(f"{name}_tiles")
        with base.cursor_progress(context) as progress:
            api.pattern(
                self.kind,
                output,
                preset=preset,
                images=images,
                force=self.force,
                progress=progress,
                **options,
            )
        settings.tileset = str(output)
        self.report({"INFO"}, f"Tiles saved in {output}")


class SEAMLESS_PT_patterns(base.Panel):
    bl_label = "Patterns"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self: Any, context: Any) -> None:
        settings = context.scene.seamless.patterns
        own = getattr(settings, settings.kind)
        properties.draw(self.layout, settings, ["kind"])
        properties.draw(self.layout, own, ["preset"])
        if PATTERNS[settings.kind].takes_images:
            properties.draw(self.layout, settings, ["images"])
        names = ["size", "variants", "symmetry", *_ONLY_FOR.get(own.symmetry, []), "seed"]
        properties.draw(self.layout, own, names)
        self.layout.operator(SEAMLESS_OT_pattern.bl_idname, icon="TEXTURE")


class SEAMLESS_PT_patterns_look(base.Panel):
    bl_label = "Look"
    bl_parent_id = "SEAMLESS_PT_patterns"

    def draw(self, context: Any) -> None:
        settings = context.scene.seamless.patterns
        names = [name for name, _, _ in PATTERNS[settings.kind].options.specs() if name not in _OF_THE_SET]
        properties.draw(self.layout, getattr(settings, settings.kind), names)


class SEAMLESS_PT_patterns_advanced(base.Panel):
    bl_label = "Advanced"
    bl_parent_id = "SEAMLESS_PT_patterns"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012

    def draw(self, context: Any) -> None:
        settings = context.scene.seamless.patterns
        properties.draw(self.layout, getattr(settings, settings.kind), ["classes"])
        properties.draw(self.layout, settings, ["output", "force"])


PANELS = (SEAMLESS_PT_patterns, SEAMLESS_PT_patterns_look, SEAMLESS_PT_patterns_advanced)
