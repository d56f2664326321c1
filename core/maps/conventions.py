"""From a vendor's image to our map: channels unpacked, gloss inverted, normals made OpenGL's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import SeamlessError
from ..pixels import Array, from_float, grey, split_alpha, to_float
from ..tileset import COLOR_MAPS
from . import appearance
from .alpha import straight
from .appearance import Layout
from .color_space import ColorSpace, converted
from .depth import widened
from .names import Pick
from .normals import SURE_HANDEDNESS, flip_green, handedness, negate
from .vocabulary import ALPHA, CHANNELS

_BELYING = 0.3
"""The `handedness` from which pixels overrule a name."""


class Stored(NamedTuple):
    """An image's values, and what its file says of the fourth channel and of its colours."""

    image: Array
    associated: bool = False
    """Whether the fourth channel is an alpha by which the colours are multiplied."""
    spare: bool = False
    """Whether the fourth channel is no alpha at all."""
    color_space: ColorSpace | None = None


class Taken(NamedTuple):
    pick: Pick
    image: Array
    steps: list[str]
    """What was done to get it."""
    directx: bool = False
    doubtful: bool = False
    """Whether it is taken as the normal map, though its pixels look like none."""
    warning: str = ""


def conformed(stored: Stored, pick: Pick, normals: str) -> Taken:
    """Returns the map that `pick` finds in an image, converted to our conventions."""
    image, content, steps = stored.image, pick.content, []
    colours, alpha = split_alpha(image)
    if content.name == "normal":
        return _opengl(image, pick, normals)
    if content.channel == ALPHA and alpha is None:
        raise SeamlessError(f"{pick.path} has no alpha for {content.name}, or one that is opaque everywhere")
    if content.channel is not None:
        image = widened(image, rgb=True, alpha=False)[..., content.channel, None].copy()
        steps.append(f"{CHANNELS[content.channel]} channel")
    elif alpha is not None and content.name in (*COLOR_MAPS, "alpha"):
        empty = not alpha.any() and (content.name != "alpha" or colours.any())
        if content.opaque or empty or (stored.spare and content.name in COLOR_MAPS):
            image = np.ascontiguousarray(colours)
            cause = "its alpha is 0 everywhere" if empty else "its fourth channel is no alpha"
            steps += [] if content.opaque else [f"opaque since {cause}" if content.name != "alpha" else cause]
        elif stored.associated and content.name in COLOR_MAPS:
            image = straight(image)
            steps.append("divided by its alpha")
    warning = ""
    if (space := stored.color_space) and content.name in COLOR_MAPS and content.channel is None:
        if space.obstacle:
            warning = (
                f"{pick.path.name} declares {space.name}, which is not applied since {space.obstacle}. "
                "Its colours may be off: convert it to sRGB in an image editor"
            )
        elif not space.is_ours(image.dtype):
            image, clipped = converted(image, space)
            steps.append(f"converted from {space.name}")
            steps += [f"{clipped:.0%} of it clipped to sRGB's colours"] * (clipped >= 0.01)
    image = reduced(content.name, image)
    if content.inverted:
        image = image.copy()
        split_alpha(image)[0][:] = negate(split_alpha(image)[0])
        steps.append("inverted from gloss" if content.name == "roughness" else "inverted")
    return Taken(pick, image, steps, warning=warning)


def reduced(name: str, image: Array) -> Array:
    """Keeps the channels that map `name` has a use for: three for normals, one for a quantity."""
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


def _opengl(image: Array, pick: Pick, normals: str) -> Taken:
    steps = []
    if appearance.is_signed(image):
        image = image * np.float32(0.5) + np.float32(0.5)
        steps.append("moved from -1..1 to 0..1")
    layout = appearance.normal_layout(image)
    if layout is None and image.shape[2] < 3:
        raise SeamlessError(f"{pick.path} is grey, so it is no normal map: a bump map is a height map")
    if layout in (None, Layout()):
        image = reduced("normal", image)
    elif layout:
        image = _unpacked(image, layout)
        steps += [f"converted back from {layout.curve} colour"] * bool(layout.curve)
        steps += [f"x and y from {CHANNELS[layout.x]} and {CHANNELS[layout.y]}"] * (layout[:2] != (0, 1))
        steps += ["blue rebuilt"] * (not layout.has_z)
    if asked := (pick.word if pick.chosen else "") or normals.replace("auto", ""):
        directx, reason = asked == "directx", "as asked"
    else:
        sign, named = handedness(image), pick.convention == "directx"
        if pick.convention and (abs(sign) < _BELYING or (sign < 0) == named):
            directx, reason = named, "by its name"
        elif abs(sign) >= SURE_HANDEDNESS:
            directx, reason = sign < 0, "by its pixels" + " and against its name" * bool(pick.convention)
        else:
            directx, reason = False, "for want of any sign"
    steps += [f"DirectX {reason}", "converted to OpenGL"] if directx else [f"OpenGL {reason}"]
    return Taken(pick, flip_green(image) if directx else image, steps, directx, doubtful=layout is None)


def _unpacked(image: Array, layout: Layout) -> Array:
    image = widened(image, rgb=True, alpha=False)
    normal = np.ascontiguousarray(image[..., [layout.x, layout.y, 2]])
    for start in range(0, len(normal), 256):
        rows = normal[start : start + 256]
        if layout.curve:
            rows[:] = from_float(appearance.CURVES[layout.curve](to_float(rows)), rows.dtype)
        if not layout.has_z:
            squares = np.square(to_float(rows[..., :2]) * 2 - 1).sum(axis=2)
            rows[..., 2] = from_float(np.sqrt(np.maximum(1 - squares, 0)) / 2 + 0.5, rows.dtype)
    return normal
