"""A photo, the files of a PBR set or a folder of them, as maps of one size in our conventions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core import header
from ..core.errors import SeamlessError
from ..core.maps import names
from ..core.maps.conventions import NORMALS, conformed
from ..core.pixels import Array, resize
from . import images


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    maps: dict[str, Array]
    files: tuple[Path, ...]
    """Those that were read."""
    notes: tuple[str, ...]
    """A line for each map (its file, and what was done to it), then one for each file left out."""


def load(inputs: Sequence[str | Path], *, normals: str = "auto") -> Source:
    """Reads one surface. `normals` is the normal map's convention: "auto", "opengl" or "directx"."""
    if normals not in NORMALS:
        raise SeamlessError(f"normals must be one of {', '.join(NORMALS)}, not {normals!r}")
    if not inputs or not all(map(str, inputs)):
        raise SeamlessError("there is no source: name an image, the maps of a set, or a folder")
    found = names.match([file for given in inputs for file in _files(Path(given))])
    files = tuple(dict.fromkeys(pick.path for pick in found.picks))
    for file in files:
        header.read(file)  # A bad last file is refused before the time for the others is spent.
    maps: dict[str, Array] = {}
    steps: dict[str, list[str]] = {}
    for file in files:
        image = images.read(file)
        for pick in found.picks:
            if pick.path == file:
                maps[pick.content.name], steps[pick.content.name] = conformed(image, pick, normals)
    height, width = max((image.shape[:2] for image in maps.values()), key=lambda size: size[0] * size[1])
    # The first map, colour where there is one, gives the proportions: its circles stay round.
    first = maps[found.picks[0].content.name]
    scale = (width * height / (first.shape[0] * first.shape[1])) ** 0.5
    width, height = round(first.shape[1] * scale), round(first.shape[0] * scale)
    notes = []
    for pick in found.picks:
        name = pick.content.name
        if maps[name].shape[:2] != (height, width):
            steps[name].append(
                f"resized from {maps[name].shape[1]}x{maps[name].shape[0]} to {width}x{height}"
            )
        maps[name] = resize(maps.pop(name), width, height)
        notes.append(", ".join([f"{name}: {pick.path.name}", *steps[name]]))
    notes += [f"left out: {path.name} ({reason})" for path, reason in sorted(found.left_out.items())]
    return Source(found.name, maps, files, tuple(notes))


def _files(path: Path) -> list[Path]:
    """The file itself, or a folder's images: those at the top, or else those one or two levels down."""
    try:
        if not path.exists():
            raise SeamlessError(f"{path} does not exist")
        if not path.is_dir():
            return [path]
        folders = [path]
        for _ in range(3):
            entries = sorted(entry for folder in folders for entry in folder.iterdir())
            if files := [entry for entry in entries if names.is_image(entry) and not entry.is_dir()]:
                return files
            folders = [
                entry for entry in entries if entry.is_dir() and not entry.name.startswith((".", "__"))
            ]
    except OSError as error:
        raise SeamlessError(f"{path} cannot be read: {error.strerror}") from error
    raise SeamlessError(f"{path} holds no images")
