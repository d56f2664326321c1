"""The built-in presets of a pattern or a solid, as panel settings and as an operator's arguments."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping
from typing import Any

from bpy.types import Context

from ....core.errors import SeamlessError
from ....core.patterns.catalogue import Pattern
from ....core.solid.formula import Solid
from . import base, properties
from .properties import Class

Kind = Pattern | Solid

DEFAULT = "default"
PRESET = properties.props.StringProperty(name="Preset", description="The name of a built-in preset")


class BuiltInPresets:
    """The presets of patterns or solids. `kept` names the settings that a kind's presets leave."""

    def __init__(
        self, noun: str, kinds: Mapping[str, Kind], kept: Callable[[Any], Container[str]], *, plain: bool
    ) -> None:
        self._kinds, self._kept, self._noun = kinds, kept, noun
        self.groups = {kind: self._group(kind, plain) for kind in kinds}
        self.options = tuple(entry.options for entry in kinds.values())

    def for_each_kind(self, cls: Class) -> Class:
        """Gives a property group each kind's settings, under the kind's name."""
        for kind, group in self.groups.items():
            cls.__annotations__[kind] = properties.props.PointerProperty(type=group)
        return cls

    def look_panel(self, topic: str, *, but: Container[str]) -> type:
        """Returns a panel of the chosen kind's settings, below that of `scene.seamless.TOPIC`."""

        def draw(panel: base.Panel, context: Context) -> None:
            settings = getattr(context.scene.seamless, topic)
            names = [name for name in self._kinds[settings.kind].options.names() if name not in but]
            properties.draw(panel.layout, getattr(settings, settings.kind), names)

        body = {"bl_label": "Look", "bl_parent_id": f"SEAMLESS_PT_{topic}", "draw": draw}
        return type(f"SEAMLESS_PT_{topic}_look", (base.Folded,), body)

    def chosen(self, operator: base.Operator, settings: properties.Settings) -> dict[str, Any]:
        """Returns the operator's arguments, over its preset, over the panel's settings."""
        entry, panel = self._kinds[operator.kind], getattr(settings, operator.kind)
        options = properties.values(panel, entry.options)
        if operator.preset:
            options |= self._look(entry, operator.preset)
        arguments = properties.values(operator, entry.options)
        names = dict.fromkeys(name for each in self.options for name in each.names())
        for name in filter(operator.properties.is_property_set, names):
            if name not in arguments:
                named = f"the {operator.kind} pattern" if self._noun == "Pattern" else operator.kind
                raise SeamlessError(f"{name} is no option of {named}")
            options[name] = arguments[name]
        return options | {"preset": operator.preset or (None if panel.preset == DEFAULT else panel.preset)}

    def _look(self, entry: Kind, preset: str) -> dict[str, Any]:
        chosen = entry.chosen(None if preset == DEFAULT else preset)
        return {name: getattr(chosen, name) for name, _, _ in chosen.specs() if name not in self._kept(entry)}

    def _group(self, kind: str, plain: bool) -> type:
        entry = self._kinds[kind]

        def fill_in(settings: properties.Settings, context: Context) -> None:
            for name, value in self._look(entry, settings.preset).items():
                if value is None:
                    settings.property_unset(name)
                else:
                    setattr(settings, name, value)

        presets = [DEFAULT] * plain + list(entry.presets)
        preset = properties.choice("Preset", "Fills in the settings", presets, presets[0])
        body = {"__annotations__": {"preset": properties.changed(preset, update=fill_in)}}
        group = type(f"{kind.title()}{self._noun}Settings", (properties.Settings,), body)
        return properties.settings(entry.options)(group)
