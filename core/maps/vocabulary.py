"""The words by which vendors and engines name maps, and what a file of such a name holds."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from ..tileset import COLOR_MAPS

CHANNELS = ("red", "green", "blue", "alpha")
ALPHA = 3


@dataclass(frozen=True)
class Content:
    """A map that a file holds: in the whole image, or in one channel of a packed one."""

    name: str
    channel: int | None = None
    inverted: bool = False
    opaque: bool = False
    """Whether it is a colour map whose alpha is no opacity."""


class Meaning(NamedTuple):
    rank: int
    """Where two files hold one map, the lower rank wins."""
    contents: tuple[Content, ...]
    """Empty for a map that the material has no use for."""
    word: str
    """The first of its synonyms."""


def _packed(names: str) -> tuple[Content, ...]:
    """Returns the contents of a packed map, from one word for each channel, in order."""
    return tuple(
        Content("roughness", channel, inverted=True) if name == "gloss" else Content(name, channel)
        for channel, name in enumerate(names.split())
        if name != "-"
    )


_COLOR, _NORMAL = Content("color", opaque=True), Content("normal")
_ROWS: tuple[tuple[str, tuple[Content, ...]], ...] = (
    ("basecolor basecolour albedo alb color colour col clr bc basemap basecol", (Content("color"),)),
    ("diffuse diff dif d b c co alphamasked albedotransparency maintex bca", (Content("color"),)),
    ("normal normals nor norm nrm nrml nml nmap nm n nohq ddn normalts", (_NORMAL,)),
    ("normalbump bumpnormal", (_NORMAL,)),
    ("height heights displacement displace disp displ dsp hgt h", (Content("height"),)),
    ("depth parallax", (Content("height"),)),
    ("bump bmp", (Content("height"),)),
    ("roughness rough rgh r specularroughness specroughness", (Content("roughness"),)),
    ("metallic metalness metallness metalic metal met mtl m", (Content("metallic"),)),
    ("ao ambientocclusion ambientoclusion ambocc occlusion occ ambient o", (Content("ao"),)),
    ("alpha opacity opac opc", (Content("alpha"),)),
    ("cutout", (Content("alpha"),)),
    ("transparency transparent", (Content("alpha"),)),
    ("mask masks msk", (Content("alpha"),)),
    ("emission emissive emissioncolor emissivecolor emit emis ems glow selfillum e", (Content("emission"),)),
    ("specular specularlevel specularity spec s", (Content("specular"),)),
    (
        "gloss glossiness reflectiongloss reflgloss glossy gls smoothness smooth g",
        (Content("roughness", inverted=True),),
    ),
    ("orm", _packed("ao roughness metallic")),
    ("ordp", _packed("ao roughness height")),
    ("metallicroughness metalroughness metalrough metallicrough mr", _packed("- roughness metallic")),
    (
        "roughnessmetallic roughnessmetalness roughmetal metalnessroughness rm",
        _packed("- roughness metallic"),
    ),
    ("maskmap mads mods", _packed("metallic ao - gloss")),
    ("mos mas", _packed("metallic ao - gloss")),
    ("mso msao", _packed("metallic gloss ao")),
    ("mer", _packed("metallic - roughness")),
    ("dpr", _packed("height roughness")),
    ("ddna", (_NORMAL, *_packed("- - - gloss"))),
    ("nh", (_NORMAL, *_packed("- - - height"))),
    ("nr", (_NORMAL, *_packed("- - - roughness"))),
    ("noh", (_NORMAL, *_packed("- - ao height"))),
    ("bcr", (_COLOR, *_packed("- - - roughness"))),
    ("bch", (_COLOR, *_packed("- - - height"))),
    (
        "cavity curvature fuzz translucency translucent transmission thickness sss subsurface scattering "
        "refl reflection idmap colormask roughao anisotropy sheen specior ior lightmap detailmask",
        (),
    ),
)
_WORDS = {
    word: Meaning(rank, contents, words.split()[0])
    for rank, (words, contents) in enumerate(_ROWS)
    for word in words.split()
}
_JOINED = len(_ROWS)
_LETTERS = {"r": "roughness", "m": "metallic", "a": "ao", "o": "ao", "h": "height", "d": "height"}
_FILLED = re.compile(
    r"(?:base|mixed|geometry|tangent(?:space)?)(.{2,})|(.{2,}?)(?:maps?|tex|texture|mask|tangent(?:space)?)"
)
_INVERTED = re.compile(r"(?:inverted|inverse|invert|inv)(.{2,})|(.{2,}?)(?:inverted|inverse|invert|inv)")
_OTHER_SPACE = re.compile(r"(object|world|bent|os|ws)(?:space)?(.+)|(.+?)(object|world|bent|os|ws)(?:space)?")
_OTHER_LAYER = re.compile(
    r"(?:(?:clear)?coat|sheen|subsurface|sss|scattering|transmission|detail|fuzz)(.{2,})"
)

EVERYDAY = re.compile(
    "metal|metallic|rough|gloss|glossy|smooth|mask|masks|cutout|sheen|reflection|arm|depth|glow|"
    "transparent|met|mer|ambient|mas|rm|mos|mods|co|mr|nh|nr|nm|noh|bmp|ram|mar|rom|mor|rod|rad|ord|rah|"
    "har|oar|ora|hor|rho"
)
"""Map words that also end the names of photos, such as rusty_metal.jpg."""


@lru_cache(maxsize=4096)
def meaning(text: str) -> Meaning | None:
    """Looks up the words that end a name, in lower case and run together: "metallicgloss", "rmao"."""
    if len(text) > 64:
        return None
    if found := _WORDS.get(text) or _lettered(text):
        return found
    if (filled := _FILLED.fullmatch(text)) and (found := meaning(filled[1] or filled[2])):
        return found
    turned = _INVERTED.fullmatch(text)
    if turned and (found := meaning(turned[1] or turned[2])) and len(found.contents) == 1:
        (content,) = found.contents
        if content.name in ("roughness", "height", "alpha", "ao"):
            return Meaning(_JOINED, (replace(content, inverted=not content.inverted),), text)
    if space := _OTHER_SPACE.fullmatch(text):
        found = meaning(space[2] or space[3])
        if found and found.contents == (_NORMAL,) and len(space[2] or space[3]) > 2:
            return Meaning(_JOINED, (), "bent normal" if "bent" in text else "object-space normal")
    if ((layer := _OTHER_LAYER.fullmatch(text)) and meaning(layer[1])) or text == "specularcolor":
        return Meaning(_JOINED, (), text)
    return next(filter(None, (_joined(parts, text) for parts in _divisions(text))), None)


def _lettered(text: str) -> Meaning | None:
    """Reads a name that has a letter for each channel, as ARM, RMAO and ORMH do."""
    names = [_LETTERS.get(letter, "") for letter in text.replace("ao", "o")]
    whole = len(names) == 3 or (len(names) == 4 and names[3] == "height")
    if whole and all(names) and "roughness" in names and len(set(names)) == len(names) and text != "road":
        return Meaning(_JOINED, _packed(" ".join(names)), text)
    return None


def _divisions(text: str, most: int = 4) -> list[list[Content]]:
    """Returns the ways to read `text` as words for one map each."""
    found = []
    for end in range(2, len(text) + 1):
        word = _WORDS.get(text[:end])
        if word and len(word.contents) == 1 and (end > 2 or text[:end] == "ao"):
            rests = [[]] if end == len(text) else _divisions(text[end:], most - 1) if most > 1 else []
            found += [[word.contents[0], *rest] for rest in rests]
    return found


def _joined(parts: list[Content], text: str) -> Meaning | None:
    """Gives maps the channels in order. Gloss, and what follows a colour or normals, lies in alpha."""
    first, *rest = parts
    if all(part == first for part in rest) or (first.name in COLOR_MAPS and rest == [Content("alpha")]):
        return Meaning(_JOINED, (first,), text)
    if len({part.name for part in parts}) < len(parts) or {*COLOR_MAPS, "normal"} & {p.name for p in rest}:
        return None
    if first.name in (*COLOR_MAPS, "normal") or (len(rest) == 1 and rest[0].inverted):
        if len(rest) > (2 if first.name == "normal" else 1):
            return None
        whole = replace(
            first, opaque=first.name in COLOR_MAPS, channel=0 if first.name == "metallic" else None
        )
        extra = (replace(part, channel=at) for at, part in enumerate(rest, ALPHA + 1 - len(rest)))
        return Meaning(_JOINED, (whole, *extra), text)
    places = [*range(len(rest)), ALPHA if rest[-1].inverted else len(rest)]
    return Meaning(
        _JOINED, tuple(replace(part, channel=at) for at, part in zip(places, parts, strict=True)), text
    )
