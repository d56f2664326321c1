"""A photo or a PBR set, from files, a folder, a zip or Blender, as maps of one size in our conventions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ...core.errors import SeamlessError, WarningNote
from ...core.files import archive, header
from ...core.maps import choices, names
from ...core.maps.assembly import Assembly, best_color
from ...core.pixels import Array, resize
from ...core.source.options import SourceOptions
from ...core.tileset import MAP_NAMES, common_size
from .source_files import Part, Parts, SourceFiles, label

__all__ = ["Part", "Role", "Source", "label", "load", "roles"]


class Role(NamedTuple):
    """What becomes of a file, or of one channel of it."""

    file: str
    """As the option `map` names it."""
    role: str | None
    """One of `MAP_NAMES`, or None if the file is left out."""
    channel: str | None = None
    """"red", "green", "blue" or "alpha"; "rgb" for a colour map without its alpha; None for all."""
    inverted: bool = False
    """For a normal map, that it is DirectX's."""
    note: str = ""
    """What is done to it, or why it is left out."""
    chosen: bool = False
    """Whether the user said so."""


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    maps: dict[str, Array]
    parts: dict[str, Part]
    """What each map was read from."""
    notes: tuple[str, ...]
    """A line for each map (its file, and what was done to it), then one for each file left out."""
    options: SourceOptions = field(default_factory=SourceOptions)
    """Those by which `parts` alone give the same maps again. They hold no path."""
    roles: tuple[Role, ...] = ()

    @property
    def files(self) -> tuple[Path, ...]:
        """Returns the files on disk that were read. For a zip's member, that is the zip."""
        paths = (part for part in self.parts.values() if isinstance(part, Path))
        return tuple(dict.fromkeys(map(archive.on_disk, paths)))


def load(inputs: Parts, options: SourceOptions | None = None, *, without: Path | None = None) -> Source:
    """Reads one surface. The file `without`, such as a mask kept beside the maps, is not one of them."""
    options = options or SourceOptions()
    files = SourceFiles(inputs, options, without)
    found, assembly = _assembled(files, options)
    picks = {name: taken.pick for name, taken in assembly.maps.items()}
    if options.map:
        options = replace(options, map=_pinned(files, assembly))
    width, height = common_size({name: taken.image for name, taken in assembly.maps.items()})
    left_out, maps, notes = assembly.left_out, {}, list(found.notes)
    rows = _roles_in(files, assembly)
    for name, pick in picks.items():
        _, image, steps, *_ = assembly.maps.pop(name)
        if image.shape[:2] != (height, width):
            steps.append(f"resized from {image.shape[1]}x{image.shape[0]} to {width}x{height}")
        maps[name] = resize(image, width, height)
        notes.append(", ".join([f"{name}: {files.shown(pick.path)}", *steps]))
    for path, reason in left_out.items():
        kind = WarningNote if isinstance(reason, WarningNote) else str
        notes.append(kind(f"left out: {files.shown(path)} ({reason})"))
    parts = {name: files.part(pick.path) for name, pick in picks.items()}
    return Source(found.name, maps, parts, (*notes, *assembly.warnings), options, tuple(rows))


def roles(inputs: Parts, options: SourceOptions, *, pixels: bool) -> list[Role]:
    """Returns a row for each map and each file left out. Without `pixels`, no image is opened."""
    files = SourceFiles(inputs, options)
    try:
        if pixels:
            return _roles_in(files, _assembled(files, options)[1])
        found = files.match()
        rows = [_role(files, pick, _said_directx(pick, options), []) for pick in found.picks]
        left_out = found.left_out
    except SeamlessError as error:
        asked = [choice for choice in choices.parse(options.map or "") if choice.role and choice.file]
        rows = [
            Role(file or "", role, channel, bool(turn), chosen=True) for role, file, channel, turn in asked
        ]
        rest = (path for path in files.paths if all(row.file != files.name(path) for row in rows))
        left_out = dict.fromkeys(rest, str(error))
    return rows + _left_out(files, left_out)


def _roles_in(files: SourceFiles, assembly: Assembly) -> list[Role]:
    rows = [_role(files, each.pick, each.directx, each.steps) for each in assembly.maps.values()]
    return rows + _left_out(files, assembly.left_out)


def _left_out(files: SourceFiles, reasons: Mapping[Path, str]) -> list[Role]:
    return [
        Role(files.name(path), None, note=str(reason), chosen=reason is choices.AS_ASKED)
        for path, reason in sorted(reasons.items())
    ]


def _assembled(files: SourceFiles, options: SourceOptions) -> tuple[names.Match, Assembly]:
    found = files.match(lambda paths: best_color(paths, files.read))
    for path in dict.fromkeys(pick.path for pick in found.picks):
        if files.part(path) == path == archive.on_disk(path) and names.is_image(path):
            header.read(path)  # A bad last file is refused before the time for the others is spent.
    try:
        return found, Assembly(found, files.read, options.normals)
    except SeamlessError as error:
        raise files.explained(error) from None


def _said_directx(pick: names.Pick, options: SourceOptions) -> bool:
    asked = options.normals != "auto" and not (pick.chosen and pick.word)
    return pick.content.name == "normal" and (options.normals if asked else pick.convention) == "directx"


def _role(files: SourceFiles, pick: names.Pick, directx: bool, steps: list[str]) -> Role:
    content = pick.content
    inverted = directx or content.inverted
    return Role(
        files.name(pick.path),
        content.name,
        choices.channel_of(content),
        inverted,
        ", ".join(steps),
        pick.chosen,
    )


def _pinned(files: SourceFiles, assembly: Assembly) -> str:
    """Returns the option `map` with every map settled, for when the files left out are gone."""
    used = [taken.pick.path for taken in assembly.maps.values()]
    settled = {name: choices.MapChoice(name, None) for name in MAP_NAMES}
    for name, taken in assembly.maps.items():
        content = taken.pick.content
        turn = taken.directx if name == "normal" else content.inverted or None
        settled[name] = choices.MapChoice(
            name, files.name(taken.pick.path, used), choices.channel_of(content), turn
        )
    return choices.to_text(settled.values())
