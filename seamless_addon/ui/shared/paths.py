"""Paths as Blender's fields hold them, and where a set goes when the artist names no place."""

from __future__ import annotations

import itertools
import os
from pathlib import Path
from typing import Any

import bpy

from ....core.errors import SeamlessError
from ....core.files.system import portable_name
from . import folders

_ADDON = __name__.partition(".seamless_addon.")[0]


def absolute(text: str) -> Path:
    if text.startswith("//") and not bpy.data.filepath:
        raise SeamlessError(f"{text} is relative to the .blend file, which has not been saved yet")
    if not text or "\0" in text:
        raise SeamlessError("Choose a file or a folder first")
    # Blender's ".." goes up from the name, wherever a link leads.
    return Path(os.path.abspath(os.path.expanduser(bpy.path.abspath(text))))  # noqa: PTH100, PTH111


def output(operator: Any, name: str) -> Path:
    """The operator's folder, or else a fresh one."""
    return absolute(operator.output) if operator.output else fresh_folder(name)


def tileset(operator: Any, context: Any) -> Path:
    """The operator's tile set, or else the current one."""
    operator.fall_back_on(context.scene.seamless)
    if not operator.tileset:
        raise SeamlessError("Generate tiles first, or choose the folder of a tile set")
    return folders.found(absolute(operator.tileset))


def is_automatic(folder: Path) -> bool:
    return folder.parent in (_home(), _user_folder() / "sets")


def fresh_folder(name: str) -> Path:
    """A free name beside the saved .blend, or else in the add-on's user folder. Nothing is made."""
    home, name = _home(), portable_name(name)
    names = (name if number == 1 else f"{name}_{number}" for number in itertools.count(1))
    return next(home / each for each in names if not os.path.lexists(home / each))


def for_images() -> Path:
    """Where linked images go."""
    return _home() / "images"


def for_assets() -> Path:
    return _user_folder() / "assets"


def _home() -> Path:
    return Path(bpy.data.filepath).parent / "seamless" if bpy.data.filepath else _user_folder() / "sets"


def _user_folder() -> Path:
    if _ADDON.startswith("bl_ext."):
        return Path(bpy.utils.extension_path_user(_ADDON))
    return Path(bpy.utils.user_resource("DATAFILES", path=_ADDON))
