"""What a command says when it has made a set."""

from __future__ import annotations

from ...core.tileset import TileSet


def report_set(tileset: TileSet, folder: str) -> None:
    for note in tileset.origin.get("notes", ()):
        print(note)
    count, (width, height) = len(tileset.tiles), tileset.size
    print(f"Wrote {count} {tileset.symmetry} tile{'s' * (count > 1)} of {width}x{height} to {folder}")
