"""What the functions that start from a source have in common."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import bpy

from ...core.errors import SeamlessError, SeveralPhotosError
from ...core.files import outputs
from ...core.files.library import is_container
from ...core.files.system import real
from ...core.pixels import Array
from ...core.progress import Progress, portion
from ...core.source.options import SourceOptions
from ...core.source.photo.merging import merged
from ...core.source.photo.options import PhotoOptions
from ...core.source.photo.surface import Surface, surface_of, with_derived
from ..io import images, sources
from .paths import PathLike, resolved

Input = PathLike | bpy.types.Image
Inputs = Input | Iterable[Input] | Mapping[str, Input]
"""One image, the maps of a set, a folder or a zip of them, or images by the names of their maps."""


def given_as(inputs: Inputs) -> list[Any] | dict[str, Any]:
    if isinstance(inputs, Mapping):
        return dict(inputs)
    alone = isinstance(inputs, str | bytes | os.PathLike) or not isinstance(inputs, Iterable)
    return [inputs] if alone else list(inputs)  # type: ignore[arg-type]


def parts_of(inputs: Inputs) -> list[sources.Part] | dict[str, sources.Part]:
    given = given_as(inputs)
    return (
        {key: _part(each) for key, each in given.items()} if isinstance(given, dict) else [*map(_part, given)]
    )


def _part(given: Input) -> sources.Part:
    return given if isinstance(given, bpy.types.Image) else resolved(given, "source")


def read_for(
    inputs: Inputs,
    output: PathLike | None,
    *,
    force: bool,
    reading: SourceOptions,
    progress: Progress,
    mask: Path | None = None,
) -> tuple[sources.Source, Path | None]:
    """The source and the output folder, once it is known that the one does not stand in the other's way."""
    parts = parts_of(inputs)
    paths = [
        part for part in (parts.values() if isinstance(parts, dict) else parts) if isinstance(part, Path)
    ]
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True, sources=[*paths, mask] if mask else paths)
    progress(0, "Reading the source")
    source = sources.load(parts, reading, without=mask)
    if folder:
        outputs.check(folder, force=force, folder=True, sources=source.files)
    return source, folder


def read_option(name: str, path: PathLike | None, *, color: bool = False) -> tuple[Path | None, Array | None]:
    """The file and the pixels of an option that is an image."""
    file = None if path is None else resolved(path, name)
    try:
        return file, images.read(file, color=color) if file else None
    except SeamlessError as error:
        raise type(error)(f"{name}: {error}") from None


def recorded(
    source: sources.Source, inputs: Inputs, files: Mapping[str, PathLike | None], folder: Path | None
) -> dict[str, Any]:
    """For `origin["source"]`: what to read to make the set in `folder` again.

    A path is absolute only where no other leads there: on another of Windows' drives. `files` are the options
    that are images, the mask among them.
    """

    def place(part: sources.Part) -> dict[str, str]:
        if not isinstance(part, Path):
            return {"image": part.name}
        if not folder:
            return {"name": part.name}
        way = real(part.parent) / part.name
        with suppress(ValueError):
            way = Path(os.path.relpath(way, real(folder)))
        return {"file": way.as_posix()}

    if isinstance(inputs, Mapping):
        record: dict[str, Any] = {"maps": {name: place(part) for name, part in source.parts.items()}}
    else:
        record = {"inputs": [place(part) for part in dict.fromkeys(source.parts.values())]}
    return record | {name: place(resolved(path, name)) for name, path in files.items() if path is not None}


def read_surface(
    inputs: Inputs,
    output: PathLike | None,
    photo: PhotoOptions,
    mask: PathLike | None,
    *,
    force: bool,
    reading: SourceOptions,
    progress: Progress,
    even_light: float | None = None,
) -> tuple[sources.Source, Surface, Path | None]:
    """As `read_for`, with the source cropped, straightened and masked. Only the surface keeps pixels.

    Several photos become one surface, each with its light evened by `even_light`. Marks belong to the first.
    """
    file, mask_image = read_option("mask", mask)

    def read(
        given: Inputs, options: PhotoOptions, marked: Array | None
    ) -> tuple[sources.Source, Surface, Path | None]:
        source, folder = read_for(given, output, force=force, reading=reading, progress=progress, mask=file)
        with blamed(source):
            surface = surface_of(source.maps, options, marked, progress=portion(progress, 0.03, 0.1))
        return dataclasses.replace(source, maps={}), surface, folder

    try:
        return read(inputs, photo, mask_image)
    except SeveralPhotosError:
        photos = [part for part in map(_part, given_as(inputs)) if part != file]
        if any(isinstance(part, Path) and is_container(part) for part in photos):
            raise
    unmarked = PhotoOptions(straighten=photo.straighten, auto_mask=photo.auto_mask)
    source, first, folder = read([photos[0]], dataclasses.replace(photo, derive=False), mask_image)
    others = {sources.label(each): read([each], unmarked, None)[1] for each in photos[1:]}
    progress(0.1, "Matching the photos")
    surface = merged(first, others, even_light)
    parts = source.parts | {f"photo {number}": part for number, part in enumerate(photos[1:], 2)}
    return (
        dataclasses.replace(source, parts=parts),
        with_derived(surface) if photo.derive else surface,
        folder,
    )


@contextmanager
def blamed(source: sources.Source) -> Iterator[None]:
    """Puts the source's name before what `core` has to say of its pixels."""
    try:
        yield
    except SeamlessError as error:
        raise SeamlessError(f"{sources.label(next(iter(source.parts.values())))}: {error}") from None
