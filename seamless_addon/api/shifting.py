"""The pixel shift on images and tile sets."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable

from ...core.files import outputs
from ...core.pixels import Array
from ...core.progress import Progress, portion, silent
from ...core.solid import flat
from ...core.source.options import SourceOptions
from ...core.tileset import TileSet
from ..io import storage
from .paths import PathLike, resolved
from .reading import Inputs, read_for
from .sets import SetLike, load, save


def shift(
    tileset: SetLike,
    output: PathLike | None = None,
    *,
    force: bool = False,
    progress: Progress = silent,
    **options: object,
) -> TileSet:
    """Bends a set by a fractal shift, so that it still joins. `options` are those of `ShiftOptions`.

    `tileset` is a `TileSet` or its folder. The result is returned, and saved if there is an `output` folder.
    """
    chosen = flat.ShiftOptions.of(**options)
    if output is not None:
        own_files = () if isinstance(tileset, TileSet) else storage.files(resolved(tileset, "tile set"))
        outputs.check(resolved(output, "output"), force=force, folder=True, sources=own_files)
    loaded = load(tileset)
    if output is not None:
        storage.check_set(resolved(output, "output"), loaded.tiles[0].maps, len(loaded.tiles))
    shifted = flat.shift_tiles(loaded.as_cells(), chosen, progress=portion(progress, 0, 0.8))
    origin = {
        "name": shifted.origin.get("name", "Shifted"),
        "method": "shift",
        "options": dataclasses.asdict(chosen),
    }
    if loaded.pieces:
        origin["notes"] = ["The shift bends each tile's joints its own way, so tiles are now chosen by cell"]
    shifted = dataclasses.replace(shifted, origin=origin)
    if output is not None:
        save(shifted, output, force=force, progress=portion(progress, 0.8, 1))
    return shifted


def shift_image(
    inputs: Inputs,
    output: PathLike | None = None,
    *,
    force: bool = False,
    normals: str = "auto",
    report: Callable[[str], None] | None = None,
    **options: object,
) -> dict[str, Array]:
    """Bends one image or the maps of a PBR set, and writes them to an `output` folder, if given."""
    reading = SourceOptions.take(options, normals=normals)
    chosen = flat.ShiftOptions.of(**options)
    source, folder = read_for(inputs, output, force=force, reading=reading, progress=silent)
    if report:
        for note in source.notes:
            report(note)
    if folder:
        storage.check_images(folder, source.maps)
    maps = flat.shift_image(source.maps, chosen)
    if folder:
        storage.save_images(maps, folder, force=force)
    return maps
