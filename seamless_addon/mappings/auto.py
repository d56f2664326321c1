"""`auto`: the mapping and the size that suit some meshes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Object

from ...core.limits import MAX_SURFACE_FACES
from ...core.pixels import Array
from ...core.symmetry import Symmetry
from ...core.tileset import TileSet
from ..mesh.arrays import values
from ..mesh.targets import seen_mesh
from ..mesh.units import metres_per_unit
from .catalogue import MAPPINGS
from .options import AUTO, MaterialOptions
from .surface import BUILDING_MODIFIERS, COPYING_MODIFIERS

_USUAL_CELL = 2.0
"""Metres, as most photographed surfaces are. A small object gets cells of half its size."""
_BOXY = 0.9


def resolved(
    options: MaterialOptions, objects: Iterable[Object], tileset: TileSet
) -> tuple[MaterialOptions, str]:
    """Options that name a mapping, and a line that says what was chosen, if anything was."""
    if options.mapping != AUTO:
        return options, ""
    objects = list(objects)
    obstacles = {obj: _cannot_be_fitted(obj) for obj in objects}
    choices = dict(
        ("object", why) if why else _choice(obj, tileset.joining.rule) for obj, why in obstacles.items()
    ) or {"object": "there is no mesh to fit yet"}
    # The objects share one material, and any mesh can take `object`.
    mapping = "surface" if "surface" in choices and not any(obstacles.values()) else "object"
    if options.scale is None and options.cell_size is None:
        options = replace(options, cell_size=tileset.cell_metres or _fitting_size(objects))
    size = 1 / MAPPINGS[mapping].cells_across(options)
    return replace(
        options, mapping=mapping
    ), f"Chose the mapping {mapping}, with cells of {size:.3g} m: {choices[mapping]}"


def _fitting_size(objects: list[Object]) -> float:
    extent = max((max(obj.dimensions[:]) for obj in objects), default=0) * metres_per_unit()
    return max(min(_USUAL_CELL, extent / 2), 1e-4) if extent > 0 else _USUAL_CELL


def _choice(obj: Object, symmetry: Symmetry) -> tuple[str, str]:
    """Returns the mapping for a mesh that can be fitted, and the reason."""
    kinds, upright = {each.type for each in obj.modifiers if each.show_render}, not symmetry.turns_freely
    stands = abs(obj.matrix_world.to_3x3().col[2].normalized().z) > 0.9999
    if kinds & (COPYING_MODIFIERS | BUILDING_MODIFIERS) and (stands or not upright):
        with seen_mesh(obj) as mesh:
            normals = values(mesh.polygon_normals, "vector", np.float32, 3)
            areas = values(mesh.polygons, "area", np.float32)
        if areas[_along_axes(normals)].sum() >= _BOXY * areas.sum():
            return "object", "modifiers make the faces, and those lie along the object's axes"
    how = "keeps the tiles upright and level on" if upright else "lays the tiles at their true size on"
    return "surface", f"it {how} any shape"


def _cannot_be_fitted(obj: Object) -> str:
    if len(obj.data.polygons) > MAX_SURFACE_FACES:
        return "the mesh has too many faces to be flattened"
    kinds = {each.type for each in obj.modifiers if each.show_render}
    if (
        not obj.data.polygons
        or kinds & {"REMESH", "SCREW", "SKIN", "OCEAN"}
        or ("NODES" in kinds and _builds_anew(obj))
    ):
        return "modifiers make the faces anew, so nothing can be stored on them"
    return ""


def _builds_anew(obj: Object) -> bool:
    """Tells whether Geometry Nodes give faces that do not come from the mesh's own."""
    trial = obj.copy()
    trial.data = cage = obj.data.copy()
    try:
        cage.attributes.new("seamless_trial", "FLOAT", "FACE").data.foreach_set(
            "value", np.ones(len(cage.polygons), "f")
        )
        with seen_mesh(trial) as mesh:
            kept = mesh.attributes.get("seamless_trial")
            return bool(mesh.polygons) and (not kept or values(kept.data, "value", np.float32).mean() < 0.5)
    finally:
        bpy.data.batch_remove([trial, cage])


def _along_axes(normals: Array) -> Array:
    return np.abs(normals).max(axis=1) > 0.999
