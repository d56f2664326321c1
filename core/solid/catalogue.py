"""The solids by name. The api, the command line and the panel are all built from `SOLIDS`."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from ..errors import SeamlessError
from ..pixels import Array
from .arrays import sampler
from .formula import Solid
from .marble import MARBLE
from .wood import WOOD

SOLIDS = {"marble": MARBLE, "wood": WOOD}


def solid_named(kind: str) -> Solid:
    if kind not in tuple(SOLIDS):
        raise SeamlessError(f"the solid must be one of {', '.join(SOLIDS)}, not {kind!r}")
    return SOLIDS[kind]


def sample_solid(kind: str, points: ArrayLike, preset: str | None = None, **options: Any) -> dict[str, Array]:
    """What the material shows at points (..., 3) in metres: linear `color`, `roughness` and `height`."""
    solid = solid_named(kind)
    return sampler(solid, solid.chosen(preset, **options))(points)
