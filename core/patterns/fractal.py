"""Fractal tiles: random displacements at ever finer levels, each damped by its own value."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import SeamlessError
from ..options import Presets, option
from ..pixels import Array
from ..progress import Progress, portion, silent
from ..tileset import TileSet
from .fractal_grid import DRAFT_CELL, best_draft, remove_grid
from .fractal_lattice import halvings, midpoint_fields
from .fractal_noise import POINTS_PER_FEATURE, smooth_noise
from .ramp import RampOptions, depth_option, ramp_option, ramp_tiles


@dataclass(frozen=True, kw_only=True)
class FractalOptions(RampOptions):
    colors: str = ramp_option("#3b3935,#6f6a60,#9c9587,#d3cdbf")
    depth: float = depth_option(0.035)
    features: int = option(
        4, "int", "Features", "About how many of the largest hills lie across a tile", low=1, high=256
    )
    roughness: float = option(
        0.65, "float", "Roughness", "How strong detail is beside detail of twice its size", low=0, high=1
    )
    damping: str = option(
        "",
        "text",
        "Damping",
        "The strength of each level from 0 to 1, coarsest first, as in 1,1,0.7,0.5. Roughness sets the rest",
    )
    interpolation: str = option(
        "smooth",
        "choice",
        "Interpolation",
        "Smooth has no creases. Diagonal is classic midpoint displacement, by squares and diamonds",
        choices=("smooth", "diagonal"),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.levels(0)

    def levels(self, count: int) -> list[float]:
        """Returns the damping of `count` levels, each finer than the last by the root of 2."""
        try:
            values = [float(word) for word in self.damping.split(",")] if self.damping.strip() else []
        except ValueError:
            values = [math.nan]
        if not all(0 <= value <= 1 for value in values):
            raise SeamlessError(f"damping must be numbers from 0 to 1, as in 1,1,0.7, not {self.damping!r}")
        # The rule of Yamada's tables 2.1 to 2.3, carried on from the last value given.
        values = values or [1.0]
        while len(values) < count:
            if len(values) == 1:
                values.append(values[0])
            elif len(values) % 2:
                values.append(values[-1] / math.sqrt(2))
            else:
                values.append(values[-1] * self.roughness * math.sqrt(2))
        return values[:count]


_PAPER = {"interpolation": "diagonal", "features": 1, "contrast": 0.0, "colors": "#000000,#ffffff"}

PRESETS: Presets = {
    "clouds": {
        "colors": "#4a86cf,#548dd2,#6c9fd8,#9fc0e5,#d3e1f1,#f1f5fa,#ffffff",
        "contrast": 0.55,
        "features": 3,
        "roughness": 0.6,
        "depth": 0.02,
    },
    "rust": {
        "colors": "#55585a,#5c5d5c,#574b43,#573524,#74401f,#96592b",
        "contrast": 0.8,
        "features": 4,
        "roughness": 0.75,
        "depth": 0.02,
    },
    "plaster": {"colors": "#cfc8ba,#ece7dc", "features": 12, "roughness": 0.62, "depth": 0.025},
    "moss": {"colors": "#2a2417,#33391b,#44591f,#66802c,#93a544", "features": 7, "roughness": 0.85},
    "yamada-smooth": {**_PAPER, "roughness": 0.3, "depth": 0.2},
    "yamada-medium": {**_PAPER, "roughness": 0.5, "depth": 0.15},
    "yamada-rough": {**_PAPER, "roughness": 0.7, "depth": 0.05},
}


def fractal_tiles(options: FractalOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Makes tiles of a fractal by midpoint displacement, with colour, height and normal maps.

    The set has `options.variants` tiles of `options.size` pixels. Heights run from black to white, and
    `options.colors` follow them.

        clouds = fractal_tiles(FractalOptions(size=256, colors="#3060c0,#ffffff"))

    Hashimoto and Shimohara, section 6; Yamada (1999), sections 2.3.4 to 2.3.6.
    """
    options = options or FractalOptions()
    options.check_fineness("features", POINTS_PER_FEATURE)
    displacing = portion(progress, 0, 0.7)
    if options.interpolation == "smooth":
        random = best_draft(options, lambda random: _smooth_fields(options, DRAFT_CELL, random, silent))
        fields = _smooth_fields(options, options.cell(), random, displacing)
    else:
        random = np.random.default_rng(options.seed)
        damping = options.levels(2 * halvings(options, options.features))
        fields = midpoint_fields(options, options.features, damping, random, displacing)
    progress(0.7, "Colouring")
    return ramp_tiles(fields, options)


def _smooth_fields(
    options: FractalOptions, cell: tuple[int, int], random: np.random.Generator, progress: Progress
) -> Array:
    points = options.features * POINTS_PER_FEATURE
    levels = options.levels(max(0, 1 + math.floor(2 * math.log2(min(cell) / points))))
    fields = options.blank(cell)
    for level, damping in enumerate(levels):
        progress(level / len(levels), "Adding detail")
        layers = smooth_noise(options, cell, points * 2 ** (level / 2), random)
        for field, layer in zip(fields, layers, strict=True):
            field += np.multiply(layer, damping, out=layer)
    remove_grid(fields, options)
    return fields
