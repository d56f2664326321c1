"""A mesh's data as numpy arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ...core.mapping.faces.plan import Mesh
from ...core.pixels import Array
from .units import metres_per_unit


def values(collection: Any, name: str, dtype: DTypeLike, width: int = 0) -> Array:
    """One property of every item: (items,), or (items, width) for a vector."""
    # On Windows, int32 is a C long, which Blender would fill item by item.
    dtype = np.intc if np.dtype(dtype) == np.int32 else dtype
    array = np.empty((len(collection), width) if width else len(collection), dtype)
    collection.foreach_get(name, array.reshape(-1))
    return array


def world_points(obj: Any) -> Array:
    """The vertices in metres, at the object's size and turn in the world, about its own origin."""
    points = values(obj.data.attributes["position"].data, "vector", np.float32, 3)
    return points @ np.array(obj.matrix_world.to_3x3(), np.float32).T * np.float32(metres_per_unit())


def read_mesh(obj: Any) -> Mesh:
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
