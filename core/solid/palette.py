"""The colours of a stone's grains and the share that each has, set by hand or taken from a photo."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..errors import SeamlessError
from ..maps.colors import parse_colors
from ..numerics.maths import Value
from ..options import Presets, option
from ..pixels import Array, linear_to_srgb, split_alpha, srgb_to_linear, to_float
from .maths import SolidMaths
from .options import SolidOptions

MAX_COLORS = 8

_SAMPLES = 20_000
_ROUNDS = 12
_HUE_WEIGHT = 2.5
"""Minerals differ more by hue than their distance in sRGB says."""


@dataclass(frozen=True, kw_only=True)
class PaletteOptions(SolidOptions):
    """The options of a stone of grains. A subclass gives `colors` and `shares` its own defaults."""

    colors: str = option("#808080", "text", "Colors", "Those of the grains", unit="colors")
    shares: str = option("", "text", "Shares", "How much there is of each")
    photo: str | None = option(
        None, "image", "Photo", "A close view of the real stone, whose colours and shares replace these"
    )

    def __post_init__(self) -> None:
        for name in ("colors", "shares"):
            if isinstance(given := getattr(self, name), list | tuple):
                object.__setattr__(self, name, ",".join(map(str, given)))
        super().__post_init__()

    @classmethod
    def from_preset(cls, presets: Presets, preset: str | None, given: Mapping[str, Any]) -> Self:
        """Gives colours that come without shares the preset's, if they are as many, or equal ones."""
        if "colors" not in given or "shares" in given:
            return super().from_preset(presets, preset, given)
        base = super().from_preset(presets, preset, {})
        equal = super().from_preset(presets, preset, {**given, "shares": ""})
        fits = len(equal.live("colors")) == len(base.live("colors"))
        return dataclasses.replace(equal, shares=base.shares) if fits else equal

    def live(self, name: str) -> Any:
        """Returns an option as a formula sees it, with colours and shares as lists."""
        if name == "colors":
            colors = srgb_to_linear(parse_colors(self.colors)).tolist()
            if len(colors) > MAX_COLORS:
                raise SeamlessError(f"colors must be at most {MAX_COLORS} colours, not {len(colors)}")
            return list(map(tuple, colors))
        return self._shares() if name == "shares" else super().live(name)

    def _shares(self) -> list[float]:
        count = len(self.live("colors"))
        try:
            shares = list(map(float, self.shares.split(","))) if self.shares.strip() else [1.0] * count
        except ValueError:
            shares = []
        if len(shares) != count:
            raise SeamlessError(f"shares must be {count} numbers, one for each colour, not {self.shares!r}")
        if min(shares) < 0 or not 0 < sum(shares) < math.inf:
            raise SeamlessError(f"shares must be finite, none below 0 and not all 0, not {self.shares!r}")
        return [share / sum(shares) for share in shares]

    def from_photo(self, image: Array) -> Self:
        """Returns these options with the colours and shares of a photo's pixels."""
        return dataclasses.replace(self, photo=None, **as_options(*main_colors(image, 5)))


def picked(m: SolidMaths, pattern: Value) -> Value:
    """Picks a colour for each value from 0 to 1: the first for the lowest, each for its share."""
    (color, *others), bounds = m.inputs("colors"), list(itertools.accumulate(m.inputs("shares")))
    for other, bound in zip(others, bounds, strict=False):
        color = m.mix(color, other, pattern > bound / bounds[-1])
    return color


def as_options(colors: Array, shares: Array) -> dict[str, Any]:
    """Returns `colors` and `shares` as text, from sRGB (n, 3) and numbers (n)."""
    return {
        "colors": ",".join(f"#{bytes(each).hex()}" for each in np.rint(colors * 255).astype(np.uint8)),
        "shares": ",".join(f"{share:.1f}" for share in 100 * shares / shares.sum()),
    }


def main_colors(image: Array, count: int) -> tuple[Array, Array]:
    """Finds up to `count` sRGB colours (n, 3) by k-means, light to dark, and their shares (n).

    Pixels on an edge between grains have a blend of two colours, so they have little say in the colours.
    """
    pixels, alpha = split_alpha(image)
    rng = np.random.default_rng(0)
    rows, columns = (rng.integers(0, side, _SAMPLES) for side in image.shape[:2])
    if alpha is not None:
        shown = to_float(alpha[rows, columns]).ravel() > 0.5
        if not shown.any():
            raise SeamlessError("photo is wholly transparent")
        rows, columns = rows[shown], columns[shown]

    def at(down: int, right: int) -> Array:
        values = pixels[np.maximum(rows - down, 0), np.maximum(columns - right, 0)]
        encoded = linear_to_srgb(values.clip(0, 1)) if image.dtype.kind == "f" else to_float(values)
        return np.broadcast_to(encoded, (len(rows), 3)).astype(np.float64)

    colors = at(0, 0)
    edges = np.abs(at(1, 0) - colors).sum(axis=1) + np.abs(at(0, 1) - colors).sum(axis=1)
    weights = 1 / (1 + (edges / (np.median(edges) + 0.01)) ** 2)
    greys = colors.mean(axis=1, keepdims=True)
    points = greys + (colors - greys) * _HUE_WEIGHT
    nearest = min((_clusters(points, weights, count, rng) for _ in range(4)), key=lambda each: each[1])[0]
    members = [nearest == number for number in np.unique(nearest)]
    found = np.array([np.average(colors[each], axis=0, weights=weights[each]) for each in members])
    order = np.argsort(-found.sum(axis=1))
    return found[order], np.mean(members, axis=1)[order]


def _clusters(points: Array, weights: Array, count: int, rng: np.random.Generator) -> tuple[Array, float]:
    """Returns each point's cluster and their scatter, by k-means++ (Arthur and Vassilvitskii)."""

    def distances(centres: Array) -> Array:
        return ((points[:, None] - centres) ** 2).sum(axis=2)

    centres = points[rng.integers(len(points), size=1)]
    while len(centres) < count and (odds := distances(centres).min(axis=1) * weights).sum() > 1e-9:
        centres = np.concatenate([centres, points[rng.choice(len(points), 1, p=odds / odds.sum())]])
    for _ in range(_ROUNDS):
        members = (distances(centres).argmin(axis=1) == np.arange(len(centres))[:, None]) * weights
        members = members[members.any(axis=1)]
        centres = members @ points / members.sum(axis=1, keepdims=True)
    return distances(centres).argmin(axis=1), float(distances(centres).min(axis=1) @ weights)
