"""Objects that are mapped by face: how well it went, and edits of single faces.

Edits take the object's selected faces, or the indices in `faces`, and return how many were edited. An edited
face keeps its tiles when the seed changes or a set is applied again.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from bpy.types import Mesh, Object

from ...core.errors import SeamlessError
from ...core.mapping.faces.cells import FaceCells, corner_numbers, face_coordinates
from ...core.mapping.faces.edits import FaceEdits
from ...core.mapping.faces.plan import STRETCH_LIMIT
from ...core.options import Spec, checked
from ...core.pixels import Array
from ..mappings.face import FaceMapping
from ..mappings.material import mapping_of, options_of
from ..mesh import faces_report, slots, targets
from ..mesh.arrays import mesh_of, read_mesh, values
from ..mesh.face_attributes import read_cells, write_cells
from ..nodes.tiles import record

Faces = Sequence[int] | None

_WHOLE = Spec("int", "", "")


def face_report(obj: Object | str) -> faces_report.FaceReport:
    """Returns how an object, given as itself or by name, was last mapped by face.

    Returns `stretch` (faces,), from 1 for square cells; `seams` (edges,), true where one shows; and `notes`.
    """
    (found,) = targets.mesh_objects([obj])
    with slots.object_mode([found]):
        return faces_report.read_report(found)


def select_seams(objects: targets.Objects = None) -> int:
    """Selects the edges that will show in `objects`, or in the selection, and returns their count."""
    return _select(objects, faces_report.select_edges, lambda report: report.seams)


def select_stretched(objects: targets.Objects = None, limit: float = STRETCH_LIMIT) -> int:
    """Selects the faces whose cells are over `limit` times as long as wide, and counts them."""
    checked("limit", limit, Spec("float", "", "", low=1))
    return _select(objects, faces_report.select_faces, lambda report: report.stretch > limit)


def reroll_faces(objects: targets.Objects = None, *, faces: Faces = None) -> int:
    """Draws other tiles and turns for the selected faces, or for the indices `faces`. Returns how many."""
    return _edit(objects, faces, FaceEdits.reroll)


def turn_faces(objects: targets.Objects = None, steps: int = 1, *, faces: Faces = None) -> int:
    """Turns each cell counter-clockwise. A step is a quarter turn, or a half turn for `half` sets.

    It takes the selected faces, or the indices `faces`, and returns how many were turned.
    """
    steps = checked("steps", steps, _WHOLE)
    return _edit(objects, faces, lambda edits, selected: edits.turn(selected, steps))


def set_face_tile(objects: targets.Objects = None, tile: int = 0, *, faces: Faces = None) -> int:
    """Lays one tile, counted from 0, in the selected faces or the indices `faces`. Returns how many."""
    tile = checked("tile", tile, _WHOLE)
    return _edit(objects, faces, lambda edits, selected: edits.choose(selected, tile))


def reset_faces(objects: targets.Objects = None, *, faces: Faces = None) -> int:
    """Lets the selected faces, or the indices `faces`, follow the material's seed again. Returns how many."""
    return _edit(objects, faces, FaceEdits.reset)


def _select(
    objects: targets.Objects,
    select: Callable[[Mesh, Array], None],
    which: Callable[[faces_report.FaceReport], Array],
) -> int:
    found = targets.mesh_objects(objects)
    with slots.object_mode(found):
        mapped = [obj for obj in found if faces_report.has_report(obj.data)] or found
        chosen = {obj.data: which(faces_report.read_report(obj)) for obj in mapped}
        for mesh, items in chosen.items():
            select(mesh, items)
    return sum(int(items.sum()) for items in chosen.values())


def _edit(objects: targets.Objects, faces: Faces, change: Callable[[FaceEdits, Array], FaceCells]) -> int:
    found = targets.mesh_objects(objects)
    with slots.object_mode(found):
        edited = {obj.data: _edited(obj, _selection(obj, faces), change) for obj in found}
        if not (total := sum(count for count, _, _ in edited.values())):
            names = ", ".join(obj.name for obj in found)
            raise SeamlessError(f"no selected face of {names} is mapped by face: select some, or apply a set")
        for mesh, (count, cells, points) in edited.items():
            if count:
                write_cells(mesh, cells, points)
    return total


def _selection(obj: Object, faces: Faces) -> Array:
    polygons = obj.data.polygons
    if faces is None:
        return values(polygons, "select", np.bool_)
    selected, spec = np.zeros(len(polygons), bool), Spec("int", "", "", 0, len(polygons) - 1)
    selected[[checked(f"a face of {obj.name}", face, spec) for face in faces]] = True
    return selected


def _edited(
    obj: Object, selected: Array, change: Callable[[FaceEdits, Array], FaceCells]
) -> tuple[int, FaceCells, Array]:
    mesh, (cells, points), count = read_mesh(obj), read_cells(mesh_of(obj)), 0
    materials = [slot.material for slot in obj.material_slots]
    for material in [
        each for each in dict.fromkeys(materials) if each and isinstance(mapping_of(each), FaceMapping)
    ]:
        own = [number for number, each in enumerate(materials) if each == material]
        among = np.isin(slots.face_slots(obj), own) & (cells.sides > 0)
        if not (selected & among).any():
            continue
        sides = np.repeat(cells.sides, mesh.face_sizes)
        order = np.minimum(corner_numbers(sides, points), np.repeat(mesh.face_sizes, mesh.face_sizes) - 1)
        joining, seed = record.tile_group(material).record.joining, options_of(material).seed
        if joining.classes > 1 and not _is_whole(mesh.face_sizes, cells, points, order, among):
            raise SeamlessError(f"{obj.name} has been cut since it was mapped: apply the set again first")
        changed = change(FaceEdits(mesh, order, cells, joining, seed, among), selected & among)
        cells = changed if joining.classes > 1 else changed._replace(corner_keys=cells.corner_keys)
        count += int((selected & among).sum())
    return count, cells, points


def _is_whole(sizes: Array, cells: FaceCells, points: Array, order: Array, among: Array) -> bool:
    """Tells whether the faces still have the corners that were mapped, so that those can be pinned."""
    counts, sides, used = (np.repeat(each, sizes, axis=0) for each in (cells.counts, cells.sides, among))
    corners = face_coordinates(counts[used], sides[used], order[used])
    return bool((cells.sides == sizes)[among].all()) and np.allclose(corners, points[used], atol=1e-4)
