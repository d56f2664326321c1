"""The names in `core.__all__`. `core` hands them out when they are first asked for."""

from ..errors import SeamlessError
from ..generators.automatic import piece_tiles, quilt_tiles
from ..generators.cooccurrence.options import CooccurrenceOptions
from ..generators.cooccurrence.tiles import cooccurrence_tiles
from ..generators.pieces.options import PiecesOptions
from ..generators.quilt.expand import expand
from ..generators.quilt.options import ExpandOptions, QuiltOptions
from ..layout.layout import lay_out
from ..measure.report import Measures, measure_tiles
from ..patterns.fractal import FractalOptions, fractal_tiles
from ..patterns.masonry import MasonryOptions, masonry_tiles
from ..patterns.stamps.options import StampOptions
from ..patterns.stamps.tiles import stamp_tiles
from ..patterns.waves import WaveOptions, wave_tiles
from ..ready import READY
from ..solid.catalogue import sample_solid
from ..solid.flat import ShiftOptions, shift_image, shift_tiles
from ..solid.lattice import Lattice
from ..solid.shift import pixel_shift
from ..symmetry import SYMMETRIES
from ..tileset import MAP_NAMES, Tile, TileSet

__all__ = [
    "MAP_NAMES",
    "READY",
    "SYMMETRIES",
    "CooccurrenceOptions",
    "ExpandOptions",
    "FractalOptions",
    "Lattice",
    "MasonryOptions",
    "Measures",
    "PiecesOptions",
    "QuiltOptions",
    "SeamlessError",
    "ShiftOptions",
    "StampOptions",
    "Tile",
    "TileSet",
    "WaveOptions",
    "cooccurrence_tiles",
    "expand",
    "fractal_tiles",
    "lay_out",
    "masonry_tiles",
    "measure_tiles",
    "piece_tiles",
    "pixel_shift",
    "quilt_tiles",
    "sample_solid",
    "shift_image",
    "shift_tiles",
    "stamp_tiles",
    "wave_tiles",
]
