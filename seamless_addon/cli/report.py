"""What a command says when it has made a set."""

from __future__ import annotations

from ...core.errors import WarningNote
from ...core.tileset import TileSet


def report_set(tileset: TileSet, folder: str) -> None:
    for note in tileset.origin.get("notes", ()):
        print(f"Warning: {note}" if isinstance(note, WarningNote) else note)
    count, (width, height) = len(tileset.tiles), tileset.size
    tiles = f"tile{'s' * (count > 1)}"
    kind = f"{tiles} of whole pieces, each" if tileset.pieces else f"{tileset.symmetry} {tiles}"
    print(f"Wrote {count} {kind} of {width}x{height} to {folder}")
