"""Readies a source for quilting: checks it, straightens it if it is regular, and evens it out."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...errors import SeamlessError
from ...maps.lighting import even_light
from ...maps.normals import remove_tilt
from ...pixels import Array
from ...source.period.grid import Grid
from ...source.period.repeat import Repeat, find_repeat
from ...source.texture_statistics import TextureStatistics, texture_statistics
from ...tileset import Maps, check_source
from .guide import Guide
from .masking import checked_mask, free_square, patched
from .options import PatchOptions
from .search import Search

MIN_SOURCE_SIDE = 24
_SMALL_PATCH = 44
"""A patch's side in the small guide."""

_LARGEST_PIECE = 0.62
"""No piece of a border, nor a patch of automatic size, is larger than this share of `Stock.side`."""


@dataclass(frozen=True, eq=False)
class Stock:
    """What patches are cut from."""

    maps: Maps
    usable: Array | None
    side: int
    """The short side, or that of an unmasked source with as much room for patches."""
    grid: Grid | None = None
    _straight: dict[tuple[Repeat, tuple[float, float]], Stock] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, maps: Maps, usable: Array | None, grid: Grid | None = None) -> Stock:
        width, height = check_source(maps)
        side = min(width, height)
        if side < MIN_SOURCE_SIDE:
            raise SeamlessError(
                f"the source is too small: {width}x{height} pixels, "
                f"where quilting needs {MIN_SOURCE_SIDE} a side"
            )
        usable = checked_mask(usable, (width, height))
        if usable is None:
            return cls({name: np.ascontiguousarray(image) for name, image in maps.items()}, None, side, grid)
        square = free_square(usable)
        if square < MIN_SOURCE_SIDE:
            raise SeamlessError(
                f"the mask leaves too little of the source to copy from: "
                f"clear squares of about {square} pixels, where quilting needs {MIN_SOURCE_SIDE}"
            )
        return cls(patched(maps, usable), usable, min(side, int(square / _LARGEST_PIECE)), grid)

    @cached_property
    def statistics(self) -> TextureStatistics:
        return texture_statistics(self.maps)

    @cached_property
    def repeat(self) -> Repeat | None:
        return find_repeat(self.maps, self.usable)

    def straightened(self, repeat: Repeat, stretch: tuple[float, float] = (1, 1)) -> Stock:
        if (repeat, stretch) not in self._straight:
            self._straight.clear()
            self._straight[repeat, stretch] = Stock.of(*repeat.straightened(self.maps, self.usable, stretch))
        return self._straight[repeat, stretch]

    def checked_patch(self, options: PatchOptions) -> int | None:
        """The patch size asked for, if the source has room for it."""
        if options.patch is not None and options.patch > self.side:
            raise SeamlessError(
                f"patch {options.patch} is larger than the source, which has room for {self.side}"
            )
        if options.patch is None or self.usable is None:
            return options.patch
        return min(options.patch, int(self.side * _LARGEST_PIECE))

    def evened(self, strength: float, reach: float, *, turning: bool) -> Stock:
        maps = dict(self.maps)
        if "color" in maps:
            # Within a period, light and dark belong to the surface.
            period = max(self.grid.across or 0, self.grid.down or 0) if self.grid else 0
            maps["color"] = even_light(maps["color"], max(reach, 0.6 * period), strength)
        if "normal" in maps and turning:
            maps["normal"] = remove_tilt(maps["normal"])
        return replace(self, maps=maps)

    def search(
        self,
        patch: int,
        thinnest: int,
        tolerance: float,
        seed: int,
        variety: float = 1.0,
        *,
        hasty: bool = False,
    ) -> Search:
        """A search whose small guide still resolves the `thinnest` piece."""
        factor = max(1, min(-(-patch * (1 + hasty) // _SMALL_PATCH), thinnest // 2))
        return Search(Guide(self.maps, factor, self.usable, hasty), tolerance, seed, self.grid, variety)
