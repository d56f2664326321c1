"""Quick pictures of a source's tiles, and of a finished set."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import SeamlessError
from ...core.files.system import real
from ...core.generators.automatic import surveyed, surveyed_for_pieces
from ...core.generators.candidates import Candidate, Options, all_candidates, best_candidate, notes_on
from ...core.generators.catalogue import AUTOMATIC, AutomaticOptions, generator_options
from ...core.generators.pieces.options import PiecesOptions
from ...core.generators.preview import SHEET, Masked, Outlined, Preview, letterboxed, outlined, preview_of
from ...core.generators.quilt.exemplar import Exemplar
from ...core.generators.quilt.options import QuiltOptions
from ...core.generators.survey import Survey
from ...core.pixels import Array, from_float, srgb_colours, within
from ...core.progress import Progress, portion, silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ...core.source.photo.surface import Surface
from ...core.tileset import Maps, check_maps
from ..io.sources import Source
from .paths import PathLike, resolved
from .reading import Inputs, blamed, given_as, read_surface
from .sets import SetLike, load
from .sources import framed

_SAMPLE = 384
_MOST_VARIANTS = 4
_MARKED = "joints"
"""The search by a joint mask. That file is not in the stamp, so it is made anew each time."""


class Sketched(NamedTuple):
    """One of the ways in which a source can be tiled."""

    name: str
    """What the option `candidate` takes."""
    laid: Array
    """A square uint8 RGB picture of a layout."""
    flaws: float
    """How far it is from the source: 0 is not at all, and 1 plainly."""


@dataclass
class Known:
    """What is known of a source, in small pictures. Reading and searching take longer than a preview."""

    stamp: str | None
    source: Source
    notes: tuple[str, ...]
    """Of the surface, as are `size`, `sample` and `strays`."""
    size: tuple[int, int]
    sample: Maps
    """The middle of each map."""
    strays: Array | None
    surveys: dict[Hashable, tuple[Survey, Array]] = field(default_factory=dict)
    """By how pieces are searched for, each with a picture of what was searched."""

    @classmethod
    def of(cls, stamp: str | None, source: Source, surface: Surface) -> Known:
        size = check_maps(surface.maps)
        left, top = (max(0, side - _SAMPLE) // 2 for side in size)
        middle = np.s_[top : top + _SAMPLE, left : left + _SAMPLE]
        sample = {name: image[middle].copy() for name, image in surface.maps.items()}
        return cls(stamp, source, surface.notes, size, sample, surface.strays)


class Previewed(NamedTuple):
    preview: Preview
    chosen: Candidate
    candidates: list[Sketched]
    """The best first, if they were asked for."""
    known: Known


_last: dict[str | None, Known] = {}


def preview(
    inputs: Inputs,
    *,
    method: str = AUTOMATIC,
    normals: str = "auto",
    mask: PathLike | None = None,
    **options: Any,
) -> Preview:
    """Small pictures of what `tile` would make with the same arguments, for any method but "cooccurrence".

    They are square uint8 RGB arrays: `tiles`, a patch of them `laid` out, and `plain` tiling. Where whole
    pieces are laid, `tiles` is the source with the outlines that were found, and else, where stray objects
    were left out, the photo with those in red. `notes` say what was chosen, and warn if it is poor.
    """
    return look(inputs, method=method, normals=normals, mask=mask, **options).preview


def candidates(inputs: Inputs, *, mask: PathLike | None = None, **options: Any) -> list[Sketched]:
    """Sketches the ways among which `tile` would choose, given the same arguments. Its choice comes first.

    Each has the `name` that `tile` takes as its `candidate`, a picture `laid`, and its `flaws`.

        runner_up = api.candidates("gravel.jpg")[1]
        tiles = api.tile("gravel.jpg", candidate=runner_up.name)
    """
    return look(inputs, mask=mask, runners_up=True, **options).candidates


def look(
    inputs: Inputs,
    *,
    method: str = AUTOMATIC,
    mask: PathLike | None = None,
    runners_up: bool = False,
    progress: Progress = silent,
    **options: Any,
) -> Previewed:
    """As `preview`, with what is now known of the source and, for `runners_up`, with all the candidates."""
    reading, photo, chosen = _taken(method, options)
    stamp, light = _stamp(inputs, mask, (photo, reading)), getattr(chosen, "even_light", None)

    @cache
    def read() -> tuple[Source, Surface]:
        return read_surface(
            inputs, None, photo, mask, force=False, reading=reading, progress=progress, even_light=light
        )[:2]

    def search() -> None:
        if not survey.has_searched:
            survey.search(Exemplar.of(read()[1].maps, read()[1].usable))

    known = _last.get(stamp) or Known.of(stamp, *read())
    remember(known)
    key = _search(chosen)
    if key == _MARKED or key not in known.surveys:
        surface = read()[1]
        joints = framed("joints", chosen.joints, surface) if isinstance(chosen, PiecesOptions) else None
        with blamed(known.source):
            known.surveys[key] = _surveyed(surface, chosen, joints, portion(progress, 0.1, 0.5))
    survey, picture = known.surveys[key]
    with blamed(known.source):
        best = best_candidate(survey, chosen, search, portion(progress, 0.5, 0.8))
        progress(0.8, "Sketching tiles")
        others = []
        if runners_up and isinstance(chosen, AutomaticOptions):
            search()
            free = replace(chosen, candidate=None)
            first = best_candidate(survey, free, search).name
            others = sorted(all_candidates(survey, free), key=lambda each: each.name != first)
        sketches = [
            Sketched(
                each.name,
                from_float(survey.laid(survey.judged(each.options)[0], 2), np.uint8),
                each.flaws.total,
            )
            for each in others
        ]
        return Previewed(_preview(known, survey, picture, best), best, sketches, known)


def remember(known: Known) -> None:
    """For the next preview. It may come from another Blender."""
    _last.clear()
    if known.stamp:
        _last[known.stamp] = known


def is_quick(
    inputs: Inputs, *, method: str = AUTOMATIC, mask: PathLike | None = None, **options: Any
) -> bool:
    """Whether this preview needs no reading, no search for pieces and no new candidates."""
    reading, photo, chosen = _taken(method, options)
    known, key = _last.get(_stamp(inputs, mask, (photo, reading))), _search(chosen)
    if known is None or key == _MARKED or key not in known.surveys:
        return False
    return known.surveys[key][0].has_searched or not isinstance(chosen, AutomaticOptions)


def _taken(method: str, options: dict[str, Any]) -> tuple[SourceOptions, PhotoOptions, Options]:
    reading, photo = SourceOptions.take(options), PhotoOptions.take(options)
    chosen = generator_options(method, options)
    if not isinstance(chosen, QuiltOptions | PiecesOptions):
        raise SeamlessError(f"method {method} has no preview")
    return reading, photo, chosen


def _search(chosen: Options) -> Hashable:
    """Tells the searches for pieces apart. None is the automatic method's own."""
    if isinstance(chosen, PiecesOptions):
        return _MARKED if chosen.joints else (chosen.rows, chosen.columns)
    return None


def _surveyed(
    surface: Surface, chosen: Options, joints: Array | None, progress: Progress
) -> tuple[Survey, Array]:
    if isinstance(chosen, PiecesOptions):
        exemplar, survey = surveyed_for_pieces(surface.maps, chosen, surface.usable, joints, progress)
    else:
        exemplar, survey = surveyed(surface.maps, surface.usable, progress)
    shown = exemplar.maps[next(iter(survey.small.maps))]
    return survey, from_float(srgb_colours(shown, *within(survey.size, SHEET)), np.uint8)


def _preview(known: Known, survey: Survey, picture: Array, best: Candidate) -> Preview:
    few = min(best.options.variants or _MOST_VARIANTS, _MOST_VARIANTS)
    sketch = (
        survey.sketch(replace(best.options, variants=few))
        if best.options.seed or few < 3
        else survey.judged(best.options)[0]
    )
    source = survey.picture
    if sketch.pieces:
        source = np.tile(source, (*(-(-np.array(sketch.size[::-1]) // source.shape[:2])), 1))
    tiles, laid, plain, _ = preview_of(sketch, source, cells=3 if sketch.pieces else 4)
    notes = (*known.notes, *notes_on(best, survey))
    if sketch.pieces and survey.pieces:
        return Outlined(letterboxed(outlined(picture, survey.pieces.found)), laid, plain, notes)
    if known.strays is not None:
        return Masked(letterboxed(known.strays), laid, plain, notes)
    return Preview(tiles, laid, plain, notes)


def preview_set(tileset: SetLike, *, cells: int = 4, seed: int = 0) -> Preview:
    """The same pictures of a set that exists. Plain tiling repeats its first tile."""
    return preview_of(load(tileset), cells=cells, seed=seed)


def _stamp(inputs: Inputs, mask: PathLike | None, options: object) -> str | None:
    """Text that changes whenever the pixels may have, or None for images in Blender, which tell nothing."""
    given = given_as(inputs)
    parts = [*(given.values() if isinstance(given, dict) else given), *filter(None, [mask])]
    with suppress(OSError):
        if all(isinstance(part, str | Path) for part in parts):
            paths = [real(resolved(part, "source")) for part in parts]
            files = [file for path in paths for file in (path, *(path.glob("*") if path.is_dir() else ()))]
            return repr(
                (given, options, [(file, file.stat().st_mtime_ns, file.stat().st_size) for file in files])
            )
    return None
