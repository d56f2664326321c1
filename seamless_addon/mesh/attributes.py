"""A mesh's named attributes, to and from arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from bpy.types import Mesh

from ...core.pixels import Array
from .arrays import values

_KINDS = {"f": ("FLOAT", np.float32), "b": ("BOOLEAN", np.bool_)}


def write_values(mesh: Mesh, name: str, domain: str, array: Array) -> None:
    """Stores an attribute of floats or booleans."""
    kind, dtype = _KINDS[array.dtype.kind]
    _fresh(mesh, name, kind, domain).foreach_set("value", array.astype(dtype))


def read_vectors(mesh: Any, name: str, domain: str, count: int) -> Array:
    """Zeros where the attribute is missing, as in a shader."""
    attribute = mesh.attributes.get(name)
    if attribute is None or (attribute.data_type, attribute.domain) != ("FLOAT_VECTOR", domain):
        return np.zeros((count, 3), np.float32)
    return values(attribute.data, "vector", np.float32, 3)


def write_vectors(mesh: Any, name: str, domain: str, vectors: Array) -> None:
    flat = np.ascontiguousarray(vectors, np.float32).reshape(-1)
    _fresh(mesh, name, "FLOAT_VECTOR", domain).foreach_set("vector", flat)


def _fresh(mesh: Any, name: str, kind: str, domain: str) -> Any:
    if name in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[name])
    return mesh.attributes.new(name, kind, domain).data
