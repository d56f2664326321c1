"""Mends the tangents in a .glb file, which glTF requires to be of length 1."""

from __future__ import annotations

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np

from ..pixels import Array

_JSON_START, _CHUNK_HEADER = 20, 8
_SLACK = 4e-4
"""Blender rounds each component to four places. Khronos's validator allows a little more than that."""


def mend_tangents(path: Path) -> None:
    """Gives each tangent that is not of length 1 a direction at right angles to its normal, in place.

    MikkTSpace leaves a tangent of length 0 where a vertex has only slivers, or faces with no area in UV.
    """
    with path.open("rb") as stream:
        (length,) = struct.unpack_from("<I", stream.read(_JSON_START), 12)
        document = json.loads(stream.read(length))
    start = _JSON_START + length + _CHUNK_HEADER
    primitives = (each["attributes"] for mesh in document.get("meshes", ()) for each in mesh["primitives"])
    for attributes in (each for each in primitives if "TANGENT" in each):
        offset, tangents = _vectors(path, start, document, attributes["TANGENT"], 4)
        bad = ~(np.abs(np.linalg.norm(tangents[:, :3], axis=1) - 1) < _SLACK)
        if not bad.any():
            continue
        normals = _vectors(path, start, document, attributes["NORMAL"], 3)[1][bad]
        across = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
        tangents[bad, :3] = across / np.linalg.norm(across, axis=1, keepdims=True)
        tangents[bad, 3] = np.where(tangents[bad, 3] < 0, -1, 1)
        with path.open("r+b") as stream:
            stream.seek(offset)
            stream.write(tangents.tobytes())


def _vectors(path: Path, start: int, document: dict[str, Any], index: int, width: int) -> tuple[int, Array]:
    """Returns where an accessor's floats lie in the file, and those. Blender does not interleave them."""
    accessor = document["accessors"][index]
    offset = start + document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
    offset += accessor.get("byteOffset", 0)
    return offset, np.fromfile(path, "<f4", accessor["count"] * width, offset=offset).reshape(-1, width)
