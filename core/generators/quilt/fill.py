"""Quilts a rectangle: chooses its patches row by row, then cuts them all together."""

from __future__ import annotations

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
    bands = [sew(search.guide, row, columns.overlap) for row in patches]
    return sew(search.guide, bands, rows.overlap, axis=0)


def sew(guide: Guide, pieces: Sequence[Array], overlap: int, axis: int = 1) -> Array:
    """Joins pieces along `axis`, each at the cheapest cut through its overlap with the next."""
    if len(pieces) == 1:
        return pieces[0]

    def span(start: int | None, stop: int | None) -> tuple[slice, ...]:
        return (slice(None),) * axis + (slice(start, stop),)

    ends, starts = (
        np.stack([p[span(-overlap, None)] for p in pieces[:-1]]),
        np.stack([p[span(0, overlap)] for p in pieces[1:]]),
    )
    across = (0, 1, 2) if axis else (0, 2, 1)
    kept = left_of_best_cuts(guide, ends.transpose(across), starts.transpose(across)).transpose(across)
    sewn = np.concatenate([*(piece[span(0, -overlap)] for piece in pieces[:-1]), pieces[-1]], axis=axis)
    at = 0
    for piece, end, keep in zip(pieces, ends, kept, strict=False):
        at += piece.shape[axis] - overlap
        np.copyto(sewn[span(at, at + overlap)], end, where=keep)
    return sewn
