"""Materials that are on meshes already: the size of their cells, and fitting them again after an edit."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean

import bpy
import numpy as np
from bpy.types import Material, Object

from ...core.errors import SeamlessError
from ...core.progress import Progress, portion, silent
from ..mappings.base import Cells, Prepared
from ..mappings.catalogue import MAPPINGS
from ..mappings.flat import FlatMapping
from ..mappings.material import group_mapping, live_options
from ..mappings.options import MaterialOptions
from ..mesh import slots, targets
from ..mesh.units import metres_per_unit
from ..nodes.tiles.record import TileGroup, tile_group, tile_groups
from ..nodes.tiles.record_format import CellSize


def needs_refit(obj: Object | None) -> bool:
    """Tells whether an object was edited or scaled since its tiles were fitted, or never was fitted.

    It takes any object or None, and is quick enough for a panel to ask.
    """
    return any(group_mapping(group).is_stale(obj, group) for _, group in _fitted_groups(obj))


def refit(objects: targets.Objects = None, *, progress: Progress = silent) -> int:
    """Fits the `surface` and `face` materials of `objects`, or of the selection, to their meshes again.

    The materials stay as they are. Returns how many objects were fitted.
    """
    found = targets.mesh_objects(objects)
    jobs = [(obj, *each) for obj in found for each in _fitted_groups(obj)]
    if not jobs:
        names = ", ".join(obj.name for obj in found)
        raise SeamlessError(
            f"{names}: no material has the mapping surface or face, so there is nothing to refit"
        )
    with slots.object_mode(found):
        bpy.context.view_layer.update()
        prepared = [
            _prepared(
                [obj],
                material,
                group,
                live_options(group),
                portion(progress, at / len(jobs), (at + 1) / len(jobs)),
            )
            for at, (obj, material, group) in enumerate(jobs)
        ]
        for each in prepared:
            each.write()
    return len({obj for obj, *_ in jobs})


def cell_size(material: Material) -> float:
    """Returns the width of a material's cells in metres. With `uv` and `face` it is the mean."""
    group = tile_group(material)
    mapping, cell = group_mapping(group), group.record.cell
    if not isinstance(mapping, FlatMapping):
        return cell.width * metres_per_unit() if cell else group.record.options.cell_size or 1.0
    if cell and cell.scale:
        return group.unit_length * metres_per_unit() / group.scale
    return fmean([mapping.unit_metres(obj) for obj in _users(material)] or [1]) / group.scale


def set_cell_size(material: Material, metres: float) -> None:
    """Makes the cells of a material from a tile set this wide, whatever its mapping.

    With `face`, whose cells the meshes hold, they are laid again as near to that as whole cells allow.
    """
    metres = MaterialOptions(cell_size=metres).cell_size or 1
    group = tile_group(material)
    inputs = group.values
    if "Scale" in inputs:
        factor = metres / cell_size(material)
        name, value = (
            ("Size", inputs["Size"] * factor) if "Size" in inputs else ("Scale", inputs["Scale"] / factor)
        )
        group.sockets[name].default_value = value
        return
    if users := _users(material):
        with slots.object_mode(users):
            options = replace(live_options(group), scale=None, cell_size=metres)
            _prepared(users, material, group, options, silent).write()
    note_cell_size(material, metres)


def note_cell_size(material: Material | None, metres: float) -> None:
    """Records in a material the cell size that its meshes were laid at, maybe by a child Blender."""
    for group in tile_groups(material)[:1]:
        options = replace(group.record.options, scale=None, cell_size=metres)
        replace(group.record, options=options, cell=CellSize(metres / metres_per_unit())).write(group.tree)


def _fitted_groups(obj: Object | None) -> list[tuple[Material, TileGroup]]:
    """Returns each group in an object's materials that needs the mesh to be fitted, with its material."""
    materials = (
        dict.fromkeys(slot.material for slot in obj.material_slots) if obj and obj.type == "MESH" else ()
    )
    groups = ((material, group) for material in materials if material for group in tile_groups(material))
    return [(material, group) for material, group in groups if group_mapping(group).needs_preparing]


def _users(material: Material) -> list[Object]:
    meshes = (obj for obj in bpy.data.objects if obj.type == "MESH" and obj.data.polygons and not obj.library)
    return [obj for obj in meshes if any(slot.material == material for slot in obj.material_slots)]


def _prepared(
    objects: list[Object], material: Material, group: TileGroup, options: MaterialOptions, progress: Progress
) -> Prepared:
    faces = {
        obj: np.array([slot.material == material for slot in obj.material_slots])[slots.face_slots(obj)]
        for obj in objects
    }
    cells = Cells(group.record.joining, group.record.atlas.cell_size)
    return MAPPINGS[options.mapping].prepare(faces, cells, options, progress)
