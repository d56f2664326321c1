"""What a material remembers of its set's folder: where it was, and what we wrote there."""

from __future__ import annotations

import hashlib
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy

FOLDER_KEY = "seamless_folder"
CONTENTS_KEY = "seamless_contents"
"""A digest of the folder as it was generated. A set that was only applied has none."""


def contents(folder: Path) -> str:
    """It changes with any file of the folder."""
    digest = hashlib.sha256()
    with suppress(OSError):
        for file in sorted(each for each in folder.iterdir() if each.suffix in (".png", ".exr", ".json")):
            with file.open("rb") as stream:
                digest.update(file.name.encode() + hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()[:16]


def remember(material: Any, folder: Path, generated: str = "") -> None:
    material[FOLDER_KEY], material[CONTENTS_KEY] = str(folder), generated


def found(path: Path | str) -> Path:
    """Where something is now, if it has moved with the project: at the same last steps from the .blend.

    It may have been stored on another system.
    """
    if Path(path).exists() or not bpy.data.filepath:
        return Path(path)
    steps = [step for step in re.split(r"[\\/]", str(path))[1:] if step]
    homes = Path(bpy.data.filepath).parents[:3]
    tails = (steps[start:] for start in range(len(steps)))
    # A bare name counts only right beside the .blend.
    places = (home.joinpath(*tail) for tail in tails for home in (homes if len(tail) > 1 else homes[:1]))
    return next((place for place in places if place.exists()), Path(path))
