"""Which file is which map, by the names that vendors give them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import SeamlessError
from ..tileset import MAP_NAMES
from .name_tokens import FORMAT, folder_title, home, resolution_of, split

IMAGE_SUFFIXES = (".exr", ".png", ".tif", ".tiff", ".tga", ".bmp", ".hdr", ".webp", ".jpg", ".jpeg")
"""Best first: where a map comes in two formats, the earlier is taken."""


@dataclass(frozen=True)
class Content:
    """A map that a file holds: in the whole image, or in one channel of a packed one."""

    name: str
    channel: int | None = None
    inverted: bool = False


@dataclass(frozen=True)
class Pick:
    path: Path
    content: Content
    convention: str | None = None
    """"opengl" or "directx", where the file's name says."""


@dataclass(frozen=True)
class Match:
    name: str
    """The name of the surface."""
    picks: tuple[Pick, ...]
    left_out: dict[Path, str]
    """Each file that is not used, with the reason."""
    notes: tuple[str, ...] = ()


def _packed(*names: str) -> tuple[Content, ...]:
    return tuple(Content(name, channel) for channel, name in enumerate(names) if name)


_SMOOTHNESS = Content("roughness", 3, inverted=True)

# Words that end a name, and what such a file holds. Where two files hold one map, the earlier row wins.
_ROWS: tuple[tuple[str, tuple[Content, ...]], ...] = (
    ("basecolor basecolour albedo alb color colour col bc basemap", (Content("color"),)),
    ("diffuse diffusecolor diff dif d alphamasked albedotransparency", (Content("color"),)),
    ("normal normals nor norm nrm nrml nml nmap n", (Content("normal"),)),
    ("height displacement displace disp dsp h", (Content("height"),)),
    ("bump", (Content("height"),)),
    ("roughness rough rgh r specularroughness", (Content("roughness"),)),
    ("metallic metalness metalic metal mtl m", (Content("metallic"),)),
    ("ao ambientocclusion occlusion occ mixedao", (Content("ao"),)),
    ("alpha opacity", (Content("alpha"),)),
    ("mask cutout", (Content("alpha"),)),
    ("emission emissive emissioncolor emit e", (Content("emission"),)),
    ("specular specularlevel spec s", (Content("specular"),)),
    ("gloss glossiness smoothness", (Content("roughness", inverted=True),)),
    ("arm orm occlusionroughnessmetallic aoroughmetal", _packed("ao", "roughness", "metallic")),
    ("ord ordp", _packed("ao", "roughness", "height")),
    ("rma", _packed("roughness", "metallic", "ao")),
    ("mra mrao", _packed("metallic", "roughness", "ao")),
    ("metallicroughness metalroughness", _packed("", "roughness", "metallic")),
    ("metallicsmoothness", (*_packed("metallic"), _SMOOTHNESS)),
    ("maskmap", (*_packed("metallic", "ao"), _SMOOTHNESS)),
    (
        "cavity curvature fuzz translucency translucent transmission thickness sss subsurface scattering "
        "refl reflection idmap scatteringcolor bentnormal normalbump roughao anisotropy sheen specior",
        (),
    ),
)
_KINDS = {word: (rank, contents) for rank, (words, contents) in enumerate(_ROWS) for word in words.split()}
_CONVENTIONS = {"gl": "opengl", "ogl": "opengl", "opengl": "opengl", "dx": "directx", "directx": "directx"}
_PREVIEWS = {"preview", "previews", "thumb", "thumbnail"}
_SHAPES = {"sphere", "cube", "flat", "render", "popup"}
_EVERYDAY = {"metal", "metallic", "rough", "gloss", "mask", "cutout", "sheen", "reflection", "arm"}
"""Map words that also end the names of photos, such as rusty_metal.jpg."""
_DETAIL = re.compile(r"\d+|x|bits?|var|lod|map|tex|texture|srgb|raw|linear|acescg|utility|copy")
_USUAL_MOST = 8
"""In K: the highest resolution that is taken unasked. A 16K square is past the limit of pixels."""
_LEADING = {"albedo", "basecolor", "color", "diffuse", "normal", "height", "displacement", "roughness", "ao"}


@dataclass(frozen=True)
class File:
    path: Path
    words: tuple[str, ...]
    """All but those for resolution and format."""
    surface: tuple[str, ...]
    kind: str | None = None
    convention: str | None = None

    @property
    def contents(self) -> tuple[Content, ...]:
        return _KINDS[self.kind][1] if self.kind else ()

    @property
    def resolution(self) -> float:
        return resolution_of(self.path, self.words[len(self.surface) :])

    def order(self, wanted: float = _USUAL_MOST) -> tuple[object, ...]:
        """Least for the best file of those that hold a map."""
        stem, suffix = self.path.stem.lower(), self.path.suffix.lower()
        resolution = self.resolution
        return (
            resolution > wanted,
            abs(resolution - wanted),
            _KINDS[self.kind or "color"][0],
            ("opengl", None, "directx").index(self.convention),
            "16" not in self.words[len(self.surface) :],
            (*IMAGE_SUFFIXES, suffix).index(suffix),
            stem,
            any(folder.suffix.lower() == ".zip" for folder in self.path.parents),
            self.path,
        )


def is_image(path: Path) -> bool:
    """By its name. Hidden files, such as the "._" twins that macOS leaves, are not."""
    return path.suffix.lower() in IMAGE_SUFFIXES and not path.name.startswith(".")


def parsed(paths: Iterable[Path]) -> list[File]:
    """What the names of images that lie together say."""
    return _in_company([_parse(path) for path in paths])


def pick_as(name: str, path: Path) -> Pick:
    """The file as map `name`, whatever it is called."""
    if name not in MAP_NAMES:
        raise SeamlessError(f"there is no map {name!r}: the maps are {', '.join(MAP_NAMES)}")
    return Pick(path, Content(name), _parse(path).convention)


def match(paths: Sequence[Path], resolution: float | None = None) -> Match:
    """Sorts the files of one surface into maps. Several surfaces are bad input.

    Each map is taken at `resolution` (in K), or else at the nearest below, or else above.
    """
    paths = list(dict.fromkeys(paths))
    left_out = {path: "not an image" for path in paths if len(paths) > 1 and not is_image(path)}
    files = parsed(path for path in paths if path not in left_out)
    if not files:
        raise SeamlessError(f"none of these is an image: {listed(paths)}")
    if len(files) == 1:
        return Match(files[0].path.stem, (Pick(files[0].path, Content("color")),), left_out)
    surfaces = {file.surface for file in files if file.kind}
    for file in files:
        if is_preview(file, surfaces):
            left_out[file.path] = "a preview"
    files = [file for file in files if file.path not in left_out]
    maps = _one_surface([file for file in files if file.contents])
    if not any(content.name == "color" for file in maps for content in file.contents):
        maps += _unlabelled_color([file for file in files if not file.kind], maps)
    if not maps:
        raise SeamlessError(f"none of these is a map that can be used: {listed(paths)}")
    picks: dict[str, Pick] = {}
    for file in sorted(maps, key=lambda file: file.order(resolution or _USUAL_MOST)):
        for content in file.contents:
            picks.setdefault(content.name, Pick(file.path, content, file.convention))
    for file in files:
        if any(pick.path == file.path for pick in picks.values()):
            continue
        if as_map := next((each for each in maps if each.path == file.path), None):
            name = as_map.contents[0].name
            left_out[file.path] = f"{name} comes from {picks[name].path.name}"
        elif file.kind and not file.contents:
            left_out[file.path] = f"{file.kind} maps are not used"
        else:
            left_out[file.path] = "not a map of this surface"
    ordered = tuple(picks[name] for name in MAP_NAMES if name in picks)
    first = next(file for file in maps if file.path == ordered[0].path)
    offered = [f"{each:g}K" for each in sorted({file.resolution for file in maps} - {0})]
    said = first.resolution and (len(offered) > 1 or resolution not in (None, first.resolution))
    notes = (f"resolution: {first.resolution:g}K, of {', '.join(offered)}",) if said else ()
    return Match(_title(first), ordered, left_out, notes)


def _parse(path: Path, longest: int = 3) -> File:
    """The map's word is the last of the name but for details, so "Metal_Color" is no metallic map."""
    # Poliigon ends names with the workflow: Tiles_COL_2K_METALNESS.
    stem = re.sub(r"(_[A-Z]{2,}\d*_(?:\d+K|HIRES))_(?:METALNESS|SPECULAR)$", r"\1", path.stem)
    words = tuple(word for word in split(stem) if not FORMAT.fullmatch(word))
    convention = next((_CONVENTIONS[word] for word in reversed(words) if word in _CONVENTIONS), None)
    for end in range(len(words), 0, -1):
        for start in range(max(0, end - longest), end):
            if (kind := "".join(words[start:end])) in _KINDS:
                surface = tuple(word for word in words[:start] if word not in _CONVENTIONS)
                return File(path, words, surface, kind, convention)
        if not (_DETAIL.fullmatch(words[end - 1]) or words[end - 1] in _CONVENTIONS):
            break
    # Fewer names have the map's word elsewhere, and only words that name no material are trusted there.
    for at in reversed(range(len(words))):
        if words[at] in _LEADING and _PREVIEWS.isdisjoint(words):
            surface = words[:at] or tuple(word for word in words[1:] if word not in _CONVENTIONS)
            return File(path, words, surface, words[at], convention)
    return File(path, words, words)


def _in_company(files: list[File]) -> list[File]:
    """Takes back labels that the other files show to be part of a surface's name."""
    surfaces = {file.surface for file in files if file.kind}
    # Metal_Roughness is a packed map by itself, but plain roughness beside Metal_Color.
    shorter = [_parse(file.path, longest=1) for file in files]
    files = [s if s.kind and s.surface in surfaces else file for file, s in zip(files, shorter, strict=True)]
    lettered = {file.surface for file in files if file.kind in ("n", "bc", "orm")}
    sharing = Counter(file.surface for file in files)

    def mistaken(file: File) -> bool:
        if file.kind and len(file.kind) == 1:
            # Rock_D is a colour map beside Rock_N, but the fourth photo beside Rock_C.
            return file.surface not in lettered
        return file.words in surfaces or (file.kind in _EVERYDAY and sharing[file.surface] == 1)

    return [File(file.path, file.words, file.words) if mistaken(file) else file for file in files]


def is_preview(file: File, surfaces: set[tuple[str, ...]]) -> bool:
    words = [word for word in file.words if not word.isdigit()]
    if file.kind or not words or file.words in surfaces:
        return False
    # "Flat" and "cube" may as well end a photo's name, so they count only beside labelled maps.
    shown = words[-1] in _SHAPES or words == ["material"] or file.path.parent.name.lower() in _PREVIEWS
    return bool(surfaces and shown) or not _PREVIEWS.isdisjoint(words)


def _one_surface(files: list[File]) -> list[File]:
    """The files of the one set, or else loose maps of any names among which no map comes twice."""
    groups: dict[tuple[str, ...], list[File]] = {}
    for file in files:
        groups.setdefault(file.surface, []).append(file)
    held = {key: {c.name for file in group for c in file.contents} for key, group in groups.items()}
    sets = [key for key in groups if len(held[key]) > 1]
    if len(sets) == 1 and "color" in held[sets[0]]:
        files = groups[sets[0]]
    elif sum(map(len, held.values())) > len(set().union(*held.values())):
        raise _several(min(groups[key], key=File.order).path.name for key in groups)
    names = Counter(name for name, _ in {(file.path.name, home(file.path.parent)) for file in files})
    if twins := [str(file.path) for file in files if names[file.path.name] > 1]:
        raise _several(twins)
    return files


def _several(candidates: Iterable[str]) -> SeamlessError:
    return SeamlessError(
        f"these belong to different surfaces, so name the files of one: {listed(candidates)}"
    )


def _unlabelled_color(plain: list[File], maps: list[File]) -> list[File]:
    """Where no file is labelled as colour, the one named like the surface, or the only one there is."""
    surfaces = {file.surface for file in maps}
    candidates = [file for file in plain if file.words in surfaces] or plain
    if len({file.words for file in candidates}) > 1:
        choice = listed(file.path.name for file in candidates)
        raise SeamlessError(f"any of these could be the colour map, so name one: {choice}")
    return _one_surface([replace(file, kind="color") for file in candidates])


def _title(file: File) -> str:
    """The surface's name as the file spells it, or else the folder's."""
    spelt = re.search(r"[\W_]*".join(map(re.escape, file.surface)), file.path.stem, re.IGNORECASE)
    return spelt[0] if spelt and spelt[0] else folder_title(file.path)


def listed(files: Iterable[str | Path]) -> str:
    names = sorted(map(str, files))
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")
