"""What the names of files that lie together say: the surface, and the maps that each holds."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .name_tokens import FORMAT, Words, resolution_of, split
from .vocabulary import EVERYDAY, Content, Meaning, meaning

_LOSSLESS = (".exr", ".png", ".tif", ".tiff", ".tga", ".bmp", ".hdr", ".psd")
IMAGE_SUFFIXES = (*_LOSSLESS, ".webp", ".jpg", ".jpeg", ".jfif", ".dds")
"""Best first: where a map comes in two formats, the earlier is taken."""
USUAL_MOST = 8
"""In K: the highest resolution that is taken unasked. A 16K square is past the limit of pixels."""

_OTHER_IMAGES = re.compile(
    "avif|basis|cin|cr2|cr3|dng|dpx|gif|heic|heif|j2k|jp2|jxl|kra|ktx|ktx2|nef|arw|pcx|pfm|pgm|ppm|psb|"
    "hif|nrw|orf|pef|raf|rw2|srw|"
    "r16|rat|raw|rgb|sgi|tex|tx|vtf|xcf"
)
_NO_IMAGES = re.compile(
    "bak|blend|blend1|fbx|glb|gltf|html|import|json|mat|md|meta|mtl|mtlx|obj|pdf|tres|txt|url|usd|usda|"
    "usdc|usdz|xml|xmp|zip"
)
_CONVENTIONS = {"gl": "opengl", "ogl": "opengl", "opengl": "opengl", "dx": "directx", "directx": "directx"}
_PREVIEWS = {"preview", "previews", "thumb", "thumbnail"}
_SHAPES = {"sphere", "cube", "flat", "render", "popup"}
_DETAIL = re.compile(
    r"\d+|x|v|f|rg|bits?|var|lod|map|tex|texture|srgb|raw|linear|acescg|utility|copy|final|packed|unity|unreal|ue"
)
_LEADING = {"albedo", "basecolor", "color", "diffuse", "normal", "height", "displacement", "roughness", "ao"}
_MOST_WORDS = 5  # In the name of a map, such as "ambient occlusion roughness metallic map".


@dataclass(frozen=True)
class File:
    path: Path
    words: Words
    """All but those for resolution and format."""
    surface: Words
    kind: str | None = None
    """The map's words, run together."""
    convention: str | None = None

    @property
    def meaning(self) -> Meaning:
        return meaning(self.kind or "") or Meaning(0, (), "")

    @property
    def contents(self) -> tuple[Content, ...]:
        return self.meaning.contents

    @property
    def resolution(self) -> float:
        return resolution_of(self.path, self.words[len(self.surface) :])

    def order(self, wanted: float = USUAL_MOST) -> tuple[object, ...]:
        """Returns a sort key that is least for the best of the files that hold one map."""
        stem, suffix = self.path.stem.lower(), self.path.suffix.lower()
        resolution = self.resolution
        return (
            suffix not in IMAGE_SUFFIXES,
            resolution > wanted,
            abs(resolution - wanted),
            self.meaning.rank,
            ("opengl", None, "directx").index(self.convention),
            "16" not in self.words[len(self.surface) :],
            (*IMAGE_SUFFIXES, suffix).index(suffix),
            stem,
            any(folder.suffix.lower() == ".zip" for folder in self.path.parents),
            self.path,
        )


def is_image(path: Path) -> bool:
    """Tells an image by its name. Hidden files, such as the "._" twins that macOS leaves, are none."""
    return path.suffix.lower() in IMAGE_SUFFIXES and not path.name.startswith(".")


def may_be_map(path: Path) -> bool:
    """Tells whether a file is an image of any format, or is named like a map whatever its suffix."""
    suffix = path.suffix.lower()
    if path.name.startswith(".") or _NO_IMAGES.fullmatch(suffix[1:]):
        return False
    return suffix in IMAGE_SUFFIXES or bool(_OTHER_IMAGES.fullmatch(suffix[1:]) or _readings(path)[0])


def convention_of(path: Path) -> str | None:
    """Returns "opengl" or "directx" if the file's name says so."""
    return next((_CONVENTIONS[word] for word in reversed(_words(path)) if word in _CONVENTIONS), None)


def parsed(paths: Iterable[Path]) -> list[File]:
    """Reads the names of files that lie together. Where one has several readings, the others decide.

    Metal_Roughness is a packed map by itself, but plain roughness beside Metal_Color.
    """
    ways = [(path, *_readings(path)) for path in paths]
    certain = {apart[0].surface for _, apart, _ in ways if len({file.surface for file in apart}) == 1}
    whole = {_words(path) for path, _, _ in ways}
    alone = _alone(ways)

    def best(path: Path, apart: list[File], glued: list[File]) -> File:
        # Photos begin with such words too: metal_floor.jpg is no map of floor.jpg.
        glued = [file for file in glued if file.kind != file.words[0] or file.surface in certain]
        shortest_first = sorted((*apart, *glued), key=lambda file: -len("".join(file.surface)))
        known = (file for file in shortest_first if file.surface in certain or file.surface in whole)
        shared = (file for file in shortest_first if file.surface not in alone)
        return next(known, None) or next(shared, None) or next(iter(apart), _unlabelled(path))

    return _in_company([best(*each) for each in ways])


def is_preview(file: File, surfaces: set[Words]) -> bool:
    words = [word for word in file.words if not word.isdigit()]
    if file.kind or not words or file.words in surfaces:
        return False
    # "Flat" and "cube" may as well end a photo's name, so they count only beside labelled maps.
    shown = words[-1] in _SHAPES or words == ["material"] or file.path.parent.name.lower() in _PREVIEWS
    return bool(surfaces and shown) or not _PREVIEWS.isdisjoint(words)


def _alone(ways: list[tuple[Path, list[File], list[File]]]) -> set[Words]:
    """Returns the surfaces that only one name can be read as having."""
    names: dict[Words, set[tuple[str | None, ...]]] = defaultdict(set)
    for _, apart, glued in ways:
        for file in (*apart, *glued):
            names[file.surface].add(tuple(each.kind for each in (*apart, *glued)))
    return {surface for surface, kinds in names.items() if len(kinds) == 1}


def _words(path: Path) -> Words:
    # Poliigon ends names with the workflow: Tiles_COL_2K_METALNESS.
    stem = re.sub(r"(_[A-Z]{2,}\d*_(?:\d+K|HIRES))_(?:METALNESS|SPECULAR)$", r"\1", path.stem)
    return tuple(word for word in split(stem) if not FORMAT.fullmatch(word))


def _unlabelled(path: Path) -> File:
    return File(path, _words(path), _words(path))


def _readings(path: Path) -> tuple[list[File], list[File]]:
    """Returns a name's readings: where the map has its own words, and those that need other files.

    The map's words are the last of the name but for details, so "Metal_Color" is no metallic map.
    Names such as "rockalbedo" and "rough_rock" count only beside others of their surface.
    """
    words, convention = _words(path), convention_of(path)
    kept = tuple(word for word in words if word not in _CONVENTIONS)
    glued: list[File] = []
    for end in range(len(kept), 0, -1):
        tails = ((start, "".join(kept[start:end])) for start in range(max(0, end - _MOST_WORDS), end))
        if apart := [
            File(path, words, kept[:start], kind, convention) for start, kind in tails if meaning(kind)
        ]:
            return apart, []
        if not _DETAIL.fullmatch(kept[end - 1]):
            glued = [
                File(path, words, (*kept[: end - 1], a), b, convention) for a, b in _unglued(kept[end - 1])
            ]
            break
    if len(kept) > 1 and len(kept[0]) > 1 and meaning(kept[0]):
        glued.append(File(path, words, kept[1:], kept[0], convention))
    # Fewer names have the map's word elsewhere, and only words that name no material are trusted there.
    for at in reversed(range(len(kept))):
        if kept[at] in _LEADING and _PREVIEWS.isdisjoint(kept):
            return [File(path, words, kept[:at] or kept[1:], kept[at], convention)], glued
    return [], glued


def _unglued(word: str) -> Iterator[tuple[str, str]]:
    for at in range(2, len(word) - 1):
        ending = word[at:]
        if (len(ending) > 3 or ending in ("ao", "nrm", "col", "orm")) and meaning(ending):
            yield word[:at], ending


def _in_company(files: list[File]) -> list[File]:
    """Takes back labels that the other files show to be part of a surface's name."""
    surfaces = {file.surface for file in files if file.kind}
    plain = {file.words for file in files if not file.kind}
    kinds: dict[Words, set[str]] = defaultdict(set)
    for file in files:
        kinds[file.surface].update([file.kind] if file.kind else [])

    def mistaken(file: File) -> bool:
        beside = kinds[file.surface]
        if file.kind and len(file.kind) == 1:
            # Rock_D is a colour map beside Rock_N, but the fourth photo beside Rock_C.
            return not any(kind == "n" or (len(kind) > 1 and not EVERYDAY.fullmatch(kind)) for kind in beside)
        lonely = len(beside) == 1 and file.surface not in plain
        return file.words in surfaces or (lonely and bool(EVERYDAY.fullmatch(file.kind or "")))

    return [_unlabelled(file.path) if mistaken(file) else file for file in files]
