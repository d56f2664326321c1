"""What the functions that start from a source have in common."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.photo.options import PhotoOptions
from ...core.photo.surface import Surface, surface_of
from ...core.pixels import Array
from ...core.progress import Progress, portion
from .. import images, outputs, sources
from .paths import PathLike, resolved

Input = PathLike | bpy.types.Image
Inputs = Input | Iterable[Input] | Mapping[str, Input]
"""One image, the maps of a set, a folder or a zip of them, or images by the names of their maps."""


def given_as(inputs: Inputs) -> list[Any] | dict[str, Any]:
    if isinstance(inputs, Mapping):
        return dict(inputs)
    alone = isinstance(inputs, str | bytes | os.PathLike) or not isinstance(inputs, Iterable)
    return [inputs] if alone else list(inputs)  # type: ignore[arg-type]


def _part(given: Input) -> sources.Part:
    return given if isinstance(given, bpy.types.Image) else resolved(given, "source")


def read_for(
    inputs: Inputs,
    output: PathLike | None,
    *,
    force: bool,
    normals: str,
    progress: Progress,
    mask: Path | None = None,
    resolution: str | None = None,
) -> tuple[sources.Source, Path | None]:
    """The source and the output folder, once it is known that the one does not stand in the other's way."""
    given = given_as(inputs)
    parts = [_part(each) for each in (given.values() if isinstance(given, dict) else given)]
    paths = [part for part in parts if isinstance(part, Path)]
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True, sources=[*paths, mask] if mask else paths)
    progress(0, "Reading the source")
    named = dict(zip(given, parts, strict=True)) if isinstance(given, dict) else parts
    source = sources.load(named, normals=normals, resolution=resolution, without=mask)
    if folder:
        outputs.check(folder, force=force, folder=True, sources=source.files)
    return source, folder


def read_mask(mask: PathLike | None) -> tuple[Path | None, Array | None]:
    file = None if mask is None else resolved(mask, "mask")
    try:
        return file, images.read(file) if file else None
    except SeamlessError as error:
        raise SeamlessError(f"mask: {error}") from None


def recorded(
    source: sources.Source, inputs: Inputs, mask: PathLike | None, folder: Path | None
) -> dict[str, Any]:
    """For `origin["source"]`: what to read to make the set in `folder` again. No path in it is absolute."""

    def place(part: sources.Part) -> dict[str, str]:
        if not isinstance(part, Path):
            return {"image": part.name}
        if folder:
            with suppress(ValueError):  # No relative path leads to another drive.
                way = os.path.relpath(part.parent.resolve() / part.name, folder.resolve())
                return {"file": Path(way).as_posix()}
        return {"name": part.name}

    if isinstance(inputs, Mapping):
        record: dict[str, Any] = {"maps": {name: place(part) for name, part in source.parts.items()}}
    else:
        record = {"inputs": [place(part) for part in dict.fromkeys(source.parts.values())]}
    return record if mask is None else record | {"mask": place(resolved(mask, "mask"))}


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
    resolution: str | None = None,
) -> tuple[sources.Source, Surface, Path | None]:
    """As `read_for`, with the source cropped, straightened and masked. Only the surface keeps pixels."""
    file, mask_image = read_mask(mask)
    source, folder = read_for(
        inputs, output, force=force, normals=normals, progress=progress, mask=file, resolution=resolution
    )
    with blamed(source):
        surface = surface_of(source.maps, photo, mask_image, progress=portion(progress, 0.03, 0.1))
    return dataclasses.replace(source, maps={}), surface, folder


@contextmanager
def blamed(source: sources.Source) -> Iterator[None]:
    """Puts the source's name before what `core` has to say of its pixels."""
    try:
        yield
    except SeamlessError as error:
        raise SeamlessError(f"{sources.label(next(iter(source.parts.values())))}: {error}") from None
