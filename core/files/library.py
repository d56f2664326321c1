"""The surfaces that folders and zips hold, however they are nested."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import MissingFileError, SeamlessError
from ..maps import grouping, names
from ..maps.choices import named_by
from ..maps.file_names import may_be_map
from ..maps.name_tokens import folder_title
from . import archive
from .description import FILE_NAME, LIST_NAME
from .system import portable_name, real

MAX_DEPTH = 6
MAX_ENTRIES = 100_000
_OUTPUT_MARKS = {FILE_NAME, LIST_NAME}


@dataclass(frozen=True)
class Entry:
    name: str
    """Fit for a folder, and unlike that of any other entry."""
    files: tuple[Path, ...]
    """Those of one surface; or the one zip or folder that cannot be read."""


def is_container(path: Path) -> bool:
    return os.path.isdir(path) or archive.is_zip(path)  # noqa: PTH112


def surfaces(paths: Sequence[Path], *, without: Path | None = None) -> list[Entry]:
    """Returns all sets and lone photos in `paths`, which are images, folders and zips. No image is opened."""
    files: list[Path] = []
    unread: list[Path] = []
    for path in paths:
        if is_container(path):
            _walk(path, files, unread)
        elif not os.path.lexists(archive.on_disk(path)):
            unread.append(path)
        elif may_be_map(path):
            files.append(path)
    if without:
        files = [file for file in files if real(file) != real(without)]
    top = paths[0] if len(paths) == 1 else Path()
    groups = [*grouping.split(files, top), *([path] for path in unread)]
    if not groups:
        raise SeamlessError(f"{names.listed(paths)} hold{'s' * (len(paths) == 1)} no images")
    # By text, since Windows orders paths without regard to letter case.
    return _named(sorted(groups, key=lambda group: [path.parts for path in group]))


def files_of_one(path: Path, *, without: Path | None = None, named: Sequence[str] = ()) -> list[Path]:
    """Returns the file itself, or the files of the one surface in a folder or a zip.

    Of several surfaces, those that hold a file that is `named` are taken for one.
    """
    if not is_container(path):
        if not os.path.lexists(archive.on_disk(path)):
            raise MissingFileError(f"{path} does not exist")
        return [path]
    entries = surfaces([path], without=without)
    if meant := [each for each in entries if any(named_by(name, each.files) for name in named)]:
        return [file for entry in meant for file in entry.files]
    if len(entries) > 1:
        listed = names.listed(entry.files[0].relative_to(path) for entry in entries)
        raise SeamlessError(f"{path} holds {len(entries)} surfaces, so name the files of one: {listed}")
    if is_container(first := entries[0].files[0]):
        _listing(first)  # Raises the cause.
    return list(entries[0].files)


def _listing(path: Path) -> list[Path]:
    try:
        return archive.members(path) if archive.is_zip(path) else sorted(path.iterdir())
    except OSError as error:
        raise SeamlessError(f"{path} cannot be read: {error.strerror}") from error


def _walk(top: Path, files: list[Path], unread: list[Path]) -> None:
    queue, seen, count = [(top, 0)], set(), 0
    for place, depth in queue:
        if (resolved := real(place)) in seen:
            continue
        seen.add(resolved)
        try:
            entries = _listing(place)
        except SeamlessError:
            unread.append(place)
            continue
        if (count := count + len(entries)) > MAX_ENTRIES:
            raise SeamlessError(f"{top} holds more than {MAX_ENTRIES:,} files: name a folder further down")
        # Tiles from an earlier run are no source, unless it is they that were named.
        ours = depth > 0 and any(entry.name in _OUTPUT_MARKS for entry in entries)
        for entry in entries:
            if not is_container(entry):
                files += [entry] * (not ours and may_be_map(entry))
            elif depth < MAX_DEPTH and not entry.name.startswith((".", "__")):
                queue.append((entry, depth + 1))


def _named(groups: list[list[Path]]) -> list[Entry]:
    titles = [_title(group) for group in groups]
    counts = Counter(title.casefold() for title in titles)
    entries, taken = [], set()
    for title, group in zip(titles, groups, strict=True):
        folder = folder_title(group[0])
        if counts[title.casefold()] > 1 and folder.casefold() != title.casefold():
            title = f"{folder}_{title}"
        name = base = portable_name(title) or "set"
        number = 1
        while name.casefold() in taken:
            name = f"{base}_{(number := number + 1)}"
        taken.add(name.casefold())
        entries.append(Entry(name, tuple(group)))
    return entries


def _title(group: list[Path]) -> str:
    with suppress(SeamlessError):
        return names.match(group).name
    return folder_title(group[0]) if len(group) > 1 else group[0].stem
