"""Tile sets as materials, and on objects."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean
from typing import Any

import bpy
import numpy as np

from ...core.tileset import TileSet
from ..mesh import slots, targets
from ..mesh.faces_mapping import FaceMapping
from ..nodes.material import build_material
from ..nodes.options import MaterialOptions
from ..nodes.projection import write_facing
from ..nodes.variation import write_rest
from ..rollback import all_or_nothing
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
        mappings = []
        if chosen.mapping == "face":
            mappings = [_face_mapping(obj, loaded, chosen, editing) for obj in found]
            widths = np.concatenate([mapping.cell_metres for mapping in mappings])
            cell_metres = float(np.median(widths)) if len(widths) else 1.0
        else:
            unit = fmean(targets.metres_per_uv(obj) if chosen.mapping == "uv" else 1.0 for obj in found)
            chosen = replace(chosen, scale=chosen.cells_across(unit), cell_size=None)
            cell_metres = unit / chosen.cells_across()
        made = build_material(loaded, name or _name(tileset, loaded), chosen, cell_metres=cell_metres)
        for obj in found:
            if chosen.mapping == "world" and chosen.height == "displacement":
                write_facing(obj.data)
            if chosen.mapping == "face":
                write_rest(obj, cell_metres)
            slots.assign(obj, made, selected_faces=editing)
        for mapping in mappings:
            mapping.write()
    return made


def _face_mapping(obj: Any, tileset: TileSet, options: MaterialOptions, editing: bool) -> FaceMapping:
    among = slots.assigned_faces(obj, selected_faces=editing)
    return FaceMapping(obj, tileset, among, scale=int(options.scale or 1), size=options.cell_size)


def _name(given: SetLike, tileset: TileSet) -> str:
    if isinstance(name := tileset.origin.get("name"), str) and name:
        return name
    if isinstance(given, TileSet):
        return "Seamless"
    path = resolved(given, "tile set").resolve()
    return (path if path.is_dir() else path.parent).name
