"""The patterns by name. The api, the command line and the panel are all built from `PATTERNS`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..errors import SeamlessError
from ..options import Presets
from ..set_options import SetOptions
from ..tileset import TileSet
from . import fractal, masonry, waves
from .stamps import options as stamps
from .stamps.tiles import stamp_tiles


@dataclass(frozen=True)
class Pattern:
    summary: str
    options: type[SetOptions]
    tiles: Callable[..., TileSet]
    """Takes the options, and the keywords `progress` and, if `takes_images`, `images`."""
    presets: Presets
    takes_images: bool = False

    def chosen(self, preset: str | None = None, **given: object) -> SetOptions:
        """Returns the given options, over the preset's, over the defaults."""
        return self.options.from_preset(self.presets, preset, given)


PATTERNS = {
    "stamps": Pattern(
        "Scatter shapes or your images", stamps.StampOptions, stamp_tiles, stamps.PRESETS, True
    ),
    "fractal": Pattern("Clouds and rock", fractal.FractalOptions, fractal.fractal_tiles, fractal.PRESETS),
    "waves": Pattern("Water and ripples", waves.WaveOptions, waves.wave_tiles, waves.PRESETS),
    "masonry": Pattern(
        "Bricks, planks and paving", masonry.MasonryOptions, masonry.masonry_tiles, masonry.PRESETS
    ),
}


def pattern_named(kind: str) -> Pattern:
    if kind not in tuple(PATTERNS):
        raise SeamlessError(f"the pattern must be one of {', '.join(PATTERNS)}, not {kind!r}")
    return PATTERNS[kind]
