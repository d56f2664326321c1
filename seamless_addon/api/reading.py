"""What the functions that start from a source have in common."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...core.errors import SeamlessError
from ...core.maps import names
from ...core.photo.options import PhotoOptions
from ...core.photo.surface import Surface, surface_of
from ...core.progress import Progress, portion
from .. import images, outputs, sources
from .paths import PathLike, resolved

Inputs = PathLike | Iterable[PathLike]
"""One image, the maps of a set, or a folder of them."""


def read_for(
    inputs: Inputs,
    output: PathLike | None,
    *,
    force: bool,
    normals: str,
    progress: Progress,
    mask: Path | None = None,
) -> tuple[sources.Source, Path | None]:
    """The source and the output folder, once it is known that the one does not stand in the other's way."""
    given = [inputs] if isinstance(inputs, str | os.PathLike) or not isinstance(inputs, Iterable) else inputs
    paths = [resolved(path, "source") for path in given]
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True, sources=[*paths, mask] if mask else paths)
    progress(0, "Reading the source")
    source = sources.load(_without(mask, paths) if mask else paths, normals=normals)
    if folder:
        outputs.check(folder, force=force, folder=True, sources=source.files)
    return source, folder


def _without(mask: Path, paths: list[Path]) -> list[Path]:
    """A mask kept beside the source would pass for one of its maps."""
    files = []
    for path in paths:
        holds_it = path.is_dir() and path.samefile(mask.parent)
        files += sorted(filter(names.is_image, path.iterdir())) if holds_it else [path]
    return [file for file in files if not (file.exists() and file.samefile(mask))] or paths


def photo_options(options: dict[str, Any]) -> PhotoOptions:
    """Takes those of `PhotoOptions` out of `options`."""
    return PhotoOptions(**{name: options.pop(name) for name, _, _ in PhotoOptions.specs() if name in options})


def read_surface(
    inputs: Inputs,
    output: PathLike | None,
    photo: PhotoOptions,
    mask: PathLike | None,
    *,
    force: bool,
    normals: str,
    progress: Progress,
) -> tuple[sources.Source, Surface, Path | None]:
    """As `read_for`, with the source cropped, straightened and masked. Only the surface keeps pixels."""
    file = None if mask is None else resolved(mask, "mask")
    try:
        mask_image = images.read(file) if file else None
    except SeamlessError as error:
        raise SeamlessError(f"mask: {error}") from None
    source, folder = read_for(inputs, output, force=force, normals=normals, progress=progress, mask=file)
    with blamed(source):
        surface = surface_of(source.maps, photo, mask_image, progress=portion(progress, 0.03, 0.1))
    return dataclasses.replace(source, maps={}), surface, folder


@contextmanager
def blamed(source: sources.Source) -> Iterator[None]:
    """Puts the source's name before what `core` has to say of its pixels."""
    try:
        yield
    except SeamlessError as error:
        raise SeamlessError(f"{source.files[0]}: {error}") from None
