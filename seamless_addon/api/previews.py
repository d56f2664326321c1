"""Quick pictures of a source's tiles, and of a finished set."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ...core.errors import SeamlessError
from ...core.files.system import real
from ...core.generators.automatic import as_options_of, quilting_note
from ...core.generators.catalogue import AUTOMATIC, AutomaticOptions, generator_options
from ...core.generators.pieces.options import PiecesOptions
from ...core.generators.pieces.tiles import pieces_for
from ...core.generators.pieces_preview import PiecesSketch
from ...core.generators.preview import Preview, Sketch, preview_of
from ...core.generators.quilt.options import QuiltOptions
from ...core.pixels import Array
from ...core.progress import Progress, portion, silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ...core.source.photo.surface import Surface
from ...core.source.pieces.find import find_pieces
from ...core.source.pieces.found import NoPiecesError
from ...core.tileset import Maps, check_maps
from ..io.sources import Source
from .paths import PathLike, resolved
from .reading import Inputs, blamed, given_as, read_surface
from .sets import SetLike, load
from .sources import framed

_Chosen = QuiltOptions | PiecesOptions

_SAMPLE = 384
_MARKED = "joints"
"""The search by a joint mask. That file is not in the stamp, so it is made anew each time."""


@dataclass
class Known:
    """What is known of a source, in small pictures. Reading and searching take longer than a preview."""

    stamp: str | None
    source: Source
    notes: tuple[str, ...]
    """Of the surface, as are `size` and `sample`."""
    size: tuple[int, int]
    sample: Maps
    """The middle of each map."""
    sketch: Sketch
    pieces: dict[Hashable, PiecesSketch | NoPiecesError] = field(default_factory=dict)
    """By what was searched for."""

    @classmethod
    def of(cls, stamp: str | None, source: Source, surface: Surface) -> Known:
        size = check_maps(surface.maps)
        left, top = (max(0, side - _SAMPLE) // 2 for side in size)
        middle = np.s_[top : top + _SAMPLE, left : left + _SAMPLE]
        sample = {name: image[middle].copy() for name, image in surface.maps.items()}
        return cls(stamp, source, surface.notes, size, sample, Sketch.of(surface.maps, surface.usable))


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
    pieces are laid, `tiles` is the source with the outlines that were found. `notes` say what was chosen.
    """
    return look(inputs, method=method, normals=normals, mask=mask, **options)[0]


def look(
    inputs: Inputs,
    *,
    method: str = AUTOMATIC,
    mask: PathLike | None = None,
    progress: Progress = silent,
    **options: Any,
) -> tuple[Preview, Known]:
    """As `preview`, with what is now known of the source."""
    reading, photo, chosen = _taken(method, options)
    stamp = _stamp(inputs, mask, (photo, reading))
    read = cache(
        lambda: read_surface(inputs, None, photo, mask, force=False, reading=reading, progress=progress)[:2]
    )
    known = _last.get(stamp) or Known.of(stamp, *read())
    remember(known)
    if _must_search(known, chosen):
        joints = framed("joints", chosen.joints, photo, mask) if isinstance(chosen, PiecesOptions) else None
        surface = read()[1]
        with blamed(known.source):
            known.pieces[_search(chosen)] = _pieces(surface, chosen, joints, portion(progress, 0.1, 0.8))
    progress(0.8, "Sketching tiles")
    with blamed(known.source):
        return _sketched(known, chosen), known


def remember(known: Known) -> None:
    """For the next preview. It may come from another Blender."""
    _last.clear()
    if known.stamp:
        _last[known.stamp] = known


def is_quick(
    inputs: Inputs, *, method: str = AUTOMATIC, mask: PathLike | None = None, **options: Any
) -> bool:
    """Whether this preview needs no reading and no search for pieces."""
    reading, photo, chosen = _taken(method, options)
    known = _last.get(_stamp(inputs, mask, (photo, reading)))
    return known is not None and not _must_search(known, chosen)


def _taken(method: str, options: dict[str, Any]) -> tuple[SourceOptions, PhotoOptions, _Chosen]:
    reading, photo = SourceOptions.take(options), PhotoOptions.take(options)
    chosen = generator_options(method, options)
    if not isinstance(chosen, QuiltOptions | PiecesOptions):
        raise SeamlessError(f"method {method} has no preview")
    return reading, photo, chosen


def _search(chosen: _Chosen) -> Hashable:
    """Tells the searches for pieces apart. None is no search."""
    if isinstance(chosen, PiecesOptions):
        return _MARKED if chosen.joints else (chosen.rows, chosen.columns)
    return AUTOMATIC if isinstance(chosen, AutomaticOptions) else None


def _must_search(known: Known, chosen: _Chosen) -> bool:
    search = _search(chosen)
    return search == _MARKED or search not in (None, *known.pieces)


def _pieces(
    surface: Surface, chosen: _Chosen, joints: Array | None, progress: Progress
) -> PiecesSketch | NoPiecesError:
    maps, usable = surface.maps, surface.usable
    try:
        if isinstance(chosen, PiecesOptions):
            return PiecesSketch(maps, pieces_for(maps, chosen, usable, joints, progress, hasty=True))
        return PiecesSketch(maps, find_pieces(maps, usable, doubting=True, hasty=True, progress=progress))
    except NoPiecesError as error:
        return NoPiecesError(str(error))  # Without the traceback, which holds the maps.


def _sketched(known: Known, chosen: _Chosen) -> Preview:
    def laid(options: PiecesOptions, *, doubting: bool) -> Preview:
        if isinstance(pieces := known.pieces[_search(chosen)], NoPiecesError):
            raise NoPiecesError(str(pieces))
        return pieces.preview(options, doubting=doubting)

    if isinstance(chosen, PiecesOptions):
        return laid(chosen, doubting=False)
    notes, options = [], chosen
    if isinstance(chosen, AutomaticOptions):
        try:
            return laid(as_options_of(PiecesOptions, chosen), doubting=True)
        except NoPiecesError as error:
            notes, options = [quilting_note(error)], as_options_of(QuiltOptions, chosen)
    quilted = preview_of(known.sketch.tiles(options), next(iter(known.sketch.maps.values())))
    return quilted._replace(notes=(*notes, *quilted.notes))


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
