"""The generators that choose by the result: they make the best candidate, and warn if it is poor."""

from __future__ import annotations

import dataclasses
from contextlib import suppress

from ..pixels import Array
from ..progress import Progress, portion, silent
from ..source.pieces.found import NoPiecesError, Segmentation
from ..source.pieces.tuned import LEAST_SOURCE_SIDE
from ..tileset import Maps, TileSet, check_maps
from .candidates import Candidate, best_candidate, notes_on
from .catalogue import AutomaticOptions
from .pieces.options import PiecesOptions
from .pieces.tiles import laid_pieces, pieces_for
from .quilt.exemplar import Exemplar
from .quilt.options import QuiltOptions
from .quilt.tiles import quilted
from .survey import Survey

_FEW_PIECES = 12
"""With fewer whole pieces than this, a bond is better told by its lattice than by their places."""


def automatic_tiles(
    maps: Maps, options: AutomaticOptions, *, usable: Array | None = None, progress: Progress = silent
) -> TileSet:
    """Lays whole pieces or quilts, whichever gives the layout that is most like the source.

    The set's `origin` names the method that was taken, and that method's options.
    """
    return _best_tiles(*surveyed(maps, usable, progress), options, progress)


def quilt_tiles(
    maps: Maps,
    options: QuiltOptions | None = None,
    *,
    usable: Array | None = None,
    hasty: bool = False,
    progress: Progress = silent,
) -> TileSet:
    """Quilts tiles that join from the maps of one surface, at the source's pixel scale.

    `maps` are arrays (height, width, channels) of one size by name, in uint8, uint16 or linear float32. Only
    pixels that are true in `usable` (height, width) are copied. `hasty` trades the best fit for speed.

    Returns a set with the same maps and depths, whose `origin` tells what was chosen. Patches are found and
    cut as by Efros and Freeman (2001), within borders that join as those of Hashimoto and Shimohara do.

        tiles = quilt_tiles({"color": photo}, QuiltOptions(size=512, variants=6))
    """
    return _best_tiles(
        *surveyed(maps, usable, progress), options or QuiltOptions(), progress, preview_quality=hasty
    )


def piece_tiles(
    maps: Maps,
    options: PiecesOptions | None = None,
    *,
    usable: Array | None = None,
    joints: Array | None = None,
    progress: Progress = silent,
) -> TileSet:
    """Finds the bricks, planks or stones in the maps of one surface, and makes a set that lays them whole.

    `maps` are (height, width, channels), and need not tile. Only pieces that lie wholly in `usable`
    (height, width) are laid. `joints` is an image of any size, white in the joints, for `options.joints`.
    Raises `NoPiecesError`, a `SeamlessError`, where there are none.

        wall = lay_out(piece_tiles({"color": bricks}, PiecesOptions(bond="herringbone")), 4, 4)

    The idea of keeping outlines and exchanging what they hold is from Vanhoey and others (2013).
    """
    options = options or PiecesOptions()
    exemplar, survey = surveyed_for_pieces(maps, options, usable, joints, portion(progress, 0, 0.25))
    return _best_tiles(exemplar, survey, options, portion(progress, 0.25, 1))


def surveyed(maps: Maps, usable: Array | None, progress: Progress) -> tuple[Exemplar, Survey]:
    """The source, ready to be tiled, and what is known of it before pieces are looked for."""
    progress(0, "Looking at the source")
    exemplar = Exemplar.of(maps, usable)
    return exemplar, Survey(exemplar)


def surveyed_for_pieces(
    maps: Maps, options: PiecesOptions, usable: Array | None, joints: Array | None, progress: Progress
) -> tuple[Exemplar, Survey]:
    """As `surveyed`, with the pieces that the artist has asked for. It raises `NoPiecesError` without them.

    A regular bond of which only a few whole pieces show is first quilted into a picture with more.
    """
    found: Segmentation | NoPiecesError
    try:
        found = pieces_for(maps, options, usable, joints, progress)
    except NoPiecesError as error:
        if min(check_maps(maps)) < LEAST_SOURCE_SIDE:
            raise
        found = error
    exemplar, survey = surveyed(maps, usable, silent)
    few = isinstance(found, NoPiecesError) or (found.whole.sum() < _FEW_PIECES and not found.wraps)
    grid = survey.repeat and survey.repeat.grid
    if few and grid and grid.across and grid.down and not (options.joints or options.rows or options.columns):
        size = tuple(
            round(period * max(2, round(1.5 * survey.side / period))) for period in grid.whole if period
        )
        bond = QuiltOptions(symmetry="translate", variants=1, size=(size[0], size[1]))
        whole = quilted(exemplar, survey.statistics.feature, survey.repeat, bond).tiles[0].maps
        with suppress(NoPiecesError):
            found = pieces_for(whole, options, None, None, silent)
            exemplar, survey = surveyed(whole, None, silent)
    if isinstance(found, NoPiecesError):
        raise found
    survey.take(found)
    return exemplar, survey


def tiles_of(
    best: Candidate, exemplar: Exemplar, survey: Survey, progress: Progress, preview_quality: bool = False
) -> TileSet:
    """Makes a candidate at full size. The set's `origin` tells what was chosen, and how to make it again."""
    if isinstance(best.options, PiecesOptions):
        assert survey.pieces
        method, tileset = (
            "pieces",
            laid_pieces(
                exemplar.maps,
                survey.pieces.found,
                best.options,
                places=survey.places(best.options),
                progress=progress,
            ),
        )
    else:
        feature, repeat = survey.statistics.feature, survey.repeat
        tileset = quilted(
            exemplar, feature, repeat, best.options, preview_quality=preview_quality, progress=progress
        )
        method = "quilt"
    chosen = tileset.origin["chosen"] | {"candidate": best.name}
    told = {"method": method, "options": dataclasses.asdict(best.options), "notes": notes_on(best, survey)}
    return dataclasses.replace(tileset, origin={**told, "chosen": chosen})


def _best_tiles(
    exemplar: Exemplar,
    survey: Survey,
    options: QuiltOptions | PiecesOptions,
    progress: Progress,
    preview_quality: bool = False,
) -> TileSet:
    best = best_candidate(survey, options, lambda: survey.search(exemplar), portion(progress, 0.05, 0.25))
    return tiles_of(best, exemplar, survey, portion(progress, 0.25, 1), preview_quality)
