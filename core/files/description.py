"""`tileset.json`: its text, and the checked description of a set that it holds."""

from __future__ import annotations

import difflib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from ..errors import SeamlessError
from ..symmetry import PLAIN, Corners, Joining
from ..tileset import MAP_NAMES, check_cell_metres, size_in_origin

FILE_NAME = "tileset.json"
LIST_NAME = ".seamless-files"
"""In place of that, in a folder of images that are no set: the names of those that we wrote."""

FORMAT = 2
"""The newest. Format 2 adds `pieces`, and a set that has none is written as format 1."""

GENERATOR = "seamless_textures"
MAX_BYTES = 1 << 22

_KINDS = {int: "a whole number", float: "a number", str: "text", list: "a list", dict: "an object"}
_KEYS = ("format", "symmetry", "tiles", "offset", "arrangement", "cell_metres", "pieces")
_TILE_KEYS = ("maps", "corners")

_ESCAPE = re.compile(r'(\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})|\\')
_TYPED_SLASHES = str.maketrans({"\\": "/", "\b": "/b", "\f": "/f", "\n": "/n", "\r": "/r", "\t": "/t"})
"""A Windows path pasted in has single backslashes, which JSON takes with the next letter for a control."""


@dataclass(frozen=True)
class Description:
    joining: Joining
    files: tuple[Mapping[str, str], ...]
    """For each tile, each map's path inside the set's folder, with forward slashes."""
    origin: Mapping[str, Any] = field(default_factory=dict)
    generated: bool = False
    """Whether we wrote the files, so that a new set may take their place."""
    pieces: str | None = None
    """The path of the picture that holds `Pieces.anchors`."""
    cell_metres: float | None = None


def to_text(description: Description) -> str:
    joining = description.joining
    data: dict[str, Any] = {"format": 2 if description.pieces else 1, "symmetry": joining.symmetry}
    if description.pieces:
        data["pieces"] = description.pieces
    if joining.rule.shifts_rows:
        data["offset"] = joining.offset
    if joining.rule.is_domino:
        data["arrangement"] = joining.arrangement
    if description.cell_metres:
        data["cell_metres"] = description.cell_metres
    data["tiles"] = [
        {"maps": dict(maps)} | ({"corners": list(corners)} if joining.classes > 1 else {})
        for maps, corners in zip(description.files, joining.corners, strict=True)
    ]
    if description.generated:
        data["generator"] = GENERATOR
    if description.origin:
        data["origin"] = dict(description.origin)
    return json.dumps(data, indent=2) + "\n"


def parse(text: str | bytes) -> Description:
    """Reads and checks a `tileset.json` in UTF-8, -16 or -32. Unknown keys are passed over."""
    try:
        text = text if isinstance(text, str) else text.decode(json.detect_encoding(text))
        text = _ESCAPE.sub(lambda found: found[1] or "/", text.lstrip("\ufeff"))
        data = json.loads(text, object_pairs_hook=_once_each)
    except SeamlessError:
        raise
    except UnicodeError:
        raise SeamlessError("the text is neither UTF-8 nor UTF-16: save it as UTF-8") from None
    except json.JSONDecodeError as error:
        raise SeamlessError(f"not JSON: {error.msg} (line {error.lineno}, column {error.colno})") from None
    except (ValueError, RecursionError):
        raise SeamlessError("not JSON that can be read: a number is too long, or lists too deep") from None
    _typed(data, dict, "the whole file")
    version = _get(data, "format", int)
    if version > FORMAT:
        raise SeamlessError(f"format {version} is newer than {FORMAT}, which this version reads: update it")
    if version < 1:
        raise SeamlessError(f"format must be 1 or {FORMAT}, not {version}")
    _check_spelling(data, _KEYS if version > 1 else _KEYS[:-1])
    symmetry = _get(data, "symmetry", str)
    tiles = [_tile(tile, f"tiles[{number}]") for number, tile in enumerate(_get(data, "tiles", list))]
    offset = _get(data, "offset", float, default=0.5)
    if not 0 <= offset <= 1:
        raise SeamlessError(f"offset must be from 0 to 1, not {_shown(offset)}")
    arrangement = _get(data, "arrangement", str, default="herringbone")
    joining = Joining(symmetry, tuple(corners for _, corners in tiles), offset, arrangement)
    files = tuple(maps for maps, _ in tiles)
    for number, maps in enumerate(files):
        if set(maps) != set(files[0]):
            raise SeamlessError(
                f"tiles[{number}].maps has {', '.join(maps)}, but tiles[0].maps has {', '.join(files[0])}"
            )
    origin = data["origin"] if isinstance(data.get("origin"), dict) else {}
    metres = _get(data, "cell_metres", float) if "cell_metres" in data else size_in_origin(origin)
    check_cell_metres(metres)
    generated = data.get("generator") == GENERATOR
    pieces = _inside(data["pieces"], "pieces") if version > 1 and "pieces" in data else None
    return Description(joining, files, origin, generated, pieces, metres)


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) is not value:
            raise SeamlessError(f"{_shown(key)} is given twice")
    return found


def _check_spelling(owner: dict[str, Any], known: tuple[str, ...], within: str = "") -> None:
    """Refuses a misspelt key, which would otherwise lay the set by a default without a word."""
    absent = [key for key in known if key not in owner]
    for key in owner:
        if near := difflib.get_close_matches(key.strip().lower(), absent, 1, 0.83):
            raise SeamlessError(f"{within}{_shown(key)} is no key: did you mean {near[0]}?")


def _tile(tile: Any, where: str) -> tuple[dict[str, str], Corners]:
    _check_spelling(_typed(tile, dict, where), _TILE_KEYS, f"{where}: ")
    maps = _get(tile, "maps", dict, within=f"{where}.")
    if not maps:
        raise SeamlessError(f"{where}.maps is empty")
    for name in maps:
        if name not in MAP_NAMES:
            raise SeamlessError(f"{where}.maps: {_shown(name)} is no map name: use {', '.join(MAP_NAMES)}")
    corners = _get(tile, "corners", list, within=f"{where}.", default=list(PLAIN))
    if len(corners) != 4 or any(type(corner) is not int for corner in corners):
        raise SeamlessError(f"{where}.corners must be four whole numbers, not {_shown(corners)}")
    return {name: _inside(path, f"{where}.maps.{name}") for name, path in maps.items()}, tuple(corners)


def _inside(value: object, key: str) -> str:
    path = PurePosixPath(_typed(value, str, key).translate(_TYPED_SLASHES))
    if not path.parts or re.search(r"[\0-\x1f\ud800-\udfff]", str(path)):
        raise SeamlessError(f"{key} must be a file's name, not {_shown(value)}")
    if path.is_absolute() or ".." in path.parts or re.match("[A-Za-z]:", str(path)):
        raise SeamlessError(f"{key} must be a path inside the set's folder, not {_shown(value)}")
    return str(path)


def _get(owner: dict[str, Any], key: str, kind: type, *, within: str = "", default: object = None) -> Any:
    if key not in owner and default is None:
        raise SeamlessError(f"{within}{key} is missing")
    return _typed(owner.get(key, default), kind, within + key)


def _typed(value: object, kind: type, key: str) -> Any:
    if type(value) is not kind and (kind, type(value)) != (float, int):
        raise SeamlessError(f"{key} must be {_KINDS[kind]}, not {_shown(value)}")
    return value


def _shown(value: object) -> str:
    text = json.dumps(value)
    return text if len(text) <= 60 else text[:57] + "..."
