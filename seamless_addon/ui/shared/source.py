"""The files that the panel's source stands for."""

from __future__ import annotations

from pathlib import Path

from ....core.errors import SeamlessError
from ... import api
from . import paths


def files(source: str, *, siblings: bool) -> list[Path]:
    if not source:
        raise SeamlessError("Choose a source first: a photo, or a map, a folder or a zip of a PBR set")
    path = paths.absolute(source)
    return api.siblings.with_siblings(path, unused=True) if siblings else [path]
