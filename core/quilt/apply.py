"""Carries out a plan on the maps of a source. It copies, so every map gets the same cuts and stays sharp."""

from __future__ import annotations

from ..maps.normals import turn_vectors
from ..pixels import Array
from ..tileset import Maps
from .level import levelled
from .origins import gather
from .plan import Plan


def apply_plan(plan: Plan, maps: Maps, *, level: bool) -> dict[str, Array]:
    tile = {}
    for name, image in maps.items():
        if level and name in ("color", "height"):
            tile[name] = levelled(image, plan, color=name == "color")
        elif name == "normal":
            tile[name] = turn_vectors(gather(image, plan.origins), plan.origins & 3)
        else:
            tile[name] = gather(image, plan.origins)
    return tile
