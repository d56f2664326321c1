"""Keeps what the tiles share from showing as a grid from afar."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..pixels import Array
from ..symmetry import TURNS
from .ramp import RampOptions

DRAFT_CELL = (48, 48)
"""Pixels in a draft's cell, whatever its shape: about what is seen of it from afar."""
_DRAFT_TILES = 64  # In all drafts together, which bounds their time.
_MOST_DRAFTS = 16
_HARMONICS = 1.5
"""Waves of up to this many periods a cell are the grid itself."""


def best_draft(options: RampOptions, draft: Callable[[np.random.Generator], Array]) -> np.random.Generator:
    """Returns a fresh random generator, of the seed for which `draft` shows least of a grid."""
    seeds = [
        (options.seed, each) for each in range(np.clip(_DRAFT_TILES // options.variants, 1, _MOST_DRAFTS))
    ]
    if len(seeds) > 1:
        seeds.sort(key=lambda seed: _grid_strength(draft(np.random.default_rng(seed)), options))
    return np.random.default_rng(seeds[0])


def remove_grid(fields: Array, options: RampOptions) -> None:
    """Takes out the broadest waves of the mean cell. They fit the cells and their turns, so joins hold."""
    mean = _mean_cell(fields, options)
    height, width = mean.shape
    x, y = (np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height
    periods = np.arange(-2, 3)
    along = np.exp(2j * np.pi * periods[:, None] * x).astype(np.complex64)
    profiles = mean @ along.conj().T / width
    for across, profile in zip(periods, profiles.T, strict=True):
        down = periods + across * options.row_offset() % 1
        waves = np.exp(2j * np.pi * down[np.hypot(across, down) <= _HARMONICS, None] * y)
        profile[:] = waves.conj() @ profile @ waves / height
    fields -= np.tile((profiles @ along).real, options.cells_across)


def _mean_cell(fields: Array, options: RampOptions) -> Array:
    mean = fields.mean(axis=0).reshape(fields.shape[1], options.cells_across, -1).mean(axis=1)
    return np.asarray(np.mean([np.rot90(mean, turn) for turn in TURNS[options.symmetry]], axis=0))


def _grid_strength(fields: Array, options: RampOptions) -> float:
    """Counts spots that recur in every cell, and lines that are lighter, darker, calmer or busier."""
    fields = (fields - fields.mean()) / max(fields.std(), 1e-9)
    tone, liveliness = _mean_cell(fields, options), _mean_cell(np.abs(fields), options)
    lines = sum(tone.mean(axis).var() + 3 * liveliness.mean(axis).var() for axis in (0, 1))
    # Alone, those would favour a flat border.
    slopes = _mean_cell(np.hypot(*np.gradient(fields, axis=(1, 2))), options)
    calm = sum((_at_border(each) / max(each.mean(), 1e-9) - 1) ** 2 for each in (liveliness, slopes))
    return float(np.sqrt(np.mean(tone**4)) + 8 * lines + 30 * calm)


def _at_border(cell: Array) -> float:
    return float(cell[[0, 1, -2, -1]].mean() + cell[:, [0, 1, -2, -1]].mean()) / 2
