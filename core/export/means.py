"""The mean values of a surface's maps, for file formats that can carry neither its shader nor its tiles."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..maps.depth import at_depth, widened
from ..pixels import Array, grey, split_alpha
from ..tileset import COLOR_MAPS
from .maps import DEFAULT_GREY

_SAMPLES = 16_384
"""Texels that are read of each map. The mean is then within about 1% of the map's spread."""


def mean_color(images: Sequence[Array], *, color: bool) -> Array:
    """Returns the mean linear RGBA of images of one size. With `color`, whole numbers are sRGB."""
    return _sampled(images, color=color).mean(axis=(0, 1))


def mean_maps(maps: Mapping[str, Sequence[Array]]) -> dict[str, Array]:
    """Returns, by map name, a linear colour or one number. Normals have none.

    As in the material, ambient occlusion darkens the colour, and the colour's alpha serves as the alpha map.
    """
    texels = {name: _sampled(images, color=name in COLOR_MAPS) for name, images in maps.items()}
    greys = {name: grey(each) for name, each in texels.items() if name not in (*COLOR_MAPS, "normal")}
    colors = {name: texels[name][..., :3] for name in COLOR_MAPS if name in texels}
    if "color" in maps and split_alpha(maps["color"][0])[1] is not None:
        greys.setdefault("alpha", texels["color"][..., 3])
    if "ao" in greys:
        colors["color"] = colors.get("color", np.full(3, DEFAULT_GREY)) * greys.pop("ao")[..., None]
    # What is transparent does not show. The small term keeps a wholly transparent surface's colour.
    shown = greys["alpha"].clip(0, 1).ravel() + 1e-6 if "alpha" in greys else None
    means = {name: np.average(each.reshape(-1, 3), axis=0, weights=shown) for name, each in colors.items()}
    return means | {name: each.mean() for name, each in greys.items()}


def _sampled(images: Sequence[Array], *, color: bool) -> Array:
    """Returns linear RGBA (images, samples, 4), from the same random places in every map of a set."""
    rng = np.random.default_rng(0)
    rows, columns = (rng.integers(0, side, _SAMPLES // len(images)) for side in images[0].shape[:2])
    texels = np.stack([image[rows, columns] for image in images])
    return at_depth(widened(texels, rgb=True, alpha=True), np.float32, color=color)
