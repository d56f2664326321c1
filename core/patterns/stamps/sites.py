"""Who shares which stamps. A stamp belongs to a corner, an edge or one tile's inside: its site.

A tile shows each of its sites through one or more frames, which are the copies of Yamada's equation 2.8,
derived from the symmetry. Coordinates are pixels from the tile's bottom left, with y up.
"""

from __future__ import annotations

from typing import NamedTuple

from ...symmetry import SYMMETRY, TURNS, Corners


class Site(NamedTuple):
    """A corner, an edge or a tile's inside, about its own origin. A corner has no width or height."""

    rank: int
    """0 for a corner, 1 for an edge, 2 for an inside."""
    key: tuple[int, ...]
    half_width: float
    half_height: float
    fold: int
    """How many turns about its origin leave the site as it is."""


class Frame(NamedTuple):
    """A rigid motion: it rotates by `spin`, a power of i, and then moves to `origin`."""

    origin: complex
    spin: complex

    def seen_from(self, other: Frame) -> Frame:
        back = other.spin.conjugate()
        return Frame((self.origin - other.origin) * back, self.spin * back)


View = list[tuple[Site, Frame]]
"""All that one tile shows."""

_SPINS = (1 + 0j, 1j, -1 + 0j, -1j)


def view(symmetry: str, number: int, corners: Corners, width: int, height: int, shift: int) -> View:
    """Returns the sites of tile `number`. The row above lies `shift` pixels to the right."""
    turns = TURNS[symmetry]
    step = height if SYMMETRY[symmetry].is_domino else width
    columns = range(-1, 2) if SYMMETRY[symmetry].shifts_rows else range(width // step + 1)
    bottom, top = (corners[0], corners[1]), (corners[3], corners[2])
    inside = Site(2, (number,), width / 2, height / 2, 1)
    found = [(inside, Frame(complex(width, height) / 2, 1))]
    for start, ends in ((0j, bottom), (complex(shift, height), top)):
        for column in columns:
            corner = Site(0, (ends[column > 0],), 0, 0, len(turns))
            found += [(corner, Frame(start + column * step, _SPINS[turn])) for turn in turns]
            if SYMMETRY[symmetry].shifts_rows or column < columns[-1]:
                found += _edge(start + (column + 0.5) * step, step, ends, turns, upright=False)
    for side in (0, 1):
        found += _edge(
            complex(side * width, height / 2), height, (bottom[side], top[side]), turns, upright=True
        )
    return found


def _edge(middle: complex, length: int, ends: tuple[int, int], turns: tuple[int, ...], upright: bool) -> View:
    # With quarter turns an upright edge is a level one, turned.
    first = int(upright and 1 in turns)
    ways = {first: ends} | ({first + 2: ends[::-1]} if 2 in turns else {})
    key = min(ways.values())
    fitting = [turn for turn, classes in ways.items() if classes == key]
    x, y = (0, length / 2) if upright and not first else (length / 2, 0)
    return [(Site(1, key, x, y, len(fitting)), Frame(middle, _SPINS[turn])) for turn in fitting]
