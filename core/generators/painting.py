"""Paint on a patch of joined cells, folded back into the tiles so that they still join (Hashimoto, 2).

The paint is a transparent layer over a layout. A stroke that stays within one tile goes to that tile. One
that crosses a border is written, as a stamp is, to every edge of every tile at every allowed turn.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import SeamlessError
from ..layout.choice import choose
from ..layout.layout import lay_out
from ..maps.depth import widened
from ..numerics.graph import connected
from ..pixels import Array, from_float, shrink, split_alpha, srgb_to_linear, to_float
from ..tileset import Tile, TileSet

MAX_CANVAS_SIDE = 8192
_SHARED, _OWN = 0.22, 0.4
"""A crossing stroke is copied whole up to this far from a border, in cells, and not at all beyond that."""


class _Paint(NamedTuple):
    """The painted pixels of a cell: their flat indices, straight sRGB with alpha, and their ages."""

    places: Array
    rgba: Array
    age: Array

    def moved(self, destinations: Array) -> _Paint:
        return _Paint(destinations.take(self.places), self.rgba, self.age)

    def faded(self, factor: Array) -> _Paint:
        kept = np.flatnonzero(factor)
        rgba = self.rgba.take(kept, axis=0)
        rgba[:, 3] *= factor[kept]
        return _Paint(self.places[kept], rgba, self.age[kept])


@dataclass(frozen=True, eq=False)
class Canvas:
    """A few whole cells with half a cell around them, so that every border on it has both its sides."""

    tileset: TileSet

    def __post_init__(self) -> None:
        # A stroke over many pieces would fall apart if each were then chosen on its own.
        object.__setattr__(self, "tileset", self.tileset.as_cells())
        self.tileset.images("color")
        if max(self.size) > MAX_CANVAS_SIDE:
            raise SeamlessError(
                f"a canvas for these tiles would have {max(self.size)} pixels a side, "
                f"past the limit of {MAX_CANVAS_SIDE}: paint on smaller tiles"
            )

    @property
    def cells(self) -> int:
        """Returns the number of cells along a side of the layout that the canvas is cut from."""
        squares = len(self.tileset.tiles) * self.tileset.joining.rule.cells
        return 4 if squares <= 4 else 5

    @property
    def size(self) -> tuple[int, int]:
        width, height = self.tileset.cell_size
        return (self.cells - 1) * width, (self.cells - 1) * height

    @cached_property
    def seed(self) -> int:
        """Returns the seed whose layout shows the most tiles in whole cells."""
        inner = np.mgrid[1 : self.cells - 1, 1 : self.cells - 1]
        choices = (choose(self.tileset.joining, inner[0], inner[1], seed) for seed in range(200))
        return int(np.argmax([len(np.unique(2 * tile + part)) for tile, _, part in choices]))

    def picture(self, tileset: TileSet) -> Array:
        """Returns the colours of this set, or of a painted version of it, on the canvas."""
        return lay_out(tileset, self.cells, self.cells, seed=self.seed)[self._window]

    def painted(self, layer: Array, age: Array | None = None) -> TileSet:
        """Returns the set with `layer`, uint8 RGBA, on it. Where copies meet, a higher `age` is on top."""
        *_, tileset = self.painting(layer, np.zeros(layer.shape[:2], np.int32) if age is None else age)
        assert tileset
        return tileset

    def painting(self, layer: Array, age: Array) -> Iterator[TileSet | None]:
        """Does the work of `painted` in short steps. It yields None after each, and the set at the end."""
        crossing = _whole_strokes(layer[..., 3] > 0, self._borders)
        yield None
        shared: list[_Paint] = []
        own: dict[tuple[int, int], list[_Paint]] = {}
        width, height = self.tileset.cell_size
        for (number, turn, part), window, (top, left) in self._cells():
            if (where := np.nonzero(layer[window][..., 3]))[0].size:
                places = (where[0] + top) * width + where[1] + left
                paint = _Paint(places, to_float(layer[window][where]), age[window][where])
                weight = self._share.take(places) * crossing[window][where]
                if weight.any():
                    copy = paint.faded(weight)
                    shared += [copy.moved(self._turned[each]) for each in self.tileset.joining.turns]
                # So much that, over its own shared copy, the stroke is as opaque as it was painted.
                rest = (1 - weight) / np.maximum(1 - paint.rgba[:, 3] * weight, 1e-6)
                own.setdefault((number, part), []).append(paint.faded(rest).moved(self._turned[-turn % 4]))
                yield None
        if not own:
            yield self.tileset
            return
        border = [(yield from _stacked(shared, width * height))] if shared else []
        tiles = []
        for number, tile in enumerate(self.tileset.tiles):
            color = widened(tile.maps["color"], rgb=True, alpha=False).copy()
            for part in range(color.shape[1] // width):
                if paints := border + own.get((number, part), []):
                    paint = yield from _stacked(paints, width * height)
                    _cover(color[:, part * width : (part + 1) * width], paint)
                    yield None
            tiles.append(Tile({**tile.maps, "color": color}, tile.corners))
        yield replace(self.tileset, tiles=tiles)

    @cached_property
    def _turned(self) -> dict[int, Array]:
        """Returns for each turn the flat index to which it takes each pixel of a cell."""
        width, height = self.tileset.cell_size
        index = np.arange(width * height, dtype=np.int32).reshape(height, width)
        return {turn: np.rot90(index, -turn).ravel() for turn in self.tileset.joining.turns}

    @property
    def _window(self) -> tuple[slice, slice]:
        (width, height), (across, down) = self.tileset.cell_size, self.size
        return slice(height // 2, height // 2 + down), slice(width // 2, width // 2 + across)

    @cached_property
    def _share(self) -> Array:
        """Returns how much of a crossing stroke is copied, at each pixel of a cell."""
        x, y = (0.5 - np.abs((np.arange(side) + 0.5) / side - 0.5) for side in self.tileset.cell_size)
        inward = np.clip((_OWN - np.minimum(y[:, None], x)) / (_OWN - _SHARED), 0, 1).astype(np.float32)
        return inward * inward * (3 - 2 * inward)

    @cached_property
    def _borders(self) -> Array:
        """Returns the pixels of the canvas that lie on the rim of a tile."""
        rim = np.pad(
            np.zeros((self.tileset.size[1] - 2, self.tileset.size[0] - 2), np.uint8), 1, constant_values=1
        )
        rims = [Tile({"color": rim[..., None]}, tile.corners) for tile in self.tileset.tiles]
        return self.picture(replace(self.tileset, tiles=rims))[..., 0] > 0

    def _cells(self) -> Iterator[tuple[tuple[int, ...], tuple[slice, slice], tuple[int, int]]]:
        """Yields each cell's (tile, turn, part), its window on the canvas, and that window's place in it."""
        width, height = self.tileset.cell_size
        shift = round(self.tileset.joining.offset * width)
        rows, columns = self._window
        for row in range(self.cells):
            first, hidden = divmod(-row * shift, width)
            top = (self.cells - 1 - row) * height - rows.start
            for column in range(self.cells + bool(hidden)):
                choice = tuple(map(int, choose(self.tileset.joining, first + column, row, self.seed)))
                left = column * width - hidden - columns.start
                window = slice(max(top, 0), top + height), slice(max(left, 0), max(left + width, 0))
                yield choice, window, (max(-top, 0), max(-left, 0))


def _whole_strokes(painted: Array, borders: Array) -> Array:
    """Marks the paint that is connected to a border. Strokes a few pixels apart count as one."""
    factor = max(1, min(painted.shape) // 400)
    whole = ((0, -painted.shape[0] % factor), (0, -painted.shape[1] % factor))
    marked, touching = (shrink(np.pad(mask, whole), factor) > 0 for mask in (painted, painted & borders))
    index = np.arange(marked.size).reshape(marked.shape)
    sides = (
        (np.s_[:, :-1], np.s_[:, 1:]),
        (np.s_[:-1], np.s_[1:]),
        (np.s_[:-1, :-1], np.s_[1:, 1:]),
        (np.s_[:-1, 1:], np.s_[1:, :-1]),
    )
    first, second = (
        np.concatenate([index[pair[end]][marked[pair[0]] & marked[pair[1]]] for pair in sides])
        for end in (0, 1)
    )
    strokes = connected(marked.size, first, second).reshape(marked.shape)
    crossing = np.isin(strokes, strokes[touching]).repeat(factor, 0).repeat(factor, 1)
    return crossing[: painted.shape[0], : painted.shape[1]] & painted


def _stacked(paints: Sequence[_Paint], pixels: int) -> Generator[None, None, _Paint]:
    """Returns the newest paint over the rest, in any order the same, so that both sides of a join agree."""
    newest = np.full(pixels, -1, np.int32)
    for places, _, age in paints:
        newest[places] = np.maximum(newest[places], age)
    touched, slots = np.flatnonzero(newest >= 0), np.cumsum(newest >= 0) - 1
    # The first half of each is for the newest paint, and the second for all that lies under it.
    sums, clear = np.zeros((4, 2 * len(touched)), np.float32), np.ones(2 * len(touched), np.float32)
    for places, rgba, age in paints:
        behind = newest[places] - age
        at, weight = slots[places] + len(touched) * (behind > 0), rgba[:, 3] / np.square(1.0 + behind)
        clear[at] *= 1 - rgba[:, 3]
        for channel, values in zip(sums, (*rgba.T[:3], 1), strict=True):
            channel[at] += values * weight
        yield
    top, rest = np.hsplit(sums[:3] / np.maximum(sums[3], 1e-20), 2)
    top_clear, rest_clear = np.hsplit(clear, 2)
    alpha = 1 - top_clear * rest_clear
    on_top = (1 - top_clear) / np.maximum(alpha, 1e-20)
    shown = np.flatnonzero(alpha)
    rgba = np.vstack([rest + (top - rest) * on_top, alpha]).T[shown]
    return _Paint(touched[shown], rgba, newest[touched[shown]])


def _cover(image: Array, over: _Paint) -> None:
    """Lays paint over one cell of an RGB or RGBA image, in place."""
    where = np.divmod(over.places, image.shape[1])
    paint, alpha = np.hsplit(over.rgba, [3])
    under, under_alpha = split_alpha(to_float(image[where]))
    total = np.ones_like(alpha) if under_alpha is None else alpha + under_alpha * (1 - alpha)
    mixed = under + ((srgb_to_linear(paint) if image.dtype.kind == "f" else paint) - under) * (alpha / total)
    image[where] = from_float(mixed if under_alpha is None else np.hstack([mixed, total]), image.dtype)
