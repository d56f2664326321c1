"""Tiled objects for game engines: plain UVs, plain materials, and files of them."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError, WarningNote
from ...core.export.joints import MOST_PIECES
from ...core.options import Size
from ...core.progress import Progress, portion, silent
from ..export import exporters
from ..export.bake_options import BakeOptions
from ..export.cut_mesh import cut_by_cell, cut_copy
from ..export.flat_materials import FlatMaterials
from ..export.mixed import cut_and_baked, must_bake
from ..export.plain_material import is_plain
from ..io.rollback import all_or_nothing, remove_with_dependents
from ..mesh import slots, targets
from ..nodes.tiles.record import group_node, varies
from .paths import PathLike
from .scenes import scene_output

EXPORT_FORMATS = tuple(exporters.FORMATS)


def export_copies(
    objects: targets.Objects = None, *, bake_size: Size | str = BakeOptions.size, progress: Progress = silent
) -> list[bpy.types.Object]:
    """For each of `objects`, or of the selection, a copy that looks the same and that any exporter can write.

    Tiled faces are cut along their cells. Solids and converted materials are baked, to textures of
    `bake_size` pixels (4 to 8192) for each object. A copy lies where its original does, in the same
    collections. The original is left as it is.
    """
    found = _exportable(objects)
    with slots.object_mode(found), all_or_nothing():
        copies = _copies(found, bake_size, progress)
        for obj, copy in zip(found, copies, strict=True):
            homes = [each for each in obj.users_collection if not (each.library or each.override_library)]
            for collection in homes or [bpy.context.scene.collection]:
                collection.objects.link(copy)
    return copies


def export(
    objects: targets.Objects,
    output: PathLike,
    *,
    force: bool = False,
    bake_size: Size | str = BakeOptions.size,
    progress: Progress = silent,
) -> None:
    """Writes such copies of `objects`, or with None of the selection, as .glb, .fbx or .obj.

    >>> api.export(["House", "Rock"], "level.glb", bake_size=1024)
    """
    path = scene_output(output, force=force, formats=EXPORT_FORMATS)
    found = _exportable(objects)
    with slots.object_mode(found), all_or_nothing():
        copies = _copies(found, bake_size, portion(progress, 0, 0.8))
        progress(0.8, f"Writing {path.name}")
        exporters.write(copies, path, force=force)
        remove_with_dependents(copies)


def export_notes(objects: targets.Objects = None) -> list[str]:
    """A line for each material that an export of `objects`, or of the selection, bakes or changes."""
    found = targets.mesh_objects(objects)
    materials = sorted(filter(None, set(_materials(found))), key=lambda each: each.name)
    notes: list[str] = [
        WarningNote(
            f"{obj.name} has over {MOST_PIECES:,} pieces of {each.name}: "
            "they are chosen by cell, so some repeat"
        )
        for obj in found
        for each in cut_by_cell(obj)
    ]
    for each in materials:
        if must_bake(each):
            notes.append(f"{each.name}: baked to a texture on each object")
        elif varies(each):
            notes.append(
                WarningNote(f"{each.name}: export leaves out the large-scale variation. Bake to keep it")
            )
    return notes


def _copies(objects: list[Any], bake_size: Any, progress: Progress) -> list[Any]:
    flat, options, copies = FlatMaterials(), BakeOptions(size=bake_size, unwrap="auto"), []
    for number, obj in enumerate(objects):
        share = portion(progress, number / len(objects), (number + 1) / len(objects))
        share(0, f"Cutting {obj.name}")
        baking = any(map(must_bake, _materials([obj])))
        copies.append(cut_and_baked(obj, flat, options, share) if baking else cut_copy(obj, flat))
    return copies


def _materials(objects: list[Any]) -> list[Any]:
    graph = bpy.context.evaluated_depsgraph_get()
    return [slot.material for obj in objects for slot in obj.evaluated_get(graph).material_slots]


def _exportable(objects: targets.Objects) -> list[Any]:
    found = list(dict.fromkeys(targets.mesh_objects(objects)))
    if not any(
        material and (group_node(material) or is_plain(material) or must_bake(material))
        for material in _materials(found)
    ):
        which = f"{found[0].name} has no" if len(found) == 1 else "none of the objects has a"
        raise SeamlessError(
            f"{which} material from a tile set or a solid: apply one first, or use File > Export"
        )
    return found
