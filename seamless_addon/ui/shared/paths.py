"""Paths as Blender's fields hold them, and where a set goes when the artist names no place."""

from __future__ import annotations

import itertools
import os
from pathlib import Path

import bpy
from bpy.types import Context

from ....core.errors import SeamlessError
from ....core.files.system import portable_name, real
from ... import api
from . import base

_ADDON = __name__.partition(".seamless_addon.")[0]
BESIDE, IMAGES = "seamless", "images"
"""The names of our folder beside a .blend, and of the folder in that for linked images."""


def absolute(text: str) -> Path:
    if text.startswith("//") and not bpy.data.filepath:
        raise SeamlessError(f"{text} is relative to the .blend file, which has not been saved yet")
    if not text or "\0" in text:
        raise SeamlessError("Choose a file or a folder first")
    # Blender's ".." goes up from the name, wherever a link leads.
    return Path(os.path.abspath(os.path.expanduser(bpy.path.abspath(text))))  # noqa: PTH100, PTH111


def output(operator: base.Operator, name: str) -> Path:
    """Returns the operator's folder, or else a fresh one."""
    return absolute(operator.output) if operator.output else fresh_folder(name)


def tileset(operator: base.Operator, context: Context) -> Path:
    """Returns the operator's tile set, or else the current one."""
    operator.fall_back_on(context.scene.seamless)
    if not operator.tileset:
        raise SeamlessError("Generate tiles first, or choose the folder of a tile set")
    return api.folders.found(absolute(operator.tileset))


def is_automatic(folder: Path) -> bool:
    """Tells whether a folder lies where `fresh_folder` puts them, once ".." and links are resolved."""
    return real(folder).parent in map(real, homes())


def fresh_folder(name: str) -> Path:
    """Returns a free name beside the saved .blend, or else in Blender's user data. Nothing is made."""
    home, name = _home(), portable_name(name) or "tiles"
    names = (name if number == 1 else f"{name}_{number}" for number in itertools.count(1))
    return next(home / each for each in names if not os.path.lexists(home / each))


def for_images() -> Path:
    """Returns the folder for linked images."""
    return _home() / IMAGES


def for_assets() -> Path:
    return _user_folder() / "assets"


def homes() -> list[Path]:
    """Returns the folders that hold this file's automatic sets, and those of files that were not saved."""
    # Earlier releases kept the latter in the extension's own folder.
    return list(dict.fromkeys([_home(), for_unsaved(), _user_folder() / "sets"]))


def for_unsaved() -> Path:
    """Returns a folder outside the extension's own, which Blender deletes when that is uninstalled."""
    return Path(bpy.utils.user_resource("DATAFILES", path="seamless_textures")) / "sets"


def _home() -> Path:
    return Path(bpy.data.filepath).parent / BESIDE if bpy.data.filepath else for_unsaved()


def _user_folder() -> Path:
    return (
        Path(bpy.utils.extension_path_user(_ADDON)) if _ADDON.startswith("bl_ext.") else for_unsaved().parent
    )
