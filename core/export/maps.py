"""Atlases for a material with no controls: what the live inputs do is put into the pixels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..maps.depth import at_depth, widened
from ..maps.normals import encode
from ..pixels import Array, from_float, grey, split_alpha, to_float
from ..tileset import COLOR_MAPS, Maps

DEFAULT_GREY = 0.8
"""The colour of a set that has no colour map."""

_BAND = 128
"""Rows worked on at once, so that no atlas is ever held in floats."""


@dataclass(frozen=True)
class Look:
    ao_strength: float = 1.0
    normal_strength: float = 1.0
    depth: float = 0.0
    """From black to white in the height map, in texels."""


def flattened(maps: Maps, look: Look) -> tuple[dict[str, Array], float]:
    """Returns 8-bit maps without height, and the strength that the emission map needs to be as bright as it
    was.
    """
    glow = max(1.0, float(maps["emission"].max())) if _is_float(maps, "emission") else 1.0
    height, width = next(iter(maps.values())).shape[:2]
    flat: dict[str, Array] = {}
    for start in range(0, height, _BAND):
        # With a row more on each side, for the height's slope.
        rows = np.arange(start - 1, min(start + _BAND, height) + 1).clip(0, height - 1)
        for name, band in _flat_band({key: image[rows] for key, image in maps.items()}, look, glow).items():
            if name not in flat:
                flat[name] = np.empty((height, width, band.shape[2]), np.uint8)
            flat[name][start : start + _BAND] = at_depth(band[1:-1], np.uint8, color=name in COLOR_MAPS)
    return flat, glow


def _is_float(maps: Maps, name: str) -> bool:
    return name in maps and maps[name].dtype.kind == "f"


def _flat_band(maps: Maps, look: Look, glow: float) -> dict[str, Array]:
    flat = {
        name: grey(maps[name])[..., None] for name in ("roughness", "metallic", "specular") if name in maps
    }
    if "emission" in maps:
        emission = widened(split_alpha(maps["emission"])[0], rgb=True, alpha=False)
        flat["emission"] = emission / np.float32(glow) if glow > 1 else emission
    if "normal" in maps or ("height" in maps and look.depth):
        flat["normal"] = _normal(maps, look)
    if maps.keys() & {"color", "ao", "alpha"}:
        flat |= _colour(maps, look.ao_strength)
    return flat


def _colour(maps: Maps, ao_strength: float) -> dict[str, Array]:
    """Returns the colour with its alpha.

    Occlusion that is not multiplied into it stays a map, so none counts twice.
    """
    flat = {}
    blank = np.full((*next(iter(maps.values())).shape[:2], 3), DEFAULT_GREY, np.float32)
    colour, alpha = split_alpha(widened(maps.get("color", blank), rgb=True, alpha=False))
    if "ao" in maps:
        ao = grey(maps["ao"])[..., None]
        shade = 1 + (ao - 1) * np.float32(ao_strength)
        colour = at_depth(colour, np.float32, color=True) * shade
        if ao_strength < 1:
            flat["ao"] = ao / np.maximum(shade, np.float32(1e-6))
    colour = at_depth(colour, np.uint8, color=True)
    if "alpha" in maps:
        alpha = grey(maps["alpha"])[..., None]
    if alpha is not None:
        colour = np.dstack([colour, from_float(to_float(alpha), np.uint8)])
    return flat | {"color": colour}


def _normal(maps: Maps, look: Look) -> Array:
    """Returns what a Normal Map node and then a Bump node (Mikkelsen 2010) make of a flat surface."""
    shape = next(iter(maps.values())).shape[:2]
    x, y, z = np.zeros(shape, np.float32), np.zeros(shape, np.float32), np.ones(shape, np.float32)
    if "normal" in maps:
        x, y, z = np.moveaxis(to_float(maps["normal"][..., :3]) * 2 - 1, -1, 0)
        strength = max(look.normal_strength, 0)
        x, y, z = x * strength, y * strength, 1 + (z - 1) * min(strength, 1)
    if "height" in maps and look.depth:
        x, y, z = np.moveaxis(encode(x, y, z) * 2 - 1, -1, 0)
        down, right = np.gradient(grey(maps["height"]) * look.depth)
        x, y, z = z * (x - right), z * (y + down), z * z + right * x - down * y
    # glTF allows no normal that points into the surface.
    return encode(x, y, np.maximum(z, 1e-3))
