"""Larger images of a surface."""

from __future__ import annotations

from collections.abc import Callable

from ...core.generators.larger_image import expand_pieces
from ...core.generators.quilt import expand as quilting
from ...core.generators.quilt.options import ExpandOptions
from ...core.pixels import Array
from ...core.progress import Progress, portion, silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ...core.source.photo.relief import image_with_normals
from ..io import storage
from .paths import PathLike
from .reading import Inputs, blamed, read_surface


def expand(
    inputs: Inputs,
    output: PathLike | None = None,
    *,
    force: bool = False,
    normals: str = "auto",
    mask: PathLike | None = None,
    progress: Progress = silent,
    report: Callable[[str], None] | None = None,
    **options: object,
) -> dict[str, Array]:
    """Makes a photo or a PBR set at another size. The maps are written to an `output` folder, if given.

    `inputs` and `mask` are as for `tile`. `options` are those of `ExpandOptions`, `PhotoOptions` and
    `SourceOptions`. Returns each map by its name, as (height, width, channels) at the source's depth.
    `report` gets each line on which file was taken for which map, or was left out.

        wall = api.expand("bricks.jpg", size=(4096, 1024))["color"]

    Bricks, planks and stones are laid whole. All else is made by the image quilting of Efros and Freeman.
    """
    reading, photo = SourceOptions.take(options, normals=normals), PhotoOptions.take(options)
    chosen = ExpandOptions.of(**options)
    source, surface, folder = read_surface(
        inputs, output, photo, mask, force=force, reading=reading, progress=progress
    )
    if report:
        for note in (*source.notes, *surface.notes):
            report(note)
    if folder:
        storage.check_images(folder, surface.maps)
    with blamed(source):
        first, second = portion(progress, 0.1, 0.5), portion(progress, 0.5, 0.9)
        if laid := expand_pieces(surface.maps, chosen, usable=surface.usable, progress=first):
            maps, notes = laid
        else:
            maps, notes = quilting.expand(surface.maps, chosen, usable=surface.usable, progress=second), []
    if report:
        for note in notes:
            report(note)
    if photo.derive:
        maps = image_with_normals(maps, photo.derive_strength, wrap=chosen.wrap)
    if folder:
        progress(0.9, "Writing")
        storage.save_images(maps, folder, force=force)
    return maps
