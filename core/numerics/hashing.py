"""The numbers of Blender's White Noise node, so that numpy and the shader make the same choices.

The node hashes the bits of its coordinates with the final mix of Bob Jenkins's lookup3.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..pixels import Array

_ROTATIONS = (14, 11, 25, 16, 4, 14, 24)


def white_noise(x: ArrayLike, y: ArrayLike, z: ArrayLike) -> Array:
    """Returns the Value of a 3D White Noise node: float32 in 0..1. Note that 0.0 and -0.0 differ."""
    words = (np.asarray(key, np.float32).view(np.uint32) for key in (x, y, z))
    return lookup3(*words).astype(np.float32) * np.float32(2.0**-32)


def lookup3(x: Array, y: Array, z: Array) -> Array:
    """Returns the hash of three uint32 arrays, which broadcast against each other."""
    keys = np.broadcast_arrays(x, y, z)
    start = np.uint32(0xDEADBEEF + (3 << 2) + 13)
    words = [np.atleast_1d(key) + start for key in keys]
    for step, bits in enumerate(_ROTATIONS):
        mixed, other = words[(step + 2) % 3], words[(step + 1) % 3]
        mixed ^= other
        mixed -= (other << np.uint32(bits)) | (other >> np.uint32(32 - bits))
    return words[2].reshape(keys[0].shape)
