"""Where stamps lie. Each site gets the share of one even scattering that falls to it, so none is denser."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array
from ...progress import Progress, silent
from ...symmetry import TURNS
from .options import StampOptions
from .sites import Frame, Site, View
from .stamp import Stamp
from .tints import balanced, tinted

MAX_STAMPS = 20_000
"""The most stamps in one tile."""

SHADOW_REACH = 0.3
"""How far a contact shadow reaches, as a share of the stamp's mean radius."""

_TRIES = 48  # Random places for each stamp, of which the least crowded is taken.
_STRIDES = np.array([0.6180339887, 0.4142135624, 0.7320508076])
"""Steps of sequences that fill 0..1 evenly, however few their terms: an edge has only a handful of stamps."""

_RIM = np.exp(2j * np.pi * np.arange(24) / 24)


def scatter(
    views: Sequence[View],
    options: StampOptions,
    cell: int,
    aspects: Sequence[tuple[float, float]],
    palette: Array,
    progress: Progress = silent,
) -> dict[Site, list[Stamp]]:
    """Returns the stamps of every site. `aspects` has each motif's least and greatest width over length."""
    neighbours: dict[Site, dict[tuple[Site, Frame], None]] = defaultdict(dict)
    for shown in views:
        for site, frame in shown:
            neighbours[site].update({(other, its.seen_from(frame)): None for other, its in shown})
    placed: dict[Site, list[Stamp]] = {}
    for site in sorted(neighbours):
        progress(len(placed) / len(neighbours), "Scattering stamps")
        rng = np.random.default_rng([options.seed, site.rank, site.half_width > 0, *site.key])
        around = [
            stamp.through(frame) for other, frame in neighbours[site] for stamp in placed.get(other, ())
        ]
        copies = [frame for other, frame in neighbours[site] if other == site]
        stamps = []
        for layer in range(options.layers):
            wanted = _population(site, layer, options, cell, aspects, rng)
            fixed = [stamp for stamp in around if int(stamp.level) == layer]
            if layer and layer == options.layers - 1 and len(TURNS[options.symmetry]) == 4:
                wanted = _hiding_corners(site, wanted, rng)
            stamps += _place(site, wanted, fixed, copies, options.spacing, rng)
        stamps = tinted(site, stamps, palette, options.color_spread, rng)
        if site.rank == 1:
            stamps = balanced(stamps, copies, palette.mean(axis=0), cell / 5, options.coverage)
        placed[site] = stamps
    return placed


def _room(site: Site, stamp: Stamp) -> tuple[float, float]:
    """Returns how far from the origin a stamp may lie, on its site and on none of lower rank."""
    x, y = stamp.reach
    return (
        max(site.half_width - x, 0) if site.half_width else x,
        max(site.half_height - y, 0) if site.half_height else y,
    )


def _population(
    site: Site,
    layer: int,
    options: StampOptions,
    cell: int,
    aspects: Sequence[tuple[float, float]],
    rng: np.random.Generator,
) -> list[Stamp]:
    """Returns one layer's stamps for a site, largest first, at places that may overlap."""
    largest = options.stamp_size * cell / 2
    least = 1 - options.size_spread
    # Radii have a density of r^-2.5, so that small stamps fill the gaps but large ones set the look.
    radii = largest * (1 + (np.arange(256) + 0.5) / 256 * (least**-1.5 - 1)) ** (-1 / 1.5)
    slimness = np.mean([min(aspect, 1 / aspect) for pair in aspects for aspect in pair])
    density = options.coverage / (np.pi * np.mean(radii**2) * slimness)
    count = density * options.layers * 4 * site.half_width * site.half_height
    if max(count, density * options.layers * cell**2) > MAX_STAMPS:
        raise SeamlessError(
            f"stamp_size {options.stamp_size:g} would take more than {MAX_STAMPS} stamps a tile: "
            "raise it, or lower size_spread, coverage or layers"
        )
    turns = TURNS[options.symmetry]

    def stamp(radius: float, turn: float, motif: float) -> Stamp:
        index = int(motif * len(aspects))
        aspect = rng.uniform(*aspects[index])
        length, width = radius * min(1, 1 / aspect), radius * min(1, aspect)
        # Copies at the border come at each of the symmetry's turns, so the stamps inside must too.
        angle = math.radians(options.angle + 90 * turns[rng.integers(len(turns))])
        angle += (turn - 0.5) * math.tau * options.angle_spread
        margin = 1 + SHADOW_REACH * math.sqrt(length * width) * (options.shadow > 0)
        heading = complex(math.cos(angle), math.sin(angle))
        level, seed = layer + rng.random(), int(rng.integers(1 << 31))
        return Stamp(0j, heading, length, width, margin, level, index, seed)

    # Candidates for the roomiest case are thinned to each one's own room, which depends on size and turn.
    reach = 1 + largest * (1 + SHADOW_REACH)
    most = (site.half_width or reach) * (site.half_height or reach)
    count = 4 * most * density / site.fold
    start, owed = rng.random(3), rng.random()
    stamps: list[Stamp] = []
    for share in np.arange(rng.random(), count) / count:
        across, turn, motif = ((start + len(stamps) * _STRIDES) % 1).tolist()
        new = stamp(float(radii[int(share * len(radii))]), turn, motif)
        x, y = _room(site, new)
        # A stamp that is passed over must not hand on its turn, or turns with little room would pile up.
        start[1] += rng.random() * (site.rank < 2)
        owed += x * y / most
        if owed >= 1:
            owed -= 1
            stamps.append(replace(new, centre=(2 * across - 1) * complex(x, y)))
    if site.fold > 1 and layer == (options.layers - 1) // 2 and options.coverage * options.layers >= 1:
        # No stamp may lie on its own copy, which would leave the pivot bare.
        plug = stamp(float(np.sqrt(np.mean(radii**2))), *rng.random(2))
        # Slim stamps leave a wider gap round a pivot than round ones.
        length = min(largest, max(plug.half_length, plug.half_width) / math.sqrt(slimness))
        plug = replace(plug, half_length=length, half_width=length * (1 if site.fold == 4 else 0.7))
        stamps.insert(0, replace(plug, level=layer, fold=site.fold, pinned=True))
    return stamps


def _hiding_corners(site: Site, stamps: list[Stamp], rng: np.random.Generator) -> list[Stamp]:
    """Returns a top layer in which a tile's own stamps, not the shared ones, lie in the corners.

    What is shared there comes four times over, as a ring. Stamps that differ from tile to tile break it.
    """
    if site.rank == 0:
        return []
    if site.rank == 1 or len(stamps) < 16:
        return stamps
    chosen = [stamps.pop(int(rng.integers(len(stamps) * 2 // 3))) for _ in range(4)]
    tucked = []
    for stamp, (right, up) in zip(chosen, itertools.product((-1, 1), repeat=2), strict=True):
        x, y = np.maximum(np.array(_room(site, stamp)) - rng.random(2) * stamp.radius * 0.3, 0).tolist()
        level = int(stamp.level) + 0.9 + stamp.level % 1 / 10
        tucked.append(replace(stamp, centre=complex(right * x, up * y), level=level, pinned=True))
    return tucked + stamps


def _place(
    site: Site,
    wanted: list[Stamp],
    fixed: list[Stamp],
    copies: list[Frame],
    spacing: float,
    rng: np.random.Generator,
) -> list[Stamp]:
    """Moves each stamp to the first of some random places that is free, or else to the least crowded."""
    spare = [0] * (len(wanted) * len(copies))
    centres = np.array([stamp.centre for stamp in fixed] + spare, np.complex64)
    radii = np.array([_girth(stamp) for stamp in fixed] + spare, np.float32)
    count = len(fixed)
    placed = []
    for stamp in wanted:
        x, y = _room(site, stamp)
        dice = rng.uniform(-1, 1, (2, _TRIES if spacing or site.fold > 1 else 1))
        places = x * dice[0] + 1j * y * dice[1]
        if site.rank == 1:  # Only along the edge: crowding would push all stamps off it.
            level = site.half_width > 0
            places = places.real + 1j * stamp.centre.imag if level else stamp.centre.real + 1j * places.imag
        if stamp.pinned:
            places = np.array([stamp.centre])
        elif site.fold > 1:
            places = places[: None if site.rank else 6]
            places = places[~_on_own_copy(stamp, places, site.fold)]
            if not places.size:
                continue
        best = 0
        if spacing:
            others = np.abs(places.astype(np.complex64)[:, None] - centres[:count])
            gaps = (others / (radii[:count] + stamp.radius)).min(axis=1, initial=spacing)
            for frame in copies:
                if frame != (0, 1):
                    own = np.abs(frame.origin + (frame.spin - 1) * places)
                    gaps = np.minimum(gaps, own / (2 * stamp.radius))
            best = int(gaps.argmax())
        centre = complex(places[best])
        placed.append(replace(stamp, centre=centre))
        for frame in copies:
            centres[count], radii[count] = frame.origin + frame.spin * centre, _girth(stamp)
            count += 1
    return placed


def _girth(stamp: Stamp) -> float:
    """Returns the radius that others keep out of. They may lie over the rim of a stamp on a pivot."""
    return stamp.radius * (0.4 if stamp.fold > 1 else 1)


def _on_own_copy(stamp: Stamp, places: Array, fold: int) -> Array:
    """Tells where a stamp would overlap its turn about the origin: a rosette (Yamada, figure 2.21)."""
    length, width = stamp.half_length + 0.5, stamp.half_width + 0.5
    rim = np.append(length * _RIM.real + 1j * width * _RIM.imag, 0)
    centres = places[:, None] / stamp.heading
    points = np.hstack([(centres + rim) * (1j if fold == 4 else -1), np.zeros_like(centres)]) - centres
    return ((points.real / length) ** 2 + (points.imag / width) ** 2 < 1).any(axis=1)
