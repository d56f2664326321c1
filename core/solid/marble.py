"""Marble: flat veins with exponential skirts (Okada, Yokoi and Toriwaki, equation 8), shifted.

Branching veins follow how stone cracks. Each slab between two veins splits again, at a slant of its own, so
that the finer veins end where they meet the coarser ones.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..numerics.maths import Value
from ..options import Presets, option
from .formula import Solid, SolidSurface, Values
from .maths import SolidMaths
from .options import LatticeOptions, beta_option, color_option, direction_option, relief_option, share_option

LATTICE_METRES = 2.0
"""The lattice's side at a scale of 1."""

_SLANT = (0.81764505, -0.50065471, -1.1479424)
"""Euler angles. Read askew, the lattice has no creases along an object's faces, and no period along them."""

_SCALES = ("Broad", "Fine", "Grain", "Crystal")
"""Random vectors with a spread of 1, each about five times finer than the last, which bends it."""

_CLOSER = (0.6, 0.36, 0.2)
_THINNER = (0.45, 0.24, 0.14)
_STRENGTH = (1.0, 0.8, 0.6)
"""Of three sets of branches, as shares of the main veins' spacing, width and strength.

They are the three parts of a vector, so that one node serves all.
"""


@dataclass(frozen=True, kw_only=True)
class MarbleOptions(LatticeOptions):
    veins: str = option(
        "branching",
        "choice",
        "Veins",
        "One and many are the paper's plain veins. Branching adds finer ones, clouds and crystals",
        choices=("branching", "many", "one"),
    )
    shift: float = option(
        4.5, "float", "Shift", "How far veins wander, in lattice cells: the paper's k", low=0, high=256
    )
    direction: str = direction_option("0.6,0.35,0.7", "Direction", "Which way veins wander: the paper's u")
    across: str = direction_option("0.6,0.35,0.7", "Across", "At right angles to the main veins")
    spacing: float = option(0.6, "float", "Spacing", "Between main veins, in metres", low=1e-3, high=100)
    width: float = option(0.01, "float", "Vein Width", "Of a main vein, in metres", low=0, high=10)
    bleed: float = option(
        0.016, "float", "Bleed", "How far a vein stains the stone beside it, in metres", low=1e-5, high=10
    )
    branches: float = share_option(0.6, "Branches", "How much of the finer veins shows")
    clouds: float = share_option(0.55, "Clouds", "How mottled the ground is")
    ground_color: str = color_option("#ebeae6", "Ground Color", "The stone between the veins")
    cloud_color: str = color_option("#a6a9ad", "Cloud Color", "The mottling, and the stain beside a vein")
    vein_color: str = color_option("#595a60", "Vein Color", "The veins")
    accent_color: str = color_option("#8d8274", "Accent Color", "A second mineral in some of the veins")
    roughness: float = share_option(0.1, "Roughness", "0.1 is polished, and 0.5 honed")
    relief: float = relief_option(0.0)
    beta: float = beta_option(0.55)


PRESETS: Presets = {
    "white": {},
    "black": {
        "ground_color": "#0c0c0e",
        "cloud_color": "#2b2b2c",
        "vein_color": "#e6e3dc",
        "accent_color": "#b5a68c",
        "shift": 2.6,
        "spacing": 0.6,
        "width": 0.008,
        "bleed": 0.002,
        "branches": 0.62,
        "clouds": 0.7,
    },
    "green": {
        "ground_color": "#050c09",
        "cloud_color": "#3b5a4b",
        "vein_color": "#c5d2c8",
        "accent_color": "#6d8c7b",
        "spacing": 0.38,
        "width": 0.005,
        "bleed": 0.002,
        "branches": 0.75,
        "clouds": 0.85,
        "shift": 3.5,
        "beta": 0.42,
    },
    "paper": {
        "veins": "one",
        "shift": 16.0,
        "direction": "0,0,1",
        "across": "0,0,1",
        "width": 0.06,
        "bleed": 0.1,
        "beta": 0.7,
    },
}


def shift(m: SolidMaths, options: MarbleOptions, given: Values) -> Values:
    cell = LATTICE_METRES / m.period
    with m.frame("D(P)"):
        scales = _scales(m, given["Point"], cell) if options.veins == "branching" else {}
        if scales:
            field = scales["Fine"].times_plus(0.1, scales["Broad"]).dot((1, 0, 0))
        else:
            field = m.field(given["Point"] * (1 / cell))
    with m.frame("P + k D(P) u"):
        reach = m.input("direction").normalized() * (m.input("shift") * cell)
        return {"Shifted": reach * field + given["Point"], **scales}


def _scales(m: SolidMaths, point: Value, cell: float) -> Values:
    point = point.mapped(0.47 / cell, _SLANT, 19.3)
    broad = m.even_fields(point)
    point = point.mapped(5.3, _SLANT, 19.3)
    fine = m.even_fields(broad.times_plus(0.17 * m.period, point))
    # Below that, one number does for all three parts, and a Noise Texture is the cheaper.
    bent, gain = fine.times_plus(0.006 * m.period, point), math.exp(-0.55 * m.options.beta)
    grain = m.noise(bent, 14 / m.period, 3, gain) * (2.6, -2.6, 2.6)
    crystal = m.noise(bent, 105 / m.period, 3, gain) * (2.2, 2.2, -2.2)
    return {name: each.named(name) for name, each in zip(_SCALES, (broad, fine, grain, crystal), strict=True)}


def pattern(m: SolidMaths, options: MarbleOptions, given: Values) -> Values:
    across = m.input("across").normalized()
    if options.veins == "branching":
        return _branching(m, given, across)
    height = given["Shifted"].dot(across)
    if options.veins == "many":
        height = (m.fract(height / m.input("spacing") + 0.5) - 0.5) * m.input("spacing")
    # Equation 8, where alpha is 1 / bleed.
    return {"Pattern": m.exp(m.min(m.input("width").times_plus(0.5, -abs(height)), 0) / m.input("bleed"))}


def _branching(m: SolidMaths, given: Values, across: Value) -> Values:
    """Builds branching veins, in units of their spacing. Cycles folds what depends on inputs alone."""
    spacing, branches = m.input("spacing"), m.input("branches")
    half, bleed = m.input("width") * 0.5 / spacing, m.input("bleed") / spacing
    reach = bleed.times_plus(4, 0.014 / spacing)
    broad, fine, grain, crystal = (given[name] for name in _SCALES)
    with m.frame("Main veins"):
        ragged = crystal.times_plus(0.22, grain)
        rough = ragged.times_plus(0.4, fine)
        even = ragged.dot((0.0035, 0, 0) / spacing) + given["Shifted"].dot(across / spacing)
        place = m.sin(even * 2.3).times_plus(0.24, even)
        away = m.pingpong(place, 0.5)
        own = m.floor(place + 0.5).times_plus((1, 0, 0), (0.5, m.options.seed % 65536 + 0.5, 1)).hashed()
        phase = own.times_plus(40, broad.dot((0, 2.2, 0)))
        thinned = away * m.exp(m.sin(phase).times_plus(-0.8, rough.dot((0, -0.6, 0))))
        near = m.smoothstep(0.15, 0.5, away, 1, 0)
        veins = m.smoothstep(bleed.times_plus(-0.05, half), bleed.times_plus(0.45, half), thinned, near, 0)
        stain = m.exp(thinned * (-1 / reach)) * near
    with m.frame("Threads beside them"):
        beside = abs(grain.times_plus(0.3, fine).dot((0, 0.03, 0) / spacing) + (0.02 / spacing) - away)
        threads = m.smoothstep(0, half.times_plus(0.1, 0.002 / spacing), beside, branches, 0)
    with m.frame("Each slab splits three ways, at slants of its own"):
        luck = m.sin(m.floor(place).times_plus((91.7, 157.3, 233.9), m.options.seed % 1000 + 0.7))
        wander = fine.times_plus(0.2, ragged.times_plus(0.035, broad)).times_plus(0.045, given["Shifted"])
        places = wander.unmapped(_CLOSER * spacing, luck * 9, luck)
        number = m.floor(places)
        distance = abs(places - number - 0.5)
    with m.frame("Branches come and go"):
        mood = m.sin(number.times_plus(2.4, fine.times_plus(0.55, broad.times_plus(1.5, luck * 3))))
        start = branches.times_plus(-2.3, 1.02)
        shown = m.smoothstep(start, start + 1.1, mood, 0, _STRENGTH * m.min(branches * 5, 1))
        thinned = distance / m.max(shown.times_plus(rough.times_plus(0.5, 1.6), 0.2), 0.15)
        scale = tuple(thin / close for thin, close in zip(_THINNER, _CLOSER, strict=True))
        edge = bleed.times_plus(0.3, 0.0008 / spacing)
        branch = m.smoothstep(
            (half - edge * 0.5) * scale, edge.times_plus(2, half) * scale, thinned, shown, 0
        )
        halo = m.smoothstep(reach * -2 * scale, m.min(reach * 2 * scale, 0.3), thinned, 1.6, 0).dot(shown)
    with m.frame("Together"):
        crumbs = crystal.times_plus(0.8, fine.times_plus(0.6, grain)).dot((0, 0, 1))
        veins = m.max(threads.times_plus(stain, branch.dot(1)), veins) * m.smoothstep(
            -1.9, 2.2, crumbs, 0.22, 1
        )
    return {"Pattern": m.min(veins, 1), "Stain": m.max(stain, halo)}


def surface(m: SolidMaths, options: MarbleOptions, given: Values) -> SolidSurface:
    vein = given["Pattern"]
    # Colours are mixed as roots: in linear light a pale vein would swell, and a dark one shrink.
    ground, mineral = _root(m, m.input("ground_color")), _root(m, m.input("vein_color"))
    if options.veins == "branching":
        broad, fine, grain, crystal = (given[name] for name in _SCALES)
        with m.frame("Clouded ground"):
            speckle = crystal.times_plus(0.7, grain).dot((0.6, 0, 0))
            mottle = speckle.times_plus(0.6, broad.times_plus((0, 0, 0.83), fine).dot((0, 0.3, 0.6)))
            # Where a field crosses 0 lies a net of wisps, as between the fragments of a breccia.
            wisps = abs(crystal.times_plus(0.14, grain.times_plus(0.4, fine)))
            net = m.smoothstep(-0.3, 0.4, wisps, 1, 0).dot((0.75, 0, 0.75))
            cloud = m.smoothstep(-1.9, 2.5, mottle, 0, m.input("clouds")) * (net + 0.8)
            stain = m.smoothstep(-2.2, 1.2, speckle, 0, given["Stain"])
            ground = m.mix(ground, _root(m, m.input("cloud_color")), m.mix(cloud, 1.2, stain))
        with m.frame("Two minerals"):
            second = m.smoothstep(0.0, 2.2, speckle.times_plus(0.6, broad.dot((0, -1.1, 0))))
            mineral = m.mix(mineral, _root(m, m.input("accent_color")), second)
    root = m.mix(ground, mineral, m.clamp(vein))
    return SolidSurface(
        root * root, m.mix(m.input("roughness"), m.min(m.input("roughness") + 0.1, 1), vein), 1 - vein
    )


def _root(m: SolidMaths, color: Value) -> Value:
    return m.vector(*map(m.sqrt, color.split()))


MARBLE = Solid("Veined stone", MarbleOptions, PRESETS, shift, pattern, surface)
