"""Tile sets from photos and PBR sets."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable
from typing import Any

from ...core.errors import SeamlessError
from ...core.methods import METHODS, method_options
from ...core.progress import Progress, portion, silent
from ...core.tileset import TileSet
from .. import outputs, sources
from .paths import PathLike, resolved
from .sets import save


def tile(
    inputs: PathLike | Iterable[PathLike],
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
    given = [inputs] if isinstance(inputs, str | os.PathLike) or not isinstance(inputs, Iterable) else inputs
    paths = [resolved(path, "source") for path in given]
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True, sources=paths)
    progress(0, "Reading the source")
    source = sources.load(paths, normals=normals)
    if folder:
        outputs.check(folder, force=force, folder=True, sources=source.files)
    try:
        tileset = METHODS[method].make(
            source.maps, chosen, progress=portion(progress, 0.1, 0.8 if folder else 1)
        )
    except SeamlessError as error:
        raise SeamlessError(f"{paths[0]}: {error}") from None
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
