"""Colours for stamps. The border recurs at every join, so its colours must cancel out from afar."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...pixels import Array
from .sites import Frame, Site
from .stamp import Stamp

_PLAINNESS = (0.15, 0.08, 0.0)
"""How far colours are drawn to the mean, by a site's rank. Any more, and the border shows as a calm band."""

_MOST_BALANCED = 400
"""An edge with more stamps than this evens out by itself."""


def tinted(
    site: Site, stamps: list[Stamp], palette: Array, spread: float, rng: np.random.Generator
) -> list[Stamp]:
    """Deals the colours of `palette` (count, 3) evenly, each made up to `spread` stops lighter or darker."""
    steps = rng.random(2) + np.arange(len(stamps))[:, None] * np.array([0.6180339887, 0.4142135624])
    tone, light = (steps % 1).T
    colors = palette[(tone * len(palette)).astype(np.intp)] * 2 ** (spread * (2 * light[:, None] - 1))
    plainness = np.array([1 if stamp.fold > 1 else _PLAINNESS[site.rank] for stamp in stamps])
    colors += plainness[:, None] * (palette.mean(axis=0) - colors)
    return [replace(stamp, color=tuple(color)) for stamp, color in zip(stamps, colors.tolist(), strict=True)]


def balanced(
    stamps: list[Stamp], copies: Sequence[Frame], mean: Array, span: float, coverage: float
) -> list[Stamp]:
    """Swaps colours within layers until no stretch of `span` pixels is far from the `mean` colour."""
    if not 1 < len(stamps) <= _MOST_BALANCED:
        return stamps
    centres = np.array([stamp.centre for stamp in stamps])
    levels = np.array([stamp.level for stamp in stamps])
    seen = np.array([stamp.radius**2 for stamp in stamps]) * np.exp(coverage * (levels - levels.max()))
    nearness = np.sum(
        [np.exp(-((np.abs(centres[:, None] - at.origin - at.spin * centres) / span) ** 2)) for at in copies],
        0,
    )
    weights = (nearness + nearness.T) * np.outer(seen, seen)
    layers = np.where([stamp.fold > 1 for stamp in stamps], -1, np.floor(levels))
    errors = np.array([stamp.color for stamp in stamps]) - mean
    own = np.diag(weights)
    for first in list(range(len(stamps))) * 2:
        # What each swap would add to the sum of weights x errors x errors.
        pull, change = weights @ errors, errors - errors[first]
        added = 2 * (change * (pull[first] - pull)).sum(axis=1)
        added += (own[first] + own - 2 * weights[first]) * (change * change).sum(axis=1)
        second = int(np.where(layers == layers[first], added, np.inf).argmin())
        errors[[first, second]] = errors[[second, first]]
    return [replace(stamp, color=tuple(color)) for stamp, color in zip(stamps, errors + mean, strict=True)]
