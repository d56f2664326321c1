"""From a source as it was taken to the surface that tiles are made of."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...errors import SeamlessError
from ...limits import MIN_TILE_SIDE
from ...numerics.filters import resampled
from ...numerics.rectangles import clear_rectangle
from ...pixels import Array, resize
from ...progress import Progress, silent
from ...tileset import Maps, check_maps
from ..tileable import is_photo
from . import marks, mask, perspective, strays
from .options import PhotoOptions
from .relief import derived
from .slant import with_slant
from .straighten import check_view, straightened, straightened_mask, view_around, view_of

_FILTER_REACH = 4


@dataclass(frozen=True, eq=False)
class Surface:
    maps: Maps
    usable: Array | None
    """True where pixels may be copied. None if all may."""
    notes: tuple[str, ...]
    strays: Array | None = None
    """If stray objects were masked, a small uint8 RGB picture of the photo that shows them."""
    framed: Callable[[Array], Array] = lambda image: image
    """Crops and straightens another picture of the source, such as a mask of its joints, as the maps were."""

    def part(self, window: tuple[slice, slice]) -> Surface:
        usable = None if self.usable is None or self.usable[window].all() else self.usable[window]
        maps = {name: np.ascontiguousarray(image[window]) for name, image in self.maps.items()}
        return replace(self, maps=maps, usable=usable)

    def clear_part(self) -> Surface:
        """For a method that cannot step round a mask."""
        if self.usable is None:
            return self
        part = self.part(clear_rectangle(~self.usable))
        note = "mask: took the largest clear rectangle, {}x{}".format(*check_maps(part.maps))
        return replace(part, notes=(*self.notes, note))


def surface_of(
    maps: Maps, options: PhotoOptions, mask_image: Array | None = None, *, progress: Progress = silent
) -> Surface:
    """Masks, crops and straightens every map, and adds a height and a roughness map if asked to."""
    width, height = check_maps(maps)
    blocked = np.zeros((height, width), bool)
    if mask_image is not None:
        blocked |= mask.from_image(mask_image, width, height)
    for shape in marks.shapes(options.mask_shapes or ""):
        mask.draw(blocked, shape)
    notes = []
    if mask_image is not None or options.mask_shapes:
        notes.append(f"mask: covers {blocked.mean():.1%} of the source")
    window = _window(options, width, height)
    photo, shown = is_photo(maps), maps.get("color", next(iter(maps.values())))
    picture = None
    if (
        photo
        and options.auto_mask
        and (found := strays.find_strays(shown[window], ~blocked[window])) is not None
    ):
        blocked[window] |= resampled(found, blocked[window].shape)
        picture = strays.shown(shown[window], found)
        notes.append(f"Left out stray objects, which cover {found.mean():.1%} of the photo")
    marked = options.corners
    if not marked and (photo or options.straighten):
        options, told = with_slant(shown, blocked, options, window)
        notes += told
    surface = _in_frame(maps, blocked, window, options, progress)

    def framed(image: Array) -> Array:
        return _in_frame({"color": resize(image, width, height)}, blocked, window, options, silent).maps[
            "color"
        ]

    surface = replace(surface, notes=(*notes, *surface.notes * bool(marked)), strays=picture, framed=framed)
    if options.derive:
        progress(0.9, "Deriving maps")
        surface = with_derived(surface)
    return surface


def with_derived(surface: Surface) -> Surface:
    """Adds the height and roughness maps that a surface lacks."""
    more, lines = derived(surface.maps, surface.usable)
    return replace(surface, maps={**surface.maps, **more}, notes=(*surface.notes, *lines))


def _in_frame(
    maps: Maps, blocked: Array, window: tuple[slice, slice], options: PhotoOptions, progress: Progress
) -> Surface:
    """The part of the maps that the crop, the corners and the mask leave."""
    notes: tuple[str, ...] = ()
    if options.corners:
        maps, blocked, note = _from_above(maps, blocked, window, options, progress)
        notes, window = (note,), (slice(None), slice(None))
    surface = Surface(maps, ~blocked, notes).part(window)
    if surface.usable is not None:
        surface = _trimmed(surface, surface.usable, cropped=bool(options.crop and options.corners))
    if (options.crop or options.corners) and min(size := check_maps(surface.maps)) < MIN_TILE_SIDE:
        cause = "corners leave" if options.corners else "crop leaves"
        raise SeamlessError(f"the {cause} {size[0]}x{size[1]} pixels, but a side needs {MIN_TILE_SIDE}")
    return surface


def _window(options: PhotoOptions, width: int, height: int) -> tuple[slice, slice]:
    x, y, across, down = map(round, options.numbers("crop")) if options.crop else (0, 0, width, height)
    if min(x, y) < 0 or x + across > width or y + down > height:
        raise SeamlessError(
            f"crop {options.crop} (X,Y,WIDTH,HEIGHT) reaches outside the source, which is {width}x{height}"
        )
    return slice(y, y + down), slice(x, x + across)


def _from_above(
    maps: Maps, blocked: Array, window: tuple[slice, slice], options: PhotoOptions, progress: Progress
) -> tuple[Maps, Array, str]:
    height, width = blocked.shape
    points = perspective.ordered(np.reshape(options.numbers("corners"), (4, 2)), width, height)
    if options.aspect:
        aspect, reason = options.aspect, "as asked"
    else:
        aspect, sure = perspective.true_aspect(points, width, height)
        reason = "by the perspective" if sure else "for a usual lens: set aspect if it looks stretched"
    free = np.zeros_like(blocked)
    free[window] = ~blocked[window]
    view = view_of(points, aspect)
    if options.beyond:
        # Outside the photo its edge extends, so a masked edge masks all that the camera did not see.
        free[[0, -1]] = free[:, [0, -1]] = False
        view = view_around(view, free)
    check_view(view)
    blocked = straightened_mask(mask.grown(~free, _FILTER_REACH), view)
    maps = straightened(maps, view, progress, blocked)
    return maps, blocked, f"corners: straightened to {view[1][1]}x{view[1][0]}, aspect {aspect:.3g} {reason}"


def _trimmed(surface: Surface, usable: Array, *, cropped: bool) -> Surface:
    """Without the rows and columns at its rim that hold nothing usable."""
    side = min(clear.stop - clear.start for clear in clear_rectangle(~usable))
    if side < MIN_TILE_SIDE:
        cause = "the crop and the mask leave" if cropped else "the mask leaves"
        raise SeamlessError(
            f"{cause} too little: {usable.mean():.1%} of the area in use, with no clear square "
            f"of {MIN_TILE_SIDE} pixels. White, or opaque, marks what is not copied"
        )
    rows, columns = (np.flatnonzero(usable.any(axis=axis)) for axis in (1, 0))
    return surface.part((slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)))
