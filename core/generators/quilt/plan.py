"""Decides which source pixel goes where in every tile. A plan holds no pixels."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.lines import strongest_line
from ...numerics.rectangles import clear_rectangle
from ...pixels import Array
from ...progress import Progress, portion
from ...symmetry import TURNS, Corners
from .border import Border, Proportions
from .cut import left_of_best_cuts
from .echo import Echo
from .fill import Spans, fill
from .guide import Guide
from .search import Search

_DRAFTS = 5
_LINE_ALLOWED = 1.2
"""A tile is drafted again if a straight line stands out this much more in it than any does in the source."""

_LINE_FLOOR = 0.02
_OUTWARD = 0.25
"""The pull on a tile's cut towards its edge: the less border is left showing, the less recurs."""


@dataclass(frozen=True)
class Plan:
    """One tile or image, as origins."""

    origins: Array
    depth: int
    """That of the border; without one, of an overlap."""
    frame: Array | None = None
    """The border as `Border.frame` gives it."""


def plan_tiles(
    search: Search,
    symmetry: str,
    corners: Sequence[Corners],
    sizes: Proportions,
    shift: int,
    progress: Progress,
) -> Iterator[Plan]:
    """A plan for each entry of `corners`. `shift` is the offset between rows in pixels."""
    border = Border(search, symmetry, sizes, shift)
    guide, depth = search.guide, sizes.depth
    for kinds in corners:
        border.make_edges(kinds)
    echo = Echo(guide, [side - 2 * depth for side in border.frame(corners[0]).shape], TURNS[symmetry])
    sparse = max(1, min(sizes.cell) // 1024)
    # What fills a mask has straight edges, which are not the source's.
    clear = guide.fine if guide.usable is None else guide.fine[clear_rectangle(~guide.usable)]
    usual_line = strongest_line(clear[::sparse, ::sparse, 0], _LINE_FLOOR)
    for number, kinds in enumerate(corners):
        frame = border.frame(kinds)
        surround = frame[depth:-depth, depth:-depth]
        rows, columns = (Spans.covering(side, sizes.patch, sizes.overlap) for side in surround.shape)
        step = portion(progress, number / len(corners), (number + 1) / len(corners))
        drafts = []
        for _ in range(_DRAFTS):
            search.penalties.next_tile()
            echo.next_draft()
            inside = fill(
                search,
                surround,
                rows,
                columns,
                TURNS[symmetry],
                echo=None if search.in_step else echo,
                progress=step,
            )
            origins = _framed(guide, surround, inside, depth)
            line = (
                0
                if search.preview_quality
                else strongest_line(guide.first_at(origins[::sparse, ::sparse]), _LINE_FLOOR)
            )
            drafts.append((line, origins))
            if line <= _LINE_ALLOWED * usual_line:
                break
        origins = min(drafts, key=lambda draft: draft[0])[1]
        echo.add_tile(origins)
        yield Plan(origins, depth, frame)


def _framed(guide: Guide, surround: Array, inside: Array, depth: int) -> Array:
    """Cuts a tile's inside against its border along all four edges, in place."""
    kept = max(1, min(depth // 2, max(2, depth // 10)))
    shows = np.zeros(inside.shape, bool)
    for sides in ((0, 1, 2, 3),) if inside.shape[0] == inside.shape[1] else ((0, 2), (1, 3)):
        outer, inner = (
            np.stack([np.rot90(a, side)[:, kept:depth] for side in sides]) for a in (surround, inside)
        )
        # The pull is strongest at the corners, where the border's symmetry would show as a rosette.
        along = np.arange(outer.shape[1], dtype=np.float32)
        pull = _OUTWARD * (1 + 8 * np.exp(-np.minimum(along, along[::-1]) / (1.5 * depth)))
        for side, outside in zip(sides, left_of_best_cuts(guide, outer, inner, pull), strict=True):
            np.rot90(shows, side)[:, :kept] = True
            np.rot90(shows, side)[:, kept:depth] |= outside
    np.copyto(inside, surround, where=shows)
    return inside
