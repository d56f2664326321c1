"""A tile set on disk: a folder of ordinary images, and `tileset.json`."""

from __future__ import annotations

import math
import os
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from ...core.errors import SeamlessError
from ...core.files import description, header, outputs
from ...core.files.description import FILE_NAME, LIST_NAME, Description
from ...core.files.system import real
from ...core.limits import check_set_size
from ...core.maps.conventions import reduced
from ...core.maps.depth import alike
from ...core.pieces import Pieces
from ...core.pixels import resize
from ...core.progress import Progress, silent
from ...core.tileset import COLOR_MAPS, Maps, Tile, TileSet
from . import images

_PIECES_NAME = "pieces.png"
_BROWSER_FILES = (".DS_Store", "Thumbs.db", "desktop.ini", ".directory")
"""What file browsers leave in a folder that they have shown."""


def check_set(folder: Path, maps: Maps, tiles: int, *, pieces: bool = False) -> None:
    """Refuses, before the work, a folder where tiles with such maps would replace someone's file."""
    names = [file for number in range(tiles) for file in _tile_files(maps, number).values()]
    _spare_foreign_files(folder, [*names, FILE_NAME, *[_PIECES_NAME] * pieces], _written_by_us(folder))


def check_images(folder: Path, images_by_name: Maps) -> None:
    """Refuses, before the work, a folder where these images would replace someone's file."""
    _spare_foreign_files(folder, _image_files(images_by_name).values(), _listed(folder))


def save(tileset: TileSet, folder: str | Path, *, force: bool = False, progress: Progress = silent) -> Path:
    """Writes the set and returns its folder. `force` replaces an earlier set, and keeps all other files."""
    outputs.check(folder, force=force, folder=True)
    folder = Path(folder)
    ordered = ({name: tile.maps[name] for name in tileset.map_names} for tile in tileset.tiles)
    names = tuple(_tile_files(maps, number) for number, maps in enumerate(ordered))
    jobs = [(tile, *entry) for tile, maps in zip(tileset.tiles, names, strict=True) for entry in maps.items()]
    check_set(folder, tileset.tiles[0].maps, len(names), pieces=bool(tileset.pieces))
    joining, pieces = (
        replace(tileset.joining, offset=tileset.offset),
        _PIECES_NAME if tileset.pieces else None,
    )
    text = description.to_text(
        Description(
            joining, names, tileset.origin, generated=True, pieces=pieces, cell_metres=tileset.cell_metres
        )
    )
    with outputs.new_folder(folder, force=force, stale=_written_by_us(folder)) as part:
        for done, (tile, name, file) in enumerate(jobs):
            progress(done / len(jobs), f"Writing {file}")
            images.write(part / file, tile.maps[name], color=name in COLOR_MAPS)
        if tileset.pieces:
            images.write(part / _PIECES_NAME, tileset.pieces.picture(), color=False)
        (part / FILE_NAME).write_text(text, encoding="utf-8")
        progress(1.0, f"Writing {FILE_NAME}")
    return folder


def load(folder_or_json: str | Path) -> TileSet:
    """Reads a set. Smaller maps, and tiles of less depth or fewer channels, are brought up to the rest."""
    path = _description_in(folder_or_json)
    described = _describe(path)
    paths = [{name: path.parent / file for name, file in maps.items()} for maps in described.files]
    for file in _files(path, described):
        if not real(file).is_relative_to(real(path.parent)):
            raise SeamlessError(f"{file} is a link that leads out of the set's folder")
    sizes = {file: header.read(file).upright_size for maps in paths for file in maps.values()}
    for tile in paths:
        for name, file in tile.items():
            if sizes[file] != sizes[first := paths[0][name]]:
                stated = "{} is {}x{}, but {} is {}x{}".format(file, *sizes[file], first.name, *sizes[first])
                raise SeamlessError(f"{stated}: tiles must be of one size")
    width, height = max(sizes.values(), key=math.prod)
    with _blamed(path):
        check_set_size(width, height, len(paths))
    maps = {}
    for name in paths[0]:
        read = [
            resize(reduced(name, images.read_tile(tile[name], color=name in COLOR_MAPS)), width, height)
            for tile in paths
        ]
        maps[name] = alike(read, color=name in COLOR_MAPS)
    joining = described.joining
    tiles = [
        Tile({name: maps[name][number] for name in maps}, corners)
        for number, corners in enumerate(joining.corners)
    ]
    picture = images.read(path.parent / described.pieces) if described.pieces else None
    with _blamed(path):
        pieces = None if picture is None else Pieces.from_picture(picture)
        return TileSet(
            tiles,
            joining.symmetry,
            joining.offset,
            joining.arrangement,
            described.origin,
            pieces,
            described.cell_metres,
        )


def save_images(
    images_by_name: Maps, folder: str | Path, *, force: bool, colors: Container[str] = COLOR_MAPS
) -> None:
    """Writes images that are no tile set, with a list of them, by which `force` knows what it may replace."""
    outputs.check(folder, force=force, folder=True)
    names = _image_files(images_by_name)
    check_images(Path(folder), images_by_name)
    with outputs.new_folder(folder, force=force, stale=_listed(Path(folder))) as part:
        for name, image in images_by_name.items():
            images.write(part / names[name], image, color=name in colors)
        (part / LIST_NAME).write_text("\n".join(names.values()), "utf-8")


def _tile_files(maps: Maps, number: int) -> dict[str, str]:
    return _image_files(maps, f"_{number}")


def _image_files(images_by_name: Maps, ending: str = "") -> dict[str, str]:
    return {name: name + ending + images.suffix(image) for name, image in images_by_name.items()}


def _listed(folder: Path) -> list[str]:
    """Returns the images of an earlier `save_images`."""
    with suppress(OSError, UnicodeError):
        lines = (folder / LIST_NAME).read_text("utf-8").splitlines()
        return [line for line in lines if line and line == Path(line).name]
    return []


def _spare_foreign_files(folder: Path, new: Iterable[str], ours: Container[str]) -> None:
    for file in new:
        if file not in ours and os.path.lexists(folder / file):
            raise SeamlessError(
                f"{folder / file} is not from an earlier run, so it stays: choose another output"
            )


def files(folder_or_json: str | Path) -> list[Path]:
    """Returns the images of a set, without reading them."""
    path = _description_in(folder_or_json)
    return _files(path, _describe(path))


def _files(path: Path, described: Description) -> list[Path]:
    names = [*(file for maps in described.files for file in maps.values()), described.pieces]
    return [path.parent / name for name in names if name]


def _description_in(folder_or_json: str | Path) -> Path:
    path = Path(folder_or_json)
    with suppress(OSError):
        path = path / FILE_NAME if path.is_dir() else path
        if not path.exists():
            outputs.recover(path.parent)
    return path


def _describe(path: Path) -> Description:
    try:
        if not path.is_file():
            missing = path if path.parent.exists() else path.parent
            raise SeamlessError(f"{missing} does not exist, so there is no tile set to read")
        with path.open("rb") as file:
            text = file.read(description.MAX_BYTES + 1)
    except OSError as error:
        raise SeamlessError(f"{path} cannot be read: {error.strerror}") from error
    if len(text) > description.MAX_BYTES or path.suffix.lower() != ".json":
        raise SeamlessError(f"{path} is no tile set: name a folder that holds a {FILE_NAME}")
    with _blamed(path):
        return description.parse(text)


def disposable(folder: Path) -> list[Path]:
    """Returns the files of a generated set, or none if the folder holds work that could not be made again.

    Such work is a painting, a file that we did not write, or an image that was saved after the set was.
    """
    with suppress(OSError, SeamlessError):
        own = [folder / name for name in reversed(_written_by_us(folder))]
        others = [file for file in folder.iterdir() if file not in own and file.name not in _BROWSER_FILES]
        if own and not others and _describe(folder / FILE_NAME).origin.get("method") != "painting":
            written = (folder / FILE_NAME).stat().st_mtime_ns
            if all(file.lstat().st_mtime_ns <= written for file in own):
                return own
    return []


def _written_by_us(folder: Path) -> list[str]:
    """Returns the files of an earlier `save`, without those that someone has added since."""
    with suppress(SeamlessError):
        earlier = _describe(folder / FILE_NAME)
        own = [FILE_NAME, *[_PIECES_NAME] * (earlier.pieces == _PIECES_NAME)]
        return own * earlier.generated + [
            file
            for number, maps in enumerate(earlier.files)
            for name, file in maps.items()
            if earlier.generated and file in (f"{name}_{number}.png", f"{name}_{number}.exr")
        ]
    return []


@contextmanager
def _blamed(path: Path) -> Iterator[None]:
    try:
        yield
    except SeamlessError as error:
        raise SeamlessError(f"{path}: {error}") from None
