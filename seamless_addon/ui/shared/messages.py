"""What the last operator had to say. It stays below its button, as the status bar is short and forgets."""

from __future__ import annotations

from contextlib import ExitStack

import bpy
from bpy.types import UILayout

from . import text

_last: dict[str, tuple[list[str], bool]] = {}


def keep(idname: str, lines: list[str], *, failed: bool = False) -> None:
    _last.clear()
    _last[idname] = lines, failed


def forget(idname: str) -> None:
    _last.pop(idname, None)


def kept(idname: str) -> list[str]:
    return _last.get(idname, ([], False))[0]


def draw(layout: UILayout, idname: str) -> None:
    if kept(idname):
        lines, failed = _last[idname]
        box = layout.box()
        for number, line in enumerate(lines):
            text.paragraph(box, line, boxed=True, alert=failed and not number)


@bpy.app.handlers.persistent
def _forget_all(*_: object) -> None:
    _last.clear()


def watch(undo: ExitStack) -> None:
    """Forgets the messages when a file is loaded or a step undone, and leaves in `undo` how to stop."""
    for handlers in (bpy.app.handlers.load_pre, bpy.app.handlers.undo_post):
        handlers.append(_forget_all)
        undo.callback(handlers.remove, _forget_all)
    undo.callback(_forget_all)
