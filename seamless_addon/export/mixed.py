"""Export of objects with materials that no cut can make plain. Only the faces that have those are baked."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np

from ...core.errors import SeamlessError
from ...core.pixels import Array
from ...core.progress import Progress
from ..io.material_images import trees_of
from ..mesh.arrays import values
from ..mesh.rendered import rendered_mesh
from ..mesh.slots import face_slots
from ..mesh.targets import render_uv_map
from ..nodes.solids.parts import solid_nodes
from ..nodes.tiles.atlas import MAP_KEY
from ..nodes.tiles.record import group_node
from .bake import baked_copy
from .bake_options import BakeOptions
from .cut_mesh import can_cut, cut_copy
from .flat_materials import FlatMaterials


def must_bake(material: Any) -> bool:
    """A solid, or tiles that the artist's own nodes lead to. It may be None."""
    if not material or group_node(material):
        return bool(material) and not can_cut(material)
    groups = trees_of(material.node_tree)[1:]
    return bool(solid_nodes(material)) or any(MAP_KEY in node for group in groups for node in group.nodes)


def cut_and_baked(obj: Any, flat: FlatMaterials, options: BakeOptions, progress: Progress) -> Any:
    """As `cut_copy`. Call it inside `all_or_nothing`."""
    plain = obj.copy()
    plain.data = mesh = rendered_mesh(obj)
    if not mesh.polygons:
        raise SeamlessError(f"{obj.name} has no faces once its modifiers are applied")
    plain.modifiers.clear()
    for slot in plain.material_slots:
        slot.link = "DATA"
    baked = np.array([must_bake(each) for each in mesh.materials])[face_slots(plain)]
    if baked.any():
        _bake_faces(plain, obj.name, baked, options, progress)
    bpy.context.scene.collection.objects.link(plain)
    copy: Any = cut_copy(plain, flat, obj.name)
    bpy.data.batch_remove([plain, plain.data])
    return copy


def _bake_faces(obj: Any, name: str, faces: Array, options: BakeOptions, progress: Progress) -> None:
    """Gives these faces one plain material, and its UVs. The others keep theirs."""
    import bmesh  # The wheel has it only once bpy is imported.

    part, shape = obj.copy(), bmesh.new()
    part.data = obj.data.copy()
    shape.from_mesh(part.data)
    bmesh.ops.delete(shape, geom=[face for face in shape.faces if not faces[face.index]], context="FACES")
    shape.to_mesh(part.data)
    shape.free()
    slots = [slot for slot in obj.material_slots if must_bake(slot.material)]
    for slot in part.material_slots:
        slot.material = slot.material if must_bake(slot.material) else None
    done = baked_copy(part, options, progress)[0]
    layer = render_uv_map(obj) if obj.data.uv_layers else obj.data.uv_layers.new()
    uvs = values(layer.uv, "vector", np.float32, 2)
    corners = np.repeat(faces, values(obj.data.polygons, "loop_total", np.intc))
    uvs[corners] = values(render_uv_map(done).uv, "vector", np.float32, 2)
    layer.uv.foreach_set("vector", uvs.ravel())
    plain = done.data.materials[0]
    plain.name = f"{name} {slots[0].material.name}"
    for node in plain.node_tree.nodes:
        if MAP_KEY in node:
            node.image.name = f"{plain.name} {node[MAP_KEY]}"
    for slot in slots:
        slot.material = plain
    bpy.data.batch_remove([part, part.data, done, done.data])
