"""A source's maps in, a tile set out."""

from __future__ import annotations

import itertools

import numpy as np

from ...errors import SeamlessError
from ...maps.normals import remove_tilt
from ...pixels import Array, grey, split_alpha, to_float
from ...progress import Progress, portion, silent
from ...symmetry import SYMMETRY, TURNS, tile_size
from ...tileset import MAP_NAMES, Maps, Tile, TileSet, check_source
from . import tuned
from .conversion import best_channel
from .flaws import line
from .histogram import Histogram
from .lattice import Domain
from .options import CooccurrenceOptions
from .synthesis import SourceChannels, Synthesiser

MIN_SOURCE_SIDE = 16
MAX_TILE_SIDE = 2048
MAX_PIXELS = 4 * MAX_TILE_SIDE**2
_NARROW = "The source varies more than a tile this small can show: try a larger size, or quilting"


def cooccurrence_tiles(
    maps: Maps, options: CooccurrenceOptions | None = None, *, progress: Progress = silent
) -> TileSet:
    """Synthesises tiles that share a border from the maps of one surface, at the source's pixel scale.

    `maps` are images of one size by their names in `MAP_NAMES`, each (height, width, 1 to 4) in uint8, uint16
    or float32. The tiles have the same maps. `origin["restoration"]` is their mean restoration rate against
    the whole source, from 0 to 1.

        sand = cooccurrence_tiles({"color": photo}, CooccurrenceOptions(size=256))

    Endo, Tokunaga and Yamada, sections 2 to 4.
    """
    options = options or CooccurrenceOptions()
    domain = _domain(check_source(maps), options)
    progress(0, "Counting the levels")
    lead = next(name for name in ("color", "height", *MAP_NAMES) if name in maps)
    histogram = Histogram(maps[lead])
    window = _window(
        maps[lead], histogram, int(np.clip(2 * max(domain.width, domain.height), *tuned.WINDOW_SIDES))
    )
    part = {name: image[window] for name, image in maps.items()}
    if "normal" in part and len(TURNS[options.symmetry]) > 1:
        part["normal"] = remove_tilt(part["normal"])
    channel = best_channel(histogram.count(part[lead]))
    tones = histogram.levels(part[lead])[..., channel]
    own_line = line(grey(maps[lead][:MAX_TILE_SIDE, :MAX_TILE_SIDE]))
    source = SourceChannels(
        tones, histogram.counts[channel], _features(part, lead), grey(part[lead]), own_line
    )
    synthesiser = Synthesiser(source, domain, options)
    made = synthesiser.best_draft(portion(progress, 0.05, 0.95))

    progress(0.95, "Copying the maps")
    tiles = [synthesiser.sheet.copy(part, places) for places in made.places]
    rate = copied_rate = float(np.mean([histogram.restoration(tile[lead]) for tile in tiles]))
    note = f"Restoration rate: {rate:.1%}"
    if options.match_tones and lead == "color":
        _match_tones([tile[lead] for tile in tiles], histogram, domain)
        rate = float(np.mean([histogram.restoration(tile[lead]) for tile in tiles]))
        note = f"Restoration rate: {rate:.1%} ({copied_rate:.1%} before tones were matched)"
    origin = {
        "restoration": round(rate, 4),
        "restoration_unmatched": round(copied_rate, 4),
        "multi_distance_share": round(made.by_sides, 4),
        "notes": [note, *[_NARROW] * (copied_rate < tuned.LOW_RATE)],
    }
    return TileSet(
        [Tile(tile) for tile in tiles], options.symmetry, options.offset, options.arrangement, origin
    )


def _domain(source_size: tuple[int, int], options: CooccurrenceOptions) -> Domain:
    if min(source_size) < MIN_SOURCE_SIDE:
        raise SeamlessError(
            f"the source is too small: {source_size[0]}x{source_size[1]} pixels, "
            f"where co-occurrence needs {MIN_SOURCE_SIDE} a side"
        )
    default = min(tuned.DEFAULT_SIDE, 1 << (min(source_size).bit_length() - 1))
    width, height = tile_size(options.symmetry, options.size or default)
    if max(width, height) > MAX_TILE_SIDE:
        tallest = MAX_TILE_SIDE // SYMMETRY[options.symmetry].cells
        raise SeamlessError(
            f"size {width}x{height} is too large for co-occurrence: "
            f"the nearest that works is {min(width, MAX_TILE_SIDE)}x{min(height, tallest)}"
        )
    if width * height * options.variants > MAX_PIXELS:
        raise SeamlessError(
            f"{options.variants} variants of size {width}x{height} are too many for co-occurrence: "
            f"the most is {MAX_PIXELS // (width * height)}"
        )
    shift = round(options.offset * width) if SYMMETRY[options.symmetry].shifts_rows else 0
    return Domain(options.symmetry, width, height, options.variants, shift)


def _window(image: Array, histogram: Histogram, side: int) -> tuple[slice, slice]:
    """Returns the part of a large source whose histogram is most like the whole's."""
    tops, lefts = (np.unique(np.linspace(0, max(0, n - side), 12).astype(int)) for n in image.shape[:2])
    windows = [np.s_[top : top + side, left : left + side] for top, left in itertools.product(tops, lefts)]
    every = side // 64
    return max(windows, key=lambda at: histogram.overlap(histogram.count(image[at][::every, ::every])).sum())


def _features(maps: Maps, lead: str) -> Array:
    """Returns the feature channels that must run on across a join: at most three principal ones."""
    colour, alpha = split_alpha(maps[lead])
    others = [maps[name][..., :1] for name in ("height", "alpha") if name in maps and name != lead]
    parts = []
    for image in (colour, *others, *([] if alpha is None else [alpha])):
        values = to_float(image).reshape(-1, image.shape[2]).astype(np.float64)
        values -= values.mean(axis=0)
        parts.append(values / max(np.sqrt(values.var(axis=0).sum()), 1e-6))
    values = np.hstack(parts)
    spread, axes = np.linalg.eigh(values.T @ values)
    kept = np.clip(np.count_nonzero(spread > tuned.LEAST_VARIANCE * spread[-1]), 1, 3)
    return (values @ axes[:, -kept:]).astype(np.float32).reshape(*colour.shape[:2], kept)


def _match_tones(images: list[Array], histogram: Histogram, domain: Domain) -> None:
    """Matches the histogram in place. One curve serves all, so no step shows where the band ends."""
    band, y, x, _ = domain.owners(*np.mgrid[: domain.height, : domain.width])
    together = np.vstack(images)
    curved = np.split(histogram.matched(together, np.ones(together.shape[:2], bool)), len(images))
    border = curved[0][y[band], x[band]]
    for image, own in zip(images, curved, strict=True):
        own[band] = border
        image[:] = histogram.matched(own, ~band, most=tuned.MOST_STEP)
