"""Linear Rec. 709, in which our colours are, and the linear space that Blender renders in, such as ACEScg."""

from __future__ import annotations

import numpy as np
from mathutils import Color
from numpy.typing import ArrayLike

from ...core.pixels import Array


def from_rec709(colors: ArrayLike) -> Array:
    """Converts linear Rec. 709 colours (..., 3) to the scene's linear space, in float32."""
    return _converted(colors, _to_working_space())


def to_rec709(colors: ArrayLike) -> Array:
    """Converts colours (..., 3) that Blender has rendered or loaded to linear Rec. 709."""
    return _converted(colors, np.linalg.inv(_to_working_space()))


def _to_working_space() -> Array:
    """Returns the matrix from Rec. 709. It is not cached: from Blender 5, each file has its own."""
    return np.array([Color(primary).from_rec709_linear_to_scene_linear() for primary in np.eye(3).tolist()])


def _converted(colors: ArrayLike, matrix: Array) -> Array:
    values = np.asarray(colors, np.float32)
    return values if np.allclose(matrix, np.eye(3), atol=1e-3) else values @ matrix.astype(np.float32)
