"""What the functions that start from a source have in common."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ...core.errors import SeamlessError
from ...core.progress import Progress
from .. import outputs, sources
from .paths import PathLike, resolved

Inputs = PathLike | Iterable[PathLike]
"""One image, the maps of a set, or a folder of them."""


def read_for(
    inputs: Inputs, output: PathLike | None, *, force: bool, normals: str, progress: Progress
) -> tuple[sources.Source, Path | None]:
    """The source and the output folder, once it is known that the one does not stand in the other's way."""
    given = [inputs] if isinstance(inputs, str | os.PathLike) or not isinstance(inputs, Iterable) else inputs
    paths = [resolved(path, "source") for path in given]
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True, sources=paths)
    progress(0, "Reading the source")
    source = sources.load(paths, normals=normals)
    if folder:
        outputs.check(folder, force=force, folder=True, sources=source.files)
    return source, folder


@contextmanager
def blamed(source: sources.Source) -> Iterator[None]:
    """Puts the source's name before what `core` has to say of its pixels."""
    try:
        yield
    except SeamlessError as error:
        raise SeamlessError(f"{source.files[0]}: {error}") from None
