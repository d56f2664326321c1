"""Writes a PBR source. Like a photo, it does not tile and has dark corners.

Usage: python scripts/sample.py pebbles|rock|bricks FOLDER
"""

import sys
from pathlib import Path

import numpy as np

from seamless_textures.core import MasonryOptions, masonry_tiles
from seamless_textures.core.files import png
from seamless_textures.core.pixels import Array, to_float

SIDE = 768
STONES = np.array(
    [(150, 146, 140), (122, 122, 124), (172, 158, 136), (148, 124, 102), (98, 100, 104), (188, 180, 166)]
)
SAND = (104, 90, 72)
LAYERS = ((9000, 2.5, 5), (2600, 6, 10), (1500, 11, 19))
"""How many stones are tried, and their least and greatest radius, from grit to pebbles."""


def noise(rng: np.random.Generator, grain: float) -> Array:
    """Unit variance, with features about `grain` pixels across."""
    frequency = np.hypot(np.fft.fftfreq(SIDE)[:, None], np.fft.rfftfreq(SIDE))
    field = np.fft.irfft2(np.fft.rfft2(rng.normal(size=(SIDE, SIDE))) / (1 + (frequency * grain) ** 2))
    return field / field.std()


def pebbles(rng: np.random.Generator) -> tuple[Array, Array]:
    """sRGB colour from 0 to 255, and height in pixels."""
    height = np.zeros((SIDE, SIDE))
    color = np.full((SIDE, SIDE, 3), SAND, float)
    for layer, (count, least, greatest) in enumerate(LAYERS):
        taken = np.zeros((SIDE, SIDE), bool)
        for _ in range(count):
            radius, (row, column) = rng.uniform(least, greatest), rng.integers(0, SIDE, 2)
            reach = int(1.6 * radius) + 1
            box = tuple(slice(max(at - reach, 0), min(at + reach, SIDE)) for at in (row, column))
            y, x = np.mgrid[box]
            point = (x - column + 1j * (y - row)) * np.exp(2j * np.pi * rng.random()) / radius
            point = point.real / (stretch := rng.uniform(1, 1.35)) + 1j * point.imag * stretch
            outline = 1 + sum(
                0.2 / k * rng.random() * np.cos(k * np.angle(point) + rng.uniform(0, 7)) for k in (3, 4)
            )
            inside = np.maximum(1 - (np.abs(point) / outline) ** 2.4, 0)
            if taken[box][inside > 0].mean() > 0.22:
                continue
            top = 2 * layer + 0.6 * radius * inside**0.6
            seen = (inside > 0) & (top > height[box])
            taken[box] |= inside > 0
            height[box][seen] = top[seen]
            stone = STONES[rng.integers(len(STONES))] * rng.uniform(0.85, 1.12)
            color[box][seen] = stone * (0.66 + 0.34 * inside[seen, None] ** 0.4)
    color *= (0.62 + 0.38 * np.minimum(height / 9, 1) + 0.03 * noise(rng, 3) + 0.035 * noise(rng, 14))[
        ..., None
    ]
    return color, height + 0.12 * noise(rng, 8)


def rock(rng: np.random.Generator) -> tuple[Array, Array]:
    """As `pebbles`: slabs broken along cracks, with smaller flakes on them, and lichen."""
    y, x = np.mgrid[:SIDE, :SIDE]
    points = x + 1j * y + 5 * (noise(rng, 70) + 1j * noise(rng, 70)) + noise(rng, 12)
    height, tone = (
        1.3 * noise(rng, 45) + 0.3 * noise(rng, 7),
        1 + 0.05 * noise(rng, 3) + 0.07 * noise(rng, 40),
    )
    for width, crack in ((130, 0.4), (48, 0.12), (19, 0.0)):
        count = SIDE // width + 5
        sites = (
            np.arange(count) + 1j * np.arange(count)[:, None] + rng.random((count, count, 2)) @ (1, 1j)
        ) * width
        within = points + 2 * width * (1 + 1j)
        row, column = (within.imag // width).astype(int), (within.real // width).astype(int)
        near = np.stack(
            [(row + down) * count + column + right for down in (-1, 0, 1) for right in (-1, 0, 1)]
        )
        distances = np.abs(sites.ravel()[near] - within)
        own = np.take_along_axis(near, distances.argmin(axis=0)[None], 0)[0]
        first, second = np.sort(distances, axis=0)[:2]
        tilts = rng.normal(0, 0.12, (count**2, 2)) @ (1, 1j)
        inside = np.minimum((second - first) / 5, 1)
        opening = crack * (1 - inside) * (noise(rng, 150) + 0.3).clip(0, 1.5)
        height += (tilts[own] * (within - sites.ravel()[own])).real * inside - 10 * opening
        tone *= (1 + rng.normal(0, 0.04, count**2)[own]) * (1 - opening)
    color = tone[..., None] * ((126, 120, 112) + noise(rng, 120)[..., None] * (7, 3, -2))
    lichen = ((noise(rng, 40) + 0.5 * noise(rng, 5) - 1.7) * 2).clip(0, 0.6)[..., None]
    return color + lichen * ((168, 170, 132) - color), height


def bricks(rng: np.random.Generator) -> tuple[Array, Array]:
    """As `pebbles`: a wall in running bond."""
    maps = (
        masonry_tiles(MasonryOptions(variants=1, size=SIDE + 64, seed=int(rng.integers(100)))).tiles[0].maps
    )
    return maps["color"][:SIDE, :SIDE].astype(float), 5 * to_float(maps["height"][:SIDE, :SIDE, 0])


SOURCES = {each.__name__: each for each in (pebbles, rock, bricks)}


def write(name: str, folder: Path) -> Path:
    color, height = SOURCES[name](np.random.default_rng(0))
    y, x = np.mgrid[-1 : 1 : SIDE * 1j, -1 : 1 : SIDE * 1j]
    color *= (1 - 0.09 * (x**2 + y**2) + 0.03 * x)[..., None]
    down, right = np.gradient(height)
    normal = np.dstack([-right, down, np.ones_like(height)])
    normal /= np.linalg.norm(normal, axis=2, keepdims=True)
    maps = {
        "color": color.clip(0, 255).round().astype(np.uint8),
        "normal_gl": (127.5 * (normal + 1)).round().astype(np.uint8),
        "height": (65535 * (height - height.min()) / np.ptp(height)).round().astype(np.uint16)[..., None],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for kind, image in maps.items():
        (folder / f"{name}_{kind}.png").write_bytes(png.encode(image))
    return folder


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SOURCES:
        sys.exit(__doc__)
    write(sys.argv[1], Path(sys.argv[2]))
