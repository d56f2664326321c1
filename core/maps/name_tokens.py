"""The words in the name of a file or a folder, and those among them that tell of packaging alone."""

from __future__ import annotations

import os
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from ..errors import SeamlessError

Words = tuple[str, ...]

FORMAT = re.compile(r"\d+k|jpe?g|png|tiff?|exr|hires")
_PIXELS = "512|1024|2048|4096|8192|16384"
_PACKAGING = re.compile(
    rf"{_PIXELS}|x|px|regular|metalness|specular|workflow|textures?|tex|maps?|previews?|thumbs?|thumbnails?"
    "|albedo|diffuse|normals?|height|displacement|roughness|ao"
)
"""Words of folders that hold a part of a set."""


def split(stem: str) -> list[str]:
    """Splits a name at punctuation, around numbers and inside camelCase. "4K" stays one word."""
    spaced = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", unicodedata.normalize("NFC", stem)
    )
    text = re.sub(r"(open|direct)[\W_]?(gl|x)(?![a-z])", r" \1\2", spaced.lower())
    text = re.sub(r"(normal|nor|nrm)(gl|ogl|dx)(?![a-z])", r"\1 \2", text)
    text = re.sub(r"(color|normal|height|bump|roughness|diffuse|albedo)map", r"\1 map", text)
    # The vowels of Indic scripts and of Thai are marks, which are no word characters.
    return re.findall(r"\d{1,2}k(?![a-z])|\d+|(?:[^\W\d_]|[\u0900-\u0eff])+", text)


def home(folder: Path) -> tuple[Words, ...]:
    """Returns a key that one set's folders share: `Mud/2K`, `Mud/Previews`, `Mud_4K.zip/textures`."""
    parts = [own for part in _parts(folder) if (own := _own_words(part))]
    return tuple(part for at, part in enumerate(parts) if not at or part != parts[at - 1])


def folder_title(file: Path) -> str:
    """Returns the nearest folder or zip above `file` that has a name of its own."""
    return next(filter(_own_words, reversed(_parts(file.parent))), file.stem)


def resolution_of(file: Path, ending: Words) -> float:
    """Returns the resolution in K that a file's name, `ending` or nearest folders state, or 0."""
    folders = _parts(file.parent)[:-3:-1]
    for name, numbers in ((file.stem, ending), *((folder, split(folder)) for folder in folders)):
        found = [float(k) for k in re.findall(r"(?<!\d)(\d{1,2})k(?![a-z])", name.lower())]
        if found := found or [int(word) / 1024 for word in numbers if re.fullmatch(_PIXELS, word)]:
            return max(found)
    return 0


def parse_resolution(text: str) -> float:
    """Reads "2K", "2" or "2048", as K."""
    match = re.fullmatch(r"\s*(?:([1-9][0-9]?)\s*[kK]?|([1-9][0-9]{2,4}))\s*", str(text))
    if not match:
        raise SeamlessError(f"resolution must be as in 2K or 2048, not {text!r}")
    return int(match[1]) if match[1] else int(match[2]) / 1024


def _parts(folder: Path) -> list[str]:
    whole = Path(os.path.abspath(folder))  # noqa: PTH100
    return [re.sub(r"(?i)\.zip$", "", part) for part in whole.parts[1:]]


@lru_cache(maxsize=1024)
def _own_words(name: str) -> Words:
    found = split(name)
    own = tuple(word for word in found if not FORMAT.fullmatch(word))
    if not found:
        return (name,)
    return () if all(map(_PACKAGING.fullmatch, own)) else own
