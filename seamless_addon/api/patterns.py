"""Tile sets from patterns."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable
from pathlib import Path

from ...core.errors import SeamlessError
from ...core.files import outputs
from ...core.maps.names import is_image
from ...core.patterns.catalogue import pattern_named
from ...core.progress import Progress, portion, silent
from ...core.tileset import TileSet
from ..io import storage
from ..io.images import read
from .paths import PathLike, resolved
from .sets import save


def pattern(
    kind: str,
    output: PathLike | None = None,
    *,
    preset: str | None = None,
    images: PathLike | Iterable[PathLike] = (),
    force: bool = False,
    progress: Progress = silent,
    **options: object,
) -> TileSet:
    """Makes a tile set of "stamps", "fractal", "waves" or "masonry". It is saved if there is an `output`.

    `options` are those of `StampOptions`, `FractalOptions`, `WaveOptions` or `MasonryOptions`, and override
    the preset's.
    `images` are files to stamp, or folders of them. Returns the set, whose papers `core.stamp_tiles`,
    `core.fractal_tiles` and `core.wave_tiles` name.

        leaves = api.pattern("stamps", "//leaves", images="scans", size=1024)
    """
    entry = pattern_named(kind)
    chosen = entry.chosen(preset, **options)
    given = (
        [images] if isinstance(images, str | os.PathLike) or not isinstance(images, Iterable) else [*images]
    )
    if given and not entry.takes_images:
        raise SeamlessError(f"images: the {kind} pattern takes none")
    files = [file for path in given for file in _files(resolved(path, "image"))]
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True, sources=files)
        storage.check_set(folder, {}, 0)
    extra = {"images": {str(file): read(file, color=True) for file in files}} if files else {}
    tileset = entry.tiles(chosen, progress=portion(progress, 0, 0.8 if folder else 1), **extra)
    origin = {
        "name": files[0].stem if files else preset or kind,
        "method": kind,
        "options": dataclasses.asdict(chosen),
        "images": [file.name for file in files],
        "notes": [f"stamp: {file.name}" for file in files],
    }
    tileset = dataclasses.replace(tileset, origin=origin)
    if folder:
        save(tileset, folder, force=force, progress=portion(progress, 0.8, 1))
    return tileset


def _files(path: Path) -> list[Path]:
    try:
        if not path.is_dir():
            return [path]
        files = [entry for entry in path.iterdir() if is_image(entry) and not entry.is_dir()]
    except OSError as error:
        raise SeamlessError(f"{path} cannot be read: {error.strerror}") from error
    if not files:
        raise SeamlessError(f"{path} holds no images")
    return sorted(files, key=lambda file: file.name)  # The same order, and so the same tiles, on Windows.
