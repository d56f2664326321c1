"""What is known of a source, all of it small, and the sketches of tiles that can be made from that."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..layout.layout import lay_out
from ..measure.resemblance import Flaws, Reference
from ..pixels import Array, srgb_colours
from ..source.period.repeat import find_repeat
from ..source.pieces.find import find_pieces
from ..source.pieces.found import NoPiecesError, Segmentation
from ..source.texture_statistics import texture_statistics
from ..tileset import TileSet
from .pieces.exemplar import PieceExemplar
from .pieces.options import PiecesOptions
from .pieces.plan import BondPlan, plan_places
from .pieces.tiles import laid_pieces
from .quilt.decide import Decision, decide
from .quilt.exemplar import Exemplar
from .quilt.options import QuiltOptions
from .quilt.tiles import quilted

_SIDE = 200
"""A source is sketched with as many pixels as a square of this side has."""

_ROOM, _MOST_ENLARGEMENT, _LEAST_ROOM = 100, 2, 32
"""A masked or very long source is sketched up to so many times larger, to leave patches the first of these
sides. They always get the last."""

_LARGEST_TILE = 2.5 * _SIDE
"""A larger tile would take long to sketch, and show nothing new."""

_SKETCHED = 3
"""The number of tiles in a sketch that is judged."""

_SOURCES_WIDE = 3
"""The side of the layout that is compared with the source."""


class Survey:
    """Reading a source and searching it take far longer than a sketch, so a survey is made once and kept."""

    def __init__(self, exemplar: Exemplar) -> None:
        self.size, self.side = exemplar.size, exemplar.side
        usual = _SIDE / math.sqrt(math.prod(self.size))
        roomy = min(_ROOM / self.side, _MOST_ENLARGEMENT * usual)
        self.scale = min(1.0, max(usual, roomy, _LEAST_ROOM / self.side))
        self.small = exemplar.scaled(self.scale)
        self.statistics = texture_statistics(exemplar.maps, exemplar.usable)
        self.repeat = find_repeat(exemplar.maps, exemplar.usable)
        self.pieces: PieceExemplar | None = None
        """The source's pieces, if they were looked for and found."""
        self.has_searched = False
        self._places: dict[tuple[str, int], BondPlan] = {}
        self._judged: dict[QuiltOptions | PiecesOptions, tuple[TileSet, Flaws]] = {}
        self._references: dict[tuple[float | None, bool], Reference] = {}

    @property
    def picture(self) -> Array:
        """The small map by which sketches are judged: the colour, if there is one."""
        return next(iter(self.small.maps.values()))

    def search(self, exemplar: Exemplar) -> None:
        """Looks for pieces in the source at full size, unless that has been done."""
        if not self.has_searched:
            self.has_searched = True
            with suppress(NoPiecesError):
                self.take(find_pieces(exemplar.maps, exemplar.usable, give_up_early=True))

    def take(self, found: Segmentation) -> None:
        """Readies the source's pieces to be sketched."""
        self.pieces = PieceExemplar.of({next(iter(self.small.maps)): self.picture}, found)
        self.has_searched = True

    def places(self, options: PiecesOptions) -> BondPlan:
        """The pattern of joints, which a sketch and the full set share."""
        assert self.pieces
        if (key := (options.bond, options.seed)) not in self._places:
            self._places = {key: plan_places(self.pieces, options.bond, np.random.default_rng(options.seed))}
        return self._places[key]

    def decision(self, options: QuiltOptions) -> Decision:
        """The sizes that `options` would give the full set."""
        return decide(self.side, self.statistics.feature, self.repeat, options)

    def sketch(self, options: QuiltOptions | PiecesOptions) -> TileSet:
        """Small tiles of the kind that `options` would give. Their patches are not the full set's."""
        if isinstance(options, PiecesOptions):
            assert self.pieces
            maps, found, places = self.pieces.maps, self.pieces.found, self.places(options)
            return laid_pieces(maps, found, replace(options, size=None), exemplar=self.pieces, places=places)
        decision = self.decision(options)
        scale = min(self.scale, _LARGEST_TILE / max(decision.size))
        width, height = (max(16, round(side * scale)) for side in decision.size)
        size = (2 * height if options.symmetry == "domino" else width), height
        patch = options.patch and min(max(8, round(options.patch * self.scale)), self.small.side)
        repeat = decision.repeat and decision.repeat.scaled(self.scale)
        small = replace(options, size=size, patch=patch)
        return quilted(self.small, self.statistics.feature * self.scale, repeat, small, preview_quality=True)

    def judged(self, options: QuiltOptions | PiecesOptions) -> tuple[TileSet, Flaws]:
        """A sketch and its flaws. The seed is always the same, so that another gives the same choice."""
        options = replace(options, seed=0, variants=_SKETCHED, classes=None)
        if options not in self._judged:
            sketch = self.sketch(options)
            self._judged[options] = sketch, self._flaws(sketch, getattr(options, "even_light", None))
        return self._judged[options]

    def reference(self, light: float | None, *, rectified: bool = False) -> Reference:
        """What sketches are compared with: the source, with its light evened by the strength `light`."""
        if (light, rectified) not in self._references:
            source = self.small
            if rectified and self.repeat:
                source = source.straightened(self.repeat.scaled(self.scale))
            evened = next(iter(source.evened(light, turning=False).maps.values()))
            self._references[light, rectified] = Reference(srgb_colours(evened, *source.size), source.usable)
        return self._references[light, rectified]

    def laid(self, sketch: TileSet, sources: int) -> Array:
        """A square of a sketch's layout, so many sources wide, as float32 sRGB."""
        side = max(sources * min(self.small.size), min(sources * _SIDE, max(self.small.size)))
        cells = (-(-side // each) for each in sketch.cell_size)
        return srgb_colours(
            lay_out(sketch, *cells, map_name=next(iter(self.small.maps)))[:side, :side], side, side
        )

    def _flaws(self, sketch: TileSet, light: float | None) -> Flaws:
        reference = self.reference(light, rectified=bool(sketch.origin["chosen"].get("in_step")))
        return reference.flaws(self.laid(sketch, _SOURCES_WIDE), cut=not sketch.pieces)
