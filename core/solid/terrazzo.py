"""Terrazzo: blocks of stone chips in cement, with grit and sand between them."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..options import Presets, option
from ..pixels import Array
from .blocks.chips import chip_blocks
from .blocks.turns import SIDE
from .formula import Solid, SolidSurface, Values
from .laying import depth_at, grain_at, in_blocks
from .maths import SolidMaths
from .options import color_option, colors_option, relief_option, share_option, shares_option
from .palette import PaletteOptions, as_options, main_colors, picked

_GRAIN = 16
"""Cells across a large chip."""
_GRIT = 2.3
"""Cells from one piece of grit to the next."""
_GRIT_SLANT, _GRIT_WAVES, _GRIT_BEND = (0.1, 0.6, 0.5), (1.1, 1.3, 1.7), 0.4
"""The grit's cells are turned far from the object's axes, and bent, or a flat cut would show their rows."""
_COVER = 0.55
"""The share of a cut that chips and grit take, at their densest."""


@dataclass(frozen=True, kw_only=True)
class TerrazzoOptions(PaletteOptions):
    colors: str = colors_option("#e6e2d9,#c4b298,#a66a50,#8b8c89,#2f3031", "Colors", "The chips")
    shares: str = shares_option("30,25,14,19,12", "Shares", "How many chips have each colour. Empty is equal")
    ground_color: str = color_option("#c9c3b7", "Ground Color", "The cement between the chips")
    grain_size: float = option(
        0.035, "float", "Grain Size", "Across a large chip, in metres", low=1e-4, high=10
    )
    shift: float = option(1.0, "float", "Shift", "How rough the chips' edges are", low=0, high=8)
    chips: float = share_option(1.0, "Chips", "How closely the chips lie")
    grit: float = share_option(0.85, "Grit", "Small chips between the large ones")
    mottle: float = share_option(0.5, "Mottle", "Clouds in the chips, and sand in the cement")
    roughness: float = share_option(0.18, "Roughness", "Of the chips. The cement is a little rougher")
    relief: float = relief_option(0.0)

    def from_photo(self, image: Array) -> Self:
        """Takes a photo's commonest colour for the cement, and the others for the chips."""
        colors, shares = main_colors(image, 6)
        ground = shares.argmax()
        others = np.arange(len(shares)) != ground if len(shares) > 1 else [0]
        cover = min((1 - float(shares[ground])) / _COVER, 1)
        return dataclasses.replace(
            self,
            photo=None,
            ground_color=as_options(colors[[ground]], shares[[ground]])["colors"],
            chips=cover,
            grit=cover,
            **as_options(colors[others], shares[others]),
        )


PRESETS: Presets = {
    "venetian": {},
    "pastel": {
        "colors": "#dd9f86,#7f9c8c,#d9b56c,#c7c3bc,#39464e",
        "shares": "28,24,16,22,10",
        "ground_color": "#eeeae2",
        "grain_size": 0.07,
        "chips": 0.62,
        "grit": 0.3,
        "mottle": 0.3,
    },
    "black": {
        "colors": "#e6e3dc,#a3a29e,#4d4e50,#b49b76",
        "shares": "42,22,28,8",
        "ground_color": "#1d1e20",
        "grain_size": 0.028,
    },
    "grey": {
        "colors": "#e8e6e0,#b9b8b4,#6c6d6e,#252628",
        "shares": "42,26,18,14",
        "ground_color": "#a3a29e",
        "grain_size": 0.016,
        "grit": 1,
    },
    "washed": {
        "colors": "#c9bba3,#a08769,#7d7a75,#d9d4c9,#4c4946",
        "shares": "28,22,24,14,12",
        "ground_color": "#8e897f",
        "grain_size": 0.024,
        "shift": 2,
        "grit": 1,
        "mottle": 0.8,
        "roughness": 0.55,
        "relief": 0.003,
    },
}


def shift(m: SolidMaths, options: TerrazzoOptions, given: Values) -> Values:
    with m.frame("Lay the blocks at a slant"):
        point = in_blocks(m, given["Point"], m.input("grain_size") * (SIDE / _GRAIN))
    with m.frame("P + k D(P) u"):
        reach = m.input("shift") * (0.3 / SIDE, 0.35 / SIDE, 0.4 / SIDE)
        return {"Shifted": reach.times_plus(m.noise(point, 0.3 * SIDE, 2), point)}


def pattern(m: SolidMaths, options: TerrazzoOptions, given: Values) -> Values:
    blocks = chip_blocks(options.seed)
    grain = grain_at(m, blocks, given["Shifted"])
    with m.frame("Chips"):
        # Those whose luck is past 1 are left out.
        luck = grain.centre.hashed() / m.max(m.input("chips"), 1e-6)
        depth = m.mix(-2, depth_at(m, blocks, grain), luck < 1)
    with m.frame("Grit: a flake in each small cell"):
        waves = m.sin(given["Shifted"] * tuple(each * SIDE / _GRIT for each in _GRIT_WAVES))
        point = waves.times_plus(_GRIT_BEND, given["Shifted"].mapped(SIDE / _GRIT, _GRIT_SLANT))
        cell = m.floor(point)
        own = cell.hashed() / m.max(m.input("grit"), 1e-6)
        shape = m.fract(own * (37, 101, 263))
        flake = (point - cell).unmapped(shape.times_plus(0.45, 0.42), shape * 9, shape.times_plus(0.3, 0.35))
        grit = m.min(1 - abs(flake).dot(1), depth.times_plus(-1, -0.3))
        # It falls steeply outside, so that the relief is level again at the cell's faces.
        grit = m.mix(-1, m.min(grit, grit * 3), own < 1)
    return {"Pattern": m.mix(own, luck, depth > 0), "Depth": m.max(depth, grit)}


def surface(m: SolidMaths, options: TerrazzoOptions, given: Values) -> SolidSurface:
    luck, depth = given["Pattern"], given["Depth"]
    with m.frame("Chips in cement"):
        chip = m.smoothstep(0, 0.06, depth)
        color = m.mix(m.input("ground_color"), picked(m, luck), chip)
    with m.frame("Clouds in a chip, sand between"):
        inside = depth > 0
        own = m.fract(luck * 61) * inside
        point = own.times_plus(2, given["Shifted"])
        mottle = m.noise(point, m.mix(1.3 * SIDE, 0.13 * SIDE, inside), 5, 0.72)
        # Where the clouds cross 0 lies a vein in a chip, and a pore in the cement.
        vein = m.smoothstep(0, 0.09, abs(mottle), -0.22, 0.03)
        tone = mottle.times_plus(0.45, inside.times_plus(-0.25, own.times_plus(0.5, vein)))
        color = color * tone.times_plus(m.input("mottle"), 1)
    with m.frame("Finish"):
        roughness = chip.times_plus(-0.14, m.input("roughness") + 0.14)
        height = m.smoothstep(-1, 1.8, depth, 0.1, 0.9)
    return SolidSurface(m.clamp(color), m.clamp(roughness), height)


TERRAZZO = Solid("Chips of stone in cement", TerrazzoOptions, PRESETS, shift, pattern, surface)
