"""What the tiles of a set share: corners, and edges that run between them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numerics.lines import row_steps
from ...pixels import Array
from ...symmetry import TURNS, Corners
from .fill import Spans, fill, sew
from .origins import blank, turned
from .pivot import pivot
from .search import Search

_DRAFTS, _MOST_DRAFTS = 5, 14
"""An edge recurs everywhere, so it is made a few times, and more while a line runs along the best."""

_LINE = 0.05
"""The log of the step across a join over the steps beside it, from which it counts as a line."""


@dataclass(frozen=True)
class Proportions:
    """All in pixels."""

    cell: tuple[int, int]
    patch: int
    overlap: int
    depth: int
    """How far the border reaches into a tile."""
    lap: int
    """The overlap between the pieces of an edge."""
    large: bool
    """Whether the patches are meant to keep the source's large features."""


class Border:
    """Makes each corner and edge when a tile first asks for it.

    An edge is a strip centred on the join. An upright one is made lying down, bottom end left, and stood up.
    """

    def __init__(self, search: Search, symmetry: str, sizes: Proportions, shift: int) -> None:
        self._search, self._symmetry, self._sizes, self._shift = search, symmetry, sizes, shift
        self._turns = TURNS[symmetry]
        self._reach = sizes.depth + sizes.lap
        self._corners: dict[int, Array] = {}
        self._edges: dict[tuple[int, int, int], Array] = {}
        self._uprights: dict[tuple[int, int], Array] = {}

    def frame(self, corners: Corners) -> Array:
        """A tile's border, with as much again outside the tile, around an empty middle."""
        depth, (width, height) = self._sizes.depth, self._sizes.cell
        bottom_left, bottom_right, top_right, top_left = corners
        bottom, top = self._edge(bottom_left, bottom_right, 0), self._edge(top_left, top_right, 0)
        if self._symmetry == "domino":
            bottom, top, width = np.tile(bottom, 2), np.tile(top, 2), 2 * width
        frame = blank(height + 2 * depth, width + 2 * depth)
        if self._symmetry == "offset":
            columns = np.arange(-depth, width + depth)
            course = bottom[self._sizes.lap : -self._sizes.lap]
            frame[-2 * depth :], frame[: 2 * depth] = (
                course[:, columns % width],
                course[:, (columns - self._shift) % width],
            )
        else:
            near, far, middle = (
                np.s_[: 2 * depth],
                np.s_[-2 * depth :],
                np.s_[self._sizes.lap : -self._sizes.lap],
            )
            for corner, place in zip(
                corners, ((far, near), (far, far), (near, far), (near, near)), strict=True
            ):
                frame[place] = self._corner(corner)[middle, middle]
            frame[far, depth:-depth], frame[near, depth:-depth] = bottom, top
        frame[depth:-depth, : 2 * depth] = self._upright(bottom_left, top_left)
        frame[depth:-depth, -2 * depth :] = self._upright(bottom_right, top_right)
        return frame

    def make_edges(self, corners: Corners) -> None:
        """Those that `frame` will ask for."""
        bottom_left, bottom_right, top_right, top_left = corners
        self._edge(bottom_left, bottom_right, 0)
        self._edge(top_left, top_right, 0)
        self._upright(bottom_left, top_left)
        self._upright(bottom_right, top_right)

    def _upright(self, bottom: int, top: int) -> Array:
        if (bottom, top) not in self._uprights:
            self._uprights[bottom, top] = np.ascontiguousarray(turned(self._edge(bottom, top, 1), 1))
        return self._uprights[bottom, top]

    def _corner(self, kind: int) -> Array:
        if kind not in self._corners:
            self._corners[kind] = pivot(self._search, (2 * self._reach,) * 2, self._turns, len(self._turns))
        return self._corners[kind]

    def _edge(self, first: int, last: int, upright: int) -> Array:
        if len(self._turns) == 4:
            upright = 0
        if len(self._turns) > 1 and first > last:
            return turned(self._edge(last, first, upright), 2)
        if (first, last, upright) not in self._edges:
            start, end = self._corner(first), self._corner(last)
            if self._symmetry == "offset" and upright:
                # The join's top end meets the row above somewhere along that row's bottom edge.
                columns = np.arange(-self._reach, self._reach) - self._shift
                end = np.take(self._edge(0, 0, 0), columns, axis=1, mode="wrap")
            start, end = turned(start, -upright), turned(end, -upright)
            drafts = []
            for number in range(1 if self._search.preview_quality else _MOST_DRAFTS):
                edge = self._draft(start, end, upright, symmetric=first == last)
                drafts.append((*self._blemish(edge), edge))
                _, has_line, best = min(drafts, key=lambda draft: draft[0])
                # On a regular surface, a line along the join may be a course that belongs there.
                if number + 1 >= _DRAFTS and (self._search.in_step or not has_line):
                    break
            self._edges[first, last, upright] = best
        return self._edges[first, last, upright]

    def _draft(self, start: Array, end: Array, upright: int, *, symmetric: bool) -> Array:
        length, reach, lap = self._sizes.cell[upright], self._reach, self._sizes.lap
        turns = [turn - upright for turn in self._turns]
        if upright or self._symmetry != "offset":
            start, end = start[lap:-lap], end[lap:-lap]
        if not symmetric or len(turns) == 1:
            return self._bridge(start[:, reach:], end[:, :reach], length, turns)
        middle = pivot(self._search, (len(start), 4 * lap + length % 2), turns, 2, (0, length / 2))
        half = self._bridge(start[:, reach:], middle[:, : 2 * lap], length // 2, turns)
        return np.concatenate([half, middle[:, 2 * lap : -2 * lap], turned(half, 2)], axis=1)

    def _bridge(self, start: Array, end: Array, length: int, turns: list[int]) -> Array:
        """A strip that begins with `start` and ends with `end`, but for a lap of each."""
        lap, height = self._sizes.lap, len(start)
        gap = blank(height, length - start.shape[1] - end.shape[1] + 2 * lap)
        gap[:, :lap], gap[:, -lap:] = start[:, -lap:], end[:, :lap]
        columns = Spans.covering(gap.shape[1], self._sizes.patch, lap)
        corner = (-height / 2, start.shape[1] - lap)
        strip = fill(self._search, gap, Spans((0,), height, 0), columns, turns, corner=corner, shared=True)
        return sew(self._search.guide, [start, strip, end], lap)

    def _blemish(self, edge: Array) -> tuple[float, bool]:
        """How much an edge would show, by its detail and by a line along the join; and whether it has one."""
        guide = self._search.guide
        values = guide.grey_at(edge)
        middle, stands_out = len(edge) // 2, [0.0]
        for scale in (1, 2, 4):
            rows = min(middle // scale, 5)
            if rows < 2:
                break
            steps = row_steps(values[middle - rows * scale : middle + rows * scale], scale) + 1e-4
            stands_out.append(float(np.log(steps[rows - 1] / steps.mean())))
        y, x = np.divmod(edge[len(edge) // 4 : -len(edge) // 4] >> 2, guide.width)
        height, width = guide.tone.shape
        seen = np.minimum(y // guide.factor, height - 1), np.minimum(x // guide.factor, width - 1)
        softness = 1.03 - float(guide.detail[seen][..., 0].mean())
        remarkable = float(guide.striking[seen].mean() + 0.3 * guide.tone[seen].mean())
        line = 2 * max(map(abs, stands_out)) + 10 * max(0, max(stands_out) - _LINE)
        return line + max(3 * softness, -softness) + remarkable, max(stands_out) > _LINE
