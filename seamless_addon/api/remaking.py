"""Making a set again from what it remembers, and giving a material the new tiles."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Image, Material

from ...core.errors import SeamlessError
from ...core.files.system import real
from ...core.generators.catalogue import GENERATORS
from ...core.patterns.catalogue import PATTERNS
from ...core.progress import Progress, silent
from ...core.tileset import TileSet
from ..io.rollback import all_or_nothing, remove_with_dependents
from ..mappings.face import FaceMapping
from ..mappings.material import mapping_of
from ..mappings.swap import check_swap, rebuilt, swap_group
from ..nodes.tiles import record
from .fitting import cell_size
from .paths import PathLike, resolved
from .patterns import pattern
from .sets import SetLike, load
from .sources import tile

MAKERS: dict[str, Callable[..., TileSet]] = {"tile": tile, "pattern": pattern}
"""The functions that a `recipe` may name."""

_NO_OPTIONS = {"output", "force", "progress"}
"""Arguments that are the caller's to give, whatever a file stores."""


def remake(
    tileset: SetLike,
    output: PathLike | None = None,
    *,
    force: bool = False,
    progress: Progress = silent,
    **changes: Any,
) -> TileSet:
    """Makes a set again from its source and options, but for `changes`, such as `size`, `variants` or `seed`.

    A set finds its source from its folder, so name that for a set made from files. Returns the new set, which
    is also saved if there is an `output` folder.

    >>> larger = api.remake("tiles", size=1024)
    """
    path = None if isinstance(tileset, TileSet) else resolved(tileset, "tile set")
    folder = path.parent if path and path.is_file() else path
    function, arguments = recipe(load(tileset).origin, folder)
    return MAKERS[function](**arguments | changes, output=output, force=force, progress=progress)


def recipe(origin: Mapping[str, Any], folder: Path | None) -> tuple[str, dict[str, Any]]:
    """Returns the name of the function that made the set in `folder`, and its arguments."""
    name, method = origin.get("name", "this set"), origin.get("method")
    try:
        if taken := _NO_OPTIONS & origin["options"].keys():
            raise SeamlessError(
                f"{name} stores {min(taken)} among its options, which is none: generate it anew"
            )
        # Before sets listed their images, only a set of the artist's images had notes.
        if method in PATTERNS and not origin.get("images", origin["notes"]):
            return "pattern", {**origin["options"], "kind": method}
        if method in GENERATORS:
            source = origin["source"]
            inputs: Any = [_part(each, folder) for each in source.get("inputs", ())]
            inputs = inputs or {key: _part(each, folder) for key, each in source["maps"].items()}
            names = ("mask", *GENERATORS[method].options.names("image"))
            files = {name: _part(source[name], folder) for name in names if name in source}
            return "tile", {**origin["options"], "inputs": inputs, "method": method, **files}
    except (LookupError, TypeError, AttributeError):
        pass
    raise SeamlessError(f"{name} does not remember a source to be made again from: generate it anew")


def _part(place: Mapping[str, str], folder: Path | None) -> Path | Image:
    if "image" in place:
        if place["image"] not in bpy.data.images:
            raise SeamlessError(f'the source, image "{place["image"]}", is not in this file: open it first')
        return bpy.data.images[place["image"]]
    if folder is None or "file" not in place:
        name = Path(place.get("file") or place["name"]).name
        raise SeamlessError(f"only a saved set knows where its source {name} is: name the set's folder")
    return Path(os.path.normpath(real(folder) / place["file"]))


def replace_tiles(material: Material, tileset: SetLike) -> None:
    """Gives a material of ours other tiles with the same maps. Its inputs, links and other nodes stay.

    The old atlases and node groups are removed, unless something else uses them.

    >>> api.replace_tiles(material, api.remake("tiles", seed=2))
    """
    take_tiles(material, stand_in_for(material, tileset, cell_size(material)))


def stand_in_for(material: Material, tileset: SetLike, cell_metres: float) -> Material:
    """Returns a material like `material`, but of these tiles, for `take_tiles`. Nothing is changed."""
    old, loaded, mapping = record.tile_group(material).record.joining, load(tileset), mapping_of(material)
    if record.group_node(material).id_data.library:
        raise SeamlessError(f"material {material.name!r} is linked from another file: make it local first")
    # What the meshes hold suits one way of joining, or one set of turns.
    other = old != loaded.joining if isinstance(mapping, FaceMapping) else old.turns != loaded.joining.turns
    if other and mapping.needs_preparing:
        raise SeamlessError(f"these tiles join otherwise than those of {material.name!r}: apply them instead")
    with all_or_nothing():
        stand_in = rebuilt(material, loaded, cell_metres)
        check_swap(material, stand_in)
    return stand_in


def take_tiles(material: Material, stand_in: Material) -> None:
    """Moves the tiles of a `stand_in_for` into the material. The stand-in is removed in any case."""
    old, new = (record.tile_group(each).tree for each in (material, stand_in))
    try:
        swap_group(material, stand_in)
    finally:
        remove_with_dependents([stand_in])
    if not old.users:
        name = old.name
        remove_with_dependents([old])
        new.name = name
