"""Finds the pieces that the artist has asked for, and lays a set of them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...limits import check_set_size
from ...options import Size
from ...pieces import Pieces
from ...pixels import Array, resize
from ...progress import Progress, portion, silent
from ...source.pieces.find import find_pieces
from ...source.pieces.found import NoPiecesError, Segmentation
from ...tileset import Maps, Tile, TileSet, check_maps
from .dealing import deal
from .exemplar import PieceExemplar
from .faces import painted
from .options import PiecesOptions
from .outline import Outline
from .plan import BondPlan, plan_places
from .shapes import Shapes

HELP = "Give a joint mask or the rows and columns, add the height or normal map, or straighten and crop"


def pieces_for(
    maps: Maps,
    options: PiecesOptions,
    usable: Array | None,
    joints: Array | None,
    progress: Progress,
) -> Segmentation:
    """Finds the pieces as the options ask. If there are none, the error says what might help."""
    try:
        rows, columns = options.rows, options.columns
        return find_pieces(maps, usable, joints=joints, rows=rows, columns=columns, progress=progress)
    except NoPiecesError as error:
        cure = HELP if joints is None else "In the joint mask, each piece must be enclosed all round"
        raise NoPiecesError(f"{error}. {cure}") from None


def laid_pieces(
    maps: Maps,
    found: Segmentation,
    options: PiecesOptions,
    *,
    exemplar: PieceExemplar | None = None,
    places: BondPlan | None = None,
    progress: Progress = silent,
) -> TileSet:
    """Lays the pieces that were `found`. Their `exemplar` and `places` are made here unless given."""
    progress(0, "Sorting the pieces")
    rng = np.random.default_rng(options.seed)
    exemplar = exemplar or PieceExemplar.of(maps, found)
    places = places or plan_places(exemplar, options.bond, np.random.default_rng(options.seed))
    growth = np.array(places.labels.shape[::-1]) / found.labels.shape[::-1]
    size = _tile_size(check_maps(maps) * growth, options.size)
    variants = options.sized_for(check_maps(maps)).variants or 1
    check_set_size(*size, variants)
    if options.size:
        width, height = np.maximum(np.rint(size / growth), 1).astype(int).tolist()
        exemplar = PieceExemplar.of(
            {name: resize(image, width, height) for name, image in maps.items()}, found
        )
    if options.joint_width != 1:
        places = replace(places, kept=None)
    bodies = (
        places.labels
        if places.kept is None
        else np.where(places.kept & (found.bodies < 0), -1, places.labels)
    )
    outline = Outline.of(bodies, True, None if places.kept is None else found)
    frame, scale = (
        replace(exemplar.shapes.frame, angle=places.angle),
        np.divide(size, places.labels.shape[::-1]),
    )
    shapes = Shapes.of(outline, scale, size, frame)
    dealt = deal(exemplar, places, shapes, variants, options.tone_variation, rng)
    tiles = painted(exemplar, places, shapes, dealt, options.joint_width, portion(progress, 0.2, 1))
    count = int(found.whole.sum())
    note = f"Found {count} whole pieces, and laid them {places.words}"
    if exemplar.design is not None:
        note += ", keeping the pattern of their colours" * (places.own is not None)
    chosen = {"symmetry": "translate", "size": list(size), "pieces": count, "places": len(shapes.radii)}
    chosen["bond"] = places.bond
    pieces = Pieces.of(places.labels, shapes.centre.T / size)
    return TileSet(
        [*map(Tile, tiles)],
        "translate",
        origin={"chosen": chosen, "notes": [note]},
        pieces=pieces,
        cell_metres=_likely_metres(shapes, size[0]) or None,
    )


def _likely_metres(shapes: Shapes, pixels: int) -> float:
    """Guesses a tile's true width, from how wide slabs, bricks and planks of such a shape are."""
    length, width = 2 * np.median(shapes.half, axis=1)
    usual = np.interp(length / width, (1.2, 1.8, 3.5, 5), (0.2, 0.09, 0.075, 0.12))
    return round(float(usual * pixels / width), 2)


def _tile_size(natural: Array, asked: Size | None) -> tuple[int, int]:
    """Returns the tiles' size: the natural one, or as asked, where one number is the width."""
    if isinstance(asked, tuple):
        return asked
    width, height = np.rint(natural * (asked / natural[0] if asked else 1)).astype(int).tolist()
    return width, max(1, height)
