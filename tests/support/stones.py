"""Whether a slice of a solid repeats."""

import numpy as np

from seamless_textures.core.numerics.array_maths import ArrayMaths
from seamless_textures.core.solid.arrays import sampler
from seamless_textures.core.solid.catalogue import SOLIDS
from seamless_textures.core.solid.laying import SLANT
from seamless_textures.core.solid.slices import SliceOptions, slice_images

NORMALS = [
    (0, 0, 1),
    (0, -1, 0),
    (1, 1, 1),
    *(tuple(ArrayMaths().compute("UNMAPPING", each, 1, SLANT, 0)[0]) for each in ((1, 0, 0), (0, 1, 1))),
]
"""The last two are the worst: along the blocks' faces, and along their diagonals."""


def likeness(kind, normal, size, preset=None):
    """The greatest correlation of a slice 2 m wide with itself, at shifts from 0.1 to 1.2 m."""
    sample = sampler(SOLIDS[kind], SOLIDS[kind].chosen(preset))
    grey = slice_images(sample, SliceOptions(size=size, normal=normal))["color"].mean(axis=2)
    grey = (grey - grey.mean()) / grey.std()
    sums = np.fft.irfft2(np.abs(np.fft.rfft2(grey, (2 * size, 2 * size))) ** 2)
    steps = np.abs(np.fft.fftfreq(2 * size, 0.5 / size))
    metres = np.hypot(steps[:, None], steps) * 2 / size
    within = (metres >= 0.1) & (metres <= 1.2)
    return float((sums[within] / np.outer(size - steps, size - steps)[within]).max())
