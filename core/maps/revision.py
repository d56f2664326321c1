"""What one file holds after all, once its pixels are seen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..pixels import Array, split_alpha
from ..tileset import COLOR_MAPS
from . import appearance
from .names import Pick
from .vocabulary import ALPHA, Content

_ORM = {"ao": 0, "roughness": 1, "metallic": 2}
_GLOSS = Content("roughness", ALPHA, inverted=True)
_MASK_MAP = (Content("metallic", 0), Content("ao", 1), _GLOSS)
_PIXELS = "by its pixels"


class Revised(NamedTuple):
    pick: Pick
    why: str = ""
    guessed: bool = False
    """The name promised no such map, so one that a name does promise goes first."""
    refusal: str = ""
    """Why the file does not hold it."""


def revised(picks: Sequence[Pick], image: Array) -> Iterator[Revised]:
    """Checks the maps that one file is to give against its pixels, and yields what it really holds."""
    in_colours = [pick for pick in picks if pick.content.channel in (0, 1, 2) and not pick.chosen]
    one_map = len(in_colours) > 1 and appearance.is_grey(image) and appearance.varying(image)
    for pick in picks:
        content = pick.content
        if content.name in COLOR_MAPS or (
            pick.chosen and (content.channel is not None or content.name == "normal")
        ):
            yield Revised(pick)
        elif content.name == "normal":
            yield _normal(pick, image)
        elif content.channel is None:
            yield from _quantity(pick, image)
        elif one_map and pick in in_colours and content.name != "roughness":
            yield Revised(pick, refusal="it is grey, and so holds one map")
        else:
            yield _channel(pick, image, _otherwise(picks, image))


def _as(pick: Pick, content: Content, why: str = _PIXELS) -> Revised:
    return Revised(replace(pick, content=content), why, guessed=content.name != pick.content.name)


def _normal(pick: Pick, image: Array) -> Revised:
    if appearance.is_signed(image) or appearance.normal_layout(image):
        return Revised(pick)
    if appearance.is_grey(image):
        return _as(pick, Content("height"))
    if appearance.is_object_space(image):
        return Revised(pick, refusal="its normals are in object space")
    return Revised(pick)


def _otherwise(picks: Sequence[Pick], image: Array) -> int | None:
    """Returns the free channel that holds the map which is named for an alpha that the file lacks."""
    if split_alpha(image)[1] is not None or picks[0].word == "maskmap":
        return None
    if picks[0].content.name == "normal":
        layout = appearance.normal_layout(image)
        free = [2] if len(picks) == 2 and layout and not layout.has_z else []
    elif appearance.is_packed(image) and all(pick.content.channel is not None for pick in picks):
        free = sorted({0, 1, 2} - {pick.content.channel for pick in picks})
    else:
        return None
    return next((channel for channel in free if channel in appearance.varying(image)), None)


def _channel(pick: Pick, image: Array, otherwise: int | None) -> Revised:
    content = pick.content
    if content.channel == ALPHA and split_alpha(image)[1] is None:
        if otherwise is not None:
            return _as(pick, replace(content, channel=otherwise))
        return Revised(pick, refusal="it has no alpha")
    if (
        content.name == "ao"
        and image.shape[2] > 2
        and appearance.sample(image)[:, content.channel].max() < 0.02
    ):
        return Revised(pick, refusal="that channel is black")
    return Revised(pick)


def _quantity(pick: Pick, image: Array) -> Iterator[Revised]:
    """Yields what a file that is named as one grey map really holds."""
    content, name = pick.content, pick.content.name
    if not pick.chosen and appearance.is_normal_map(image):
        yield _as(pick, Content("normal"))
        return
    colours, alpha = split_alpha(appearance.sample(image))
    in_red = not colours[:, 1:].any()
    packed, moving = appearance.is_packed(image) and not in_red, appearance.varying(image)
    # A cut-out is all or nothing, and gloss is not.
    glossy = alpha is not None and not pick.chosen and np.mean((alpha > 0.02) & (alpha < 0.98)) > 0.1
    if pick.word == "mask" and alpha is not None and not appearance.is_grey(image):
        for each in _MASK_MAP:
            found = _channel(replace(pick, content=each), image, None)
            yield found._replace(why="a mask map by its pixels", guessed=True)
    elif pick.word == "mask" and packed and len(moving) != 1:
        yield Revised(pick, refusal="it packs several masks in an unknown order")
    elif pick.word == "transparency":
        clear = alpha is None and colours.mean() < 0.1
        yield _as(pick, replace(content, inverted=clear), f"white taken as {'clear' if clear else 'opaque'}")
    elif packed and name in _ORM:
        channel = 0 if name == "metallic" and glossy else _ORM[name]
        if name == "roughness" and len(moving) == 1:
            channel = moving[0]
        yield _as(pick, replace(content, channel=channel), "packed by its pixels")
    elif packed and len(moving) == 1 and alpha is None:
        yield _as(pick, replace(content, channel=moving[0]), "packed by its pixels")
    else:
        yield Revised(pick)
    if glossy and name in ("metallic", "specular"):
        yield _as(pick, _GLOSS, "")
