"""The exemplar, from which patches are cut: a source that is checked, rectified and evenly lit."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...errors import SeamlessError
from ...maps.lighting import even_light
from ...maps.normals import remove_tilt
from ...numerics.filters import resampled
from ...pixels import Array, from_float, reduced
from ...source.period.grid import Grid
from ...source.period.repeat import Repeat
from ...source.tileable import is_tileable
from ...tileset import Maps, check_maps, check_source
from .masking import checked_mask, free_square, patched, square_at_every_phase

MIN_SOURCE_SIDE = 24

_LARGEST_PIECE = 0.62
"""No piece of a border, nor any patch of a masked source, is larger than this share of `Exemplar.side`."""

_WHOLE_PERIODS = 0.5
"""In pixels, how far a tileable source may be from a whole number of periods, and still wrap in step."""


@dataclass(frozen=True, eq=False)
class Exemplar:
    maps: Maps
    usable: Array | None
    side: int
    """The short side, or that of an unmasked source with as much room for patches."""
    tileable: bool
    """Whether the source was made to be tiled. Otherwise it holds the light under which it was taken."""
    wraps: bool
    """Whether a patch may cross the border, which needs a tileable source as it came."""
    grid: Grid | None = None
    """The lattice with which patches keep in step."""

    @classmethod
    def of(cls, maps: Maps, usable: Array | None) -> Exemplar:
        """Checks a source, and fills what its mask hides."""
        width, height = check_source(maps)
        if min(width, height) < MIN_SOURCE_SIDE:
            raise SeamlessError(
                f"the source is too small: {width}x{height} pixels, "
                f"where quilting needs {MIN_SOURCE_SIDE} a side"
            )
        usable, tileable = checked_mask(usable, (width, height)), is_tileable(maps)
        return cls(*_masked(maps, usable), tileable, tileable and usable is None)

    @property
    def size(self) -> tuple[int, int]:
        """(width, height) in pixels."""
        return check_maps(self.maps)

    def scaled(self, scale: float) -> Exemplar:
        """A smaller copy, with only the maps that a preview needs."""
        width, height = (max(1, round(side * scale)) for side in self.size)
        shown = "color" if "color" in self.maps else next(iter(self.maps))
        maps = {
            name: from_float(reduced(self.maps[name], width, height), self.maps[name].dtype)
            for name in (shown, "height")
            if name in self.maps
        }
        usable = None if self.usable is None else reduced(self.usable.astype(np.float32), width, height) > 0.9
        side = min(width, height, round(self.side * scale))
        return replace(self, maps=maps, usable=usable, side=side)

    def straightened(self, repeat: Repeat, stretch: tuple[float, float] = (1, 1)) -> Exemplar:
        """Rectified, so that the lattice of `repeat` holds everywhere."""
        maps, usable, grid = repeat.straightened(self.maps, self.usable, stretch)
        wraps = self.wraps and maps is self.maps and usable is None
        for side, period in zip(self.size, grid.whole, strict=True):
            wraps &= not period or abs(side - period * round(side / period)) < _WHOLE_PERIODS
        return Exemplar(*_masked(maps, usable), self.tileable, wraps, grid)

    def largest_patch(self) -> int:
        """The side of the largest patch that can be found for any place in a tile."""
        room = self.side if self.usable is None else int(self.side * _LARGEST_PIECE)
        if self.grid is None or self.wraps:
            return room
        usable = np.ones(self.size[::-1], bool) if self.usable is None else self.usable
        return min(room, max(self.side // 8, square_at_every_phase(usable, self.grid)))

    def evened(self, strength: float | None, *, turning: bool) -> Exemplar:
        """Without uneven light and, if patches will be `turning`, without a tilt of all its normals."""
        maps = dict(self.maps)
        if "color" in maps:
            strength = float(not self.tileable) if strength is None else strength
            maps["color"] = even_light(maps["color"], strength, self.usable, self._phases())
        if "normal" in maps and turning:
            maps["normal"] = remove_tilt(maps["normal"])
        return replace(self, maps=maps)

    def _phases(self) -> Array | None:
        """A small picture in which places that show the same part of the lattice's period have one number."""
        if not (self.grid and self.grid.across and self.grid.down):
            return None
        y, x = (resampled(np.arange(side)[None], (1, 256))[0] for side in self.size[::-1])
        return self.grid.phase_bins(y[:, None], x, 24)


def check_patch(patch: int | None, side: int) -> None:
    """Refuses a patch size for which an exemplar of this `side` has no room."""
    if patch is not None and patch > side:
        raise SeamlessError(f"patch {patch} is larger than the source, which has room for {side}")


def _masked(maps: Maps, usable: Array | None) -> tuple[Maps, Array | None, int]:
    """The maps with their masked parts filled, the mask, and `Exemplar.side`."""
    side = min(check_maps(maps))
    if usable is None:
        return {name: np.ascontiguousarray(image) for name, image in maps.items()}, None, side
    square = free_square(usable)
    if square < MIN_SOURCE_SIDE:
        raise SeamlessError(
            f"the mask leaves too little of the source to copy from: "
            f"clear squares of about {square} pixels, where quilting needs {MIN_SOURCE_SIDE}"
        )
    return patched(maps, usable), usable, min(side, int(square / _LARGEST_PIECE))
