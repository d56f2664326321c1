"""From a vendor's image to our map: channels unpacked, gloss inverted, normals made OpenGL's."""

from __future__ import annotations

import numpy as np

from ..errors import SeamlessError
from ..pixels import Array, from_float, grey, split_alpha
from ..tileset import COLOR_MAPS
from .depth import widened
from .names import Pick
from .normals import SURE_HANDEDNESS, flip_green, handedness, negate

NORMALS = ("auto", "opengl", "directx")
_CHANNELS = ("red", "green", "blue", "alpha")


def conformed(image: Array, pick: Pick, normals: str) -> tuple[Array, list[str]]:
    """The map that `pick` finds in `image`, and what was done to get it."""
    content, steps = pick.content, []
    if content.name == "normal":
        return _opengl(image, pick, normals)
    if content.channel is not None:
        image = widened(image, rgb=True, alpha=content.channel == 3)[..., content.channel, None].copy()
        steps.append(f"{_CHANNELS[content.channel]} channel")
    image = reduced(content.name, image)
    if content.inverted:
        image = negate(image)
        steps.append("inverted from gloss")
    return image, steps


def reduced(name: str, image: Array) -> Array:
    """Only the channels that map `name` has a use for: three for normals, one for a quantity."""
    colours, alpha = split_alpha(image)
    if name in COLOR_MAPS:
        return image
    if name == "normal":
        return np.ascontiguousarray(colours)
    if name == "alpha" and alpha is not None:
        return alpha.copy()
    used = [c for c in range(colours.shape[2]) if colours[..., c].any()]
    if used == [0] or all(
        np.array_equal(colours[..., 0], colours[..., c]) for c in range(1, colours.shape[2])
    ):
        return np.ascontiguousarray(colours[..., :1])
    return from_float(grey(colours), image.dtype)[..., None]


def _opengl(image: Array, pick: Pick, normals: str) -> tuple[Array, list[str]]:
    image, steps = reduced("normal", image), []
    if image.shape[2] < 3:
        raise SeamlessError(f"{pick.path} is grey, so it is no normal map: name a bump map 'height'")
    if image.dtype.kind == "f" and image[..., :2].min() < -0.1 and abs(image[..., :2].mean()) < 0.25:
        image = image * np.float32(0.5) + np.float32(0.5)
        steps.append("moved from -1..1 to 0..1")
    if normals != "auto":
        convention, reason = normals, "as asked"
    elif pick.convention:
        convention, reason = pick.convention, "by its name"
    elif abs(sign := handedness(image)) >= SURE_HANDEDNESS:
        convention, reason = "opengl" if sign > 0 else "directx", "by its pixels"
    else:
        convention, reason = "opengl", "for want of any sign"
    if convention == "opengl":
        return image, [*steps, f"OpenGL {reason}"]
    return flip_green(image), [*steps, f"DirectX {reason}", "converted to OpenGL"]
