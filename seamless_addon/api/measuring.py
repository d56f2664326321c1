"""How good a tile set is."""

from __future__ import annotations

from ...core.measure.report import Measures, measure_tiles
from ...core.progress import silent
from ...core.source.options import SourceOptions
from .reading import Inputs, blamed, read_for
from .sets import SetLike, load


def measure(tileset: SetLike, source: Inputs | None = None) -> Measures:
    """Measures a set's seams and repetition, and its sharpness against `source`, an image or a PBR set.

    `tileset` is a `TileSet` or its folder. Returns what `core.measure_tiles` does.

        print(api.measure("gravel", "gravel.jpg").figures())
    """
    loaded = load(tileset)
    if source is None:
        return measure_tiles(loaded)
    read, _ = read_for(source, None, force=False, reading=SourceOptions(), progress=silent)
    with blamed(read):
        return measure_tiles(loaded, read.maps)
