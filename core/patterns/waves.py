"""Waves by frequency modulation (Hashimoto and Shimohara 2): cos(carrier + modulation).

A carrier has whole periods from a cell to each of its neighbours, and its modulation is a smooth field that
joins. A half turn negates a carrier's phase and a quarter turn makes it the carrier at right angles, so the
modulation is a vector that turns with its tile: x bends the one carrier and y the other.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import SeamlessError
from ..options import option
from ..pixels import Array
from ..progress import Progress, silent
from ..symmetry import TURNS
from ..tileset import TileSet
from .fractal_noise import smooth_noise
from .ramp import RampOptions, colors_option, depth_option, ramp_tiles

_SHORTEST = 4
"""Pixels in the shortest wave."""
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, kw_only=True)
class WaveOptions(RampOptions):
    colors: str = colors_option("#12405e,#1b6485,#3a93ab,#a9dbe0")
    depth: float = depth_option(0.04)
    frequency: int = option(
        4, "int", "Waves", "How many of the longest waves lie across a tile", low=1, high=256
    )
    layers: int = option(6, "int", "Layers", "How many trains of waves cross", low=1, high=32)
    detail: float = option(
        3.0, "float", "Detail", "How many times shorter the last layer's waves are", low=1, high=32
    )
    modulation: float = option(
        1.0, "float", "Modulation", "How far waves bend and bunch. At 0 all tiles are alike", low=0, high=8
    )
    bends: float = option(1.0, "float", "Bends", "How closely the bends follow one another", low=0.1, high=4)
    direction: float = option(
        90.0, "float", "Direction", "Where the waves run, in degrees from the right", low=-360, high=360
    )
    spread: float = option(
        1.0,
        "float",
        "Spread",
        "At 0 all layers run one way, at 1 every way. Tiles that take quarter turns add crossing waves",
        low=0,
        high=1,
    )
    crest: float = option(0.6, "float", "Crest", "From round waves to sharp crests", low=0, high=1)


PRESETS: dict[str, dict[str, Any]] = {
    "water": {
        "colors": "#0a4d6e,#0f6f8f,#1c93ab,#4dbcc6,#d5f3f0",
        "layers": 8,
        "crest": 0.9,
        "contrast": 0.25,
    },
    "sand": {
        "colors": "#b08d5c,#cfae7b,#e4cb9d",
        "symmetry": "half",
        "frequency": 10,
        "layers": 2,
        "detail": 1.2,
        "spread": 0.12,
        "modulation": 0.7,
        "bends": 0.7,
        "depth": 0.025,
    },
    "grain": {
        "colors": "#c79a62,#bd8d55,#a87440,#6f4423",
        "symmetry": "half",
        "frequency": 18,
        "layers": 3,
        "detail": 3.0,
        "spread": 0.0,
        "modulation": 0.6,
        "bends": 0.3,
        "crest": 0.9,
        "depth": 0.004,
    },
}


def wave_tiles(options: WaveOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Tiles with colour, height and normal maps."""
    options = options or WaveOptions()
    width, height = options.cell()
    side = min(width, height)
    if options.frequency * _SHORTEST > side:
        raise SeamlessError(
            f"frequency {options.frequency} is too fine for tiles of {side} pixels: "
            f"ask for {side // _SHORTEST}, or for size {options.frequency * _SHORTEST}"
        )
    random = np.random.default_rng(options.seed)
    fields = np.zeros((options.variants, height, options.cells_across * width), np.float32)
    detail = min(options.detail, side / _SHORTEST / options.frequency)
    turns = len(TURNS[options.symmetry])
    for layer in range(options.layers):
        progress(0.7 * layer / options.layers, "Modulating waves")
        shorter = detail ** (layer / max(1, options.layers - 1))
        frequency = options.frequency * shorter
        # Golden steps fan any number of layers out evenly. Crossing waves fill half the fan.
        fan = options.spread * math.pi / (2 if turns == 4 else 1)
        angle = math.radians(options.direction) + fan * ((layer * _GOLDEN + 0.5) % 1 - 0.5)
        # Turns pin the phase at the corners. Crests and troughs take turns there, lest they pile up.
        start = random.uniform(0, 2 * math.pi) if turns == 1 else math.pi * ((layer + 1) // 2 + options.seed)
        carriers = _carriers(options, frequency, angle, start % (2 * math.pi))
        swing = 1.2 * options.modulation / options.bends
        bending = smooth_noise(options, 2.5 * frequency * options.bends, random, vectors=True)
        for field, bends in zip(fields, bending, strict=True):
            for carrier, phase in zip(carriers, bends, strict=False):
                phase *= swing
                phase += carrier
                field += _wave(phase, options.crest, 1 / shorter)
    progress(0.7, "Colouring")
    return ramp_tiles(fields, options)


def _carriers(options: WaveOptions, frequency: float, angle: float, start: float) -> list[Array]:
    """The phase of the nearest wave that fits the cells, and of its quarter turn where tiles take one."""
    width, height = options.cell()
    periods = frequency / min(width, height)
    across = round(periods * width * math.cos(angle))
    lag = across * options.shift() / width
    up = round(periods * height * math.sin(angle) + lag) - lag
    x = 2 * np.pi * (np.arange(options.cells_across * width) + 0.5) / width
    y = 2 * np.pi * (np.arange(height)[::-1, None] + 0.5) / height
    waves = [(across, up), (-up, across)][: 2 if 1 in TURNS[options.symmetry] else 1]
    return [(a * x + start).astype(np.float32) + (b * y).astype(np.float32) for a, b in waves]


def _wave(phase: Array, crest: float, height: float) -> Array:
    """From a cosine to nearly -|sin(phase / 2)|, in place. It is even, as the half turn needs."""
    blunt = 1.02 + 4 * (1 - crest) ** 3
    wave = np.subtract(blunt, np.cos(phase, out=phase), out=phase)
    np.sqrt(wave, out=wave)
    wave *= -height
    return wave
