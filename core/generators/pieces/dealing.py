"""Deals the source's pieces to the places: to each, one face for every tile."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...pixels import Array
from ...source.pieces.regions import borders
from . import tuned
from .exemplar import PieceExemplar
from .plan import BondPlan
from .shapes import FLIPS, Shapes


@dataclass(frozen=True, eq=False)
class Deal:
    """Which face each tile shows in each place. Every field is (tiles, places, ...)."""

    piece: Array
    flip: Array
    gain: Array
    """For each channel of the colour map."""


def deal(
    exemplar: PieceExemplar,
    places: BondPlan,
    shapes: Shapes,
    tiles: int,
    variation: float,
    rng: np.random.Generator,
) -> Deal:
    """Gives each place dark and light faces alike, so that no place is darker on average.

    The tones then do not correlate with themselves one cell further on, however few the tiles are.
    """
    misfits = _misfits(exemplar, places, shapes)
    count = len(misfits)
    first, second, _, _ = borders(places.labels, np.zeros(places.labels.shape, np.float32), True)
    used = np.zeros(len(exemplar.tones))
    piece, flip = np.full((tiles, count), -1), np.zeros((tiles, count), np.intp)
    for place in rng.permutation(count):
        misfit = misfits[place].min(axis=1)
        ranked = np.sort(misfit)
        limit = max(
            ranked[0] + tuned.NEAR_BEST,
            np.clip(ranked[min(tiles, len(ranked) - 1)], tuned.GOOD_FIT, tuned.WORST_FIT),
        )
        fitting = np.flatnonzero(misfit <= limit)
        fitting = fitting[np.argsort(exemplar.tones[fitting], kind="stable")]
        beside = piece[:, np.concatenate([second[first == place], first[second == place]])]
        twins = np.bincount(beside[beside >= 0], minlength=len(used))
        reluctance = (
            used / tiles
            + tuned.TWIN_COST * twins
            + tuned.MISFIT_COST * misfit
            + rng.uniform(0, tuned.FACE_JITTER, len(used))
        )
        edges = np.arange(tiles + 1) * len(fitting) / tiles + rng.random()
        taken = np.zeros(misfits.shape[1:])
        for step, tile in enumerate(rng.permutation(tiles)):
            stratum = fitting[
                np.arange(int(edges[step]), max(int(edges[step + 1]), int(edges[step]) + 1)) % len(fitting)
            ]
            chosen = piece[tile, place] = stratum[reluctance[stratum].argmin()]
            flip[tile, place] = (
                misfits[place, chosen] + taken[chosen] + rng.uniform(0, tuned.FLIP_JITTER, len(FLIPS))
            ).argmin()
            taken[chosen, flip[tile, place]] += tuned.REPEAT_COST
            used[chosen] += 1
    if places.own is not None:
        cut = ~exemplar.found.whole[places.own]
        piece[:, cut], flip[:, cut] = places.own[cut], 0
    logs = (variation - 1) * (exemplar.colours - exemplar.colours[exemplar.found.whole].mean(axis=0))[piece]
    logs = logs.clip(-tuned.MOST_TINT, tuned.MOST_TINT)
    if exemplar.design is None and tiles > 1:
        logs += (
            variation
            * _corrections(exemplar.tones[piece], exemplar.tones[exemplar.found.whole], rng)[..., None]
        )
    if places.own is not None:
        logs[:, cut] = logs[:1, cut]
    return Deal(piece, flip, np.exp(logs).astype(np.float32))


def _misfits(exemplar: PieceExemplar, places: BondPlan, shapes: Shapes) -> Array:
    """Returns how badly each piece fits each place at each flip, as (places, pieces, flips)."""
    given, whole = exemplar.shapes, exemplar.found.whole
    length, width = np.abs(np.log(shapes.half[:, :, None] / given.half[:, None]))
    misfit = np.hypot(
        length * (tuned.LENGTH_COST - tuned.GRAIN_RELIEF * np.clip(exemplar.grains, 0, 1)), width
    ).astype(np.float32)
    flipped = given.flipped_radii()
    squares = (shapes.radii**2).sum(axis=1)[:, None] + (flipped**2).sum(axis=2)[:, None]
    bent = np.sqrt(np.maximum(squares - 2 * shapes.radii @ flipped.transpose(0, 2, 1), 0) / flipped.shape[2])
    if places.own is not None:
        misfit += np.maximum(
            np.abs(exemplar.grains[places.own, None] - exemplar.grains) - tuned.GRAIN_SLACK, 0
        )
        if exemplar.design is not None:
            unlike = np.linalg.norm(exemplar.colours[places.own, None] - exemplar.colours, axis=2)
            misfit += 10 * (unlike > tuned.DESIGN_SLACK * exemplar.design[whole].std())
    start, end = given.standing.astype(np.intp), shapes.standing.astype(np.intp)[:, None]
    # Stone lies on its bed, unless the source has pieces both ways.
    if not 0.25 < given.standing[whole].mean() < 0.75:
        misfit += tuned.TIPPING_COST * (start != end)
    misfit += tuned.FLAW_COST * ~exemplar.sound
    misfit[:, ~whole] = np.inf
    return misfit[..., None] + tuned.BEND_COST * bent.transpose(1, 2, 0) + ~exemplar.flips[start, end]


def _corrections(tones: Array, wanted: Array, rng: np.random.Generator) -> Array:
    """Returns log gains (tiles, places) that give each place's faces the source's mean and spread."""
    own = tones - tones.mean(axis=0)
    lacking = np.sqrt(np.maximum(tuned.WANTED_VARIANCE * wanted.var() - own.var(axis=0), 0))
    steps = np.linspace(-1, 1, len(tones))
    ranks = np.argsort(np.argsort(own + rng.normal(0, wanted.std() + 1e-6, own.shape), axis=0), axis=0)
    spread = own + (steps / steps.std())[ranks] * lacking
    spread *= np.minimum(1, np.maximum(own.std(axis=0), wanted.std()) / (spread.std(axis=0) + 1e-9))
    return np.clip(wanted.mean() + spread - tones, -tuned.MOST_CORRECTION, tuned.MOST_CORRECTION)
