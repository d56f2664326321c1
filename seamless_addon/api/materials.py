"""Tile sets as materials, and on objects."""

from __future__ import annotations

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError
from ...core.files.system import real
from ...core.progress import Progress, portion, silent
from ...core.tileset import TileSet
from ..io.rollback import all_or_nothing
from ..mappings import auto
from ..mappings.base import Cells
from ..mappings.catalogue import MAPPINGS
from ..mappings.material import build_material, mapping_of
from ..mappings.options import MaterialOptions
from ..mesh import slots, targets
from .paths import resolved
from .sets import SetLike, load

CHOICE_KEY = "seamless_choice"
"""The custom property in which a material keeps the line that says what `auto` chose."""


def material(tileset: SetLike, *, name: str | None = None, **options: object) -> Material:
    """Returns a new material of stock nodes, on no object yet.

    `tileset` is a `TileSet` or its folder, and `options` are those of `MaterialOptions`. With the mapping
    `surface` or `face`, call `refit` on the objects that are then given it.
    """
    chosen = MaterialOptions.of(**options)
    loaded = load(tileset)
    chosen, _ = auto.resolved(chosen, [], loaded)
    return build_material(
        loaded,
        name or _name(tileset, loaded),
        chosen,
        cell_metres=1 / MAPPINGS[chosen.mapping].cells_across(chosen),
    )


def apply(
    tileset: SetLike,
    objects: targets.Objects = None,
    *,
    name: str | None = None,
    progress: Progress = silent,
    **options: object,
) -> Material:
    """Makes a material of a `TileSet` or its folder, gives it to `objects` or the selection, and returns it.

    It takes each object's active slot. In Edit Mode, it gets a new slot and the selected faces.
    `options` are those of `MaterialOptions`. `mapping_notes` tells what `auto` chose, and what will show.

        api.apply("bricks", "House", mapping="surface", cell_size=1.5, offset=(0, 0.1))
    """
    chosen = MaterialOptions.of(**options)
    found = targets.mesh_objects(objects)
    loaded = load(tileset)
    with slots.object_mode(found) as editing, all_or_nothing():
        bpy.context.view_layer.update()
        chosen, choice = auto.resolved(chosen, found, loaded)
        mapping = MAPPINGS[chosen.mapping]
        mapping.check_set(loaded)
        if mapping.needs_preparing and (bare := [obj.name for obj in found if not obj.data.polygons]):
            raise SeamlessError(f"{bare[0]} has no faces but those of its modifiers: use the mapping object")
        faces = {obj: slots.assigned_faces(obj, selected_faces=editing) for obj in found}
        prepared = mapping.prepare(faces, Cells.of(loaded), chosen, portion(progress, 0, 0.8))
        progress(0.8, "Building the material")
        title = name or _name(tileset, loaded)
        made = build_material(loaded, title, prepared.options, cell_metres=prepared.cell_metres)
        if choice:
            made[CHOICE_KEY] = choice
        for obj in found:
            slots.assign(obj, made, selected_faces=editing)
        prepared.write()
    return made


def mapping_notes(objects: targets.Objects = None) -> list[str]:
    """Returns what `auto` chose, and what will show, for the active materials of `objects`."""
    found = targets.mesh_objects(objects)
    materials = dict.fromkeys(obj.active_material for obj in found if obj.active_material)
    with slots.object_mode(found):
        return [each[CHOICE_KEY] for each in materials if CHOICE_KEY in each] + [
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
    path = real(resolved(given, "tile set"))
    return (path if path.is_dir() else path.parent).name
