"""Tiled objects for game engines: plain UVs, plain materials, and files of them."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ..export import exporters
from ..export.cut_mesh import cut_copy
from ..export.flat_materials import FlatMaterials
from ..export.plain_material import is_plain
from ..io.rollback import all_or_nothing
from ..mesh import slots, targets
from ..nodes.tiles.record import group_node, varies
from .paths import PathLike
from .scenes import scene_output

EXPORT_FORMATS = tuple(exporters.FORMATS)


def export_copies(objects: targets.Objects = None) -> list[bpy.types.Object]:
    """For each of `objects`, or of the selection, a copy that looks the same and that any exporter can write.

    A copy lies where its original does, in the same collections. The original is left as it is.
    """
    found = _exportable(objects)
    with slots.object_mode(found), all_or_nothing():
        flat = FlatMaterials()
        copies = [cut_copy(obj, flat) for obj in found]
        for obj, copy in zip(found, copies, strict=True):
            homes = [each for each in obj.users_collection if not (each.library or each.override_library)]
            for collection in homes or [bpy.context.scene.collection]:
                collection.objects.link(copy)
    return copies


def export(objects: targets.Objects, output: PathLike, *, force: bool = False) -> None:
    """Writes such copies of `objects`, or with None of the selection, as .glb, .fbx or .obj."""
    path = scene_output(output, force=force, formats=EXPORT_FORMATS)
    found = _exportable(objects)
    with slots.object_mode(found), all_or_nothing():
        flat = FlatMaterials()
        copies: list[Any] = [cut_copy(obj, flat) for obj in found]
        exporters.write(copies, path, force=force)
        bpy.data.batch_remove([*copies, *(copy.data for copy in copies)])
        flat.discard()


def export_notes(objects: targets.Objects = None) -> list[str]:
    """What an export of `objects`, or of the selection, leaves out."""
    names = sorted({each.name for each in _materials(targets.mesh_objects(objects)) if varies(each)})
    return [f"{name}: export leaves out the large-scale variation. Bake to keep it" for name in names]


def _materials(objects: list[Any]) -> list[Any]:
    graph = bpy.context.evaluated_depsgraph_get()
    return [slot.material for obj in objects for slot in obj.evaluated_get(graph).material_slots]


def _exportable(objects: targets.Objects) -> list[Any]:
    found = list(dict.fromkeys(targets.mesh_objects(objects)))
    if not any(material and (group_node(material) or is_plain(material)) for material in _materials(found)):
        which = f"{found[0].name} has no" if len(found) == 1 else "none of the objects has a"
        raise SeamlessError(f"{which} material from a tile set: apply one first")
    return found
