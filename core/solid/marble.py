"""Marble: flat veins with exponential skirts (Okada, Yokoi and Toriwaki, equation 8), shifted.

Branching veins follow how stone cracks. Each slab between two veins splits again, at a slant of its own, so
that the finer veins end where they meet the coarser ones.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..numerics.maths import Operand, Value
from ..options import option
from .formula import Solid, Surface, Values
from .maths import SolidMaths
from .options import LatticeOptions, beta_option, color_option, direction_option, relief_option, share_option

LATTICE_METRES = 2.0
"""The lattice's side at a scale of 1."""

_SLANT = ((0.36, 0.48, -0.8), (-0.8, 0.6, 0.0), (0.48, 0.64, 0.6))
"""A rotation. Read askew, the lattice has no creases along an object's faces, and no period along them."""

_SCALES = {"Broad": (0.47, 0.0), "Fine": (5.3, 0.17), "Grain": (4.7, 0.14), "Crystal": (4.7, 0.14)}
"""Reads of the lattice: how many times finer than the last, and by how many periods the last bends it.

Unbent, a fine read would visibly repeat.
"""

_BRANCHES = ((0.55, 0.45, 0.9), (0.3, 0.24, 0.7), (0.16, 0.14, 0.55))
"""For each generation: its spacing, width and strength, as shares of the main veins'."""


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


PRESETS: dict[str, dict[str, Any]] = {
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
    scales: Values = {}
    with m.frame("D(P)"):
        point = given["Point"] * (1 / cell)
        if options.veins == "branching":
            last = None
            for name, (finer, bend) in _SCALES.items():
                point = m.vector(*(point.dot(row) for row in _SLANT)).times_plus(finer, 19.3)
                bent = last.times_plus(bend * m.period, point) if last else point
                last = scales[name] = m.even_fields(bent).named(name)
            field = scales["Fine"].times_plus(0.1, scales["Broad"]).split()[0]
        else:
            field = m.field(point)
    with m.frame("P + k D(P) u"):
        reach = m.input("shift") * cell * field
        return {"Shifted": m.input("direction").normalized().times_plus(reach, given["Point"]), **scales}


def pattern(m: SolidMaths, options: MarbleOptions, given: Values) -> Values:
    across = m.input("across").normalized()
    height = given["Shifted"].dot(across)
    if options.veins == "branching":
        return _branching(m, given, across, height)
    if options.veins == "many":
        height = (m.fract(height / m.input("spacing") + 0.5) - 0.5) * m.input("spacing")
    return {"Pattern": _vein(m, abs(height), m.input("width"), m.input("bleed"))}


def _vein(m: SolidMaths, distance: Value, width: Value, bleed: Operand) -> Value:
    """Equation 8, where alpha is 1 / bleed."""
    return m.exp(m.min(width.times_plus(0.5, -distance), 0) / bleed)


def _layers(m: SolidMaths, height: Value, spacing: Value) -> tuple[Value, Value, Value, Value]:
    """Of uneven layers: metres to the nearest vein, its number, the slab's number, and 1 to 0 midway."""
    even = height / spacing
    place = m.sin(even * 2.3).times_plus(0.24, even)
    nearest = m.floor(place + 0.5)
    away = abs(place - nearest)
    return away * spacing, nearest, m.floor(place), 1 - m.smoothstep(0.15, 0.5, away)


def _branching(m: SolidMaths, given: Values, across: Value, height: Value) -> Values:
    spacing, width, bleed = m.input("spacing"), m.input("width"), m.input("bleed")
    broad, fine, grain, crystal = (given[name] for name in _SCALES)
    key = m.options.seed % 65536
    with m.frame("Main veins"):
        ragged = crystal.times_plus(0.22, grain)
        distance, number, slab, near = _layers(m, ragged.dot((0.0035, 0, 0)) + height, spacing)
        phase = m.white_noise(number, key).times_plus(40, broad.dot((0, 2.2, 0)))
        swell = m.exp(m.sin(phase) * 0.8 + ragged.times_plus(0.4, fine).dot((0, 0.6, 0)))
        crumbs = m.smoothstep(-1.9, 2.2, crystal.times_plus(0.8, fine.times_plus(0.6, grain)).dot((0, 0, 1)))
        veins = _vein(m, distance, width * swell, bleed * 0.2 * swell) * near * crumbs.times_plus(0.78, 0.22)
        reach = bleed.times_plus(4, 0.014)
        stain = m.exp(-distance / (reach * swell)) * near
    with m.frame("Threads beside them"):
        threads = _vein(
            m, abs(grain.times_plus(0.3, fine).dot((0, 0.03, 0)) + 0.02 - distance), width * 0.1, 0.001
        )
        veins = m.max(veins, threads * stain * crumbs * m.input("branches"))
        clear: Operand = 1
    for generation, (closer, thinner, strength) in enumerate(_BRANCHES):
        with m.frame(f"Branches {generation + 1}"):
            luck = m.white_noise(slab, generation, key)
            slant = m.sin(luck.times_plus((91.0, 157.0, 233.0), (0.0, 1.0, 2.0)))
            wander = fine.times_plus(0.2, ragged.times_plus(0.035, broad)).dot(slant) * 0.065
            along = given["Shifted"].dot(slant.times_plus(0.9, across * 0.7).normalized())
            distance, number, part, near = _layers(m, luck.times_plus(7, along + wander), spacing * closer)
            mood = m.sin(m.white_noise(number, slab) * (50.0, 83.0, 127.0))
            life = m.input("branches").times_plus(3, fine.times_plus(0.45, broad).dot(mood))
            shown = m.smoothstep(1.1, 2.8, life) * m.min(m.input("branches") * 5, clear)
            swell = m.exp(ragged.times_plus(0.7, fine).dot(mood) * 0.4) * shown.times_plus(0.7, 0.3) * thinner
            branch = _vein(m, distance, width * swell, bleed.times_plus(0.3, 0.0008) * swell)
            weight = shown * near * strength
            veins = m.max(veins, branch * weight * crumbs.times_plus(0.78, 0.22))
            stain = m.max(stain, m.exp(-distance / (reach * swell)) * weight * 0.8)
            if generation + 1 < len(_BRANCHES):
                # Finer veins die away before they would end at one that does not show.
                clear = m.min(clear, m.max(shown, m.smoothstep(0, 0.03, distance)))
                slab = m.floor(luck * 4096) + part
    return {"Pattern": veins, "Stain": stain}


def surface(m: SolidMaths, options: MarbleOptions, given: Values) -> Surface:
    vein = given["Pattern"]
    ground, mineral = m.input("ground_color"), m.input("vein_color")
    if options.veins == "branching":
        broad, fine, grain, crystal = (given[name] for name in _SCALES)
        with m.frame("Clouded ground"):
            speckle = crystal.times_plus(0.7, grain).dot((0.5, 0.5, 0))
            mottle = speckle.times_plus(0.6, broad.dot((0, 0, 0.5)) + fine.dot((0, 0.3, 0.6)))
            # Where a field crosses 0 lies a net of wisps, as between the fragments of a breccia.
            wisps = abs(crystal.times_plus(0.14, grain.times_plus(0.4, fine))).split()
            net = m.exp(m.min(wisps[0], wisps[2]) * -6) * m.smoothstep(-1.5, 2, mottle)
            cloud = net.times_plus(0.5, m.smoothstep(-1.9, 2.5, mottle) * 0.8) * m.input("clouds")
            stain = given["Stain"] * m.smoothstep(-2.2, 1.2, speckle)
            ground = m.mix(ground, m.input("cloud_color"), m.mix(cloud, 1.2, stain))
        with m.frame("Two minerals"):
            second = m.smoothstep(0.0, 2.2, broad.dot((0, -1, 0)) + fine.dot((0, 0, 0.6)) + speckle * 0.5)
            mineral = m.mix(mineral, m.input("accent_color"), second)
    # Squares of mixed roots: in linear light a pale vein would swell, and a dark one shrink.
    root = m.mix(_root(m, ground), _root(m, mineral), m.clamp(vein))
    return Surface(root * root, m.min(vein.times_plus(0.1, m.input("roughness")), 1), 1 - vein)


def _root(m: SolidMaths, color: Value) -> Value:
    return m.vector(*map(m.sqrt, color.split()))


MARBLE = Solid("Veined stone", MarbleOptions, PRESETS, shift, pattern, surface)
