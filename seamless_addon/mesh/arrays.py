"""A mesh's data as numpy arrays."""

from __future__ import annotations

from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Object
from numpy.typing import DTypeLike

from ...core.mapping.faces.plan import Mesh
from ...core.pixels import Array
from .rendered import as_rendered
from .units import metres_per_unit


def values(collection: Any, name: str, dtype: DTypeLike, width: int = 0) -> Array:
    """Returns one property of every item: (items,), or (items, width) for a vector."""
    # On Windows, int32 is a C long, which Blender would fill item by item.
    dtype = np.intc if np.dtype(dtype) == np.int32 else dtype
    array = np.empty((len(collection), width) if width else len(collection), dtype)
    collection.foreach_get(name, array.reshape(-1))
    return array


def world_matrix(obj: Object) -> Array:
    """Returns an object's 4 x 4 matrix.

    Blender does not keep that of a disabled or excluded object up to date.
    """
    if obj.visible_get():
        return np.array(obj.matrix_world)
    with as_rendered(obj) as (_, copy):
        return np.array(copy.matrix_world)


def mesh_of(obj: Object) -> bpy.types.Mesh:
    """Returns the data of an object that is known to be a mesh."""
    return cast(bpy.types.Mesh, obj.data)


def world_points(obj: Any, mesh: Any = None) -> Array:
    """Returns an object's vertices, or those of `mesh`, in metres: at its size and turn in the world, about
    its origin.
    """
    points = values((mesh or obj.data).attributes["position"].data, "vector", np.float32, 3)
    return points @ world_matrix(obj)[:3, :3].astype(np.float32).T * np.float32(metres_per_unit())


def read_mesh(obj: Object) -> Mesh:
    mesh = obj.data
    starts = values(mesh.polygons, "loop_start", np.int32)
    return Mesh(
        world_points(obj),
        starts,
        np.diff(starts, append=len(mesh.loops)).astype(np.int32),
        values(mesh.attributes[".corner_vert"].data, "value", np.int32),
        values(mesh.attributes[".corner_edge"].data, "value", np.int32),
        len(mesh.edges),
    )
