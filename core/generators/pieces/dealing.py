"""Deals the source's pieces to the places: to each, one face for every tile."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...pixels import Array
from ...source.pieces.regions import borders
from .plan import Places
from .shapes import FLIPS, Shapes
from .stock import Stock

_GOOD_FIT, _WORST_FIT = 0.2, 0.55
"""Misfits, which are about the logarithm of how far a piece is stretched."""

_MOST_CORRECTION, _MOST_TINT = 0.3, 0.7


@dataclass(frozen=True, eq=False)
class Deal:
    """Each is (tiles, places, ...)."""

    piece: Array
    flip: Array
    gain: Array
    """For each channel of the colour map."""


def deal(
    stock: Stock, places: Places, shapes: Shapes, tiles: int, variation: float, rng: np.random.Generator
) -> Deal:
    """Each place gets dark and light faces alike. Their mean is then the same everywhere, and so the
    wall's tones do not correlate with themselves one cell further on, however few the tiles are."""
    misfits = _misfits(stock, places, shapes)
    count = len(misfits)
    first, second, _, _ = borders(places.labels, np.zeros(places.labels.shape, np.float32), True)
    used = np.zeros(len(stock.tones))
    piece, flip = np.full((tiles, count), -1), np.zeros((tiles, count), np.intp)
    for place in rng.permutation(count):
        misfit = misfits[place].min(axis=1)
        ranked = np.sort(misfit)
        limit = max(ranked[0] + 0.1, np.clip(ranked[min(tiles, len(ranked) - 1)], _GOOD_FIT, _WORST_FIT))
        fitting = np.flatnonzero(misfit <= limit)
        fitting = fitting[np.argsort(stock.tones[fitting], kind="stable")]
        beside = piece[:, np.concatenate([second[first == place], first[second == place]])]
        twins = np.bincount(beside[beside >= 0], minlength=len(used))
        reluctance = used / tiles + 0.5 * twins + 3 * misfit + rng.uniform(0, 0.3, len(used))
        edges = np.arange(tiles + 1) * len(fitting) / tiles + rng.random()
        taken = np.zeros(misfits.shape[1:])
        for step, tile in enumerate(rng.permutation(tiles)):
            stratum = fitting[
                np.arange(int(edges[step]), max(int(edges[step + 1]), int(edges[step]) + 1)) % len(fitting)
            ]
            chosen = piece[tile, place] = stratum[reluctance[stratum].argmin()]
            flip[tile, place] = (
                misfits[place, chosen] + taken[chosen] + rng.uniform(0, 0.1, len(FLIPS))
            ).argmin()
            taken[chosen, flip[tile, place]] += 0.15
            used[chosen] += 1
    if places.own is not None:
        cut = ~stock.found.whole[places.own]
        piece[:, cut], flip[:, cut] = places.own[cut], 0
    logs = (variation - 1) * (stock.colours - stock.colours[stock.found.whole].mean(axis=0))[piece]
    logs = logs.clip(-_MOST_TINT, _MOST_TINT)
    if stock.design is None and tiles > 1:
        logs += variation * _corrections(stock.tones[piece], stock.tones[stock.found.whole], rng)[..., None]
    if places.own is not None:
        logs[:, cut] = logs[:1, cut]
    return Deal(piece, flip, np.exp(logs).astype(np.float32))


def _misfits(stock: Stock, places: Places, shapes: Shapes) -> Array:
    """(places, pieces, flips)."""
    given, whole = stock.shapes, stock.found.whole
    length, width = np.abs(np.log(shapes.half[:, :, None] / given.half[:, None]))
    # Wood may be drawn out along its grain.
    misfit = np.hypot(length * (0.8 - 0.5 * np.clip(stock.grains, 0, 1)), width).astype(np.float32)
    flipped = given.flipped_radii()
    squares = (shapes.radii**2).sum(axis=1)[:, None] + (flipped**2).sum(axis=2)[:, None]
    bent = np.sqrt(np.maximum(squares - 2 * shapes.radii @ flipped.transpose(0, 2, 1), 0) / flipped.shape[2])
    if places.own is not None:
        misfit += np.maximum(np.abs(stock.grains[places.own, None] - stock.grains) - 0.7, 0)
        if stock.design is not None:
            unlike = np.linalg.norm(stock.colours[places.own, None] - stock.colours, axis=2)
            misfit += 10 * (unlike > 0.7 * stock.design[whole].std())
    start, end = given.standing.astype(np.intp), shapes.standing.astype(np.intp)[:, None]
    # Stone lies on its bed, unless the source has pieces both ways.
    if not 0.25 < given.standing[whole].mean() < 0.75:
        misfit += 0.5 * (start != end)
    misfit += 0.6 * ~stock.sound
    misfit[:, ~whole] = np.inf
    return misfit[..., None] + 1.5 * bent.transpose(1, 2, 0) + ~stock.flips[start, end]


def _corrections(tones: Array, wanted: Array, rng: np.random.Generator) -> Array:
    """What gives the faces of each place, (tiles, places), the mean and the spread of the source's."""
    own = tones - tones.mean(axis=0)
    lacking = np.sqrt(np.maximum(0.8 * wanted.var() - own.var(axis=0), 0))
    steps = np.linspace(-1, 1, len(tones))
    ranks = np.argsort(np.argsort(own + rng.normal(0, wanted.std() + 1e-6, own.shape), axis=0), axis=0)
    spread = own + (steps / steps.std())[ranks] * lacking
    spread *= np.minimum(1, np.maximum(own.std(axis=0), wanted.std()) / (spread.std(axis=0) + 1e-9))
    return np.clip(wanted.mean() + spread - tones, -_MOST_CORRECTION, _MOST_CORRECTION)
