"""What file systems do that one would not expect, Windows' above all."""

from __future__ import annotations

import errno
import os
import re
import time
from collections.abc import Callable
from pathlib import Path, PurePath, PureWindowsPath
from typing import TypeVar

PATIENCE = 8.0
"""Seconds to wait for a virus scanner, an indexer or a syncing client to let go of a file."""

_FORBIDDEN = r'[<>:"/\\|?*\0-\x1f]'
_DEVICE = r"(?i)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9\xb9\xb2\xb3]) *(\..*)?"

T = TypeVar("T")


def is_held(error: OSError) -> bool:
    """Tells whether another program may have the file open, which Windows reports as a lack of permission."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def patiently(step: Callable[..., T], *arguments: object) -> T:
    """Tries again while a file is held."""
    waited, pause = 0.0, 0.01
    while True:
        try:
            return step(*arguments)
        except OSError as error:
            if not is_held(error) or waited >= PATIENCE:
                raise
        time.sleep(pause)
        waited, pause = waited + pause, min(2 * pause, 0.25)


def real(path: str | Path) -> Path:
    """Returns the absolute path, with links followed where the system can say where they lead."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return Path(os.path.abspath(path))  # noqa: PTH100


def portable_name(title: str) -> str:
    """Returns a name for a folder that every system takes."""
    name = re.sub(_FORBIDDEN, "_", title)[:60].strip(". ")
    return f"_{name}" if re.fullmatch(_DEVICE, name) else name


def fault_on_windows(path: str | PurePath) -> str | None:
    """Returns why Windows would refuse the path, or would quietly write somewhere else."""
    whole = PureWindowsPath(path)
    for name in whole.parts[bool(whole.anchor) :]:
        if found := re.search(_FORBIDDEN, name):
            return f"Windows allows no {found[0]!r} in a name"
        if len(name) > 255:
            return "Windows allows no name of more than 255 characters"
        if re.fullmatch(_DEVICE, name):
            return f"Windows keeps the name {name} for a device"
        if name != ".." and name.endswith((".", " ")):
            return "Windows allows no name to end in a dot or a space"
    return None
