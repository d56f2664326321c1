"""The solids by name. The api, the command line and the panel are all built from `SOLIDS`."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ..errors import SeamlessError
from ..pixels import Array
from .arrays import sampler
from .formula import Solid
from .granite import GRANITE
from .marble import MARBLE
from .terrazzo import TERRAZZO
from .wood import WOOD

SOLIDS = {"marble": MARBLE, "wood": WOOD, "granite": GRANITE, "terrazzo": TERRAZZO}


def solid_named(kind: str) -> Solid:
    if kind not in tuple(SOLIDS):
        raise SeamlessError(f"the solid must be one of {', '.join(SOLIDS)}, not {kind!r}")
    return SOLIDS[kind]


def sample_solid(
    kind: str, points: ArrayLike, preset: str | None = None, **options: object
) -> dict[str, Array]:
    """Returns what a solid's material shows at `points` (..., 3), in metres.

    `kind` is "marble" or "wood" (Okada, Yokoi and Toriwaki's pixel shift), or "granite" or "terrazzo"
    (Hashimoto and Shimohara's tiles, as cubes). `options` are the solid's, and override the preset's.

    Returns float32 from 0 to 1: `color` (..., 3) in linear Rec. 709, `roughness` and `height` (..., 1).

        sample_solid("granite", [(0, 0, 0), (0.01, 0, 0)], "pink", grain_size=0.02)["color"]
    """
    solid = solid_named(kind)
    chosen = solid.chosen(preset, **options)
    if getattr(chosen, "photo", None):
        raise SeamlessError("photo names a file, which only api reads: give colors and shares here")
    return sampler(solid, chosen)(points)
