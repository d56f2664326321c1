"""Tiles from a pattern: settings, operator and panels."""

from __future__ import annotations

from bpy.types import Context

from ...core.patterns.catalogue import PATTERNS, Pattern
from ...core.set_options import SetOptions
from .jobs import waiting
from .shared import base, paths, placing, presets, previews, properties
from .shared.builtin_presets import PRESET, BuiltInPresets
from .shared.work import Work

_OF_THE_SET = SetOptions.names()
_KIND = properties.choice("Pattern", "What to make", PATTERNS, next(iter(PATTERNS)))
_IMAGES = properties.path("Images", "An image with alpha to stamp, or a folder of them", folder=False)


def _left_alone(pattern: Pattern) -> set[str]:
    """Returns the settings, such as size and seed, that none of a pattern's presets changes."""
    return set(_OF_THE_SET).difference(*pattern.presets.values())


_BUILT_IN = BuiltInPresets("Pattern", PATTERNS, _left_alone, plain=True)


@_BUILT_IN.for_each_kind
class PatternSettings(properties.Settings):
    kind: _KIND
    images: _IMAGES
    output: properties.output("tiles")
    force: properties.force("tiles")


SETTINGS = (*_BUILT_IN.groups.values(), PatternSettings)


@properties.arguments(*_BUILT_IN.options)
class SEAMLESS_OT_pattern(waiting.Generating):
    """Make tiles that join without a seam from a pattern, for the selected meshes or a new floor"""

    bl_idname = "seamless.pattern"
    bl_label = "Generate Pattern"

    kind: _KIND
    preset: PRESET
    images: _IMAGES
    output: properties.output("tiles")
    force: properties.force("tiles")
    apply: placing.APPLY

    def plan(self, context: Context) -> Work:
        settings, named = context.scene.seamless.patterns, self.properties.is_property_set("images")
        self.fall_back_on(settings)
        wanted = self.images and (named or PATTERNS[self.kind].takes_images)
        images = [paths.absolute(self.images)] if wanted else []
        options = _BUILT_IN.chosen(self, settings)
        name = images[0].stem if images else options["preset"] or self.kind
        arguments = {"kind": self.kind, "images": images, "force": self.force, **options}
        return self.generating(context, "pattern", paths.output(self, f"{name}_tiles"), arguments)


def _kept(settings: properties.Settings) -> list[str]:
    """Returns what a saved preset holds. The built-in preset comes before the settings that it sets."""
    kind = settings.patterns.kind
    names = ["preset", *PATTERNS[kind].options.names()]
    return ["patterns.kind", "patterns.images", *(f"patterns.{kind}.{name}" for name in names)]


_PRESETS = presets.preset_classes("pattern", _kept)


class SEAMLESS_PT_patterns(base.Folded):
    bl_label = "Patterns"

    def draw_header_preset(self, context: Context) -> None:
        _PRESETS[0].draw_panel_header(self.layout)

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless.patterns
        own = getattr(settings, settings.kind)
        properties.draw(self.layout, settings, ["kind"])
        properties.draw(self.layout, own, ["preset"])
        if PATTERNS[settings.kind].takes_images:
            properties.draw(self.layout, settings, ["images"])
        previews.draw_for(self.layout, SEAMLESS_OT_pattern.bl_idname)
        waiting.button(
            self.layout,
            SEAMLESS_OT_pattern,
            arguments={"apply": True},
            text="Generate",
            icon="TEXTURE",
            height=1.5,
        )


class SEAMLESS_PT_patterns_advanced(base.Folded):
    bl_label = "Advanced"
    bl_parent_id = "SEAMLESS_PT_patterns"

    def draw(self, context: Context) -> None:
        settings = context.scene.seamless.patterns
        own = getattr(settings, settings.kind)
        properties.draw(
            self.layout, own, ["size", "variants", "seed", *properties.of_turning(own), "classes"]
        )
        properties.draw(self.layout, settings, ["output", "force"])


PANELS = (
    *_PRESETS,
    SEAMLESS_PT_patterns,
    _BUILT_IN.look_panel("patterns", but=_OF_THE_SET),
    SEAMLESS_PT_patterns_advanced,
)
