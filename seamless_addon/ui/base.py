"""What all our operators and panels have in common."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.progress import Progress


class Operator(bpy.types.Operator):
    """Subclasses define `run`. It imports `api` itself, which keeps enabling the add-on quick."""

    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    def run(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> set[Any]:
        try:
            self.run(context)
        except SeamlessError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}

    def fall_back_on(self, settings: Any) -> None:
        """Gives each argument that the caller left out the value of the setting of that name."""
        given: Any = self.properties
        for name in type(self).__annotations__:
            if name in type(settings).__annotations__ and not given.is_property_set(name):
                setattr(given, name, getattr(settings, name))


class Panel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Seamless"


@contextmanager
def cursor_progress(context: Any) -> Iterator[Progress]:
    """Shows the percentage done at the mouse pointer."""
    windows = context.window_manager
    windows.progress_begin(0, 1)
    try:
        yield lambda fraction, activity: windows.progress_update(fraction)
    finally:
        windows.progress_end()
