"""Marble: flat veins with exponential skirts (Okada, Yokoi and Toriwaki, equation 8), shifted."""

from __future__ import annotations

from dataclasses import dataclass

from ..options import option
from .formula import Solid, Surface, Values
from .maths import Maths
from .options import SolidOptions, color_option, direction_option


@dataclass(frozen=True, kw_only=True)
class MarbleOptions(SolidOptions):
    shift: float = option(16.0, "float", "Shift", "How far veins wander: the paper's k", low=0, high=256)
    direction: str = direction_option("0,0,1", "Direction", "Along which points are shifted: the paper's u")
    width: float = option(2.0, "float", "Vein Width", "In lattice cells", low=0, high=64)
    ground_color: str = color_option("#f0eee8", "Ground Color", "The stone between the veins")
    vein_color: str = color_option("#404048", "Vein Color", "The veins")


def shift(m: Maths, options: MarbleOptions, given: Values) -> Values:
    point = given["Point"] * (m.period / 2)
    return {"Shifted": point + m.input("direction").normalized() * (m.input("shift") * m.field(point))}


def pattern(m: Maths, options: MarbleOptions, given: Values) -> Values:
    distance = abs(given["Shifted"].split()[2]) - m.input("width") / 2
    return {"Pattern": m.exp(m.max(distance, 0) * -0.3)}


def surface(m: Maths, options: MarbleOptions, given: Values) -> Surface:
    vein = given["Pattern"]
    return Surface(m.mix(m.input("ground_color"), m.input("vein_color"), vein), vein * 0.1 + 0.1, 1 - vein)


MARBLE = Solid("Veined stone", MarbleOptions, {"paper": {}}, shift, pattern, surface)
