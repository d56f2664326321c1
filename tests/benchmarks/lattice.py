"""The fractal lattice of the solids."""

import numpy as np

from benchmarks.harness import Figure, call, time_and_memory, timed
from seamless_textures.core.solid.lattice import Lattice


def made(depth):
    return timed(Lattice(depth=depth).array)


def sampled(depth, kind, count):
    lattice = Lattice(depth=depth)
    points = np.random.default_rng(0).uniform(0, lattice.side, (count, 3))
    return timed(lambda: lattice.sampler(kind)(points))


def figures(folder):
    yield Figure("A 65-point lattice", call(made, 6).seconds, "s", 0.1)
    yield from time_and_memory("A 257-point lattice", call(made, 8), 3, 1000)
    yield Figure("A million points sampled", call(sampled, 6, "full", 10**6).seconds, "s", 1)
    yield from time_and_memory(
        "Type III, depth 16, 100,000 points", call(sampled, 16, "stateless", 10**5), None, 300
    )
