"""Midpoint subdivision (Endo, section 2.2), from a few points down to every pixel of every tile."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...pixels import Array
from ...progress import Progress, portion
from ...symmetry import TURNS
from . import tuned
from .conversion import convert
from .copies import break_up, largest_patch
from .flaws import flaw
from .lattice import RIM, Domain, TileLattice
from .matching import Crowding, match_levels, refine
from .options import CooccurrenceOptions
from .sheet import Sheet
from .votes import DIAMOND, SQUARE, Vote


class SourceChannels(NamedTuple):
    tones: Array
    """(height, width) uint8: the channel that is voted on."""
    counts: Array
    """That channel's histogram over the whole image."""
    features: Array
    """(height, width, channels): what is matched."""
    grey: Array
    """(height, width): what a draft is judged on."""
    line: float
    """How much the whole image's own straight lines stand out."""


class Draft(NamedTuple):
    places: Array
    """The source pixel of each tile pixel, as (tiles, height, width)."""
    by_sides: float
    """The share of the votes that the multi-distance matrix decided, as in the paper's table 1."""


class Synthesiser:
    """Holds what all drafts from one source have in common."""

    def __init__(self, source: SourceChannels, domain: Domain, options: CooccurrenceOptions) -> None:
        self._source, self._domain, self._options = source, domain, options
        self._rng = np.random.default_rng(options.seed)
        self._levels = convert(source.tones, options)
        height, width = source.tones.shape
        self._widest = 1 << (min(height, width, domain.width, domain.height).bit_length() - 2)
        self.sheet = Sheet((height, width), TURNS[domain.symmetry], RIM * self._widest)
        # Matching any coarser would pull the whole tile into one patch: a copy of the source.
        self._blurred = _blurred(source.features, max(1, self._widest // 4)) if options.refine else {}
        self._crowding = Crowding(source.tones, source.counts)
        affordable = tuned.DRAFT_PIXELS // (domain.width * domain.height * domain.tiles)
        self._drafts = min(max(affordable, 1), tuned.MOST_DRAFTS) if options.refine else 1
        self._votes: dict[bytes, Vote] = {}

    def best_draft(self, progress: Progress) -> Draft:
        grey = self._source.grey.ravel()
        drafts = []
        for number in range(self._drafts):
            draft = self._draft(portion(progress, number / self._drafts, (number + 1) / self._drafts))
            if self._drafts == 1:
                return draft
            copied = any(largest_patch(self.sheet, tile).mean() >= tuned.MOST_COPIED for tile in draft.places)
            worst = flaw(grey[self.sheet.pixel[draft.places]], self._source.line, self._domain)
            drafts.append(((copied, worst), draft))
            if not copied and worst < tuned.GOOD_ENOUGH:
                break
        return min(drafts, key=lambda each: each[0])[1]

    def _draft(self, progress: Progress) -> Draft:
        sheet, rng, passes = self.sheet, self._rng, self._options.refine
        # The paper's corner is the commonest level. Drawn at random, it lets seeds and drafts differ.
        lattice = TileLattice(self._domain, sheet, 2 * self._widest)
        lattice.places[:] = sheet.draw(rng, lattice.places.shape)
        lattice.join()
        decided = []
        while lattice.spacing > 1:
            coarse, lattice = lattice, TileLattice(self._domain, sheet, lattice.spacing // 2)
            spacing = lattice.spacing
            lattice.inherit(coarse)
            for steps, parities in ((SQUARE, [(1, 1)]), (DIAMOND, [(0, 1), (1, 0)])):
                progress(0.5 / spacing, "Voting on the levels")
                points = np.concatenate([lattice.points(*parity) for parity in parities])
                # Where the source lies turned, the corners vote as they would stand upright.
                turn = sheet.locate(lattice.places.flat[points])[0]
                corners = sheet.pixel[lattice.around(points, steps)]
                corners = np.take_along_axis(corners, (np.arange(4) + turn[:, None]) % 4, axis=1)
                pixels, by_sides = self._vote(steps * spacing).decide(corners, rng)
                lattice.places.flat[points] = sheet.turned(sheet.places[0, pixels], turn)
                lattice.join()
                decided.append(by_sides)
            if max(2, self._widest // 8) <= spacing < self._widest:
                break_up(lattice, rng)
            if spacing in self._blurred:
                for _ in range(2 * passes if spacing > 2 else max(1, passes + spacing - 2)):
                    progress(0.5 / spacing, "Matching neighbourhoods")
                    refine(lattice, self._blurred[spacing], self._crowding, rng)
        if not passes:
            match_levels(lattice, self._levels, rng)
        return Draft(lattice.tiles, float(np.concatenate(decided).mean()))

    def _vote(self, steps: Array) -> Vote:
        vote = self._votes.get(steps.tobytes())
        vote = vote or Vote(self._levels, self._source.tones, steps, extended=self._options.extended)
        if self._drafts > 1:
            self._votes[steps.tobytes()] = vote
        return vote


def _blurred(features: Array, widest: int) -> dict[int, Array]:
    """Returns for each spacing the features without the detail that falls between its points."""
    stack, spacing = {}, 1
    while spacing <= widest:
        stack[spacing] = features.reshape(-1, features.shape[2])
        for _ in range(2):
            padded = np.pad(features, ((spacing, spacing), (0, 0), (0, 0)), "reflect")
            features = ((padded[: -2 * spacing] + padded[2 * spacing :]) / 4 + features / 2).swapaxes(0, 1)
        spacing *= 2
    return stack
