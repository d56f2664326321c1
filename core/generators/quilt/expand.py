"""Plain image quilting: a larger image of the same surface."""

from __future__ import annotations

from dataclasses import asdict

from ...options import width_and_height
from ...pixels import Array
from ...progress import Progress, portion, silent
from ...source.period.repeat import find_repeat
from ...source.texture_statistics import texture_statistics
from ...tileset import Maps
from .apply import applied
from .exemplar import Exemplar, check_patch
from .fill import Spans, fill
from .options import ExpandOptions, QuiltOptions
from .origins import blank
from .plan import Plan
from .search import search_in
from .tiles import quilted

_VARIETY = 0.08
"""An image is seen once, not in every cell, so the fit of its patches comes first, as in the paper."""


def expand(
    maps: Maps,
    options: ExpandOptions | None = None,
    *,
    usable: Array | None = None,
    progress: Progress = silent,
) -> dict[str, Array]:
    """The maps of one surface at another size, all with the same cuts and at the source's pixel scale.

    `maps` are arrays (height, width, channels) of one size by name, in uint8, uint16 or linear float32. Only
    pixels that are true in `usable` (height, width) are copied. Returns maps of the same names and depths, at
    `options.size`. The method is the image quilting of Efros and Freeman (2001).

        larger = expand({"color": photo}, ExpandOptions(size=(2048, 1024)))["color"]
    """
    options = options or ExpandOptions()
    width, height = width_and_height(options.size)
    exemplar = Exemplar.of(maps, usable)
    check_patch(options.patch, exemplar.side)
    repeat = find_repeat(exemplar.maps, exemplar.usable) if options.in_step else None
    if options.wrap:
        shared = {name: value for name, value in asdict(options).items() if name in QuiltOptions.names()}
        tile = QuiltOptions(**shared, variants=1, symmetry="translate")
        return dict(
            quilted(
                exemplar,
                texture_statistics(exemplar.maps, exemplar.usable).feature,
                repeat,
                tile,
                progress=progress,
            )
            .tiles[0]
            .maps
        )
    if repeat:
        exemplar = exemplar.straightened(repeat)
    patch = max(8, min(options.patch or round(0.4 * exemplar.side), exemplar.largest_patch()))
    overlap = max(2, round(patch * options.overlap))
    exemplar = exemplar.evened(options.even_light, turning=False)
    search = search_in(exemplar, patch, patch, options.tolerance, options.seed, _VARIETY)
    # Whole patches, as in the paper; what the last ones add beyond the size is trimmed.
    step = patch - overlap
    starts = (tuple(range(0, max(1, length - overlap), step)) for length in (height, width))
    rows, columns = (Spans(each, each[-1] + patch, overlap) for each in starts)
    origins = fill(
        search, blank(rows.length, columns.length), rows, columns, (0,), progress=portion(progress, 0, 0.8)
    )
    return next(applied([Plan(origins[:height, :width], overlap)], exemplar, level=options.level_cuts))
