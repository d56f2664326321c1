"""Statistics of a picture's lines, which tell whole stones and long cracks from fused and broken ones."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..numerics.filters import components, lined, sunken
from ..pixels import Array
from ..source.pieces.regions import Moments, enclosed

_WIDEST = 3
"""Half the width of the widest joint or crack, in pixels."""

_PERCENTILES = (35, 75, 90, 96, 99)
"""Of the source's line strength: a plain face, a rough one, a faint line, a joint, and the strongest."""


class Structure(NamedTuple):
    closed: float
    """From 0 to 1, how much of the picture lies in convex regions that lines enclose. Noise has 0.25."""
    length: float
    """Of the usual connected line, as a share of the picture's short side."""


class LineMeter:
    """Measures the joints and cracks of any grey picture, by how strong those of a source are."""

    def __init__(self, tone: Array, seen: Array) -> None:
        levels = {sign: np.percentile(_strength(tone, sign)[seen], _PERCENTILES) for sign in (1, -1)}
        self._sign = max(levels, key=lambda sign: levels[sign][-1] - levels[sign][1])
        self._face, _, self._faint, self._joint, _ = levels[self._sign].astype(np.float32)

    def measure(self, tone: Array, seen: Array) -> Structure:
        """Only the pixels that are true in `seen` count."""
        strength = _strength(tone, self._sign)
        joints = np.tanh(1.5 * np.maximum(strength - self._face, 0) / max(self._joint - self._face, 1e-3))
        closed = enclosed(np.where(seen, joints, 1).astype(np.float32), False).score / seen.mean()
        lines = components((strength > self._faint + 1e-3) & seen, False) + 1
        if not lines.any():
            return Structure(closed, 0.0)
        weights = np.bincount(lines.ravel(), (strength - self._faint).ravel())[1:]
        lengths = Moments.of(lines, False).sides[0][1:] / min(tone.shape)
        return Structure(closed, min(1.0, float(np.average(lengths, weights=weights))))


def _strength(tone: Array, sign: int) -> Array:
    """How far each pixel lies in a line that is darker (`sign` 1) or lighter (-1) than what is beside it."""
    return lined(sunken(tone * np.float32(sign), _WIDEST, False), 2, False)
