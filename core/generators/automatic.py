"""The default method: whole pieces where the source has them, and quilting elsewhere."""

from __future__ import annotations

import dataclasses
from typing import TypeVar

from ..pixels import Array
from ..progress import Progress, portion, silent
from ..set_options import SetOptions
from ..source.pieces.find import find_pieces
from ..source.pieces.found import NoPiecesError
from ..tileset import Maps, TileSet, check_source
from .catalogue import AutomaticOptions
from .pieces.options import PiecesOptions
from .pieces.tiles import laid_pieces
from .quilt.options import QuiltOptions
from .quilt.tiles import quilt_tiles

Chosen = TypeVar("Chosen", bound=SetOptions)


def automatic_tiles(
    maps: Maps, options: AutomaticOptions, *, usable: Array | None = None, progress: Progress = silent
) -> TileSet:
    """The set's `origin` names the method that was taken, and that method's options."""
    chosen: SetOptions
    try:
        found = find_pieces(maps, usable, doubting=True, progress=portion(progress, 0, 0.2))
        chosen = for_pieces = as_options_of(PiecesOptions, options).sized_for(check_source(maps))
        tileset = laid_pieces(maps, found, for_pieces, doubting=True, progress=portion(progress, 0.2, 1))
        method, notes = "pieces", []
    except NoPiecesError as error:
        method, notes = "quilt", [quilting_note(error)]
    if method == "quilt":
        chosen = for_quilt = as_options_of(QuiltOptions, options)
        tileset = quilt_tiles(maps, for_quilt, usable=usable, progress=portion(progress, 0.2, 1))
    told = {
        "method": method,
        "options": dataclasses.asdict(chosen),
        "notes": [*notes, *tileset.origin["notes"]],
    }
    return dataclasses.replace(tileset, origin={**tileset.origin, **told})


def quilting_note(error: NoPiecesError) -> str:
    return f"Quilted, and laid no whole pieces: {error}"


def as_options_of(kind: type[Chosen], options: AutomaticOptions) -> Chosen:
    """What is left automatic takes that method's default."""
    given = {name: value for name, value in dataclasses.asdict(options).items() if value is not None}
    return kind.take(given)
