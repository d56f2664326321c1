"""Which file of one surface is which map, by their names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import SeamlessError, SeveralPhotosError
from ..tileset import MAP_NAMES
from .file_names import IMAGE_SUFFIXES, USUAL_MOST, File, is_image, is_preview, may_be_map, parsed
from .name_tokens import folder_title, home
from .vocabulary import Content

__all__ = ["IMAGE_SUFFIXES", "Match", "Pick", "is_image", "listed", "match"]

MOST_UNLABELLED = 8
"""Of files whose names say nothing, no more are opened to see what they are."""


@dataclass(frozen=True)
class Pick:
    path: Path
    content: Content
    convention: str | None = None
    """"opengl" or "directx", where the file's name says."""
    word: str = ""
    """What the name calls the map. Some words, such as "mask" and "depth", leave a question to the pixels."""
    chosen: bool = False
    """Whether the user chose it. The pixels then cannot overrule it."""


@dataclass(frozen=True)
class Match:
    name: str
    """The name of the surface."""
    picks: tuple[Pick, ...]
    left_out: dict[Path, str]
    """Each file that is not used, with the reason."""
    notes: tuple[str, ...] = ()
    spares: tuple[Pick, ...] = ()
    """What the names would give next, best first."""
    unlabelled: tuple[Path, ...] = ()
    """Of the files left out, those beside the maps whose names say nothing."""
    barred: frozenset[str] = frozenset()
    """The maps that the user does not want."""


def match(
    paths: Sequence[Path],
    resolution: float | None = None,
    *,
    best_color: Callable[[list[Path]], list[Path]] = list,
    settled: Iterable[str] | None = None,
) -> Match:
    """Sorts the files of one surface into maps. Several surfaces are bad input.

    Each map is taken at `resolution` (in K), or else at the nearest below, or else above. `best_color` may
    narrow down the files that could be the colour map. Where the user has `settled` some maps, these files
    are only the rest, and need give none.
    """
    paths = list(dict.fromkeys(paths))
    left_out = {path: "not an image" for path in paths if len(paths) > 1 and not may_be_map(path)}
    files = parsed(path for path in paths if path not in left_out)
    if not files and settled is None:
        raise SeamlessError(f"none of these is an image: {listed(paths)}")
    if len(files) == 1 and settled is None and not any(content.opaque for content in files[0].contents):
        return Match(files[0].path.stem, (Pick(files[0].path, Content("color")),), left_out)
    surfaces = {file.surface for file in files if file.kind}
    left_out |= {file.path: "a preview" for file in files if is_preview(file, surfaces)}
    files = [file for file in files if file.path not in left_out]
    maps = _one_surface([file for file in files if file.contents])
    if "color" not in {*(settled or ()), *(content.name for file in maps for content in file.contents)}:
        maps += _unlabelled_color([file for file in files if not file.kind], maps, best_color)
    if not maps and settled is None:
        raise SeamlessError(f"none of these is a map that can be used: {listed(paths)}")
    maps.sort(key=lambda file: file.order(resolution or USUAL_MOST))
    offered = [
        Pick(file.path, each, file.convention, file.meaning.word) for file in maps for each in file.contents
    ]
    picks = {pick.content.name: pick for pick in reversed(offered)}
    used, as_map = {pick.path for pick in picks.values()}, {file.path: file for file in maps}
    unlabelled = []
    for file in (file for file in files if file.path not in used):
        if file.path in as_map:
            name = as_map[file.path].contents[0].name
            left_out[file.path] = f"{name} comes from {picks[name].path.name}"
        elif file.kind and not file.contents:
            left_out[file.path] = (
                f"{file.meaning.word if ' ' in file.meaning.word else file.kind} maps are not used"
            )
        elif file.kind:
            left_out[file.path] = "not a map of this surface"
        else:
            left_out[file.path] = "its name does not say which map it is"
            unlabelled += [file.path] * any(path.parent == file.path.parent for path in used)
    if not picks:
        return Match("", (), left_out)
    ordered = tuple(picks[name] for name in MAP_NAMES if name in picks)
    first = as_map[ordered[0].path]
    sizes = [f"{each:g}K" for each in sorted({file.resolution for file in maps} - {0})]
    said = first.resolution and (len(sizes) > 1 or resolution not in (None, first.resolution))
    notes = (f"resolution: {first.resolution:g}K, of {', '.join(sizes)}",) if said else ()
    spares = tuple(pick for pick in offered if pick not in ordered)
    return Match(_title(first), ordered, left_out, notes, spares, tuple(sorted(unlabelled)[:MOST_UNLABELLED]))


def _unlabelled_color(
    plain: list[File], maps: list[File], best_color: Callable[[list[Path]], list[Path]]
) -> list[File]:
    """Picks as the colour map the file that is named like the surface, or the only one there is."""
    surfaces = {file.surface for file in maps}
    images = [file for file in plain if is_image(file.path)]
    candidates = [file for file in plain if file.words in surfaces] or images or plain
    if 1 < len({file.words for file in candidates}) <= len(candidates) <= MOST_UNLABELLED:
        likely = best_color([file.path for file in candidates])
        candidates = [file for file in candidates if file.path in likely] or candidates
    if len({file.words for file in candidates}) > 1:
        choice = listed(file.path.name for file in candidates)
        raise (SeamlessError if maps else SeveralPhotosError)(
            f"any of these could be the colour map, so name one: {choice}"
        )
    return _one_surface([replace(file, kind="color") for file in candidates])


def _one_surface(files: list[File]) -> list[File]:
    """Returns the files of the one set, or else loose maps of any names among which no map comes twice."""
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


def _title(file: File) -> str:
    """Returns the surface's name as the file spells it, or else the folder's."""
    spelt = re.search(r"[\W_]*".join(map(re.escape, file.surface)), file.path.stem, re.IGNORECASE)
    return spelt[0] if spelt and spelt[0] else folder_title(file.path)


def listed(files: Iterable[str | Path]) -> str:
    names = sorted(map(str, files))
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")
