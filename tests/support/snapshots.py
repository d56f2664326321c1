"""Drawn surfaces whose truth is known, and what a phone with a flash makes of them."""

import numpy as np

from seamless_textures.core.pixels import from_float, grey
from support.surfaces import clouds

SHAPE = (300, 400)


def gingham(y, x, period=32):
    threads = [np.where(at % period < period / 2, 0.7, 0.12) for at in (y, x)]
    return (threads[0] + threads[1])[..., None] * (0.55, 0.5, 0.45)


def chequer(y, x, period=128):
    return np.where(
        ((2 * y // period + 2 * x // period) % 2 > 0)[..., None], (0.8, 0.78, 0.7), (0.2, 0.2, 0.24)
    )


def tartan(y, x, period=170):
    colours = np.array([(0.6, 0.15, 0.2), (0.1, 0.15, 0.3), (0.6, 0.55, 0.2)])[[0, 1, 2, 1, 0, 2, 1]]
    stripes = [
        np.searchsorted([0.2, 0.3, 0.38, 0.6, 0.72, 0.8], np.abs(at / period % 1 * 2 - 1)) for at in (y, x)
    ]
    return (colours[stripes[0]] + colours[stripes[1]]) * 0.6


def metro_tiles(y, x, length=270, height=90):
    """So large that a photo holds one whole tile."""
    across = (x + y // height * length / 2) % length
    return np.where(((y % height < 5) | (across < 5))[..., None], 0.75, (0.1, 0.35, 0.25))


def snapshot(surface, seed=0, *, bend=0.0, flash=True, scale=1.0):
    """An 8-bit photo of `surface(y, x)`: turned, slanted, bent by so many pixels, with dark corners."""
    rng = np.random.default_rng(seed)
    y, x = (np.indices(SHAPE) - np.array(SHAPE)[:, None, None] / 2) / SHAPE[1]
    angle, depth = rng.uniform(-0.05, 0.05), 1 + rng.uniform(-0.1, 0.1) * x + rng.uniform(-0.1, 0.1) * y
    places = np.array([y + angle * x, x - angle * y]) / depth * SHAPE[1] / scale + rng.uniform(
        500, 900, (2, 1, 1)
    )
    places += [bend * clouds(*SHAPE[::-1], 70, seed + axis) for axis in (0, 1)]
    seen = np.mean([surface(places[0] + j, places[1] + i) for j in (0, 0.5) for i in (0, 0.5)], axis=0)
    light = 1.1 / (1 + 4 * (x * x + y * y))[..., None] ** np.array([0.6, 0.7, 0.8]) if flash else 1
    return from_float(seen * light + rng.normal(0, 0.008, seen.shape), np.uint8)


def match(picture, surface, reach):
    """The correlation of a picture with the flat surface, at the best of all shifts up to `reach` pixels."""
    tone = grey(picture) - grey(picture).mean()
    truth = surface(*np.indices(np.add(tone.shape, reach)).astype(float)).mean(axis=2)
    truth -= truth.mean()
    sums = np.fft.irfft2(np.fft.rfft2(truth) * np.fft.rfft2(tone, truth.shape).conj(), truth.shape)
    return sums[:reach, :reach].max() / (tone.size * tone.std() * truth.std())


def tileable_clouds(side, grain, seed=0):
    """As `clouds`, but it wraps round. `grain` may be (down, across)."""
    down, across = np.broadcast_to(grain, 2)
    waves = np.hypot(np.fft.fftfreq(side)[:, None] * down, np.fft.rfftfreq(side) * across)
    noise = np.fft.rfft2(np.random.default_rng(seed).normal(size=(side, side)))
    field = np.fft.irfft2(noise * np.exp(-((np.pi * waves) ** 2)))
    return (field - field.mean()) / field.std()
