"""What all our operators and panels have in common."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

from ....core.errors import SeamlessError
from ....core.progress import Progress
from .failures import explained

_LETTER_PIXELS, _MARGIN_PIXELS = 6.5, 50


class Operator(bpy.types.Operator):
    """Subclasses define `run`. It imports `api` itself, which keeps enabling the add-on quick."""

    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    def run(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> set[Any]:
        with self.reporting():
            self.run(context)
            return {"FINISHED"}
        return {"CANCELLED"}

    def reporting(self) -> _Reporting:
        """A block whose failure becomes a report."""
        return _Reporting(self)

    def given(self: Any) -> set[str]:
        """The names of the arguments that have been set."""
        return set(filter(self.properties.is_property_set, type(self).__annotations__))

    def fall_back_on(self, settings: Any) -> None:
        """Gives each argument that the caller left out the value of the setting of that name."""
        given: Any = self.properties
        names = sorted(type(self).__annotations__.keys() & type(settings).__annotations__.keys())
        if "force" in names and given.is_property_set("output"):
            names.remove("force")  # The panel's Replace was ticked for the panel's folder.
        for name in names:
            if not given.is_property_set(name):
                setattr(given, name, getattr(settings, name))


class _Reporting:
    def __init__(self, operator: Operator) -> None:
        self._operator = operator

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if isinstance(error, Exception):
            self._operator.report({"ERROR"}, explained(error))
        return isinstance(error, Exception)


class Panel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Seamless"


class Folded(Panel):
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012


class SEAMLESS_PT_edit(Folded):
    bl_label = "Edit Tiles"

    def draw(self: Any, context: Any) -> None:
        self.layout.prop(context.scene.seamless, "tileset", text="", placeholder="Tile set")


def call(idname: str, way: str, **arguments: Any) -> None:
    """Runs another operator, with its undo step. Its report of an error becomes the caller's."""
    group, name = idname.split(".")
    try:
        getattr(getattr(bpy.ops, group), name)(way, True, **arguments)
    except RuntimeError as error:
        raise SeamlessError(str(error).removeprefix("Error: ").strip()) from None


def button(
    layout: Any, operator: Any, *, unless: str = "", busy: bool = False, height: float = 1, **style: Any
) -> Any:
    """`unless` says what is lacking, if anything: then the button is disabled, with those words below it."""
    column = layout.column(align=True)
    row = column.row(align=True)
    row.enabled, row.scale_y = not (unless or busy), height
    arguments = row.operator(operator.bl_idname, **style)
    if unless:
        paragraph(column, unless).active = False
    return arguments


def lacks_set(context: Any) -> str:
    return "" if context.scene.seamless.tileset else "Generate or choose a tile set"


def lacks_mesh(context: Any) -> str:
    return "" if any(obj.type == "MESH" for obj in context.view_layer.objects.selected) else "Select a mesh"


def width(context: Any) -> float:
    """The room in a panel, in pixels at a resolution scale of 1."""
    return float(context.region.width / (context.preferences.system.ui_scale or 1) - _MARGIN_PIXELS)


def paragraph(layout: Any, text: str) -> Any:
    """Labels do not wrap by themselves."""
    column = layout.column(align=True)
    for line in textwrap.wrap(text, max(16, int(width(bpy.context) / _LETTER_PIXELS))):
        column.label(text=line, translate=False)
    return column


@contextmanager
def cursor_progress(context: Any) -> Iterator[Progress]:
    """Shows the percentage done at the mouse pointer."""
    windows = context.window_manager
    windows.progress_begin(0, 1)
    try:
        yield lambda fraction, activity: windows.progress_update(fraction)
    finally:
        windows.progress_end()
