"""Made-up sources, and a measure of joins that works on any set."""

import numpy as np

from seamless_textures.core import lay_out


def clouds(width, height, grain=4.0, seed=0):
    """Smooth noise with mean 0 and spread 1, whose features are about `grain` pixels. It does not wrap."""
    noise = np.random.default_rng(seed).normal(size=(2 * height, 2 * width))
    frequency = np.hypot(np.fft.fftfreq(2 * height)[:, None], np.fft.rfftfreq(2 * width))
    field = np.fft.irfft2(np.fft.rfft2(noise) * np.exp(-((np.pi * grain * frequency) ** 2)))[:height, :width]
    return ((field - field.mean()) / field.std()).astype(np.float32)


def photo(width=160, height=160, grain=3.0, seed=0):
    shade, tint = clouds(width, height, grain, seed), clouds(width, height, 2 * grain, seed + 1)
    rgb = (130, 115, 95) + shade[..., None] * 28 + tint[..., None] * (6, 0, -6)
    return rgb.clip(0, 255).astype(np.uint8)


def relief(width=160, height=160, grain=5.0, seed=0):
    """Colour, height and the normals of that height."""
    field = clouds(width, height, grain, seed)
    down, right = np.gradient(field)
    normal = np.dstack([-right, down, np.ones_like(field)])
    normal /= np.linalg.norm(normal, axis=2, keepdims=True)
    return {
        "color": photo(width, height, grain, seed + 7),
        "height": ((0.5 + field[..., None] / 10) * 65535).clip(0, 65535).astype(np.uint16),
        "normal": np.rint((normal + 1) * 127.5).astype(np.uint8),
    }


def slope_agreement(height, normal):
    down, right = np.gradient(height[..., 0].astype(float))
    across = np.corrcoef(-right.ravel(), normal[..., 0].ravel())[0, 1]
    return min(across, np.corrcoef(down.ravel(), normal[..., 1].ravel())[0, 1])


def join_steps(tileset, map_name="color", cells=10, seed=0):
    """For each join of a layout, the mean step across it over the mean step between any two pixels."""
    image = lay_out(tileset, cells, cells, map_name=map_name, seed=seed).astype(np.float32)
    width, height = tileset.cell_size
    across, down = (np.abs(np.diff(image, axis=axis)).mean(axis=2) for axis in (1, 0))
    shift = round(tileset.joining.offset * width)
    ratios = list(down[height - 1 :: height].reshape(-1, width).mean(axis=1) / down.mean())
    for row in range(cells):
        band = across[(cells - 1 - row) * height : (cells - row) * height]
        ratios += list(band[:, (row * shift - 1) % width :: width].mean(axis=0) / across.mean())
    return np.array(ratios)
