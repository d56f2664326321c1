"""Which of the sets and linked images in our automatic folders no .blend file uses.

The open file is asked, and the files beside it are read. One that is saved anywhere else leaves a list of
what it uses in the folder, as nothing else would lead to it.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import bpy

from ....core.errors import SeamlessError
from ....core.files.system import real
from ....core.progress import Progress
from ... import api
from . import paths

_USERS = ".seamless-users"
"""A folder with a JSON file for each .blend elsewhere: its path, and the names that it uses."""


class Unused(NamedTuple):
    """A set's folder or a linked image, with the files of it that we wrote and their bytes."""

    path: Path
    files: list[Path]
    size: int

    @property
    def is_image(self) -> bool:
        return self.files == [self.path]

    def remove(self) -> None:
        for file in self.files:
            file.unlink(missing_ok=True)
        with suppress(OSError):
            self.path.rmdir()


def used_here() -> set[Path]:
    """Returns the files and the folders that the open file names."""
    used = _used_in(bpy.data)
    for scene in bpy.data.scenes:
        settings: Any = scene.seamless  # type: ignore[attr-defined]
        for text in (settings.tileset, settings.tiles.source):
            with suppress(SeamlessError):
                used.add(real(api.folders.found(paths.absolute(text))))
    return used


def neighbours() -> list[Path]:
    """Returns the other .blend files that share the open file's folder, and so its automatic sets."""
    own = Path(bpy.data.filepath)
    return sorted(set(own.parent.glob("*.blend")) - {own}) if bpy.data.filepath else []


def note_use(saved: Path) -> None:
    """Lists what a file that was just `saved` uses in each of our folders that does not lie beside it."""
    blend, used = real(saved), used_here()
    homes = set(map(real, paths.homes()))
    homes |= {each for path in used for each in path.parents[:2] if each.name == paths.BESIDE}
    for home in homes - {real(blend.parent / paths.BESIDE)}:
        file = home / _USERS / f"{hashlib.sha256(bytes(blend)).hexdigest()[:16]}.json"
        names = sorted(path.relative_to(home).as_posix() for path in used if home in path.parents)
        with suppress(OSError):  # A folder that cannot be written cannot be cleared either.
            if names:
                file.parent.mkdir(exist_ok=True)
                file.write_text(json.dumps({"file": str(blend), "uses": names}), "ascii")
            else:
                file.unlink(missing_ok=True)


def find_unused(
    homes: list[Path], image_homes: list[Path], used: set[Path], blends: list[Path], progress: Progress
) -> list[Unused]:
    """Returns what lies in `homes`, and is not `used`, named in `blends`, or listed by another file."""
    homes, used = list(dict.fromkeys(map(real, homes))), set(used)
    for number, blend in enumerate(blends):
        progress(number / len(blends), f"Reading {blend.name}")
        used |= _used_by(blend)
    found: dict[Path, list[Path]] = {}
    for home in homes:
        used |= _listed_in(home)
        found |= {each: api.sets.disposable_files(each) for each in home.glob("*/") if not each.is_symlink()}
    # Files that an earlier release saved have left no list, so the images that it linked all stay.
    for home in image_homes:
        found |= {
            each: [each] for each in (real(home) / paths.IMAGES).glob("*") if api.linking.is_untouched(each)
        }
    return still_unused(
        (
            Unused(path, files, sum(file.lstat().st_size for file in files))
            for path, files in sorted(found.items())
            if files
        ),
        used,
    )


def still_unused(found: Iterable[Unused], used: set[Path]) -> list[Unused]:
    """Returns those that are not `used` themselves, and hold no file that is."""
    return [each for each in found if used.isdisjoint([each.path, *each.files])]


def _used_in(data: bpy.types.BlendData) -> set[Path]:
    sets = filter(None, map(api.folders.remembered, data.materials))
    images = (
        api.datablocks.file_of(image) for image in data.images if image.filepath and not image.packed_file
    )
    return set(map(real, (*sets, *images)))


def _used_by(blend: Path) -> set[Path]:
    main: Any = bpy.data
    with main.temp_data() as data:
        try:
            with data.libraries.load(str(blend), link=True) as (stored, wanted):
                wanted.materials, wanted.images = stored.materials, stored.images
        except OSError:
            raise SeamlessError(
                f"{blend} cannot be read, and may use these tiles: move it away first"
            ) from None
        return _used_in(data)


def _listed_in(home: Path) -> set[Path]:
    """Returns what files elsewhere use. One that is gone may only have been moved, so its images stay."""
    listed = set()
    for file in (home / _USERS).glob("*.json"):
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            user = json.loads(file.read_bytes())
            gone = not Path(user["file"]).exists()
            listed |= {
                home / name for name in user["uses"] if not gone or name.startswith(f"{paths.IMAGES}/")
            }
    return listed
