"""Tile sets as materials, and on objects."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.tileset import TileSet
from ..io.rollback import all_or_nothing
from ..mappings.catalogue import MAPPINGS
from ..mappings.material import build_material, mapping_of
from ..mappings.options import MaterialOptions
from ..mesh import slots, targets
from .paths import resolved
from .sets import SetLike, load


def material(tileset: SetLike, *, name: str | None = None, **options: Any) -> bpy.types.Material:
    """A material of stock nodes, on no object yet. `options` are those of `MaterialOptions`."""
    chosen = MaterialOptions.of(**options)
    loaded = load(tileset)
    return build_material(
        loaded, name or _name(tileset, loaded), chosen, cell_metres=1 / chosen.cells_across()
    )


def apply(
    tileset: SetLike, objects: targets.Objects = None, *, name: str | None = None, **options: Any
) -> bpy.types.Material:
    """Makes a material and gives it to `objects`, or to the selection.

    It takes each object's active slot. In Edit Mode, it gets a new slot and the selected faces.
    With the mapping `face`, edges that will show get selected, and `face_report` tells the rest.
    """
    chosen = MaterialOptions.of(**options)
    found = targets.mesh_objects(objects)
    loaded = load(tileset)
    with slots.object_mode(found) as editing, all_or_nothing():
        faces = {obj: slots.assigned_faces(obj, selected_faces=editing) for obj in found}
        prepared = MAPPINGS[chosen.mapping].prepare(faces, loaded, chosen)
        title = name or _name(tileset, loaded)
        made = build_material(loaded, title, prepared.options, cell_metres=prepared.cell_metres)
        for obj in found:
            slots.assign(obj, made, selected_faces=editing)
        prepared.write()
    return made


def mapping_notes(objects: targets.Objects = None) -> list[str]:
    """What the mapping of each object's active material has to tell, such as the edges that will show."""
    found = targets.mesh_objects(objects)
    with slots.object_mode(found):
        return [
            type(note)(f"{obj.name}: {note}") if len(found) > 1 else note
            for obj in found
            if (mapping := mapping_of(obj.active_material))
            for note in mapping.notes(obj)
        ]


def _name(given: SetLike, tileset: TileSet) -> str:
    if isinstance(name := tileset.origin.get("name"), str) and name:
        return name
    if isinstance(given, TileSet):
        return "Seamless"
    path = resolved(given, "tile set").resolve()
    return (path if path.is_dir() else path.parent).name
