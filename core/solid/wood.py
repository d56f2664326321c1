"""Wood: rings round an axis (Okada, Yokoi and Toriwaki, equation 10), shifted radially (equation 11).

Lengths are in metres, in the trunk's frame: z runs along the grain. "Shifted" counts rings from the pith.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..numerics.maths import Operand, Value
from ..options import Presets, option
from .formula import Slopes, Solid, SolidSurface, Values
from .maths import SolidMaths
from .options import LatticeOptions, beta_option, color_option, direction_option, relief_option, share_option

_PAPER_CELLS = 32
"""To a metre, so that 65 points span Blender's default cube."""
_WIDENING = 12
"""Per metre. Rings a metre from the pith are then 17 times as wide as the first."""
_SWEEP = 1.1
"""Radians per metre. The trunk leans one way and then the other, so its pith stays near at any height."""
_TAPER = 2.5
"""Rings lost per metre of height."""
_WHORL = 0.34
"""Metres from one branch to the next."""
_EXACT = 1 << 22
"""Below this, a shader's floats hold whole numbers and their halves."""
_SHALLOW = 0.0002
"""Metres of relief, below which only the pores are steep enough to show."""
_ACROSS = (1, 1, 0)


@dataclass(frozen=True, kw_only=True)
class WoodOptions(LatticeOptions):
    relief: float = relief_option(0.00012)
    beta: float = beta_option(0.6)
    rings: str = option(
        "grown",
        "choice",
        "Rings",
        "Grown as in a tree, or the paper's plain sine wave",
        choices=("grown", "sine"),
    )
    grain: str = direction_option("0,0,1", "Grain", "The way the trunk runs")
    ring_width: float = option(0.0015, "float", "Ring Width", "At the pith, in metres", low=1e-4, high=10)
    shift: float = option(1.1, "float", "Shift", "How far rings wander: the paper's k", low=0, high=64)
    pith: float = option(0.075, "float", "Pith", "Its distance from the origin, in metres", low=-10, high=10)
    widening: float = share_option(
        1.0, "Widening", "Outer rings widen, to show on large objects. 0 is true to life"
    )
    lean: float = share_option(0.13, "Lean", "The trunk's slope against the cut, which draws arches")
    knots: float = share_option(0.0, "Knots", "The share of branches that left a knot")
    unevenness: float = share_option(0.8, "Unevenness", "How much good and bad years differ in width")
    latewood: float = share_option(0.85, "Latewood", "The share of a ring over which it darkens")
    early_color: str = color_option("#cda97a", "Earlywood Color", "The wood of spring")
    late_color: str = color_option("#b38c5e", "Latewood Color", "The wood of summer")
    heart_color: str = color_option("#b08759", "Heartwood Color", "The tone to which long streaks drift")
    fibres: float = share_option(0.45, "Fibres", "Fine streaks along the grain")
    pores: float = share_option(0.15, "Pores", "Open vessels, scattered through the ring")
    ring_pores: float = share_option(
        1.0, "Ring Pores", "A band of open vessels each spring, as in oak and ash"
    )
    rays: float = share_option(0.6, "Rays", "Flecks on quarter-sawn faces, and spokes on end grain")
    roughness: float = share_option(0.42, "Roughness", "Low for varnish, high for bare wood")


def shift(m: SolidMaths, options: WoodOptions, given: Values) -> Values:
    with m.frame("Lay the pith along z"):
        mirror = (m.input("grain").normalized() - (0, 0, 1)).normalized()
        point = mirror * -2 * mirror.dot(given["Point"]) + given["Point"]
        centred = m.input("pith") * (0.8, 0.6, 0) + point
    if options.rings == "sine":
        with m.frame("Shift radially"):
            moved = m.input("shift") * m.field(point * _PAPER_CELLS) / _PAPER_CELLS
            return {
                "Shifted": (centred * _ACROSS).normalized().times_plus(moved, centred) / m.input("ring_width")
            }
    with m.frame("The trunk"):
        lean = m.input("lean") * (0.6 / _SWEEP, -0.8 / _SWEEP, 0)
        trunk = lean.times_plus(m.sin(point.dot((0, 0, _SWEEP))), centred)
        across = trunk * _ACROSS
        radius = across.length().named("From the pith")
        wider = radius.times_plus(m.input("widening") * _WIDENING, 1) ** 0.7
        rings = (trunk / m.vector(wider, wider, 1) / m.input("ring_width")).named("In rings")
    with m.frame("Knots"):
        knot, swelling = _knots(m, across, radius, point.split()[2])
    with m.frame("Shift radially"):
        fields = m.rounded_fields(_askew(rings, 0.3, 0.016, (-7, -19, -3)))
        streaks = m.rounded_fields(_askew(rings, 2.6, 0.011))
        fibre = m.noise(_askew(trunk, 800, 19, _phases(m, 0)), 1, 2, 1) * 1.7
        moved = streaks.dot((0.04, 0, 0)) + fields.dot(m.input("shift") * (1, 0, 0)) + swelling
        shifted = across.normalized().times_plus(fibre.times_plus(0.018, moved), rings)
    tone = streaks.times_plus(0.44, fields).dot((0, 0.5, 0))
    return {"Shifted": shifted, "Trunk": trunk, "Fibre": fibre, "Tone": tone, "Knot": knot}


def _phases(m: SolidMaths, key: int) -> tuple[float, ...]:
    return tuple(np.random.default_rng([m.options.seed, key]).uniform(0, math.tau, 3).tolist())


def _weather(m: SolidMaths, time: Value, key: int) -> Value:
    """Returns three waves that never fall into step, each about twice as quick as the last."""
    return m.sin(time.times_plus((1, 2.236, 4.718), _phases(m, key)))


def _luck(m: SolidMaths, count: Value, key: int) -> Value:
    """Returns a random number from 0 to 1 for each year or branch, which differs by key and by seed."""
    return count.times_plus((1, 0, 0), (0.5, key + 0.5, m.options.seed % _EXACT + 0.5)).hashed()


def _askew(point: Value, across: float, along: float, offset: Operand = 0) -> Value:
    """Stretches a point along the grain, and rotates it so that no box's face lies in a plane of cells."""
    return point.mapped((across, across, along), (0, 0, -0.47124), offset)


def _knots(m: SolidMaths, across: Value, radius: Value, height: Value) -> tuple[Value, Value]:
    """Gives how dark a knot is, and how far rings bend round it. Branches are cones rising from the pith."""
    level = radius.times_plus(-0.25, height) / _WHORL + 0.43
    whorl = m.floor(level)
    angle = _luck(m, whorl, 1) * math.tau
    aside = (across - m.vector(m.cos(angle), m.sin(angle)) * radius).length()
    above = level - whorl - 0.5
    size = m.min(radius.times_plus(0.06, 0.003), 0.045) * _luck(m, whorl, 2).times_plus(0.7, 0.5)
    # Without knots this is a constant 0, and Cycles drops all that it multiplies.
    grown = (_luck(m, whorl, 3) < m.input("knots")) * (m.input("knots") > 0)
    core = m.vector(aside, above * (_WHORL * 0.8)).length() / size
    wake = m.vector(aside, above * (_WHORL * 0.45)).length() / size
    swelling = m.exp(wake * -0.55) * m.smoothstep(0.15, 0.5, abs(above), -5, 0)
    own_rings = m.sin(core * 22).times_plus(0.1, m.smoothstep(0, 1, core, 0.75, 0.9))
    return m.smoothstep(0.85, 1.25, core, own_rings, 0) * grown, swelling * grown


def pattern(m: SolidMaths, options: WoodOptions, given: Values) -> Values:
    radius = (given["Shifted"] * _ACROSS).length()
    if options.rings == "sine":
        return {"Pattern": m.sin(radius * math.tau).times_plus(0.5, 0.5)}
    with m.frame("Good and bad years"):
        even = given["Trunk"].dot((0, 0, _TAPER)) + radius
        # Its slope is less than 1 almost everywhere, so years do not run backwards.
        spells = _weather(m, even * 0.083, 4).dot((1.2, 0.9, 1.3))
        weather = _weather(m, (even + spells) * 0.41, 5).dot((0.55, 0.3, 0.16))
        years = spells.times_plus(0.45, weather).times_plus(m.input("unevenness"), even)
        year = m.floor(years)
        season = (years - year).named("From spring to autumn")
    with m.frame("Latewood darkens slowly and ends at once"):
        vigour = _luck(m, year, 6).times_plus(0.4, 0.6)
        onset = vigour.times_plus(-m.input("latewood"), 0.92)
        late = m.smoothstep(onset, 0.93, season, 0, m.smoothstep(0.94, 1, season, vigour, 0))
    with m.frame("Heartwood is laid down in bands"):
        band = _weather(m, given["Tone"].times_plus(2.6, even + spells) * 0.17, 7).dot((0.2, 0.25, 0.2))
        heart = m.smoothstep(-1.3, 1.3, band.times_plus(1.3, given["Tone"]))
    return {"Pattern": late, "Season": season, "Heartwood": heart}


def surface(m: SolidMaths, options: WoodOptions, given: Values) -> SolidSurface:
    late, early = given["Pattern"], m.input("early_color")
    if options.rings == "sine":
        return SolidSurface(
            m.mix(early, m.input("late_color"), late), late.times_plus(0, m.input("roughness")), late
        )
    trunk, fibre, tone, season = (given[name] for name in ("Trunk", "Fibre", "Tone", "Season"))
    with m.frame("Pores"):
        pores, ring_pores = m.input("pores"), m.input("ring_pores")
        spring = m.smoothstep(0.15, 0.45, season, ring_pores, 0)
        cells = _askew(trunk, 2100, 130)
        reach, luck = _spindles(m, m.sin(cells.mapped(0.21, (0.9, 0.7, 0.5))).times_plus(0.7, cells))
        hollow = m.smoothstep(0.25, 0.6, reach, 1, 0) * (pores + ring_pores > 0)
        opened = m.smoothstep(-pores, 0.3 - pores, spring - luck)
        pore = hollow * opened
    with m.frame("Rays"):
        # Any measure of the angle round the pith will do, and this one has no jump.
        around = trunk.dot((150, 0, 0)) / abs(trunk).dot(_ACROSS)
        sheets = m.vector(
            tone.times_plus(1.5, around), (trunk * (30, 30, 0)).length(), trunk.dot((0, 0, 110))
        )
        reach, luck = _spindles(m, fibre.times_plus(0.04, sheets))
        ray = m.smoothstep(0.3, 0.5, reach, luck < 0.4, 0) * m.input("rays")
    with m.frame("Colour"):
        color = m.mix(early, m.input("heart_color"), given["Heartwood"])
        color = color * late.times_plus(m.input("late_color") / (early + 1e-4) - 1, 1)
        streaks = m.noise(_askew(given["Shifted"], 0.3, 0.0008), 1, 4, 1).times_plus(1.1, fibre)
        color = color * streaks.times_plus(m.input("fibres") * (0.14, 0.17, 0.22), 1)
        color = color * m.smoothstep(0, 0.06, season, 0, spring).times_plus((-0.304, -0.352, -0.4), 1)
        color = color * pore.times_plus((-0.58, -0.65, -0.71), 1)
        color = m.mix(color, early, ray * 0.7) * m.mix((1, 1, 1), (0.26, 0.12, 0.05), given["Knot"])
    with m.frame("Finish"):
        roughness = pore.times_plus(0.25, late.times_plus(-0.06, ray.times_plus(-0.08, m.input("roughness"))))
        height = pore.times_plus(-0.5, late.times_plus(0.15, fibre.times_plus(0.04, 0.65)))
    return SolidSurface(
        m.clamp(color), m.clamp(roughness), m.clamp(height), Slopes(hollow, opened * -0.5, _SHALLOW)
    )


def _spindles(m: SolidMaths, point: Value) -> tuple[Value, Value]:
    """Returns the distance from a cell's centre, and its number, in columns that slide along z."""
    slid = m.floor(point).times_plus(_ACROSS, 0.5).hashed().times_plus((0, 0, 1), point)
    middle = m.floor(slid) + 0.5
    return (slid - middle).length(), middle.hashed()


PRESETS: Presets = {
    "oak": {},
    "pine": {
        "ring_width": 0.0018,
        "shift": 0.9,
        "knots": 1,
        "latewood": 0.55,
        "early_color": "#e9d0a8",
        "late_color": "#b98350",
        "heart_color": "#dfb889",
        "fibres": 0.35,
        "pores": 0,
        "ring_pores": 0,
        "rays": 0,
        "roughness": 0.48,
    },
    "walnut": {
        "ring_width": 0.0017,
        "shift": 1.9,
        "knots": 0.2,
        "latewood": 0.8,
        "early_color": "#83614a",
        "late_color": "#553d2e",
        "heart_color": "#5a4235",
        "fibres": 0.6,
        "pores": 0.35,
        "ring_pores": 0.25,
        "rays": 0,
        "roughness": 0.36,
    },
    "paper": {
        "rings": "sine",
        "beta": 0.7,
        "shift": 1.6,
        "pith": 0,
        "ring_width": 0.1,
        "early_color": "#d9ac72",
        "late_color": "#8f5a2e",
        "relief": 0,
    },
}

WOOD = Solid("Timber, with rings, pores and knots", WoodOptions, PRESETS, shift, pattern, surface)
