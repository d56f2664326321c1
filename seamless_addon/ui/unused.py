"""Clearing away the sets and linked images that nothing uses: operators and panel."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path

import bpy
from bpy.types import Context, Event

from .jobs import waiting
from .shared import base, paths, text, usage
from .shared.work import Work

_MOST_NAMED = 6

_shown: list[usage.Unused] = []
"""What the last search found."""


def _search() -> Work:
    homes = {"homes": paths.homes(), "image_homes": [paths.for_images().parent, paths.for_unsaved()]}
    return Work(usage.find_unused, {**homes, "used": usage.used_here(), "blends": usage.neighbours()})


def _size(found: list[usage.Unused]) -> str:
    return text.megabytes(sum(each.size for each in found))


def _summary(found: list[usage.Unused]) -> str:
    images = sum(each.is_image for each in found)
    counts = {"tile set": len(found) - images, "linked image": images}
    kinds = " and ".join(f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count)
    return f"{kinds} ({_size(found)})"


class SEAMLESS_OT_find_unused(waiting.JobOperator):
    """Look for generated tile sets and linked images that no file uses, and show their size"""

    bl_idname = "seamless.find_unused"
    bl_label = "Find Unused Tiles"
    bl_options = set()  # noqa: RUF012

    def plan(self, context: Context) -> Work:
        return _search()

    def finish(self, context: Context, output: Path | None, result: list[usage.Unused]) -> None:
        _shown[:] = result
        names = [each.path.name for each in result if not each.is_image][:_MOST_NAMED]
        names += [f"and {len(result) - len(names)} more"] * (0 < len(names) < len(result))
        found = f"Nothing uses {_summary(result)}{': ' * bool(names)}{', '.join(names)}"
        self.tell("Search done", shown=[found if result else "Nothing is unused"])


class SEAMLESS_OT_clear_unused(waiting.Confirmed):
    """Delete the generated tile sets and linked images that no file uses. Painted and retouched ones stay"""

    bl_idname = "seamless.clear_unused"
    bl_label = "Delete Unused Tiles"
    bl_options = set()  # noqa: RUF012

    def invoke(self, context: Context, event: Event) -> base.Status:
        if not _shown:
            base.call(SEAMLESS_OT_find_unused.bl_idname, "INVOKE_DEFAULT")
            return {"CANCELLED"}
        self._clicked = True
        title, message = f"Delete {_summary(_shown)}?", "Undo cannot bring them back."
        windows = context.window_manager
        return windows.invoke_confirm(self, event, title=title, message=message, confirm_text="Delete")

    def plan(self, context: Context) -> Work:
        return _search()

    def finish(self, context: Context, output: Path | None, result: list[usage.Unused]) -> None:
        # The artist has agreed only to what was shown, and may have gone on working since.
        agreed = [each for each in result if each in _shown] if getattr(self, "_clicked", False) else result
        doomed = usage.still_unused(agreed, usage.used_here())
        _shown.clear()
        for each in doomed:
            each.remove()
        self.tell("Cleared", shown=[f"Deleted {_summary(doomed)}" if doomed else "Nothing is unused"])


class SEAMLESS_PT_unused(base.Folded):
    bl_label = "Clean Up"
    bl_parent_id = "SEAMLESS_PT_material"

    def draw(self, context: Context) -> None:
        waiting.button(self.layout, SEAMLESS_OT_find_unused, icon="VIEWZOOM")
        label = f"Delete {_size(_shown)}" if _shown else "Delete"
        column = self.layout.column()
        column.active = bool(_shown)
        waiting.button(column, SEAMLESS_OT_clear_unused, text=label, icon="TRASH")


@bpy.app.handlers.persistent
def _note_use(file: str, *_: object) -> None:
    if file:  # The startup file has no name.
        usage.note_use(Path(file))


@bpy.app.handlers.persistent
def _forget(*_: object) -> None:
    _shown.clear()


def watch(undo: ExitStack) -> None:
    """Starts the handlers, and leaves in `undo` how to stop them."""
    for event, handler in ((bpy.app.handlers.save_post, _note_use), (bpy.app.handlers.load_pre, _forget)):
        event.append(handler)
        undo.callback(event.remove, handler)
    undo.callback(_forget)


CLASSES = (SEAMLESS_OT_find_unused, SEAMLESS_OT_clear_unused, SEAMLESS_PT_unused)
