"""The other maps of the PBR set that one file belongs to."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from ...core.errors import SeamlessError
from ...core.files.description import FILE_NAME
from ...core.maps import names
from ...core.maps.file_names import may_be_map, parsed
from .paths import PathLike, resolved


def with_siblings(source: PathLike, *, unused: bool = False) -> list[Path]:
    """Returns `source` and the maps beside it that bear its surface's name and resolution.

    With `unused`, the files that their names leave out follow: `tile` then looks at them, and names them.
    A lone photo, a folder or a zip comes back alone. No image is opened.

        api.tile(api.with_siblings("rock_diff_4k.jpg", unused=True), "rock_tiles")
    """
    path = resolved(source, "source")
    with suppress(OSError, SeamlessError):
        if may_be_map(path) and path.is_file() and not (path.parent / FILE_NAME).exists():
            beside = (each for each in sorted({path, *path.parent.iterdir()}) if may_be_map(each))
            files = [file for file in parsed(beside) if not file.path.is_dir()]
            own = next(file for file in files if file.path == path)
            files = [file for file in files if file.resolution in (own.resolution, 0)]
            others = [
                file.path for file in files if file.surface == own.surface and file.contents != own.contents
            ]
            used = dict.fromkeys(pick.path for pick in names.match([path, *others]).picks)
            if unused and (path in used or own.kind):
                # Such as rock_packed.png, but not rock_02.png, which is the next photo.
                count = len(own.surface)
                kin = (file for file in files if not file.kind and file.words[:-1] == own.surface)
                others += [file.path for file in kin if own.kind and count and file.words[-1].isalpha()]
                used |= dict.fromkeys([path, *others])
            if path in used or own.kind:
                return list(used)
    return [path]
