"""Quick pictures of a source's tiles, and of a finished set."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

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
from ...core.progress import Progress, silent
from ...core.source.options import SourceOptions
from ...core.source.photo.options import PhotoOptions
from ...core.source.photo.surface import Surface
from ...core.source.pieces.find import find_pieces
from ...core.source.pieces.found import Found, NoPiecesError
from ..io.sources import Source
from .paths import PathLike, resolved
from .reading import Inputs, blamed, given_as, read_surface
from .sets import SetLike, load
from .sources import framed


class Look(NamedTuple):
    preview: Preview
    source: Source
    surface: Surface


@dataclass
class _Read:
    """A source, and what is known of it. Reading and searching take far longer than a preview."""

    source: Source
    surface: Surface
    searches: dict[Any, PiecesSketch | NoPiecesError] = field(default_factory=dict)

    @cached_property
    def sketch(self) -> Sketch:
        return Sketch.of(self.surface.maps, self.surface.usable)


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
    return look(inputs, method=method, normals=normals, mask=mask, **options).preview


def look(
    inputs: Inputs,
    *,
    method: str = AUTOMATIC,
    mask: PathLike | None = None,
    progress: Progress = silent,
    **options: Any,
) -> Look:
    """As `preview`, with what was read for it."""
    reading, photo = SourceOptions.take(options), PhotoOptions.take(options)
    chosen = generator_options(method, options)
    if not isinstance(chosen, QuiltOptions | PiecesOptions):
        raise SeamlessError(f"method {method} has no preview")
    key = _stamp(inputs, mask, (photo, reading))
    if key is None or key not in _last:
        _last.clear()
        source, surface, _ = read_surface(
            inputs, None, photo, mask, force=False, reading=reading, progress=progress
        )
        read = _Read(source, surface)
        if key is not None:
            _last[key] = read
    else:
        read = _last[key]
    joints = framed("joints", chosen.joints, photo, mask) if isinstance(chosen, PiecesOptions) else None
    progress(0.3, "Sketching tiles")
    with blamed(read.source):
        return Look(_sketched(read, chosen, joints), read.source, read.surface)


def _sketched(read: _Read, chosen: QuiltOptions | PiecesOptions, joints: Array | None) -> Preview:
    maps, usable, notes = read.surface.maps, read.surface.usable, []
    if isinstance(chosen, PiecesOptions):
        search = partial(pieces_for, maps, chosen, usable, joints, silent, hasty=True)
        counts = chosen.rows, chosen.columns
        pieces = PiecesSketch(maps, search()) if chosen.joints else _remembered(read, counts, search)
        return pieces.preview(chosen, doubting=False)
    if isinstance(chosen, AutomaticOptions):
        try:
            pieces = _remembered(
                read, AUTOMATIC, partial(find_pieces, maps, usable, doubting=True, hasty=True)
            )
            return pieces.preview(as_options_of(PiecesOptions, chosen), doubting=True)
        except NoPiecesError as error:
            notes, chosen = [quilting_note(error)], as_options_of(QuiltOptions, chosen)
    quilted = preview_of(read.sketch.tiles(chosen), next(iter(read.sketch.maps.values())))
    return quilted._replace(notes=(*notes, *quilted.notes))


def _remembered(read: _Read, key: Any, search: Callable[[], Found]) -> PiecesSketch:
    if key not in read.searches:
        try:
            read.searches[key] = PiecesSketch(read.surface.maps, search())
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
