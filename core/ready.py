"""The ready materials: a pattern or a solid each, with a look and a true size, that need no photo."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from .errors import SeamlessError


class Ready(NamedTuple):
    label: str
    summary: str
    kind: str
    """A pattern's or a solid's name."""
    preset: str
    cell_size: float | None = None
    """A pattern's, in metres. A solid has none."""
    options: Mapping[str, Any] = {}
    """Options that override the preset's."""


_LIGHT = {"size": 768, "variants": 4}
"""Whole pieces hide a repeat well, and the presets' own six large tiles would add up to 50 MB to a file."""
_GRAVEL = {
    "shape": "chip",
    "stamp_size": 0.07,
    "coverage": 0.9,
    "layers": 4,
    "colors": "#8d8b88,#74736f,#a29d94,#686a6d,#968c7e,#7f7d7a",
    "background": "#35312c",
    "depth": 0.035,
    "roughness": 0.85,
}

READY = {
    "brick": Ready(
        "Brick", "A wall in running bond, with every brick its own", "masonry", "brick", 1.35, _LIGHT
    ),
    "planks": Ready("Planks", "A wooden floor", "masonry", "planks", 2.4, _LIGHT),
    "paving": Ready("Paving", "Stone setts, for streets and yards", "masonry", "paving", 1.6, _LIGHT),
    "tiles": Ready("Floor Tiles", "Glazed tiles with grout between them", "masonry", "tiles", 0.9, _LIGHT),
    "flagstones": Ready(
        "Flagstones", "Slabs of uneven shape, for terraces and paths", "masonry", "flagstones", 2.5, _LIGHT
    ),
    "pebbles": Ready("Pebbles", "Rounded river stones, for paths and beaches", "stamps", "pebbles", 0.8),
    "gravel": Ready("Gravel", "Crushed grey stone, for drives and tracks", "stamps", "pebbles", 0.6, _GRAVEL),
    "leaves": Ready("Leaves", "A forest floor in autumn", "stamps", "leaves", 0.8),
    "moss": Ready("Moss", "Soft green cover for ground and rocks", "fractal", "moss", 1.0),
    "sand": Ready("Sand", "Ripples that the wind has left", "waves", "sand", 1.2),
    "water": Ready("Water", "A pool in a light breeze", "waves", "water", 2.0),
    "plaster": Ready("Plaster", "A rough white wall", "fractal", "plaster", 1.0),
    "rust": Ready("Rust", "Steel that has stood in the rain", "fractal", "rust", 1.0),
    "white_marble": Ready("White Marble", "Grey veins that run through the object", "marble", "white"),
    "black_marble": Ready("Black Marble", "White veins that run through the object", "marble", "black"),
    "green_marble": Ready("Green Marble", "Pale veins that run through the object", "marble", "green"),
    "grey_granite": Ready("Grey Granite", "Polished, with crisp grains all through", "granite", "grey"),
    "pink_granite": Ready("Pink Granite", "Polished, with coarse feldspar", "granite", "pink"),
    "terrazzo": Ready("Terrazzo", "Chips of marble in cement, all through", "terrazzo", "venetian"),
    "oak": Ready("Oak", "Solid timber, with rings, pores and rays", "wood", "oak"),
    "pine": Ready("Pine", "Solid timber, pale and knotty", "wood", "pine"),
    "walnut": Ready("Walnut", "Solid timber, dark and streaked", "wood", "walnut"),
}


def ready_named(name: str) -> Ready:
    if name not in tuple(READY):
        raise SeamlessError(f"the ready material must be one of {', '.join(READY)}, not {name!r}")
    return READY[name]
