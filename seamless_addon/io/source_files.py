"""The files and the images in Blender that a source is given as, and which map their names make each."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import bpy
from bpy.types import Image

from ...core.errors import MissingFileError, SeamlessError
from ...core.files import archive, library
from ...core.files.system import real
from ...core.maps import choices, names
from ...core.maps.conventions import Stored
from ...core.source.options import SourceOptions
from ...core.tileset import MAP_NAMES
from . import image_blocks, images

Part = Path | Image
Parts = Sequence[Part] | Mapping[str, Part]

_IN_BLENDER = Path("/Images")
"""Where images seem to lie while their names are matched."""


def label(part: Part) -> str:
    """Returns the name of a file or an image for a message."""
    return str(part) if isinstance(part, Path) else image_blocks.label(part)


class SourceFiles:
    """Knows every part by a path. The file `without`, such as a mask beside the maps, is not one of them."""

    def __init__(self, inputs: Parts, options: SourceOptions, without: Path | None = None) -> None:
        if not inputs:
            raise SeamlessError("there is no source: name an image, the maps of a set, a folder or a zip")
        self._resolution = options.thousands()
        self._choices = choices.parse(options.map or "")
        self._held: dict[Path, Image] = {}
        self._last: dict[Path, Stored] = {}
        self._by_role: list[names.Pick] = []
        named = [choice.file for choice in self._choices if choice.file]
        paths = []
        if isinstance(inputs, Mapping):
            self._by_role = [choices.pick_as(name, self._path(part)) for name, part in inputs.items()]
            paths = [pick.path for pick in self._by_role]
        else:
            wanted = [choice.file for choice in self._choices if choice.file and choice.role]
            for part in inputs:
                if isinstance(part, Path):
                    paths += library.files_of_one(part, without=without, named=wanted)
                else:
                    paths.append(self._path(part))
            paths = [path for path in paths if not (without and real(path) == real(without))] or paths
        self._given = list(dict.fromkeys(paths))
        self._named = {file: self._find(file) for file in named}
        self.paths = list(dict.fromkeys([*self._given, *self._named.values()]))

    def part(self, path: Path) -> Part:
        return self._held.get(path, path)

    def name(self, path: Path, among: Sequence[Path] = ()) -> str:
        """Returns the name by which the option `map` finds a file."""
        if path in self._held:
            return self._held[path].name
        return choices.shortest_name(path, among or self.paths)

    def shown(self, path: Path) -> str:
        return label(self._held[path]) if path in self._held else path.name

    def read(self, path: Path, color: bool) -> Stored:
        if path in self._held:
            return image_blocks.stored(self._held[path], color=color)
        if path not in self._last:
            self._last.clear()
            with archive.unpacked(path) as file:
                self._last[path] = images.stored(file)
        return self._last[path]

    def match(self, best_color: Callable[[list[Path]], list[Path]] = list) -> names.Match:
        def matched(paths: list[Path], settled: set[str] | None) -> names.Match:
            if not self._by_role:
                return names.match(paths, self._resolution, best_color=best_color, settled=settled)
            picks = sorted(self._by_role, key=lambda pick: MAP_NAMES.index(pick.content.name))
            return names.Match(picks[0].path.stem, tuple(pick for pick in picks if pick.path in paths), {})

        try:
            if self._choices:
                return choices.applied(self._choices, self._named, self._given, matched)
            return matched(self._given, None)
        except SeamlessError as error:
            raise self.explained(error) from None

    def explained(self, error: SeamlessError) -> SeamlessError:
        """Returns the error, with images called by their names."""
        message = str(error)
        for path, block in self._held.items():
            message = message.replace(str(path), label(block))
        return type(error)(message)

    def _path(self, part: Part) -> Path:
        if isinstance(part, Path):
            return part
        label(part)  # Refuses one that has been removed.
        name = re.sub(r"[/\\:]", "_", re.sub(r"\.\d{3}$", "", part.name)).lstrip(".") or "Image"
        path = _IN_BLENDER / (name if names.is_image(Path(name)) else f"{name}.png")
        while self._held.setdefault(path, part) != part:
            path = path.parent / f"Copy {len(path.parts)}" / path.name
        return path

    def _find(self, file: str) -> Path:
        """Finds a file among the source's own, or else as a path, or else as an image in Blender."""
        on_disk = [path for path in self._given if path not in self._held]
        own = [path for path, block in self._held.items() if block.name == file] or choices.named_by(
            file, on_disk
        )
        if len(own) > 1:
            raise SeamlessError(f"map: {file} could be any of {names.listed(own)}")
        if own:
            return own[0]
        path = Path(os.path.expanduser(bpy.path.abspath(file) if file.startswith("//") else file))  # noqa: PTH111
        for place in (path, *(each.parent / path for each in on_disk)):
            home = archive.on_disk(place)
            if os.path.isfile(place) or (home != place and place in archive.members(home)):  # noqa: PTH113
                return next((each for each in on_disk if real(each) == real(place)), place)
        if file in bpy.data.images:
            return self._path(bpy.data.images[file])
        raise MissingFileError(f"map: {file} does not exist")
