"""The meshes that some objects render at the current frame: instances, simulations and drivers included."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Depsgraph, Mesh, Object

from ...core.mapping.placement import COPY_KINDS, copy_number
from ...core.pixels import Array
from ..io.rollback import all_or_nothing
from .arrays import values
from .attributes import write_vectors
from .render_graph import with_render_graph
from .targets import ObjectKey, key_of

UNDEFORMED = "seamless_undeformed"
"""A point attribute of a deformed mesh: the position that Generated coordinates come from."""

_NOT_FACES = {"CURVES": "hair curves", "POINTCLOUD": "points", "VOLUME": "a volume"}


class Placed(NamedTuple):
    """An object or an instance, as it renders."""

    model: Object
    """A new object in no collection, with no modifiers, parent or animation. Instances share theirs."""
    matrix: Array
    """From its mesh to the world, 4 x 4."""
    name: str
    copy: int
    """What the Vary Copies input draws for it."""
    owner: ObjectKey
    """The object that it is, or that instances it."""


class Snapshot(NamedTuple):
    placed: list[Placed]
    left_out: list[str]
    """A line for each object that also renders something other than faces."""

    def remove(self) -> None:
        models = {each.model for each in self.placed}
        bpy.data.batch_remove([*models, *(model.data for model in models)])


@contextmanager
def snapshot_of(objects: Sequence[Object]) -> Iterator[Snapshot]:
    """Takes a snapshot, which is in the order of `objects`, and is removed after the block."""
    with all_or_nothing():
        snapshot = with_render_graph(objects, lambda graph: _read(graph, objects))
    try:
        yield snapshot
    finally:
        snapshot.remove()


def _read(graph: Depsgraph, objects: Sequence[Object]) -> Snapshot:
    found: dict[Any, list[Placed]] = {obj: [] for obj in objects}
    models: dict[tuple[Any, ...], Any] = {}
    left_out = []
    for each in graph.object_instances:
        seen = each.object
        owner, source = (each.parent if each.is_instance else seen).original, seen.original
        if owner not in found or not each.show_self:
            continue
        if seen.type in _NOT_FACES and source.type not in ("CURVE", "FONT"):
            left_out.append(f"{owner.name} has {_NOT_FACES[seen.type]}, which only as a mesh can be exported")
        # Curves and text come a second time, as meshes.
        if seen.type != "MESH" or not seen.data.polygons:
            continue
        materials = tuple(slot.material and slot.material.original for slot in seen.material_slots)
        key = source, seen.data.as_pointer(), materials
        if key not in models:
            models[key] = _model(seen, materials, generated=each.is_instance and source == owner)
            models[key].matrix_world = each.matrix_world
        name = owner.name if source == owner else f"{owner.name} {source.name}"
        random = np.float32(each.random_id % 2**32) * np.float32(2**-32)
        copy = int(random * COPY_KINDS) if each.is_instance else copy_number(name)
        found[owner].append(Placed(models[key], np.array(each.matrix_world), name, copy, key_of(owner)))
    return Snapshot([each for placed in found.values() for each in placed], list(dict.fromkeys(left_out)))


def _model(seen: Any, materials: Sequence[Any], *, generated: bool) -> Any:
    """Returns a lasting copy of an evaluated object. A `generated` mesh is not the object's own."""
    mesh: Mesh = bpy.data.meshes.new_from_object(seen)
    for number, material in enumerate(materials):
        if number < len(mesh.materials):
            mesh.materials[number] = material
        else:
            mesh.materials.append(material)
    if not generated:
        # Generated coordinates are measured against the mesh as it was before the modifiers.
        base = seen.original.data
        place, size = base.texspace_location[:], base.texspace_size[:]
        mesh.use_auto_texspace, mesh.texspace_location, mesh.texspace_size = False, place, size
        if seen.modifiers or base.shape_keys:
            write_vectors(
                mesh, UNDEFORMED, "POINT", values(seen.data.vertices, "undeformed_co", np.float32, 3)
            )
    model = bpy.data.objects.new("Snapshot", mesh)
    # What a shader can read of an object.
    model.color, model.pass_index = seen.color, seen.pass_index
    for key, value in seen.items():
        if isinstance(value, int | float) or hasattr(value, "typecode"):
            model[key] = value
    return model
