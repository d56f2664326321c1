"""Made-up regular surfaces, each brick or tile with a tone of its own, under noise."""

from fractions import Fraction

import numpy as np

from seamless_textures.core.pixels import from_float

KINDS = {
    # Whether it repeats across, whether down, and the stagger.
    "tiles": (True, True, Fraction(0)),
    "bond": (True, True, Fraction(1, 2)),
    "thirds": (True, True, Fraction(1, 3)),
    "checker": (True, True, Fraction(1, 2)),
    "weave": (True, True, Fraction(1, 2)),
    "uneven": (False, True, Fraction(0)),
    "stripes": (False, True, Fraction(0)),
    "planks": (True, False, Fraction(0)),
}


def regular(kind, across, down, *, shape=(400, 480), degrees=0.0, tilt=0.0, wave=0.0, noise=0.04, seed=0):
    """An 8-bit grey image, and each pixel's true place (y, x) on the flat, upright surface."""
    rng = np.random.default_rng(seed)
    y, x = np.indices(shape) + 0.5 - np.array(shape)[:, None, None] / 2
    y, x = np.array([y, x]) / (1 + tilt * y / shape[0])
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    y, x = y * cos - x * sin, x * cos + y * sin
    y = y + wave * np.sin(x / 60 + y / 110) + rng.uniform(0, down)
    x = x + rng.uniform(0, across)
    values = _drawn(kind, y, x, across, down, rng) + rng.normal(0, noise, shape)
    return from_float(values[..., None], np.uint8), (y, x)


def _drawn(kind, y, x, across, down, rng):
    if kind == "planks":
        return _drawn("uneven", x, y, 8 * across, across, rng)
    if kind == "stripes":
        return 0.5 + 0.3 * np.tanh(3 * np.cos(2 * np.pi * y / down))
    if kind in ("checker", "weave"):
        u, v = np.sin(2 * np.pi * x / across), np.sin(np.pi * y / down)
        over = np.tanh(u * v * down / 2)
        return (
            0.5 + 0.3 * over if kind == "checker" else 0.2 + 0.3 * ((1 + over) * abs(u) + (1 - over) * abs(v))
        )
    row = np.floor(y / down).astype(int)
    u = x / across - row * float(KINDS[kind][2])
    if kind == "uneven":
        u += rng.random(512)[row] + 0.15 * np.sin(2.3 * u + 7 * rng.random(512)[row])
    inside = np.minimum((0.5 - abs(u % 1 - 0.5)) * across, (0.5 - abs(y / down % 1 - 0.5)) * down)
    tone = rng.uniform(0.25, 0.55, (512, 512))[row, np.floor(u).astype(int)]
    return 0.8 + (tone - 0.8) * np.clip(inside - max(0.5, 0.03 * min(across, down)), 0, 1)
