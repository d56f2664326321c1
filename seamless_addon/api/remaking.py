"""Making a set again from what it remembers, and giving a material the new tiles."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.generators.catalogue import GENERATORS
from ...core.patterns.catalogue import PATTERNS
from ...core.progress import Progress, silent
from ...core.tileset import TileSet
from ..io.rollback import remove_with_dependents
from ..mappings.face import FaceMapping
from ..mappings.material import build_material, mapping_of, options_of
from ..nodes.tiles import record
from .paths import PathLike, resolved
from .patterns import pattern
from .sets import SetLike, load
from .sources import tile


def remake(
    tileset: SetLike,
    output: PathLike | None = None,
    *,
    force: bool = False,
    progress: Progress = silent,
    **changes: Any,
) -> TileSet:
    """Makes a set again from its source and options, but for `changes`, such as `size`, `variants` or `seed`.

    A set finds its source from its folder, so name that for a set made from files.
    """
    path = None if isinstance(tileset, TileSet) else resolved(tileset, "tile set")
    folder = path.parent if path and path.is_file() else path
    function, arguments = recipe(load(tileset).origin, folder)
    make: Any = {"tile": tile, "pattern": pattern}[function]
    return make(**arguments | changes, output=output, force=force, progress=progress)


def recipe(origin: Mapping[str, Any], folder: Path | None) -> tuple[str, dict[str, Any]]:
    """The name of the function that made the set in `folder`, and its arguments."""
    name, method = origin.get("name", "this set"), origin.get("method")
    try:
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


def _part(place: Mapping[str, str], folder: Path | None) -> Any:
    if "image" in place:
        if place["image"] not in bpy.data.images:
            raise SeamlessError(f'the source, image "{place["image"]}", is not in this file: open it first')
        return bpy.data.images[place["image"]]
    if folder is None or "file" not in place:
        name = Path(place.get("file") or place["name"]).name
        raise SeamlessError(f"only a saved set knows where its source {name} is: name the set's folder")
    return Path(os.path.normpath(folder.resolve() / place["file"]))


def replace_tiles(material: bpy.types.Material, tileset: SetLike) -> None:
    """Gives a material of ours other tiles with the same maps. Its inputs, links and other nodes stay.

    The old atlases and node groups are removed, unless something else uses them.
    """
    options, loaded = options_of(material), load(tileset)
    node = record.group_node(material)
    if node.id_data.library:
        raise SeamlessError(f"material {material.name!r} is linked from another file: make it local first")
    if isinstance(mapping_of(material), FaceMapping) and loaded.joining != record.joining_of(material):
        raise SeamlessError(f"these tiles join otherwise than those of {material.name!r}: apply them instead")
    old, name = node.node_tree, node.node_tree.name
    stand_in = build_material(loaded, material.name, options)
    try:
        new = record.group_node(stand_in).node_tree
        if _sockets(new) != _sockets(old):
            raise SeamlessError(f"these tiles have other maps than {material.name!r}: apply them instead")
        values = {socket.identifier: socket.default_value for socket in node.inputs}
        node.node_tree = new
        for socket in node.inputs:
            socket.default_value = values[socket.identifier]
    finally:
        remove_with_dependents([stand_in])
    if not old.users:
        remove_with_dependents([old])
        new.name = name
        for map_name, image in record.atlas_images(material).items():
            image.name = f"{material.name} {map_name}"


def _sockets(group: Any) -> dict[str, str]:
    return {item.identifier: item.name for item in group.interface.items_tree if item.item_type == "SOCKET"}
