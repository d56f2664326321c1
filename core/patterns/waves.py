"""Waves by frequency modulation (Hashimoto and Shimohara 2): cos(carrier + modulation).

A carrier has whole periods from a cell to each of its neighbours, and its modulation is a smooth field that
joins. A half turn negates a carrier's phase and a quarter turn makes it the carrier at right angles, so the
modulation is a vector that turns with its tile: x bends the one carrier and y the other.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..options import Presets, option
from ..pixels import Array
from ..progress import Progress, portion, silent
from ..symmetry import TURNS
from ..tileset import TileSet
from .fractal_grid import DRAFT_CELL, best_draft
from .fractal_noise import smooth_noise
from .ramp import RampOptions, depth_option, ramp_option, ramp_tiles

_SHORTEST = 4
"""Pixels in the shortest wave."""
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True, kw_only=True)
class WaveOptions(RampOptions):
    colors: str = ramp_option("#12405e,#1b6485,#3a93ab,#a9dbe0")
    depth: float = depth_option(0.02)
    frequency: int = option(
        6, "int", "Waves", "How many of the longest waves lie across a tile", low=1, high=256
    )
    layers: int = option(4, "int", "Layers", "How many trains of waves cross", low=1, high=32)
    detail: float = option(
        2.0, "float", "Detail", "How many times shorter the last layer's waves are", low=1, high=32
    )
    modulation: float = option(
        1.0, "float", "Modulation", "How far waves bend and bunch. At 0 all tiles are alike", low=0, high=8
    )
    bends: float = option(1.0, "float", "Bends", "How closely the bends follow one another", low=0.1, high=4)
    direction: float = option(
        65.0,
        "float",
        "Direction",
        "Where the waves run, in degrees from the right",
        low=-360,
        high=360,
        unit="degrees",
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


PRESETS: Presets = {
    "water": {
        "colors": "#0a5a7c,#0f7393,#1c93ab,#5cc4cc,#e2f8f5",
        "frequency": 5,
        "layers": 3,
        "detail": 1.5,
        "modulation": 1.2,
        "bends": 1.3,
        "crest": 1.0,
        "contrast": 0.15,
        "depth": 0.015,
    },
    "sea": {
        "colors": "#0b2c44,#10405c,#1a5a76,#4f8fa3",
        "symmetry": "half",
        "layers": 10,
        "detail": 6.0,
        "direction": 80.0,
        "spread": 0.35,
        "modulation": 0.8,
        "contrast": 0.2,
        "depth": 0.03,
    },
    "sand": {
        "colors": "#b89767,#cfae7b,#e4cb9d",
        "symmetry": "half",
        "frequency": 10,
        "layers": 2,
        "detail": 1.1,
        "direction": 80.0,
        "spread": 0.04,
        "modulation": 0.55,
        "bends": 0.65,
        "crest": 0.8,
        "depth": 0.015,
    },
    "grain": {
        "colors": "#c79a62,#bd8d55,#a87440,#7d4f2a",
        "symmetry": "half",
        "frequency": 16,
        "layers": 5,
        "detail": 4.0,
        "direction": 90.0,
        "spread": 0.0,
        "modulation": 0.25,
        "bends": 0.2,
        "crest": 0.9,
        "depth": 0.004,
    },
}


def wave_tiles(options: WaveOptions | None = None, *, progress: Progress = silent) -> TileSet:
    """Makes tiles of waves whose frequency noise modulates, with colour, height and normal maps.

    The set has `options.variants` tiles of `options.size` pixels. Heights run from black to white.

        water = wave_tiles(WaveOptions(size=256, frequency=6))

    Hashimoto and Shimohara, section 2.
    """
    options = options or WaveOptions()
    options.check_fineness("frequency", _SHORTEST)
    random = best_draft(options, lambda random: _fields(options, DRAFT_CELL, random, silent))
    fields = _fields(options, options.cell(), random, portion(progress, 0, 0.7))
    progress(0.7, "Colouring")
    return ramp_tiles(fields, options)


def _fields(
    options: WaveOptions, cell: tuple[int, int], random: np.random.Generator, progress: Progress
) -> Array:
    fields = options.blank(cell)
    detail = min(options.detail, min(options.cell()) / _SHORTEST / options.frequency)
    turns = len(TURNS[options.symmetry])
    for layer in range(options.layers):
        progress(layer / options.layers, "Modulating waves")
        shorter = detail ** (layer / max(1, options.layers - 1))
        frequency = options.frequency * shorter
        if 2 * frequency > min(cell):
            break
        # Golden steps fan any number of layers out evenly. Crossing waves fill half the fan.
        fan = options.spread * math.pi / (2 if turns == 4 else 1)
        angle = math.radians(options.direction) + fan * ((layer * _GOLDEN + 0.5) % 1 - 0.5)
        # A half turn leaves a wave two phases at the corner: crest or trough.
        start = random.uniform(0, 2 * math.pi) if turns == 1 else math.pi * int(random.integers(2))
        carriers = _carriers(options, cell, frequency, angle, start)
        swing = 1.9 * options.modulation / options.bends
        bending = smooth_noise(options, cell, 2 * frequency * options.bends, random, vectors=True)
        for field, bends in zip(fields, bending, strict=True):
            for carrier, phase in zip(carriers, bends, strict=False):
                phase *= swing
                phase += carrier
                field += _wave(phase, options.crest, 1 / shorter)
    return fields


def _carriers(
    options: WaveOptions, cell: tuple[int, int], frequency: float, angle: float, start: float
) -> list[Array]:
    """Returns the phase of the nearest wave that fits the cells, and of its quarter turn if needed."""
    width, height = options.cell()
    periods = frequency / min(width, height)
    across = round(periods * width * math.cos(angle))
    lag = across * options.row_offset()
    up = round(periods * height * math.sin(angle) + lag) - lag
    x = 2 * np.pi * (np.arange(options.cells_across * cell[0]) + 0.5) / cell[0]
    y = 2 * np.pi * (np.arange(cell[1])[::-1, None] + 0.5) / cell[1]
    if not across and abs(up) < 0.5:
        up = 1
    waves = [(across, up), (-up, across)][: 2 if 1 in TURNS[options.symmetry] else 1]
    return [(a * x + start).astype(np.float32) + (b * y).astype(np.float32) for a, b in waves]


def _wave(phase: Array, crest: float, height: float) -> Array:
    """Shapes a phase, in place, from a cosine to -|sin(phase / 2)|. It is even, as half turns need."""
    blunt = 1.02 + 4 * (1 - crest) ** 3
    wave = np.subtract(blunt, np.cos(phase, out=phase), out=phase)
    np.sqrt(wave, out=wave)
    wave *= -height
    return wave
