"""Fractal tiles: random displacements at ever finer levels, each damped by its own value."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import SeamlessError
from ..options import option
from ..pixels import Array
from ..progress import Progress, portion, silent
from ..symmetry import TURNS
from ..tileset import TileSet
from .fractal_lattice import halvings, midpoint_fields
from .fractal_noise import POINTS_PER_FEATURE, smooth_noise
from .ramp import RampOptions, colors_option, depth_option, ramp_tiles

_GRID_HARMONICS = 2.3
"""Up to this many periods a cell, what all tiles have in common reads as a grid from afar."""


@dataclass(frozen=True, kw_only=True)
class FractalOptions(RampOptions):
    colors: str = colors_option("#3b3935,#6f6a60,#9c9587,#d3cdbf")
    depth: float = depth_option(0.06)
    features: int = option(
        4, "int", "Features", "How many of the largest hills lie across a tile", low=1, high=256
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
        """The damping of the first `count` levels. Each is finer than the last by the square root of 2."""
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

PRESETS: dict[str, dict[str, Any]] = {
    "clouds": {
        "colors": "#3f7cc9,#4c88d0,#6ea0d9,#c3d7ee,#f2f6fb,#ffffff",
        "contrast": 0.7,
        "features": 3,
        "roughness": 0.56,
        "depth": 0.02,
    },
    "rust": {
        "colors": "#4d5154,#5f6263,#54443b,#5a2e1a,#8a4420,#b56a2e",
        "contrast": 0.8,
        "features": 5,
        "roughness": 0.8,
        "depth": 0.02,
    },
    "plaster": {"colors": "#cfc8ba,#ece7dc", "features": 12, "roughness": 0.62, "depth": 0.025},
    "islands": {
        "colors": "#0d2f57,#123c69,#174a7a,#1f6391,#3f9bb0,#d8cc98,#5f8f45,#3c6b35,#6d6650,#f0f0ec",
        "contrast": 0.3,
        "roughness": 0.55,
        "depth": 0.1,
    },
    "yamada-smooth": {**_PAPER, "roughness": 0.3, "depth": 0.2},
    "yamada-medium": {**_PAPER, "roughness": 0.5, "depth": 0.15},
    "yamada-rough": {**_PAPER, "roughness": 0.7, "depth": 0.05},
}


def fractal_tiles(options: FractalOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Tiles with colour, height and normal maps."""
    options = options or FractalOptions()
    side = min(options.cell())
    if options.features * POINTS_PER_FEATURE > side:
        raise SeamlessError(
            f"features {options.features} are too fine for tiles of {side} pixels: "
            f"ask for {side // POINTS_PER_FEATURE}, or for size {options.features * POINTS_PER_FEATURE}"
        )
    random, displacing = np.random.default_rng(options.seed), portion(progress, 0, 0.7)
    if options.interpolation == "smooth":
        fields = _smooth_fields(options, random, displacing)
    else:
        damping = options.levels(2 * halvings(options, options.features))
        fields = midpoint_fields(options, options.features, damping, random, displacing)
    progress(0.7, "Colouring")
    return ramp_tiles(fields, options)


def _smooth_fields(options: FractalOptions, random: np.random.Generator, progress: Progress) -> Array:
    width, height = options.cell()
    points = options.features * POINTS_PER_FEATURE
    levels = options.levels(1 + int(2 * math.log2(min(width, height) / points)))
    fields = np.zeros((options.variants, height, options.cells_across * width), np.float32)
    for level, damping in enumerate(levels):
        progress(level / len(levels), "Adding detail")
        layers = smooth_noise(options, points * 2 ** (level / 2), random)
        for field, layer in zip(fields, layers, strict=True):
            field += np.multiply(layer, damping, out=layer)
    fields -= np.tile(_grid(fields, options), options.cells_across)
    return fields


def _grid(fields: Array, options: FractalOptions) -> Array:
    """The broadest waves of the mean cell. They fit the tile and its turns, so the joins outlive them."""
    width, height = options.cell()
    mean = fields.mean(axis=0).reshape(height, -1, width).mean(axis=1)
    mean = np.mean([np.rot90(mean, turn) for turn in TURNS[options.symmetry]], axis=0)
    x, y = (np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height
    periods = np.arange(-3, 4)
    along = np.exp(2j * np.pi * periods[:, None] * x).astype(np.complex64)
    profiles = mean @ along.conj().T / width
    for across, profile in zip(periods, profiles.T, strict=True):
        down = periods + across * options.shift() / width % 1
        down = down[(np.hypot(across, down) <= _GRID_HARMONICS) & ((down != 0) | (across != 0))]
        waves = np.exp(2j * np.pi * down[:, None] * y)
        profile[:] = waves.conj() @ profile @ waves / height
    return np.asarray((profiles @ along).real)
