"""Quilts a rectangle: chooses its patches row by row, then cuts them all together."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...pixels import Array
from ...progress import Progress, silent
from .cut import left_of_best_cuts
from .echo import Echo
from .guide import Guide
from .places import Point
from .search import Search


@dataclass(frozen=True)
class Spans:
    """Patches along one axis: each starts at one of `starts`, and shares `overlap` pixels with the next."""

    starts: tuple[int, ...]
    length: int
    overlap: int

    @classmethod
    def covering(cls, length: int, patch: int, overlap: int) -> Spans:
        """As few patches of at most `patch` pixels as will cover `length`, all about the same size."""
        count = max(1, -(-(length - overlap) // (patch - overlap)))
        return cls(tuple(k * (length - overlap) // count for k in range(count)), length, overlap)

    @property
    def slices(self) -> list[slice]:
        ends = [start + self.overlap for start in self.starts[1:]] + [self.length]
        return [slice(start, end) for start, end in zip(self.starts, ends, strict=True)]


def fill(
    search: Search,
    surround: Array,
    rows: Spans,
    columns: Spans,
    turns: Sequence[int],
    *,
    corner: Point = (0, 0),
    shared: bool = False,
    echo: Echo | None = None,
    progress: Progress = silent,
) -> Array:
    """Origins for all of a rectangle, which resemble `surround` wherever that is not empty.

    `corner` is where its top left lies from the tile's corner.
    """
    draft = surround.copy()
    patches: list[list[Array]] = []
    for number, row in enumerate(rows.slices):
        progress(number / len(rows.starts), "Quilting")
        patches.append([])
        for column in columns.slices:
            place = draft[row, column]
            centre = (corner[0] + (row.start + row.stop) / 2, corner[1] + (column.start + column.stop) / 2)
            patch = search.match(
                place, turns, centre, shared=shared, unlike=echo.at(row, column) if echo else None
            )
            if echo:
                echo.add_patch(row, column, patch)
            np.copyto(place, patch, where=surround[row, column] < 0)
            patches[-1].append(patch)
    # Whole rows are cut against each other, so no patch's raw end is left showing where four meet.
    return sew(search.guide, _sewn(search.guide, patches, columns.overlap), rows.overlap, axis=0)


def sew(guide: Guide, pieces: Sequence[Array], overlap: int, axis: int = 1) -> Array:
    """Joins pieces along `axis`, each at the cheapest cut through its overlap with the next."""
    if axis:
        return _sewn(guide, [pieces], overlap)[0]
    return _sewn(guide, [[piece.T for piece in pieces]], overlap)[0].T


def _sewn(guide: Guide, rows: Sequence[Sequence[Array]], overlap: int) -> list[Array]:
    """Each row of pieces as one. All cuts of one length are found together, which is no slower than one."""
    bands = [np.concatenate([*(each[:, :-overlap] for each in row[:-1]), row[-1]], axis=1) for row in rows]
    overlaps = defaultdict(list)
    for row, band in zip(rows, bands, strict=True):
        at = 0
        for piece, following in itertools.pairwise(row):
            at += piece.shape[1] - overlap
            overlaps[len(band)].append(
                (piece[:, -overlap:], following[:, :overlap], band[:, at : at + overlap])
            )
    for ends, starts, places in (zip(*alike, strict=True) for alike in overlaps.values()):
        kept = left_of_best_cuts(guide, np.stack(ends), np.stack(starts))
        for place, end, keep in zip(places, ends, kept, strict=True):
            np.copyto(place, end, where=keep)
    return bands
