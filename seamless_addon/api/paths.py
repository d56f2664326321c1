"""Paths as people give them."""

from __future__ import annotations

import os
from pathlib import Path

import bpy

from ...core.errors import SeamlessError

PathLike = str | os.PathLike[str]


def resolved(path: PathLike, what: str) -> Path:
    """Expands `~`, and Blender's `//` for the folder of the .blend file. `what` names it in a message."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in os.fspath(path):
        raise SeamlessError(f"the {what} must be a path, not {path!r}")
    text = os.fspath(path)
    if len(text) > 2 and text[0] == text[-1] == '"' and not os.path.lexists(text):
        text = text[1:-1]  # As Windows' "Copy as path" gives it.
    if text.startswith("//"):  # A file that was saved on Windows holds backslashes.
        text = bpy.path.abspath(text.replace("\\", "/"))
    return Path(os.path.expanduser(text))  # noqa: PTH111
