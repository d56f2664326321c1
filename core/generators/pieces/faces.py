"""Paints the tiles: each face is bent into its place, and all tiles agree in the middle of the joints."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...numerics.filters import depths, enlarged, neighbours, outlines, padded, resampled, smoothed
from ...numerics.warp import bilinear
from ...pixels import Array, from_float, split_alpha, to_float
from ...progress import Progress
from ...source.pieces.found import Segmentation
from ...tileset import check_maps
from . import tuned
from .dealing import Deal
from .exemplar import PieceExemplar
from .plan import BondPlan
from .shapes import FLIPS, Shapes

_BATCH = 1 << 15

_RIM = 2


def painted(
    exemplar: PieceExemplar,
    places: BondPlan,
    shapes: Shapes,
    deal: Deal,
    joint_width: float,
    progress: Progress,
) -> list[dict[str, Array]]:
    """Returns the maps of each tile. `joint_width` is a multiple of the source's."""
    assert shapes.period
    (width, height), found = shapes.period, exemplar.found
    reader = _Reader(exemplar)
    tiles = [
        {
            name: np.empty((height, width, image.shape[2]), image.dtype)
            for name, image in exemplar.maps.items()
        }
        for _ in deal.piece
    ]
    labels = resampled(places.labels, (height, width))
    shared = enlarged(_shared(places, found, joint_width), shapes.period, True)
    kept = None if places.kept is None else resampled(places.kept, (height, width))
    moves = _joint_moves(places.labels, found.joint_width / 2, joint_width, found.width, (width, height))
    slack = tuned.SLACK * max(found.joint_width - 3, 1) * min(joint_width, 1) * width / places.labels.shape[1]
    bends = _eased(
        exemplar.shapes.flipped_radii()[deal.flip, deal.piece] - shapes.radii,
        slack / shapes.slopes[1].max(axis=0)[:, None],
    )
    step = max(1, _BATCH // width)
    for start in range(0, height, step):
        progress(start / height, "Laying the pieces")
        rows = slice(start, start + step)
        place = labels[rows].astype(np.intp).reshape(-1)
        y, x = np.indices(labels[rows].shape, np.float32).reshape(2, -1) + np.float32(0.5)
        points = [x, y + np.float32(start)]
        if moves:
            points = [at + move[rows].reshape(-1) for at, move in zip(points, moves, strict=True)]
        joint = np.flatnonzero(shared[rows])
        weight = shared[rows].reshape(-1, 1)[joint]
        common: dict[str, Array] = {}
        for number, at in enumerate(_bent(exemplar.shapes, shapes, deal, bends, place, *points)):
            maps = reader.read(*at)
            if "color" in maps:
                _tint(maps["color"], deal.gain[number].take(place, axis=0), reader.faces(*at))
            if "normal" in maps:
                _turn(maps["normal"], _turns(exemplar.shapes, shapes, deal, number).take(place, axis=2))
            for name, values in maps.items():
                own = to_float(values[joint])
                if number == 0:
                    common[name] = own
                    if kept is not None:
                        source = to_float(_pixels(exemplar.maps[name][rows])[joint])
                        common[name] = np.where(kept[rows].reshape(-1, 1)[joint], source, own)
                values[joint] = from_float(own + (common[name] - own) * weight, values.dtype)
                _pixels(tiles[number][name][rows])[:] = values
    return tiles


def _pixels(image: Array) -> Array:
    return image.reshape(-1, image.shape[2])


def _eased(bends: Array, slack: Array) -> Array:
    """Returns the smoothest bends within `slack` of these. The joints take up the rest."""
    eased = np.zeros_like(bends)
    for _ in range(24 * max(1, bends.shape[-1] // 64) ** 2):
        eased = (np.roll(eased, 1, axis=-1) + np.roll(eased, -1, axis=-1) + 2 * eased) / 4
        eased = np.clip(eased, bends - slack, bends + slack)
    return eased


def _bent(
    given: Shapes, shapes: Shapes, deal: Deal, bends: Array, place: Array, x: Array, y: Array
) -> Iterator[tuple[Array, Array]]:
    """Yields for each tile where these points of it lie in the source."""
    u, v = shapes.inward(place, x, y)
    radius, bearing, part = shapes.polar(u, v)
    count = shapes.frame.bearings
    before, after = place * count + bearing, place * count + (bearing + 1) % count

    def at_bearing(table: Array) -> Array:
        low = table.take(before)
        return low + (table.take(after) - low) * part

    # The rim moves as a whole, and the middle is scaled.
    share = 1 / np.maximum(radius, np.float32(tuned.RIGID_RIM) * at_bearing(shapes.radii))
    for pieces, flips, bend in zip(deal.piece, deal.flip, bends, strict=True):
        scale, piece = 1 + at_bearing(bend) * share, pieces.take(place)
        across, down = FLIPS[flips].T.astype(np.float32).take(place, axis=1)
        yield given.outward(piece, u * scale * across, v * scale * down)


def _turns(given: Shapes, shapes: Shapes, deal: Deal, tile: int) -> Array:
    """Returns the matrices (2, 2, places) that take a normal from the source to its place."""
    (cos, sin), (to_cos, to_sin) = given.axis[:, deal.piece[tile]], shapes.axis
    inward = np.array([[cos, -sin], [sin, cos]]) * FLIPS[deal.flip[tile]].T[:, None].astype(np.float32)
    return np.einsum("ijp,jkp->ikp", np.array([[to_cos, to_sin], [-to_sin, to_cos]]), inward)


def _turn(normals: Array, turns: Array) -> None:
    x, y = (to_float(normals[:, channel]) - np.float32(0.5) for channel in (0, 1))
    for channel, (from_x, from_y) in enumerate(turns):
        normals[:, channel] = from_float(x * from_x + y * from_y + np.float32(0.5), normals.dtype)


def _tint(colours: Array, gain: Array, faces: Array) -> None:
    for values, factor in zip(split_alpha(colours)[0].T, gain.T, strict=True):
        values[:] = from_float(to_float(values) * (1 + (factor - 1) * faces), values.dtype)


def _shared(places: BondPlan, found: Segmentation, joint_width: float) -> Array:
    """Returns how far each pixel is the same in all tiles: 1 on the outlines, 0 outside the joints."""
    reach, lines = (
        max(1.5, tuned.SHARED_JOINT * found.joint_width * joint_width),
        outlines(places.labels, True),
    )
    depth = depths(
        lines if places.kept is None else lines | (places.kept & (found.bodies < 0)), int(reach) + 1, True
    )
    ramp = np.clip(1 - depth / np.float32(reach), 0, 1).astype(np.float32)
    return ramp if places.kept is None else np.maximum(ramp * found.joints, depth == 0)


def _joint_moves(
    labels: Array, half: float, factor: float, width: float, size: tuple[int, int]
) -> list[Array]:
    """Returns each pixel's offset in x and y that makes the joints `factor` times as wide."""
    if factor == 1:
        return []
    wanted = min(half * factor, tuned.WIDEST_JOINT * width)
    reach = min(max(half, wanted) + tuned.JOINT_EASING * width, 0.5 * width)
    depth = depths(outlines(labels, True), int(reach) + 2, True) + np.float32(0.5)
    depth = np.where(depth > 1, smoothed(depth, 1, True), depth)
    inward = np.interp(depth, (0, wanted, reach), (0, half - wanted, 0)).astype(np.float32)
    above, below, left, right = neighbours(smoothed(depth, 2, True), True, diagonal=False)
    x, y = right - left, below - above
    # By the larger of the two, so that a square corner stays square.
    inward *= size[0] / labels.shape[1] / np.maximum(np.maximum(np.abs(x), np.abs(y)), np.float32(0.3))
    return [enlarged(smoothed(each * inward, 1, True), size, True) for each in (x, y)]


class _Reader:
    """Reads the source between its pixels.

    Maps are doubled in size by a cubic filter and read at the nearest pixel: sharper than linear
    interpolation, and one read instead of four. Height is interpolated, since its slope would show steps.
    """

    def __init__(self, exemplar: PieceExemplar) -> None:
        self._size, self._wraps = check_maps(exemplar.maps), exemplar.found.wraps
        self._factor = 2 if self._size[0] * self._size[1] <= tuned.MOST_DOUBLED else 1
        self._maps = {}
        for name, image in exemplar.maps.items():
            image = padded(image, _RIM, _RIM, self._wraps)
            doubled = self._factor == 2 and name != "height"
            self._maps[name] = _doubled(_doubled(image, 1), 0) if doubled else image
        faces = 1 - smoothed(exemplar.found.joints, 1, self._wraps)
        self._faces = from_float(enlarged(faces, self._size, self._wraps), np.uint8)

    def _within(self, x: Array, y: Array) -> list[Array]:
        sides = zip((x, y), map(np.float32, self._size), strict=True)
        return [
            at - side * np.floor(at / side) if self._wraps else np.clip(at, 0, side) for at, side in sides
        ]

    def faces(self, x: Array, y: Array) -> Array:
        """Returns 1 on a face, and 0 in a joint."""
        column, row = (at.astype(np.intp) for at in self._within(x, y))
        return to_float(self._faces.take(row * self._size[0] + column, mode="clip"))

    def read(self, x: Array, y: Array) -> dict[str, Array]:
        x, y = (at + np.float32(_RIM - 0.5) for at in self._within(x, y))
        column, row = ((at * self._factor + np.float32(0.5)).astype(np.intp) for at in (x, y))
        index = row * ((self._size[0] + 2 * _RIM) * self._factor) + column
        return {
            name: from_float(bilinear(image, x, y).T, image.dtype)
            if name == "height"
            else _pixels(image).take(index, axis=0)
            for name, image in self._maps.items()
        }


def _doubled(image: Array, axis: int) -> Array:
    """Inserts a Catmull-Rom value after each row or column."""
    doubled = image.repeat(2, axis)
    lines, between = np.moveaxis(image, axis, 0), np.moveaxis(doubled, axis, 0)[3:-4:2]
    for start in range(0, len(between), 64):
        part = to_float(lines[start : start + 67])
        inner, outer = part[1:-2] + part[2:-1], part[:-3] + part[3:]
        values = inner * np.float32(9 / 16) - outer * np.float32(1 / 16)
        # A highlight of a float map would ring far below black.
        between[start : start + 64] = from_float(
            np.maximum(values, np.minimum(part[1:-2], part[2:-1]).clip(None, 0))
            if image.dtype.kind == "f"
            else values,
            image.dtype,
        )
    return doubled
