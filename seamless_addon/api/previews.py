"""Quick pictures of a source's tiles, and of a finished set."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from ...core.errors import SeamlessError
from ...core.files.system import real
from ...core.generators.automatic import as_options_of, quilting_note
from ...core.generators.catalogue import AUTOMATIC, AutomaticOptions, generator_options
from ...core.generators.pieces.options import PiecesOptions
from ...core.generators.pieces.tiles import pieces_for
from ...core.generators.pieces_preview import preview_pieces, searched_maps
from ...core.generators.preview import Preview, Sketch, preview_of
from ...core.generators.quilt.options import QuiltOptions
from ...core.pixels import Array
from ...core.progress import silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ...core.source.pieces.find import find_pieces
from ...core.source.pieces.found import Found, NoPiecesError
from ...core.tileset import Maps
from .paths import PathLike, resolved
from .reading import Inputs, blamed, given_as, read_surface
from .sets import SetLike, load
from .sources import framed


@dataclass
class _Read:
    """A source, small. Reading a 4K set takes far longer than a preview of it."""

    source: Any
    sketch: Sketch
    maps: Maps
    usable: Array | None
    searches: dict[Any, Found | NoPiecesError] = field(default_factory=dict)


_last: dict[str, _Read] = {}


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
    reading, photo = SourceOptions.take(options, normals=normals), PhotoOptions.take(options)
    chosen = generator_options(method, options)
    if not isinstance(chosen, QuiltOptions | PiecesOptions):
        raise SeamlessError(f"method {method} has no preview")
    key = _stamp(inputs, mask, (photo, reading))
    if key is None or key not in _last:
        source, surface, _ = read_surface(
            inputs, None, photo, mask, force=False, reading=reading, progress=silent
        )
        _last.clear()
        sketch = Sketch.of(surface.maps, surface.usable)
        _last[key or ""] = _Read(source, sketch, searched_maps(surface.maps), surface.usable)
    read, notes = _last[key or ""], []
    joints = framed("joints", chosen.joints, photo, mask) if isinstance(chosen, PiecesOptions) else None
    with blamed(read.source):
        if isinstance(chosen, PiecesOptions):
            search = partial(pieces_for, read.maps, chosen, read.usable, joints, silent)
            found = search() if chosen.joints else _remembered(read, (chosen.rows, chosen.columns), search)
            return preview_pieces(read.maps, found, chosen, doubting=False)
        if isinstance(chosen, AutomaticOptions):
            try:
                found = _remembered(
                    read, AUTOMATIC, partial(find_pieces, read.maps, read.usable, doubting=True)
                )
                return preview_pieces(read.maps, found, as_options_of(PiecesOptions, chosen), doubting=True)
            except NoPiecesError as error:
                notes, chosen = [quilting_note(error)], as_options_of(QuiltOptions, chosen)
        quilted = preview_of(read.sketch.tiles(chosen), next(iter(read.sketch.maps.values())))
    return quilted._replace(notes=(*notes, *quilted.notes))


def _remembered(read: _Read, key: Any, search: Callable[[], Found]) -> Found:
    if key not in read.searches:
        try:
            read.searches[key] = search()
        except NoPiecesError as error:
            read.searches[key] = NoPiecesError(str(error))
    if isinstance(found := read.searches[key], NoPiecesError):
        raise NoPiecesError(str(found))
    return found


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
