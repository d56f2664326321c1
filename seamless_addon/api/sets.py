"""Tile sets that exist: reading, writing and laying out."""

from __future__ import annotations

from pathlib import Path

from ...core.files import outputs
from ...core.layout.layout import LayoutOptions, lay_out
from ...core.options import Size, width_and_height
from ...core.pixels import Array
from ...core.progress import Progress, silent
from ...core.tileset import COLOR_MAPS, TileSet
from ..io import images, storage
from .paths import PathLike, resolved

SetLike = TileSet | PathLike
"""A set, or the folder that holds one."""


def load(folder: SetLike) -> TileSet:
    """Reads a set from its folder or its `tileset.json`. A `TileSet` is handed back as it is."""
    return folder if isinstance(folder, TileSet) else storage.load(resolved(folder, "tile set"))


def save(tileset: TileSet, folder: PathLike, *, force: bool = False, progress: Progress = silent) -> None:
    """Writes a set as ordinary images and `tileset.json`. `force` replaces an earlier set, and only that."""
    storage.save(tileset, resolved(folder, "output"), force=force, progress=progress)


def layout(
    tileset: SetLike,
    cells: Size | str = (4, 4),
    output: PathLike | None = None,
    *,
    map: str = "color",
    seed: int = 0,
    wrap: bool | None = None,
    force: bool = False,
) -> Array:
    """Lays one map over (columns, rows) cells as the shader does, and writes it to `output`, if given.

    Returns an array (height, width, channels) of the map's own depth, top row first. Cell (0, 0) is at the
    bottom left, and `seed` is the material's. `wrap` makes the image join itself, which changes it along
    its rim. None does so for a set of whole pieces.

        wall = api.layout("bricks", (6, 3), "wall.png")
    """
    options = LayoutOptions(cells=cells, map=map, seed=seed, wrap=wrap)  # type: ignore[arg-type]
    path = None if output is None else resolved(output, "output")
    if path:
        images.check_format(path)
        own_files = () if isinstance(tileset, TileSet) else storage.files(resolved(tileset, "tile set"))
        outputs.check(path, force=force, folder=False, sources=own_files)
    loaded = load(tileset)
    wrap = bool(loaded.pieces) if options.wrap is None else options.wrap
    image = lay_out(loaded, *width_and_height(options.cells), map_name=map, seed=options.seed, wrap=wrap)
    if path:
        with outputs.new_file(path, force=force) as part:
            images.write(part, image, color=map in COLOR_MAPS)
    return image


def disposable_files(folder: Path) -> list[Path]:
    """Returns the files of a generated set, or none if the folder holds work that could not be made again."""
    return storage.disposable(folder)
