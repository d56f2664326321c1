"""The other maps of the PBR set that one file belongs to."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ...core.errors import SeamlessError
from ...core.files.description import FILE_NAME
from ...core.maps import names
from .paths import PathLike, resolved


def with_siblings(source: PathLike) -> list[Path]:
    """`source` and the maps beside it that bear the same surface's name, at the same resolution.

    A lone photo, a folder or a zip comes back alone. No image is opened.
    """
    path = resolved(source, "source")
    with suppress(OSError, SeamlessError):
        if names.is_image(path) and path.is_file() and not (path.parent / FILE_NAME).exists():
            files = names.parsed(filter(names.is_image, sorted({path, *path.parent.iterdir()})))
            own = next(file for file in files if file.path == path)
            others = [
                file.path
                for file in files
                if file.surface == own.surface
                and file.contents != own.contents
                and (file.resolution == own.resolution or not file.resolution)
            ]
            used = dict.fromkeys(pick.path for pick in names.match([path, *others]).picks)
            if path in used or own.kind:
                return list(used)
    return [path]
