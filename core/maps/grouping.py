"""Which of many files belong to one surface, by their names and their folders."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from ..errors import SeamlessError
from . import file_names, names
from .file_names import File
from .name_tokens import Words, home

_NO_PHOTOS = ("albedo", "basecolor", "diffuse")
"""Nobody calls a photo so, and files that bear the same surface's name are then its other maps."""


def split(paths: Sequence[Path], top: Path) -> list[list[Path]]:
    """Groups the files under `top` by set or lone photo. Previews and strays go with their set."""
    homes: dict[tuple[Words, ...], list[Path]] = {}
    for path in sorted(set(paths)):
        homes.setdefault(home(path.parent), []).append(path)
    sets: dict[tuple[Words, ...], list[list[File]]] = {}
    loose: list[tuple[tuple[Words, ...], File]] = []
    for place, together in homes.items():
        sets[place], rest = _sets_among(file_names.parsed(together))
        loose += [(place, file) for file in rest]
    every = [group for groups in sets.values() for group in groups]
    by_surface = {group[0].surface: group for group in every}
    # A set that has a folder to itself owns what else lies in it. The top of a library is no such folder.
    owners = {
        place: groups[0]
        for place, groups in sets.items()
        if len(groups) == 1 and (len(every) == 1 or place != home(top))
    }
    photos: dict[object, list[File]] = {}
    previews = []
    for place, file in loose:
        above = (owners[place[:end]] for end in range(len(place), -1, -1) if place[:end] in owners)
        near = {group[0].surface: group for group in sets[place]}
        kin = (near[file.words[:end]] for end in range(len(file.words), 0, -1) if file.words[:end] in near)
        namesake = near.get(file.words) or by_surface.get(file.words)
        namesake = namesake or next((group for group in kin if _extends(file.words, group[0].surface)), None)
        if owner := namesake or next(above, None):
            owner.append(file)
        elif file_names.is_preview(file, set(by_surface)):
            previews.append(file)
        else:
            photos.setdefault((place, file.surface), []).append(file)
    # A file of another format counts as part of a set, but a stray one is no photo while there are others.
    readable = [group for group in photos.values() if any(file_names.is_image(file.path) for file in group)]
    groups = [*every, *readable] or [*photos.values()] or [[file] for file in previews]
    if len(groups) == 1:
        groups[0] += previews
    return [list(dict.fromkeys(file.path for file in group)) for group in groups]


def _sets_among(files: list[File]) -> tuple[list[list[File]], list[File]]:
    """Returns the sets in one folder, each led by its best colour map, and the other files."""
    named: dict[Words, list[File]] = {}
    for file in files:
        if file.kind:
            named.setdefault(file.surface, []).append(file)
    plain = {file.words for file in files if not file.kind}
    sets = [
        sorted(group, key=lambda file: "color" not in _held([file]))
        for surface, group in named.items()
        if len(_held(group)) > 1
        or (surface in plain and _held(group) - {"color"})
        or any(file.kind in _NO_PHOTOS and any(_extends(words, surface) for words in plain) for file in group)
    ]
    if not sets and _held(files) - {"color"}:
        with suppress(SeamlessError):  # Maps of any names are one set if none comes twice.
            names.match([file.path for file in files])
            return [files], []
    taken = {file for group in sets for file in group}
    return sets, [file for file in files if file not in taken]


def _held(files: Iterable[File]) -> set[str]:
    return {content.name for file in files for content in file.contents}


def _extends(words: Words, surface: Words) -> bool:
    """Tells whether a name extends a surface's, as rock_packed does rock. rock_02 is another surface."""
    count = len(surface)
    return 0 < count < len(words) and words[:count] == surface and words[count].isalpha()
