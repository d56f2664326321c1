"""Box projection, which is triplanar mapping without blending. It runs as numpy, and builds nodes.

On every side the picture is upright and not mirrored. Every sample of a render pays for this, so it selects
and multiplies by Mix nodes: `a.mix(zero, b)` is a x b.
"""

from __future__ import annotations

from typing import Generic

import numpy as np

from ..numerics.array_maths import DoubleMaths
from ..numerics.maths import Maths, Operand, V
from ..pixels import Array

_BIAS = (1.0, -1.01, 1.02)
"""These weights on a normal's components keep rounding from deciding the axis of a face at 45 degrees.

Y is negated, so that the picture's right is along +X or +Y wherever the greatest component is above 0.
"""


class BoxSide(Generic[V]):
    """The side of the box that a face looks towards.

    `normal` is the face's as the viewer sees it, and `side` is -1 where that is its back and otherwise 1.
    """

    def __init__(self, normal: V, side: V) -> None:
        m: Maths[V] = normal.maths
        # This zero is a link, since Cycles would load a constant anew for each input.
        self._side, self._zero = side, side - side
        x, y, z = normal.mix(0, _BIAS).split()
        x_over_y = m.within(y, self._zero, abs(x))
        level = x_over_y.mix(y, x)
        self._wall = m.within(z, self._zero, abs(level)).named("Not along Z")
        self._on_x = self._wall.mix(self._zero, x_over_y).named("Along X")
        self._sign = m.sign(self._wall.mix(z, level)).named("Right, as seen")

    def projected(self, point: V) -> V:
        """Returns a point in space as (right, up, 0) in the picture."""
        (x, y, z), zero = point.split(), self._zero
        right = self._sign.mix(zero, self._side).mix(zero, self._on_x.mix(x, y))
        return point.maths.vector(right, self._wall.mix(y, z), zero)

    def in_space(self, right: Operand, up: Operand) -> tuple[V, V, V]:
        """Returns a step in the picture as x, y and z. It is negated on a face that is seen from behind."""
        zero = self._zero
        right, up = self._sign.mix(zero, right), self._side.mix(zero, up)
        x, sideways = self._on_x.mix(right, zero), self._on_x.mix(zero, right)
        return x, self._wall.mix(up, sideways), self._wall.mix(zero, up)


def projected(points: Array, normals: Array) -> Array:
    """Projects triangles (n, 3, 3) with normals (n, 3) in numpy, and returns complex numbers (n, 3)."""
    m = DoubleMaths()
    side = BoxSide(m.vectors(normals), m.numbers(1))
    return np.stack([side.projected(m.vectors(points[:, at])).held @ (1, 1j, 0) for at in range(3)], axis=1)
