"""What all our operators and panels have in common."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal

import bpy
from bpy.types import Context, UILayout

from ....core.errors import SeamlessError, WarningNote
from ....core.progress import Progress
from . import messages, text
from .failures import explained

Status = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]
"""What an operator tells Blender of its run."""


class Operator(bpy.types.Operator):
    """The base of our operators. A subclass defines `run`, whose errors become reports."""

    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    remedy = ""
    """What to do next if it fails."""

    if TYPE_CHECKING:
        layout: UILayout

        # Most arguments are made from option classes, where a type checker cannot see them.
        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: object) -> None: ...

    def run(self, context: Context) -> None:
        raise NotImplementedError

    def execute(self, context: Context) -> Status:
        return self.run_now(context)

    def run_now(self, context: Context) -> Status:
        messages.forget(type(self).bl_idname)
        with self.reporting():
            self.run(context)
            return {"FINISHED"}
        return {"CANCELLED"}

    def reporting(self) -> _Reporting:
        """Returns a context manager that turns a failure within it into a report."""
        return _Reporting(self)

    def tell(self, done: str, notes: Iterable[str] = (), *, shown: Iterable[str] = ()) -> None:
        """Reports all of it. What is to be `shown`, and each `WarningNote`, also stays below the button."""
        notes, shown = list(notes), list(shown)
        warnings = [note for note in notes if isinstance(note, WarningNote)]
        for note in notes:
            self.report({"WARNING" if note in warnings else "INFO"}, note)
        warns = any(isinstance(note, WarningNote) for note in shown)
        self.report({"WARNING" if warns else "INFO"}, ". ".join([done, *shown]))
        messages.keep(type(self).bl_idname, [*shown, *warnings])

    def given(self) -> set[str]:
        """Returns the names of the arguments that have been set."""
        return set(filter(self.properties.is_property_set, type(self).__annotations__))

    def fall_back_on(self, settings: bpy.types.PropertyGroup) -> None:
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
            lines = [explained(error), *filter(None, [self._operator.remedy])]
            self._operator.report({"ERROR"}, "\n".join(lines))
            messages.keep(type(self._operator).bl_idname, lines, failed=True)
        return isinstance(error, Exception)


class Panel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Seamless"

    if TYPE_CHECKING:
        layout: UILayout


class Folded(Panel):
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012


class SEAMLESS_PT_edit(Folded):
    bl_label = "Edit Tiles"

    def draw(self, context: Context) -> None:
        self.layout.prop(context.scene.seamless, "tileset", text="", placeholder="Tile set")


def call(idname: str, way: str, **arguments: Any) -> None:
    """Runs another operator, with its undo step. Its report of an error becomes the caller's."""
    group, name = idname.split(".")
    try:
        getattr(getattr(bpy.ops, group), name)(way, True, **arguments)
    except RuntimeError as error:
        raise SeamlessError(str(error).removeprefix("Error: ").strip()) from None


def button(
    layout: UILayout,
    operator: type[Operator],
    *,
    unless: str = "",
    busy: bool = False,
    height: float = 1,
    **style: Any,
) -> bpy.types.OperatorProperties:
    """Draws an operator's button. If `unless` says what is lacking, it is disabled, with those words."""
    column = layout.column(align=True)
    row = column.row(align=True)
    row.enabled, row.scale_y = not (unless or busy), height
    arguments = row.operator(operator.bl_idname, **style)
    if unless:
        text.paragraph(column, unless).active = False
    messages.draw(column, operator.bl_idname)
    return arguments


def lacks_set(context: Context) -> str:
    return "" if context.scene.seamless.tileset else "Generate or choose a tile set"


def lacks_mesh(context: Context) -> str:
    return "" if any(obj.type == "MESH" for obj in context.view_layer.objects.selected) else "Select a mesh"


@contextmanager
def cursor_progress(context: Context) -> Iterator[Progress]:
    """Shows the percentage done at the mouse pointer."""
    windows = context.window_manager
    windows.progress_begin(0, 1)
    try:
        yield lambda fraction, activity: windows.progress_update(fraction)
    finally:
        windows.progress_end()
