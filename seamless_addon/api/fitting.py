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
from ..mappings.live import live_scale, unit_length
from ..mappings.material import CELL_KEY, RESIZED_KEY, mapping_of, options_of
from ..mappings.options import MaterialOptions
from ..mesh import slots, targets
from ..mesh.units import metres_per_unit
from ..nodes.tiles import record
from ..nodes.tiles.placement import BUILT_KEY
from ..nodes.tiles.record import live_sockets


def needs_refit(obj: Object | None) -> bool:
    """Tells whether an object was edited or scaled since its tiles were fitted, or never was fitted.

    It takes any object or None, and is quick enough for a panel to ask.
    """
    return any(mapping_of(each).is_stale(obj, each) for each in _fitted_materials(obj))


def refit(objects: targets.Objects = None, *, progress: Progress = silent) -> int:
    """Fits the `surface` and `face` materials of `objects`, or of the selection, to their meshes again.

    The materials stay as they are. Returns how many objects were fitted.
    """
    found = targets.mesh_objects(objects)
    jobs = [(obj, material) for obj in found for material in _fitted_materials(obj)]
    if not jobs:
        names = ", ".join(obj.name for obj in found)
        raise SeamlessError(
            f"{names}: no material has the mapping surface or face, so there is nothing to refit"
        )
    with slots.object_mode(found):
        bpy.context.view_layer.update()
        prepared = [
            _prepared(
                [obj], material, options_of(material), portion(progress, at / len(jobs), (at + 1) / len(jobs))
            )
            for at, (obj, material) in enumerate(jobs)
        ]
        for each in prepared:
            each.write()
    return len({obj for obj, _ in jobs})


def cell_size(material: Material) -> float:
    """Returns the width of a material's cells in metres. With `uv` and `face` it is the mean."""
    mapping, group = MAPPINGS[options_of(material).mapping], record.group_node(material).node_tree
    if not isinstance(mapping, FlatMapping):
        return float(group.get(CELL_KEY) or options_of(material).cell_size or 1)
    if BUILT_KEY in group:
        return unit_length(material) * metres_per_unit() / live_scale(material)
    return fmean([mapping.unit_metres(obj) for obj in _users(material)] or [1]) / live_scale(material)


def set_cell_size(material: Material, metres: float) -> None:
    """Makes the cells of a material from a tile set this wide, whatever its mapping.

    With `face`, whose cells the meshes hold, they are laid again as near to that as whole cells allow.
    """
    metres = MaterialOptions(cell_size=metres).cell_size or 1
    inputs = record.live_inputs(material)
    if "Scale" in inputs:
        factor = metres / cell_size(material)
        name, value = (
            ("Size", inputs["Size"] * factor) if "Size" in inputs else ("Scale", inputs["Scale"] / factor)
        )
        live_sockets(material)[name].default_value = value
        return
    if users := _users(material):
        with slots.object_mode(users):
            options = replace(options_of(material), scale=None, cell_size=metres)
            _prepared(users, material, options, silent).write()
    note_cell_size(material, metres)


def note_cell_size(material: Material | None, metres: float) -> None:
    """Records in a material the cell size that its meshes were laid at, maybe by a child Blender."""
    if material and (node := record.group_node(material)):
        node.node_tree[CELL_KEY], node.node_tree[RESIZED_KEY] = metres, True


def _fitted_materials(obj: Object | None) -> list[Material]:
    materials = (
        dict.fromkeys(slot.material for slot in obj.material_slots) if obj and obj.type == "MESH" else ()
    )
    return [each for each in materials if each and (mapping := mapping_of(each)) and mapping.needs_preparing]


def _users(material: Material) -> list[Object]:
    meshes = (obj for obj in bpy.data.objects if obj.type == "MESH" and obj.data.polygons and not obj.library)
    return [obj for obj in meshes if any(slot.material == material for slot in obj.material_slots)]


def _prepared(
    objects: list[Object], material: Material, options: MaterialOptions, progress: Progress
) -> Prepared:
    faces = {
        obj: np.array([slot.material == material for slot in obj.material_slots])[slots.face_slots(obj)]
        for obj in objects
    }
    cells = Cells(record.joining_of(material), record.atlas_of(material).cell_size)
    return MAPPINGS[options.mapping].prepare(faces, cells, options, progress)
