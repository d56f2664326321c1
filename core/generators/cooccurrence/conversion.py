"""Density-distribution conversion (Endo, section 3): crowded levels are split into several."""

from __future__ import annotations

import numpy as np

from ...errors import SeamlessError
from ...pixels import Array
from . import tuned
from .options import VoteOptions


def count_difference(counts: Array) -> float:
    """Returns the fullest level's count less the mean count of the levels present (section 3.1)."""
    return float(counts.max() - counts.sum() / np.count_nonzero(counts))


def best_channel(counts: Array) -> int:
    """Returns the channel with the least count difference (section 4.1), passing over flat ones."""
    return min(
        range(len(counts)), key=lambda c: (np.count_nonzero(counts[c]) < 2, count_difference(counts[c]))
    )


def convert(tones: Array, options: VoteOptions) -> Array:
    """Returns a level for each pixel of a uint8 image. Levels rise with the tone, and have one each."""
    counts = np.bincount(tones.ravel())
    parts = _parts(counts, options)
    # The paper leaves open which pixels go to which part. By their surroundings, a part says more.
    padded = np.pad(tones.astype(np.int32), 1, "edge")
    around = padded[:-2, 1:-1] + padded[2:, 1:-1] + padded[1:-1, :-2] + padded[1:-1, 2:]
    order = np.lexsort((around.ravel(), tones.ravel()))
    tone = tones.ravel()[order]
    rank = np.arange(tones.size) - (np.cumsum(counts) - counts)[tone]
    levels = np.empty(tones.size, np.int32)
    levels[order] = (np.cumsum(parts) - parts)[tone] + rank * parts[tone] // counts[tone]
    return levels.reshape(tones.shape)


def _parts(counts: Array, options: VoteOptions) -> Array:
    """Returns into how many levels each tone is split."""

    def under(cap: int) -> Array:
        return -(-counts // cap)

    cap, present, pixels = int(counts.max()), np.count_nonzero(counts), int(counts.sum())
    if not options.convert:
        return under(cap)
    if options.count_difference is not None:
        while (-(-counts // np.maximum(under(cap), 1))).max() - pixels / under(cap).sum() > (
            options.count_difference
        ):
            cap -= 1 + cap // 100
        return under(cap)
    if options.levels is None:
        return under(tuned.PIXELS_A_LEVEL)
    if not present <= options.levels <= pixels:
        raise SeamlessError(
            f"levels must be from {present} to {pixels} for this source, not {options.levels}"
        )
    while cap > 1 and under(cap - 1).sum() <= options.levels:
        cap -= 1
    parts = under(cap)
    parts[np.argsort(-counts / np.maximum(parts, 1))[: options.levels - parts.sum()]] += 1
    return parts
