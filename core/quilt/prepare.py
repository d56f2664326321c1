"""Readies a source for quilting."""

from __future__ import annotations

import numpy as np

from ..errors import SeamlessError
from ..maps.lighting import even_light
from ..maps.normals import remove_tilt
from ..pixels import Array
from ..tileset import Maps, check_source
from .guide import Guide
from .options import PatchOptions
from .search import Search

MIN_SOURCE_SIDE = 24
_SMALL_PATCH = 44
"""A patch's side in the small guide."""


def short_side(maps: Maps, options: PatchOptions) -> int:
    """The source's, once it is known that it can be quilted."""
    width, height = check_source(maps)
    side = min(width, height)
    if side < MIN_SOURCE_SIDE:
        raise SeamlessError(
            f"the source is too small: {width}x{height} pixels, where quilting needs {MIN_SOURCE_SIDE} a side"
        )
    if options.patch is not None and options.patch > side:
        raise SeamlessError(f"patch {options.patch} is larger than the source, whose short side is {side}")
    return side


def prepared(maps: Maps, options: PatchOptions, light_reach: float, *, turning: bool) -> dict[str, Array]:
    ready = {name: np.ascontiguousarray(image) for name, image in maps.items()}
    if "color" in maps:
        ready["color"] = even_light(ready["color"], light_reach, options.even_light)
    if "normal" in maps and turning:
        ready["normal"] = remove_tilt(ready["normal"])
    return ready


def search_in(maps: Maps, patch: int, thinnest: int, tolerance: float, seed: int) -> Search:
    """A search whose small guide still resolves the `thinnest` piece."""
    factor = max(1, min(-(-patch // _SMALL_PATCH), thinnest // 2))
    return Search(Guide(maps, factor), tolerance, np.random.default_rng(seed))
