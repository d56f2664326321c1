"""Larger images of a surface."""

from __future__ import annotations

from typing import Any

from ...core.pixels import Array
from ...core.progress import Progress, portion, silent
from ...core.quilt import expand as quilting
from ...core.quilt.options import ExpandOptions
from .. import storage
from .paths import PathLike
from .reading import Inputs, blamed, read_for


def expand(
    inputs: Inputs,
    output: PathLike | None = None,
    *,
    force: bool = False,
    normals: str = "auto",
    progress: Progress = silent,
    **options: Any,
) -> dict[str, Array]:
    """Quilts a photo or a PBR set to another size. The maps are written to an `output` folder, if given.

    `options` are those of `ExpandOptions`.
    """
    chosen = ExpandOptions.of(**options)
    source, folder = read_for(inputs, output, force=force, normals=normals, progress=progress)
    with blamed(source):
        maps = quilting.expand(source.maps, chosen, progress=portion(progress, 0.1, 0.9))
    if folder:
        progress(0.9, "Writing")
        storage.save_images(maps, folder, force=force)
    return maps
