"""Vectors on a surface. In a plane with axes (right, up), a vector is the complex number right + i up."""

from __future__ import annotations

import numpy as np

from ...numerics.vectors import UP, dot, unit
from ...pixels import Array


def direction(numbers: Array) -> Array:
    """Scales complex numbers to length 1. That of 0 is 1."""
    return np.exp(1j * np.angle(numbers))


def any_right(normals: Array) -> Array:
    """Returns some unit tangent for each normal."""
    return unit(np.cross(np.where(np.abs(normals[:, 2:]) < 0.9, UP, (0.0, 1.0, 0.0)), normals))


def in_plane(vectors: Array, right: Array, normals: Array) -> Array:
    return dot(vectors, right) + 1j * dot(vectors, np.cross(normals, right))


def in_space(numbers: Array, right: Array, normals: Array) -> Array:
    return numbers.real[:, None] * right + numbers.imag[:, None] * np.cross(normals, right)


def transported(vectors: Array, normals: Array, onto: Array) -> Array:
    """Carries tangent vectors into other planes by the least rotation: parallel transport."""
    share = dot(vectors, onto) / np.maximum(1 + dot(normals, onto), 1e-6)
    return vectors - share[:, None] * (normals + onto)
