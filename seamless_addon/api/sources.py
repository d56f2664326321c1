"""Tile sets from photos and PBR sets."""

from __future__ import annotations

import dataclasses
from typing import Any

import bpy

from ...core.generators.catalogue import AUTOMATIC, GENERATORS, generator_options, method_for
from ...core.pixels import Array, resize
from ...core.progress import Progress, portion, silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ...core.source.photo.relief import tiles_with_normals
from ...core.source.photo.surface import Surface
from ...core.tileset import TileSet, check_maps
from ..io import images, storage
from .paths import PathLike
from .reading import Inputs, blamed, read_for, read_option, read_surface, recorded
from .sets import save

_PREVIEW_SIDE = 2048


def tile(
    inputs: Inputs,
    output: PathLike | None = None,
    *,
    method: str = AUTOMATIC,
    force: bool = False,
    normals: str = "auto",
    resolution: str | None = None,
    mask: PathLike | None = None,
    progress: Progress = silent,
    **options: Any,
) -> TileSet:
    """Makes a tile set from one photo or several of one surface, or from a PBR set, its folder or its zip.

    An image is a path or a `bpy.types.Image`, and a dict says which map each is. `resolution`, as in "2K",
    chooses among those that a set comes in.
    `method` "auto" sketches whole pieces and several quilts, and makes the one that is most like the source,
    or the `candidate` that is named. It only quilts if given a `size`, a turning `symmetry` or another option
    that only quilting has.
    `options` are those of `QuiltOptions` for the method "quilt", of `PiecesOptions` for "pieces", and of
    `CooccurrenceOptions` for "cooccurrence".
    Those of `PhotoOptions` crop, straighten and derive; `mask` is an image, white where nothing is copied.
    The set is saved if there is an `output` folder. Its `origin["notes"]` say which file was taken
    for which map, and what was chosen. A poor result gets a note that is a `WarningNote`.

        tiles = api.tile("bricks_color.png", "wall", bond="herringbone")
    """
    reading = SourceOptions.take(options, normals=normals, resolution=resolution)
    photo = PhotoOptions.take(options)
    method = method_for(method, options)
    chosen = generator_options(method, options)
    source, surface, folder = read_surface(
        inputs,
        output,
        photo,
        mask,
        force=force,
        reading=reading,
        progress=progress,
        even_light=options.get("even_light"),
    )
    if folder:
        storage.check_set(folder, surface.maps, chosen.variants or 1)
    if not GENERATORS[method].takes_mask:
        surface = surface.clear_part()
    files = {name: getattr(chosen, name) for name in chosen.names("image")}
    arrays = {"usable": surface.usable} | {name: framed(name, path, surface) for name, path in files.items()}
    given = {name: array for name, array in arrays.items() if array is not None}
    with blamed(source):
        tileset = GENERATORS[method].make(
            surface.maps, chosen, progress=portion(progress, 0.1, 0.8 if folder else 1), **given
        )
    if photo.derive:
        tileset = tiles_with_normals(tileset, photo.derive_strength)
    used = tileset.origin.get("options", dataclasses.asdict(chosen))
    used = used | dataclasses.asdict(photo) | dataclasses.asdict(source.options)
    origin = {
        **tileset.origin,
        "name": source.name,
        "method": tileset.origin.get("method", method),
        "source": recorded(source, inputs, files | {"mask": mask}, folder),
        "options": {name: value for name, value in used.items() if name not in files},
        "notes": [*source.notes, *surface.notes, *tileset.origin.get("notes", ())],
    }
    tileset = dataclasses.replace(tileset, origin=origin)
    if folder:
        save(tileset, folder, force=force, progress=portion(progress, 0.8, 1))
    return tileset


def framed(name: str, path: PathLike | None, surface: Surface) -> Array | None:
    """The pixels of an option that is a picture of the source, cropped and straightened as that is."""
    image = read_option(name, path)[1]
    return None if image is None else surface.framed(image)


def preview(inputs: Inputs) -> tuple[bpy.types.Image, tuple[int, int]]:
    """An image of the source to mark, and the source's size. Blender would not turn the file upright."""
    source, _ = read_for(inputs, None, force=False, reading=SourceOptions(), progress=silent)
    width, height = check_maps(source.maps)
    scale = min(1, _PREVIEW_SIDE / max(width, height))
    name = "color" if "color" in source.maps else next(iter(source.maps))
    small = resize(source.maps[name], max(1, round(width * scale)), max(1, round(height * scale)))
    return images.pack(f"{source.name} source", small, color=name == "color"), (width, height)
