"""Export of objects with materials that no cut can make plain. Only the faces that have those are baked."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import bpy
import numpy as np
from bpy.types import Material
from mathutils import Matrix

from ...core.pixels import Array
from ...core.progress import Progress
from ..io.material_images import trees_of
from ..mesh.arrays import values
from ..mesh.slots import face_slots
from ..mesh.snapshot import UNDEFORMED, Placed
from ..mesh.targets import render_uv_map
from ..nodes.solids.parts import solid_nodes
from ..nodes.tiles.atlas import MAP_KEY
from ..nodes.tiles.record import group_node
from .bake import baked_copy
from .bake_options import BakeOptions
from .cut_mesh import Baked, can_cut


def must_bake(material: Material | None) -> bool:
    """Tells whether a material is a solid, or has tiles that the artist's own nodes lead to."""
    if not material or group_node(material):
        return bool(material) and not can_cut(material)
    groups = trees_of(material.node_tree)[1:]
    return bool(solid_nodes(material)) or any(MAP_KEY in node for group in groups for node in group.nodes)


def bake_faces(
    placed: Placed, bakes: Callable[[Material | None], bool], options: BakeOptions, progress: Progress
) -> Baked | None:
    """Bakes the faces whose materials `bakes` accepts, if there are any. Call it inside `all_or_nothing`."""
    mesh = placed.model.data
    slots = [slot for slot, material in enumerate(mesh.materials) if bakes(material)]
    faces = np.isin(face_slots(placed.model), slots)
    if not faces.any():
        return None
    part = _with_faces(placed.model, faces)
    part.matrix_world = Matrix(placed.matrix.tolist())
    for number, slot in enumerate(part.material_slots):
        slot.material = slot.material if number in slots else None
    done = baked_copy(part, options, progress, placed.name)[0]
    uvs = np.zeros((len(mesh.loops), 2), np.float32)
    corners = np.repeat(faces, values(mesh.polygons, "loop_total", np.intc))
    uvs[corners] = values(render_uv_map(done).uv, "vector", np.float32, 2)
    plain = done.data.materials[0]
    plain.name = f"{placed.name} {mesh.materials[slots[0]].name}"
    for node in plain.node_tree.nodes:
        if MAP_KEY in node:
            node.image.name = f"{plain.name} {node[MAP_KEY]}"
    bpy.data.batch_remove([part, part.data, done, done.data])
    return Baked(slots, plain, uvs)


def _with_faces(model: Any, faces: Array) -> Any:
    """Returns a copy that has only the marked faces, and the Generated coordinates that it rendered with."""
    import bmesh  # The wheel has it only once bpy is imported.

    part, shape = model.copy(), bmesh.new()
    part.data = mesh = model.data.copy()
    shape.from_mesh(mesh)
    bmesh.ops.delete(shape, geom=[face for face in shape.faces if not faces[face.index]], context="FACES")
    shape.to_mesh(mesh)
    shape.free()
    if UNDEFORMED in mesh.attributes:
        # Blender takes Generated coordinates from the first shape key, and the second restores the pose.
        rest = values(mesh.attributes[UNDEFORMED].data, "vector", np.float32, 3).ravel()
        basis, posed = (part.shape_key_add(from_mix=False) for _ in range(2))
        basis.data.foreach_set("co", rest)
        mesh.vertices.foreach_set("co", rest)
        posed.value = 1
    return part
