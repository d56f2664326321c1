"""Paint on a patch of joined cells, folded back into the tiles so that they still join (Hashimoto, 2).

The paint is a transparent layer over a layout. A stroke that stays within one tile goes to that tile. One
that crosses a border is written, as a stamp is, to every edge of every tile at every allowed turn.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import SeamlessError
from ..layout.choice import choose
from ..layout.layout import lay_out
from ..maps.depth import widened
from ..numerics.graph import pieces
from ..pixels import Array, from_float, shrink, split_alpha, srgb_to_linear, to_float
from ..tileset import Tile, TileSet

MAX_CANVAS_SIDE = 8192
_SHARED, _OWN = 0.22, 0.4
"""A crossing stroke is copied whole up to this far from a border, in cells, and not at all beyond that."""


class _Paint(NamedTuple):
    """Over one cell: straight sRGB colour with alpha, and when each pixel was painted."""

    rgba: Array
    age: Array

    def turned(self, turn: int) -> _Paint:
        return _Paint(np.rot90(self.rgba, turn), np.rot90(self.age, turn))

    def faded(self, factor: Array) -> _Paint:
        return _Paint(np.dstack([self.rgba[..., :3], self.rgba[..., 3] * factor]), self.age)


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
        """Along one side of the layout that the canvas is cut from."""
        squares = len(self.tileset.tiles) * (2 if self.tileset.symmetry == "domino" else 1)
        return 4 if squares <= 4 else 5

    @property
    def size(self) -> tuple[int, int]:
        width, height = self.tileset.cell_size
        return (self.cells - 1) * width, (self.cells - 1) * height

    @cached_property
    def seed(self) -> int:
        """The layout that shows the most tiles in whole cells."""
        inner = np.mgrid[1 : self.cells - 1, 1 : self.cells - 1]
        choices = (choose(self.tileset.joining, inner[0], inner[1], seed) for seed in range(200))
        return int(np.argmax([len(np.unique(2 * tile + part)) for tile, _, part in choices]))

    def picture(self, tileset: TileSet) -> Array:
        """The colours of this set, or of a painted version of it, on the canvas."""
        return lay_out(tileset, self.cells, self.cells, seed=self.seed)[self._window]

    def painted(self, layer: Array, age: Array | None = None) -> TileSet:
        """The set with `layer`, uint8 RGBA, painted on. Where copies meet, a higher `age` is on top."""
        age = np.zeros(layer.shape[:2], np.int32) if age is None else age
        crossing = _whole_strokes(layer[..., 3] > 0, self._borders)
        share = self._share
        shared: list[_Paint] = []
        own: dict[tuple[int, int], list[_Paint]] = {}
        for (number, turn, part), (rgba, when, crosses) in self._cells(layer, age, crossing):
            if rgba[..., 3].any():
                paint, weight = _Paint(to_float(rgba), when), share * crosses
                if crosses.any():
                    shared += [paint.faded(weight).turned(each) for each in self.tileset.joining.turns]
                # So much that, over its own shared copy, the stroke is as opaque as it was painted.
                rest = (1 - weight) / np.maximum(1 - paint.rgba[..., 3] * weight, 1e-6)
                own.setdefault((number, part), []).append(paint.faded(rest).turned(-turn))
        if not own:
            return self.tileset
        border = [_stacked(shared)] if shared else []
        width = self.tileset.cell_size[0]
        tiles = []
        for number, tile in enumerate(self.tileset.tiles):
            color = widened(tile.maps["color"], rgb=True, alpha=False).copy()
            for part in range(color.shape[1] // width):
                if paints := border + own.get((number, part), []):
                    _cover(color[:, part * width : (part + 1) * width], _stacked(paints).rgba)
            tiles.append(Tile({**tile.maps, "color": color}, tile.corners))
        return replace(self.tileset, tiles=tiles)

    @property
    def _window(self) -> tuple[slice, slice]:
        (width, height), (across, down) = self.tileset.cell_size, self.size
        return slice(height // 2, height // 2 + down), slice(width // 2, width // 2 + across)

    @cached_property
    def _share(self) -> Array:
        """How much of a crossing stroke is copied, at each pixel of a cell."""
        x, y = (0.5 - np.abs((np.arange(side) + 0.5) / side - 0.5) for side in self.tileset.cell_size)
        inward = np.clip((_OWN - np.minimum(y[:, None], x)) / (_OWN - _SHARED), 0, 1).astype(np.float32)
        return inward * inward * (3 - 2 * inward)

    @cached_property
    def _borders(self) -> Array:
        """The pixels of the canvas that lie on the rim of a tile."""
        rim = np.pad(
            np.zeros((self.tileset.size[1] - 2, self.tileset.size[0] - 2), np.uint8), 1, constant_values=1
        )
        rims = [Tile({"color": rim[..., None]}, tile.corners) for tile in self.tileset.tiles]
        return self.picture(replace(self.tileset, tiles=rims))[..., 0] > 0

    def _cells(self, *layers: Array) -> Iterator[tuple[tuple[int, ...], list[Array]]]:
        """For each cell that the canvas touches: (tile, turn, part), and its piece of each layer."""
        width, height = self.tileset.cell_size
        shift = round(self.tileset.joining.offset * width)
        rows, columns = self._window
        margins = ((rows.start, height), (columns.start + width, 2 * width))
        padded = [np.pad(layer, margins + ((0, 0),) * (layer.ndim - 2)) for layer in layers]
        for row in range(self.cells):
            first, hidden = divmod(-row * shift, width)
            top = (self.cells - 1 - row) * height
            for column in range(self.cells + bool(hidden)):
                choice = tuple(map(int, choose(self.tileset.joining, first + column, row, self.seed)))
                left = (column + 1) * width - hidden
                yield choice, [layer[top : top + height, left : left + width] for layer in padded]


def _whole_strokes(painted: Array, borders: Array) -> Array:
    """The painted pixels that are connected to a border. Strokes a few pixels apart count as one."""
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
    strokes = pieces(marked.size, first, second).reshape(marked.shape)
    crossing = np.isin(strokes, strokes[touching]).repeat(factor, 0).repeat(factor, 1)
    return crossing[: painted.shape[0], : painted.shape[1]] & painted


def _stacked(paints: Sequence[_Paint]) -> _Paint:
    """The newest paint over the rest. Their order plays no part, so both sides of a join get the same."""
    newest = np.max([np.where(paint.rgba[..., 3] > 0, paint.age, -1) for paint in paints], axis=0)
    sums = np.zeros((2, *newest.shape, 4), np.float32)
    clear = np.ones((2, *newest.shape), np.float32)
    for rgba, age in paints:
        y, x = np.nonzero(rgba[..., 3])
        values, behind = rgba[y, x], newest[y, x] - age[y, x]
        level, weight = np.minimum(behind, 1), values[:, 3] / (1 + behind) ** 2.0
        clear[level, y, x] *= 1 - values[:, 3]
        values[:, 3] = 1
        sums[level, y, x] += values * weight[:, None]
    top, rest = sums[..., :3] / np.maximum(sums[..., 3:], 1e-20)
    alpha = (1 - clear[0] * clear[1])[..., None]
    on_top = (1 - clear[0])[..., None] / np.maximum(alpha, 1e-20)
    return _Paint(np.dstack([rest + (top - rest) * on_top, alpha]), newest)


def _cover(image: Array, rgba: Array) -> None:
    """Lays paint over an RGB or RGBA image, in place."""
    where = rgba[..., 3] > 0
    paint, alpha = rgba[where, :3], rgba[where, 3:]
    under, under_alpha = split_alpha(to_float(image[where]))
    total = np.ones_like(alpha) if under_alpha is None else alpha + under_alpha * (1 - alpha)
    mixed = under + ((srgb_to_linear(paint) if image.dtype.kind == "f" else paint) - under) * (alpha / total)
    image[where] = from_float(mixed if under_alpha is None else np.hstack([mixed, total]), image.dtype)
