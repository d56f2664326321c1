"""bpy properties from the fields of an `Options` class, and their values back as options."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, get_type_hints

import bpy
from bpy.types import UILayout

from ....core.options import Options, Spec
from ...api.options import metres_per_unit
from . import paths, swatches, text
from .choice_labels import CHOICES

props: Any = bpy.props
"""Untyped, as the stubs say that these functions return nothing."""

_INT_LIMIT = 2**31 - 1
_FLOAT_LIMIT = 3e38
_UNITS = {"metres": " (m)", "degrees": " (\u00b0)"}
_ONLY_FOR = {"offset": ["offset"], "domino": ["arrangement"]}


Class = TypeVar("Class", bound=type)

Owner = bpy.types.PropertyGroup | bpy.types.Operator
"""What holds properties: a panel's settings, or an operator."""


class Property(Protocol):
    """What a function of `bpy.props` returns: a call that is put off until its class is registered."""

    function: Callable[..., Property]
    keywords: dict[str, Any]


class Settings(bpy.types.PropertyGroup):
    """The base of our property groups. Most properties are made from option classes, by `settings`."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: object) -> None: ...


def settings(*options: type[Options]) -> Callable[[Class], Class]:
    """Returns a decorator that adds to a property group a property for each field of `options`."""

    def extend(cls: Class) -> Class:
        fields = _fields(options)
        found = _declared(cls, fields)
        for name, (spec, _) in fields.items():
            found |= swatches.for_option(name, spec)
        cls.__annotations__ = found
        return cls

    return extend


def arguments(*options: type[Options]) -> Callable[[Class], Class]:
    """Returns a decorator that adds to an operator an argument for each field of `options`.

    Its arguments forget the last call, so that "not given" can be told. Their limits are soft, since Blender
    would silently clamp a script's impossible value, which deserves an error.
    """

    def extend(cls: Class) -> Class:
        found = _declared(cls, _fields(options))
        cls.__annotations__ = {name: _argument(each) for name, each in found.items()}
        return cls

    return extend


def of(options: type[Options], name: str) -> Property:
    """Returns one field as a property, for a class that takes no other."""
    return _property(*_fields([options])[name])


def _fields(options: Iterable[type[Options]]) -> dict[str, tuple[Spec, object]]:
    """Returns the spec and default of each field. Of two fields with one name, the first counts."""
    fields: dict[str, tuple[Spec, object]] = {}
    for each in options:
        for name, spec, default in each.specs():
            fields.setdefault(name, (spec, default))
    return fields


def _declared(cls: type, fields: dict[str, tuple[Spec, object]]) -> dict[str, Property]:
    automatic = {name: spec for name, (spec, default) in fields.items() if default is None}
    cls.automatic = automatic  # type: ignore[attr-defined]
    own = {name: each for name, each in get_type_hints(cls).items() if hasattr(each, "keywords")}
    return own | {name: _property(*field) for name, field in fields.items() if name not in own}


def _argument(each: Property) -> Property:
    soft = {"min": "soft_min", "max": "soft_max"}
    keywords = {soft.get(key, key): value for key, value in each.keywords.items()}
    keywords["options"] = keywords.get("options", set()) | {"SKIP_SAVE"}
    return each.function(**keywords)


def values(owner: Owner, options: type[Options]) -> dict[str, Any]:
    """Returns the keyword arguments of `options` that a property group or an operator holds."""
    found = {}
    for name, spec, default in options.specs():
        value = getattr(owner, name)
        if spec.kind == "float":
            # Blender stores single precision, in which a limit such as 0.45 may lie outside itself.
            value = float(f"{value * (metres_per_unit() if _is_distance(spec, default) else 1):.7g}")
        elif spec.kind in ("size", "text"):
            value = value.strip()
        elif spec.kind == "image" and value:
            value = str(paths.absolute(value))
        found[name] = None if default is None and value == _automatic(spec) else value
    return found


def asked_for(operator: bpy.types.Operator, options: type[Options], given: Container[str]) -> dict[str, Any]:
    """Returns those of an operator's `values` that were `given`, or differ from their default."""
    found = values(operator, options)
    return {
        name: found[name] for name, _, default in options.specs() if name in given or found[name] != default
    }


def draw(layout: UILayout, owner: Owner, names: Iterable[str]) -> None:
    """Draws the named properties of a property group or an operator, to fit a narrow sidebar."""
    column = layout.column()
    column.use_property_split = False
    for name in names:
        each = getattr(owner, "properties", owner).bl_rna.properties[name]
        automatic = getattr(owner, "automatic", {}).get(name)
        if each.type == "STRING" and swatches.draw(column, owner, name):
            continue
        if automatic and each.type in ("INT", "FLOAT") and getattr(owner, name) == each.default:
            text.labelled(column, each.name, "Automatic 0 m").prop(owner, name, text="Automatic")
        elif each.type == "ENUM":
            longest = max((item.name for item in each.enum_items), key=len, default="")
            text.labelled(column, each.name, longest).prop(owner, name, text="")
        elif each.type == "STRING":
            row = text.labelled(column, each.name, getattr(owner, name) or "Automatic")
            empty = "Automatic" if automatic and automatic.kind == "size" else "Optional" * (not each.default)
            row.prop(owner, name, text="", placeholder=empty)
        else:
            text.number(column, owner, name, each.name)


def path(label: str, help: str, *, folder: bool) -> Property:
    relative = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()
    subtype = "DIR_PATH" if folder else "FILE_PATH"
    return props.StringProperty(name=label, description=help, subtype=subtype, options=relative)


def file_filter(suffixes: Iterable[str]) -> Property:
    """Returns the property by which a file browser shows only these suffixes."""
    return props.StringProperty(default=";".join(f"*{suffix}" for suffix in suffixes), options={"HIDDEN"})


def output(what: str) -> Property:
    return path("Save To", f"The folder for the {what}. Empty is automatic", folder=True)


def force(what: str) -> Property:
    return props.BoolProperty(
        name="Replace", description=f"Replace earlier {what} in that folder", options=set()
    )


def changed(each: Property, **keywords: object) -> Property:
    """Returns a copy of a property with other keywords, such as a `default` or an `update`."""
    return each.function(**each.keywords | keywords)


def of_turning(settings: Settings) -> list[str]:
    """Returns the names of the symmetry, and of the settings that count with it."""
    return ["symmetry", *_ONLY_FOR.get(settings.symmetry, [])]


def choice(
    label: str,
    help: str,
    choices: Iterable[str],
    default: str,
    own: Mapping[str, tuple[str, str]] | None = None,
) -> Property:
    """Returns an enum property. `own` may give values their labels and tooltips."""
    labels = {**CHOICES, **(own or {})}
    items = [(each, *labels.get(each, (each.replace("_", " ").title(), ""))) for each in choices]
    return props.EnumProperty(name=label, description=help, items=items, default=default, options=set())


def _is_distance(spec: Spec, default: object) -> bool:
    """Tells whether an option is held in scene units. One with a default in metres cannot be."""
    return spec.unit == "metres" and default is None and spec.low > 0


def _automatic(spec: Spec) -> Any:
    """Returns the value that stands for None, which no bpy property can hold."""
    if spec.kind in ("int", "float"):
        return 0 if spec.low > 0 else spec.low - 1
    return {"size": "", "text": "", "image": "", "choice": "auto", "bool": True}[spec.kind]


def _property(spec: Spec, default: Any) -> Property:
    unit = "DISTANCE" if _is_distance(spec, default) else "PIXEL" if spec.unit == "pixels" else "NONE"
    help, low, choices = spec.help, spec.low, spec.choices
    if default is None:
        default = low = _automatic(spec)
        choices = (default, *choices)
        if spec.kind not in ("choice", "bool"):
            help += f". {'Empty' if default == '' else default} is automatic"
    if spec.kind == "choice":
        return choice(spec.label, help, choices, default, spec.labels)
    if spec.kind == "image":
        return path(spec.label, spec.help, folder=False)
    label = spec.label + (
        " (px)" if spec.kind == "size" else "" if unit != "NONE" else _UNITS.get(spec.unit, "")
    )
    common: dict[str, Any] = {"name": label, "description": help, "options": set()}
    if spec.kind == "bool":
        return props.BoolProperty(default=default, **common)
    if spec.kind in ("size", "text"):
        written = "x".join(map(str, default)) if isinstance(default, tuple) else str(default)
        return props.StringProperty(default=written, **common)
    if spec.kind == "int":
        low, high = int(max(low, -_INT_LIMIT)), int(min(spec.high, _INT_LIMIT))
        return props.IntProperty(default=default, min=low, max=high, subtype=unit, **common)
    return props.FloatProperty(
        default=default,
        min=max(low, -_FLOAT_LIMIT),
        max=min(spec.high, _FLOAT_LIMIT),
        precision=3,
        subtype="FACTOR" if 0 <= low < spec.high <= 1 else unit,
        **common,
    )


TILESET = path("Tile Set", "A folder of tiles, with its tileset.json", folder=True)
