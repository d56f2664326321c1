"""The part of the source that is drawn from, laid out so that a step in any direction is one addition."""

from __future__ import annotations

import numpy as np

from ...maps.normals import turn_vectors
from ...pixels import Array
from ...tileset import Maps


class Sheet:
    """The source at each of its turns, with a margin. A place is a flat index into all of them."""

    def __init__(self, shape: tuple[int, int], turns: tuple[int, ...], margin: int) -> None:
        self.shape, self.turns = shape, turns
        pixels = np.arange(shape[0] * shape[1], dtype=np.int32).reshape(shape)
        rows, columns = (max(shape),) * 2 if len(turns) == 4 else shape
        self.stride = columns + 2 * margin
        self._page = (rows + 2 * margin) * self.stride
        self.places = np.empty((len(turns), pixels.size), np.int32)
        """For each turn, the place of each source pixel."""
        pages = []
        for page, turn in enumerate(turns):
            turned = np.rot90(pixels, turn)
            y, x = np.indices(turned.shape) + margin
            self.places[page, turned] = page * self._page + y * self.stride + x
            after = (margin + rows - turned.shape[0], margin + columns - turned.shape[1])
            pages.append(np.pad(turned, ((margin, after[0]), (margin, after[1])), "reflect"))
        self.pixel: Array = np.ravel(pages)
        """The source pixel at each place. The margin reflects: it never wraps."""
        self._inside = np.concatenate(
            [own[page.ravel()] for own, page in zip(self.places, pages, strict=True)]
        )

    def moved(self, places: Array, down: Array | int, right: Array | int) -> Array:
        """Returns places some way off, within the margin. One that leaves the source comes back in."""
        return self._inside[places + (down * self.stride + right)]

    def turned(self, places: Array, turn: Array) -> Array:
        """Returns the same pixels, `turn` quarter turns further."""
        pages = len(self.turns)
        return self.places[(places // self._page + turn * pages // 4) % pages, self.pixel[places]]

    def rolled(self, places: Array, down: float, right: float) -> Array:
        """Returns places moved round the source by shares of its size."""
        height, width = self.shape
        y, x = np.divmod(self.pixel[places], width)
        y, x = (y + int(down * height)) % height, (x + int(right * width)) % width
        return self.places[places // self._page, y * width + x]

    def locate(self, places: Array) -> tuple[Array, Array, Array]:
        """Returns the turn of each place, and its row and column on the page of that turn."""
        page, within = np.divmod(places, self._page)
        return np.array(self.turns)[page], within // self.stride, within % self.stride

    def draw(self, rng: np.random.Generator, shape: int | tuple[int, ...]) -> Array:
        return self.places.ravel()[rng.integers(0, self.places.size, shape)]

    def copy(self, maps: Maps, places: Array) -> dict[str, Array]:
        """Returns every map's pixels at `places`."""
        y, x = np.divmod(self.pixel[places], self.shape[1])
        copied = {name: image[y, x] for name, image in maps.items()}
        if "normal" in copied:
            copied["normal"] = turn_vectors(copied["normal"], self.locate(places)[0])
        return copied
