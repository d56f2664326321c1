"""The user's word on which file is which map: ROLE=FILE[:CHANNEL][:invert], several joined by "|"."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import SeamlessError
from ..tileset import COLOR_MAPS, MAP_NAMES
from .file_names import convention_of, parsed
from .names import Match, Pick
from .vocabulary import ALPHA, CHANNELS, Content, meaning

NONE = "none"
AS_ASKED = "as asked"
_CHANNELS = {word: channel for channel in CHANNELS for word in (channel, channel[0])} | {"rgb": "rgb"}
_TURNS = {"invert": True, "inverted": True, "directx": True, "dx": True, "opengl": False, "gl": False}


class MapChoice(NamedTuple):
    role: str | None
    """None leaves the file out."""
    file: str | None
    """None leaves the map out."""
    channel: str | None = None
    """One of `CHANNELS`, or "rgb" for a colour map without its alpha."""
    inverted: bool | None = None
    """Of a normal map, whether it is DirectX's: None leaves that to be found out."""


def parse(given: object) -> list[MapChoice]:
    """Reads choices from their text, a list of entries, or a dict by role, where None is "none"."""
    if isinstance(given, Mapping):
        given = [f"{role}={NONE if file is None else _text(file)}" for role, file in given.items()]
    text = "|".join(map(_text, given)) if isinstance(given, list | tuple) else _text(given)
    entries = re.split(r"\|(?=[\w -]+=)", text.strip("| "))
    choices = list(dict.fromkeys(choice for entry in filter(None, entries) for choice in _entry(entry)))
    roles = [choice.role for choice in choices if choice.role]
    if twice := next((role for role in roles if roles.count(role) > 1), None):
        raise SeamlessError(f"map: {twice} is given twice")
    return choices


def to_text(choices: Iterable[MapChoice]) -> str:
    def entry(choice: MapChoice) -> str:
        turn = "invert" if choice.inverted else "opengl" if choice.role == "normal" else None
        parts = (choice.file or NONE, choice.channel, None if choice.inverted is None else turn)
        return f"{choice.role or NONE}={':'.join(filter(None, parts))}"

    return "|".join(map(entry, choices))


def _text(value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise SeamlessError(f"map must be written as in roughness=rock_arm.png:green, not {value!r}")
    return os.fspath(value)


def _entry(entry: str) -> list[MapChoice]:
    role, _, file = (part.strip() for part in entry.partition("="))
    channel = inverted = None
    while (ending := re.fullmatch(r"(..+):([A-Za-z]{1,9})", file)) and (word := ending[2].lower()):
        if word in _CHANNELS and channel is None:
            file, channel = ending[1], _CHANNELS[word]
        elif word in _TURNS and inverted is None:
            file, inverted = ending[1], _TURNS[word]
        else:
            raise SeamlessError(f"map {entry}: after the file may come one of r, g, b, a and rgb, and invert")
    if not file or "\0" in file:
        raise SeamlessError(f"map must be written as in roughness=rock_arm.png:green, not {entry!r}")
    if role.lower() == NONE:
        return [MapChoice(None, file)]
    found = meaning(re.sub(r"[\W_]", "", role.lower()))
    if not (found and found.contents):
        raise SeamlessError(f"map {entry}: there is no map {role!r}: the maps are {', '.join(MAP_NAMES)}")
    if file.lower() == NONE:
        return [MapChoice(content.name, None) for content in found.contents]
    if len(found.contents) > 1:
        if channel or inverted is not None:
            raise SeamlessError(f"map {entry}: {role} is several maps, so it takes no channel")
        return [
            MapChoice(each.name, file, channel_of(each), each.inverted or None) for each in found.contents
        ]
    if found.contents[0].name == "normal" and channel not in (None, "rgb"):
        raise SeamlessError(f"map {entry}: normals need more than one channel")
    return [
        MapChoice(
            found.contents[0].name, file, channel, not inverted if found.contents[0].inverted else inverted
        )
    ]


def channel_of(content: Content) -> str | None:
    return "rgb" if content.opaque else None if content.channel is None else CHANNELS[content.channel]


def pick_as(name: str, path: Path, channel: str | None = None, inverted: bool | None = None) -> Pick:
    """Takes a file as the map `name`, whatever it is called."""
    if name not in MAP_NAMES:
        raise SeamlessError(f"there is no map {name!r}: the maps are {', '.join(MAP_NAMES)}")
    if name == "normal":
        asked = "" if inverted is None else "directx" if inverted else "opengl"
        return Pick(path, Content(name), asked or convention_of(path), asked, chosen=True)
    number = CHANNELS.index(channel) if channel in CHANNELS else None
    return Pick(path, Content(name, number, bool(inverted), opaque=channel == "rgb"), chosen=True)


def named_by(file: str, paths: Iterable[Path]) -> list[Path]:
    """Returns the paths that end in `file`: exactly, or else in any case, or without the suffix."""
    paths, wanted = list(dict.fromkeys(paths)), "/" + file.replace("\\", "/").removeprefix("./").lstrip("/")
    for spelt in (str, lambda text: unicodedata.normalize("NFC", text).casefold()):
        for suffix in (True, False):
            whole = (
                (path, f"/{path.as_posix()}".removesuffix("" if suffix else path.suffix)) for path in paths
            )
            if found := [path for path, text in whole if spelt(text).endswith(spelt(wanted))]:
                return found
    return []


def shortest_name(path: Path, paths: Iterable[Path]) -> str:
    """Returns the least end of `path` by which `named_by` tells it from the others."""
    others = [other.parts for other in paths if other != path]
    unlike = (n for n in range(1, len(path.parts)) if all(parts[-n:] != path.parts[-n:] for parts in others))
    return Path(*path.parts[-next(unlike, 0) :]).as_posix()


def applied(
    choices: Sequence[MapChoice],
    files: Mapping[str, Path],
    paths: Sequence[Path],
    match: Callable[[list[Path], set[str]], Match],
) -> Match:
    """Returns the user's maps, and what `match` finds for the rest. `files` are those named."""
    picks = [pick_as(role, files[file], *rest) for role, file, *rest in choices if role and file]  # type: ignore[arg-type]
    banned = {files[file]: AS_ASKED for role, file, *_ in choices if file and not role}
    settled = {choice.role for choice in choices if choice.role}
    held = {file.path: {content.name for content in file.contents} for file in parsed(paths)}

    def keeps_its_name(pick: Pick) -> bool:
        own, content = held.get(pick.path), pick.content
        return content.channel == ALPHA or bool(own and (content.name in own or content.channel is not None))

    gone = {*banned, *(pick.path for pick in picks if not keeps_its_name(pick))}
    found = match([path for path in paths if path not in gone], settled)
    taken = {(pick.path, pick.content.channel) for pick in picks}

    def free(pick: Pick) -> bool:
        return pick.content.name not in settled and (pick.path, pick.content.channel) not in taken

    picks += filter(free, found.picks)
    if not picks:
        raise SeamlessError(f"map leaves no map to make tiles of: {to_text(choices)}")
    for at, pick in enumerate(picks):
        if pick.content.name in COLOR_MAPS and (pick.path, ALPHA) in taken and pick.content.channel is None:
            picks[at] = replace(pick, content=replace(pick.content, opaque=True))
    picks.sort(key=lambda pick: MAP_NAMES.index(pick.content.name))
    sources = {pick.content.name: f"{pick.content.name} comes from {pick.path.name}" for pick in picks}
    lost = {pick.path: sources.get(pick.content.name, AS_ASKED) for pick in (*found.spares, *found.picks)}
    used = {pick.path for pick in picks}
    return replace(
        found,
        name=found.name or picks[0].path.stem,
        picks=tuple(picks),
        left_out={path: why for path, why in (found.left_out | lost | banned).items() if path not in used},
        spares=tuple(filter(free, found.spares)),
        barred=frozenset(settled - set(sources)),
    )
