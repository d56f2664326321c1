"""A photo or a PBR set, from files, a folder, a zip or Blender, as maps of one size in our conventions."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import bpy

from ...core.errors import SeamlessError
from ...core.files import archive, header, library
from ...core.maps import names
from ...core.maps.conventions import conformed
from ...core.pixels import Array, resize
from ...core.source.options import SourceOptions
from ...core.tileset import COLOR_MAPS, MAP_NAMES, common_size
from . import image_blocks, images

Part = Path | bpy.types.Image
_IN_BLENDER = Path("/Images")
"""Where images seem to lie while their names are matched."""


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    maps: dict[str, Array]
    parts: dict[str, Part]
    """What each map was read from."""
    notes: tuple[str, ...]
    """A line for each map (its file, and what was done to it), then one for each file left out."""

    @property
    def files(self) -> tuple[Path, ...]:
        """Those on disk that were read: for a member, its zip."""
        paths = (part for part in self.parts.values() if isinstance(part, Path))
        return tuple(dict.fromkeys(map(archive.on_disk, paths)))


def label(part: Part) -> str:
    """What messages call it."""
    return str(part) if isinstance(part, Path) else image_blocks.label(part)


def load(
    inputs: Sequence[Part] | Mapping[str, Part],
    options: SourceOptions | None = None,
    *,
    without: Path | None = None,
) -> Source:
    """Reads one surface. The file `without`, such as a mask kept beside the maps, is not one of them."""
    options = options or SourceOptions()
    found, held = _matched(inputs, options.thousands(), without)
    used = dict.fromkeys(pick.path for pick in found.picks)
    for path in used:
        if path not in held and archive.on_disk(path) == path:
            header.read(path)  # A bad last file is refused before the time for the others is spent.
    maps: dict[str, Array] = {}
    steps: dict[str, list[str]] = {}
    for path in used:
        picks = [pick for pick in found.picks if pick.path == path]
        image = None if path in held else _read(path)
        for pick in picks:
            name = pick.content.name
            own = image_blocks.read(held[path], color=name in COLOR_MAPS) if image is None else image
            maps[name], steps[name] = conformed(own, pick, options.normals)

    def shown(path: Path) -> str:
        return label(held[path]) if path in held else path.name

    width, height = common_size(maps)
    notes = list(found.notes)
    for pick in found.picks:
        name = pick.content.name
        if maps[name].shape[:2] != (height, width):
            steps[name].append(
                f"resized from {maps[name].shape[1]}x{maps[name].shape[0]} to {width}x{height}"
            )
        maps[name] = resize(maps.pop(name), width, height)
        notes.append(", ".join([f"{name}: {shown(pick.path)}", *steps[name]]))
    notes += [f"left out: {shown(path)} ({reason})" for path, reason in sorted(found.left_out.items())]
    parts = {pick.content.name: held.get(pick.path, pick.path) for pick in found.picks}
    return Source(found.name, maps, parts, tuple(notes))


def _read(path: Path) -> Array:
    with archive.unpacked(path) as file:
        return images.read(file)


def _matched(
    inputs: Sequence[Part] | Mapping[str, Part], resolution: float | None, without: Path | None
) -> tuple[names.Match, dict[Path, bpy.types.Image]]:
    """The maps, and the images in Blender by the paths that stand for them."""
    if not inputs:
        raise SeamlessError("there is no source: name an image, the maps of a set, a folder or a zip")
    held: dict[Path, bpy.types.Image] = {}

    def as_path(part: Part) -> Path:
        if isinstance(part, Path):
            return part
        label(part)  # Refuses one that has been removed.
        name = re.sub(r"[/\\:]", "_", re.sub(r"\.\d{3}$", "", part.name)).lstrip(".") or "Image"
        path = _IN_BLENDER / (name if names.is_image(Path(name)) else f"{name}.png")
        while held.setdefault(path, part) != part:
            path = path.parent / f"Copy {len(path.parts)}" / path.name
        return path

    if isinstance(inputs, Mapping):
        picks = [names.pick_as(name, as_path(part)) for name, part in inputs.items()]
        picks.sort(key=lambda pick: MAP_NAMES.index(pick.content.name))
        return names.Match(picks[0].path.stem, tuple(picks), {}), held
    paths = []
    for part in inputs:
        paths += library.files_of_one(part, without=without) if isinstance(part, Path) else [as_path(part)]
    others = [path for path in paths if not (without and path.resolve() == without.resolve())]
    try:
        return names.match(others or paths, resolution), held
    except SeamlessError as error:
        message = str(error)
        for path, block in held.items():
            message = message.replace(str(path), label(block))
        raise type(error)(message) from None
