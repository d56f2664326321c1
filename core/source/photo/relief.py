"""A plausible height and roughness for a photo that has none.

They are made on the source and quilted with it, and normals are taken from the finished height,
so all three join exactly as the colour does.
"""

from __future__ import annotations

import numpy as np

from ...numerics.fourier import rfft2
from ...pixels import Array, fast_length, from_float, grey, linear_to_srgb, resize, to_float
from ...tileset import Maps, TileSet
from ..derive import normals_of, with_normals

_RISE = 0.85
"""Relief grows with the width of a feature to this power. At 0, height would be brightness: noise."""
_SLOPE = 0.4
"""The root mean square slope of derived normals at a strength of 1."""
_FLAT = 1e-4


def derived(maps: Maps, usable: Array | None) -> tuple[dict[str, Array], list[str]]:
    """The height and roughness that `maps` lack, and a note for each map that is or will be derived."""
    more, sources = {}, {}
    if "height" not in maps:
        lead = "normal" if "normal" in maps else "color" if "color" in maps else next(iter(maps))
        field = _integrated(maps[lead]) if lead == "normal" else _squashed(_tone(maps[lead]), usable)
        relief = field if lead == "normal" else _relief(field)
        more["height"] = from_float(0.5 + 0.5 * _squashed(relief, usable, 2.5)[..., None], np.uint16)
        sources["height"] = lead
    if "roughness" not in maps:
        # Hollows gather dust, and what stands out is worn smooth.
        level = _squashed(grey({**maps, **more}["height"]), usable)
        more["roughness"] = from_float(0.7 - 0.18 * level[..., None], np.uint8)
        sources["roughness"] = "height"
    if "normal" not in maps:
        sources["normal"] = "height"
    lines = [f"{name}: derived from {source}" for name, source in sources.items()]
    return more, lines or ["derive: the source has height, normal and roughness already"]


def tiles_with_normals(tileset: TileSet, strength: float) -> TileSet:
    if "normal" in tileset.map_names:
        return tileset
    return with_normals(tileset, _depth(tileset.images("height")[0], strength) / tileset.cell_size[0])


def image_with_normals(maps: Maps, strength: float, *, wrap: bool) -> dict[str, Array]:
    if "normal" in maps:
        return dict(maps)
    height = grey(maps["height"])
    rimmed = np.pad(height, 1, "wrap") if wrap else np.pad(height, 1, "reflect", reflect_type="odd")
    return {**maps, "normal": from_float(normals_of(rimmed, _depth(maps["height"], strength)), np.uint8)}


def _depth(height: Array, strength: float) -> float:
    """Pixels from black to white. A height map has no unit, so its slopes set one."""
    slope = float(np.sqrt(sum(np.mean(each**2) for each in np.gradient(grey(height)))))
    return strength * _SLOPE / max(slope, _FLAT)


def _tone(image: Array) -> Array:
    return linear_to_srgb(grey(image)) if image.dtype.kind == "f" else grey(image)


def _squashed(values: Array, usable: Array | None, spreads: float = 1.5) -> Array:
    """From -1 to 1 about the mean, so that a glint makes no spike. What is masked is 0 and has no say."""
    counted = values if usable is None else values[usable]
    squashed = np.tanh((values - counted.mean()) / np.float32(spreads * max(counted.std(), _FLAT)))
    return squashed if usable is None else squashed * usable


def _relief(tone: Array) -> Array:
    """Dark is deep: a Laplacian pyramid (Burt and Adelson 1983), weighted up to the size of the features.

    What is broader than those is light and stain rather than shape, and fades out.
    """
    bands = []
    while min(tone.shape) >= 16:
        coarse = resize(tone, (tone.shape[1] + 1) // 2, (tone.shape[0] + 1) // 2)
        bands.append(tone - resize(coarse, *tone.shape[::-1]))
        tone = coarse
    octaves = np.arange(len(bands))
    energy = np.array([band.var() for band in bands]) + _FLAT**2
    broadest = float(octaves @ energy / energy.sum()) + 1.5 if bands else 0
    relief = np.zeros_like(tone)
    for octave, band in reversed(list(enumerate(bands))):
        weight = 2 ** (_RISE * min(octave, broadest) - max(0, octave - broadest))
        relief = resize(relief, *band.shape[::-1]) + band * np.float32(weight)
    return relief


def _integrated(normal: Array) -> Array:
    """The height that best fits the normals' slopes (Frankot and Chellappa 1988), less its slowest swell."""
    height, width = normal.shape[:2]
    shape = fast_length(height + height // 8), fast_length(width + width // 8)
    out = np.maximum(to_float(normal[..., 2]) - 0.5, 0.1)
    down, across = np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1])
    spectrum = np.zeros((len(down), len(across)), complex)
    for channel, frequency in ((0, across), (1, -down)):
        slope = (to_float(normal[..., channel]) - 0.5) / out
        spectrum += rfft2(slope - slope.mean(), shape) * frequency
    spectrum = 1j * spectrum / (across**2 + down**2 + (2 / min(height, width)) ** 2)
    return np.fft.irfft2(spectrum, shape)[:height, :width].astype(np.float32)
