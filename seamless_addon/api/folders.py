"""What a material remembers of its set's folder: where it was, and what we wrote there."""

from __future__ import annotations

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError
from ...core.files import outputs
from ...core.files.description import FILE_NAME
from ..io import storage

FOLDER_KEY = "seamless_folder"
CONTENTS_KEY = "seamless_contents"
"""A digest of the folder as it was generated. A set that was only applied has none."""


def contents(folder: Path) -> str:
    """Returns a digest that changes with any file of the set in `folder`."""
    digest = hashlib.sha256()
    with suppress(OSError, SeamlessError):
        for file in sorted([*storage.files(folder), folder / FILE_NAME]):
            with file.open("rb") as stream:
                digest.update(file.name.encode() + hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()[:16]


def generated(folder: Path) -> str:
    """Returns the `contents` of a set that has just been written, and may not be in its place yet."""
    return contents(outputs.location(folder))


def remember(material: Material, folder: Path, digest: str = "") -> None:
    material[FOLDER_KEY], material[CONTENTS_KEY] = str(folder), digest


def remembered(material: Material) -> Path | None:
    """Returns where a material's set is now, or None if what it stores is no absolute path."""
    stored = material.get(FOLDER_KEY)
    absolute = isinstance(stored, str) and re.match(r"[\\/]|[A-Za-z]:[\\/]", stored) and "\0" not in stored
    return found(stored) if absolute else None


def found(path: Path | str) -> Path:
    """Returns where a file is now. If it has moved with the project, it is sought beside the .blend.

    It may have been stored on another system.
    """
    if os.path.exists(path) or not bpy.data.filepath:  # noqa: PTH110 (Path.exists can raise)
        return Path(path)
    steps = [step for step in re.split(r"[\\/]", str(path))[1:] if step]
    homes = Path(bpy.data.filepath).parents[:3]
    tails = (steps[start:] for start in range(len(steps)))
    # A bare name counts only right beside the .blend.
    places = (home.joinpath(*tail) for tail in tails for home in (homes if len(tail) > 1 else homes[:1]))
    return next((place for place in places if os.path.exists(place)), Path(path))  # noqa: PTH110
