"""Tile sets from photos and PBR sets."""

from __future__ import annotations

import dataclasses
from typing import Any

from ...core.methods import METHODS, method_options
from ...core.progress import Progress, portion, silent
from ...core.tileset import TileSet
from .paths import PathLike
from .reading import Inputs, blamed, read_for
from .sets import save


def tile(
    inputs: Inputs,
    output: PathLike | None = None,
    *,
    method: str = "quilt",
    force: bool = False,
    normals: str = "auto",
    progress: Progress = silent,
    **options: Any,
) -> TileSet:
    """Makes a tile set from one image, the maps of a PBR set, or a folder of them.

    `options` are those of `QuiltOptions`, or for the method "cooccurrence" of `CooccurrenceOptions`.
    The set is saved if there is an `output` folder. Its `origin["notes"]` say which file was taken
    for which map, and what the method has to report.
    """
    chosen = method_options(method, options)
    source, folder = read_for(inputs, output, force=force, normals=normals, progress=progress)
    with blamed(source):
        tileset = METHODS[method].make(
            source.maps, chosen, progress=portion(progress, 0.1, 0.8 if folder else 1)
        )
    origin = {
        **tileset.origin,
        "name": source.name,
        "method": method,
        "options": dataclasses.asdict(chosen) | {"normals": normals},
        "notes": [*source.notes, *tileset.origin.get("notes", ())],
    }
    tileset = dataclasses.replace(tileset, origin=origin)
    if folder:
        save(tileset, folder, force=force, progress=portion(progress, 0.8, 1))
    return tileset
