"""Granite: blocks of interlocking crystals, whose borders a pixel shift frays."""

from __future__ import annotations

from dataclasses import dataclass

from ..numerics.maths import Value
from ..options import Presets, option
from .blocks.crystals import crystal_blocks
from .blocks.turns import SIDE
from .formula import Slopes, Solid, SolidSurface, Values
from .laying import SLANT, grain_at, in_blocks
from .maths import SolidMaths
from .options import colors_option, relief_option, share_option, shares_option
from .palette import PaletteOptions, picked

_GRAIN = 9
"""Cells across a large crystal."""


@dataclass(frozen=True, kw_only=True)
class GraniteOptions(PaletteOptions):
    colors: str = colors_option(
        "#d4d1c9,#bab8b3,#8b8b8c,#5b5c5f,#1d1d20", "Colors", "The minerals, from the coarsest to the finest"
    )
    shares: str = shares_option("36,20,22,9,13", "Shares", "How much there is of each colour. Empty is equal")
    grain_size: float = option(
        0.012, "float", "Grain Size", "Across a large crystal, in metres", low=1e-4, high=10
    )
    shift: float = option(1.0, "float", "Shift", "How frayed the crystals' borders are", low=0, high=8)
    mixing: float = share_option(0.3, "Mixing", "At 0 a crystal's size decides its colour, and at 1 chance")
    clumps: float = share_option(0.5, "Clumps", "How much crystals of one colour gather")
    mottle: float = share_option(0.5, "Mottle", "Streaks and changes of tone within a mineral")
    specks: float = share_option(0.5, "Specks", "Dust of the last colour")
    roughness: float = share_option(0.12, "Roughness", "0.1 is polished, and 0.5 honed")
    relief: float = relief_option(0.0)


PRESETS: Presets = {
    "grey": {},
    "pink": {
        "colors": "#cb9c88,#d9bba9,#d6d0c7,#84807f,#211f21",
        "shares": "31,15,15,27,12",
        "grain_size": 0.018,
        "mixing": 0.22,
    },
    "red": {
        "colors": "#84483b,#9c614f,#5e4642,#393536,#141314",
        "shares": "35,22,15,15,13",
        "grain_size": 0.016,
    },
    "black": {
        "colors": "#141516,#222426,#383b3d,#0b0b0c,#7b7f7e",
        "shares": "36,26,14,19,5",
        "grain_size": 0.009,
        "mixing": 0.25,
        "mottle": 0.9,
        "specks": 0.3,
        "roughness": 0.08,
    },
    "flamed": {
        "colors": "#d8d5cf,#c3c0ba,#a09f9e,#77777a,#3a3a3d",
        "grain_size": 0.009,
        "roughness": 0.62,
        "relief": 0.002,
    },
}


def shift(m: SolidMaths, options: GraniteOptions, given: Values) -> Values:
    with m.frame("Lay the blocks at a slant"):
        point = in_blocks(m, given["Point"], m.input("grain_size") * (SIDE / _GRAIN))
    with m.frame("P + k D(P)"):
        fray = m.noises(point, 0.62 * SIDE, 3, 0.45)
        return {"Shifted": fray.times_plus(m.input("shift") * (0.85 / SIDE), point), "Unshifted": point}


def pattern(m: SolidMaths, options: GraniteOptions, given: Values) -> Values:
    grain = grain_at(m, crystal_blocks(options.seed), given["Shifted"])
    with m.frame("Its mineral"):
        luck = grain.centre.hashed()
        clump = m.noise(grain.centre, 0.047, 2, 0.7).times_plus(m.input("clumps") * 0.5, grain.rank)
        # Folded back at both ends, an even spread stays even, so the shares hold.
        mineral = m.pingpong(luck.times_plus(m.input("mixing") * 2, clump) - m.input("mixing"))
    return {"Pattern": mineral, "Luck": luck, "Within": given["Unshifted"] * SIDE - grain.centre}


def surface(m: SolidMaths, options: GraniteOptions, given: Values) -> SolidSurface:
    mineral = given["Pattern"]
    with m.frame("Minerals"):
        color = picked(m, mineral)
    with m.frame("Each crystal's cleavage, and dust"):
        own = m.fract(given["Luck"] * (37, 101, 263))
        streaks = m.noise(given["Within"].unmapped((2.6, 2, 1.1), own * 6.3, own), 1, 4, 0.75)
        tone = streaks.times_plus(0.7, own.dot((0.7, 0, 0)))
        color = color * tone.times_plus(m.input("mottle"), m.input("mottle").times_plus(-0.35, 1))
        dust = m.noise(given["Shifted"], 0.9 * SIDE, 2) + mineral.times_plus(0.14, m.input("specks") * 0.4)
        speck = m.smoothstep(0.8, 0.88, dust, 0, 0.85)
        color = m.mix(color, m.inputs("colors")[-1], speck)
    with m.frame("Finish"):
        # Mica takes no polish, and wears into pits.
        soft = m.max(m.smoothstep(0.8, 0.95, mineral), speck)
        # Each crystal breaks off at a level of its own. Such steps have no slope for bump to show.
        spalls, depth = _spalls(m, given["Unshifted"] * SIDE), own.dot((0, 0.3, 0)) + 0.3
        height = spalls.times_plus(depth, soft.times_plus(-0.2, own.dot((0, 0, 0.2)) + 0.45))
        roughness = soft.times_plus(0.12, m.input("roughness"))
    return SolidSurface(m.clamp(color), m.clamp(roughness), m.clamp(height), Slopes(spalls, depth))


def _spalls(m: SolidMaths, point: Value) -> Value:
    """Sums waves that each bend the next. In a bump, another Noise Texture would be slow to compile."""
    waves = m.sin(point * (0.41, 0.53, 0.67))
    height = waves.dot(0.1)
    for finer, share in ((0.9, 0.13), (1.9, 0.08), (4.1, 0.045)):
        point = point.mapped(1, SLANT)
        waves = m.sin(point.times_plus(finer, waves * 1.4))
        height = height + waves.dot(share)
    return height


GRANITE = Solid("Speckled stone of interlocking crystals", GraniteOptions, PRESETS, shift, pattern, surface)
