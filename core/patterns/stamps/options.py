"""The options of stamps, and their presets."""

from __future__ import annotations

from dataclasses import dataclass

from ...options import Presets, option
from ...set_options import SetOptions


@dataclass(frozen=True, kw_only=True)
class StampOptions(SetOptions):
    shape: str = option(
        "pebble",
        "choice",
        "Shape",
        "What is stamped, where no images are given",
        choices=("pebble", "leaf", "chip", "disc"),
    )
    stamp_size: float = option(
        0.13, "float", "Stamp Size", "The length of the largest stamps, in cells", low=0.005, high=0.6
    )
    size_spread: float = option(
        0.6, "float", "Size Spread", "How much shorter the smallest stamps are", low=0, high=0.95
    )
    coverage: float = option(
        0.74, "float", "Coverage", "The area of one layer's stamps over that of the tile", low=0.01, high=4
    )
    layers: int = option(3, "int", "Layers", "How many layers lie on one another", low=1, high=8)
    spacing: float = option(
        1.0,
        "float",
        "Spacing",
        "How far the stamps of a layer keep apart. At 1 they touch, and at 0 they fall anywhere",
        low=0,
        high=2,
    )
    angle: float = option(
        0.0,
        "float",
        "Angle",
        "Which way stamps point, in degrees counter-clockwise",
        low=-360,
        high=360,
        unit="degrees",
    )
    angle_spread: float = option(
        1.0, "float", "Angle Spread", "How far stamps stray from the angle. 1 is any way", low=0, high=1
    )
    colors: str = option(
        "#9b968d,#b3a794,#858584,#c4bcae,#a08d78,#8f9194,#aaa59c,#75726f",
        "text",
        "Colors",
        "Each shape takes one of these, as #rrggbb,#rrggbb. Images keep their own",
        unit="colors",
    )
    color_spread: float = option(
        0.3, "float", "Color Spread", "How much stamps differ in brightness", low=0, high=1
    )
    background: str = option(
        "#5c5348", "text", "Background", "The color of the ground, as #rrggbb", unit="color"
    )
    shadow: float = option(
        0.5, "float", "Contact Shadow", "How much a stamp darkens what lies around it", low=0, high=1
    )
    depth: float = option(
        0.07, "float", "Depth", "The range of the height map in cells, for the normal map", low=0, high=1
    )
    roughness: float = option(0.6, "float", "Roughness", "How rough the stamps are", low=0, high=1)
    ground_roughness: float = option(
        0.9, "float", "Ground Roughness", "How rough the ground is", low=0, high=1
    )


PRESETS: Presets = {
    "pebbles": {},
    "leaves": {
        "shape": "leaf",
        "stamp_size": 0.18,
        "size_spread": 0.4,
        "coverage": 0.95,
        "layers": 4,
        "spacing": 0.8,
        "colors": "#ab7438,#995830,#b88e45,#80582f,#a26832,#8c7c3e,#8f4a2c,#aa824e",
        "background": "#5a3d22",
        "shadow": 0.45,
        "depth": 0.016,
    },
    "terrazzo": {
        "shape": "chip",
        "stamp_size": 0.11,
        "size_spread": 0.86,
        "coverage": 0.78,
        "layers": 1,
        "spacing": 0.97,
        "colors": "#c58a6c,#a7a9a3,#ebe7df,#7f918a,#d6b893,#55595b,#dcb5a2,#bdb5a8",
        "color_spread": 0.15,
        "background": "#d9d2c5",
        "shadow": 0.0,
        "depth": 0.0003,
        "roughness": 0.18,
        "ground_roughness": 0.34,
    },
    "discs": {
        "shape": "disc",
        "stamp_size": 0.11,
        "coverage": 1.2,
        "layers": 3,
        "spacing": 0.0,
        "colors": "#3f7f93,#6aa9ad,#a9cdc4,#e6d9b8,#5590a8",
        "color_spread": 0.15,
        "background": "#4f8a99",
        "shadow": 0.2,
        "depth": 0.01,
    },
}
