"""Decides, from a mesh's connections, which way each face lies and how many cells it holds.

Side k of a face runs from its corner k to corner k + 1. On a quad, sides 0 to 3 are the texture's bottom,
right, top and left. Any other face is split about its centre into a kite for each corner.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import SeamlessError
from ...numerics.graph import agreeing_turns, connected
from ...pixels import Array
from ...symmetry import SYMMETRY, TURNS

MAX_CELLS_A_SIDE = 1024
STRETCH_LIMIT = 2.0
"""Cells more stretched than this are worth the artist's attention."""

_MOST_STRETCH = 1000.0  # What a face with almost no width is reported as.

_UP = np.array([0.001, 0.05, 1.0], np.float32)
"""Where tiles with a direction would like their tops: up on walls, along Y on floors."""


class Mesh(NamedTuple):
    """A mesh as Blender stores it: the corners of each face follow one another, face by face."""

    points: Array
    """(vertices, 3), in metres."""
    face_starts: Array
    face_sizes: Array
    corner_vertices: Array
    corner_edges: Array
    """The edge from each corner to the next."""
    edge_count: int


@dataclass(frozen=True, eq=False)
class FacePlan:
    corner_order: Array
    """Each corner's number round its face, counter-clockwise in the texture."""
    counts: Array
    """(faces, 2): cells along u and v. Where a face is no quad, the even count along each whole side."""
    seams: Array
    """For each edge, whether it will show."""
    stretch: Array
    """For each face, how much longer its cells are one way than the other: 1 for not at all."""
    cell_metres: Array
    """For each face, about how wide its cells are."""
    notes: tuple[str, ...]


def plan_faces(
    mesh: Mesh,
    symmetry: str,
    *,
    scale: int = 1,
    size: float | None = None,
    aspect: float = 1.0,
    among: Array | None = None,
) -> FacePlan:
    """Plans `scale` cells along each side or, given a `size`, cells about that many metres wide.

    `aspect` is a cell's height over its width. Only the faces in `among` have to join, and are reported on.
    """
    if not SYMMETRY[symmetry].is_grid:
        raise SeamlessError(f"{symmetry} tiles need rows longer than a face: use the mapping uv or world")
    if size is None and not 1 <= scale <= MAX_CELLS_A_SIDE:
        raise SeamlessError(
            f"scale must be from 1 to {MAX_CELLS_A_SIDE} cells along a face's side, not {scale}"
        )
    among = np.ones(len(mesh.face_sizes), bool) if among is None else among
    walk = _Walk(mesh, among)
    order, sides, seams, flipped = _directions(mesh, walk, 4 // len(TURNS[symmetry]))
    counts = _counts(mesh, walk, sides, scale, size, aspect)
    stretch, cell_metres = _stretch(mesh, walk, order, counts, aspect)

    notes = []
    if size is None and (raised := int((counts[among, 0] != scale).sum())):
        notes.append(
            f"{raised} faces have {scale + 1} cells a side, not {scale}: "
            "what is joined to triangles or n-gons needs an even number"
        )
    if flipped:
        notes.append(f"{flipped} faces are flipped against their neighbours; their tiles join all the same")
    if shown := int(seams.sum()):
        cause = "they are not manifold, or the surface has only one side"
        if not SYMMETRY[symmetry].turns_freely:
            cause = f"no one direction for {symmetry} tiles fits this mesh; quarter tiles need none"
        notes.append(f"{shown} edges will show: {cause}")
    if among.any():
        low, usual, high = np.percentile(cell_metres[among], (5, 50, 95))
        notes.append(
            f"Cells are about {usual:.3g} m wide ({low:.3g} to {high:.3g}), and stretched "
            f"{np.median(stretch[among]):.2f} times on a typical face, {stretch[among].max():.2f} at worst; "
            f"{int((stretch[among] > STRETCH_LIMIT).sum())} faces are over {STRETCH_LIMIT:g}"
        )
        if size is not None and usual < size / 1.5:
            notes.append(f"The faces are too small for cells of {size:g} m, since a cell cannot span faces")
    return FacePlan(order, counts, seams, stretch, cell_metres, tuple(notes))


class _Walk:
    """For each corner: its face, its place there, the next corner; and the corners that share an edge."""

    def __init__(self, mesh: Mesh, among: Array) -> None:
        corners = np.arange(len(mesh.corner_edges), dtype=np.int32)
        self.face = np.repeat(np.arange(len(mesh.face_sizes), dtype=np.int32), mesh.face_sizes)
        self.start, self.size = mesh.face_starts[self.face], mesh.face_sizes[self.face]
        self.place = corners - self.start
        self.following = self.start + (self.place + 1) % self.size
        self.mapped = among[self.face]
        positions = mesh.points[mesh.corner_vertices]
        self.along = positions[self.following] - positions
        corners, edges = corners[self.mapped], mesh.corner_edges[self.mapped]
        self.users = np.bincount(edges, minlength=mesh.edge_count)
        # Every corner is paired with one corner of its edge, whichever was written last.
        one = np.zeros(mesh.edge_count, np.int32)
        one[edges] = corners
        paired = one[edges] != corners
        self.first, self.second = one[edges[paired]], corners[paired]


def _directions(mesh: Mesh, walk: _Walk, period: int) -> tuple[Array, Array, Array, int]:
    """Returns each corner's number, its edge's side number, the seams, and the count of flipped faces.

    Sides join if their numbers differ by 2, modulo `period`, and they run against each other.
    """
    faces = len(mesh.face_sizes)
    plain = walk.users[mesh.corner_edges[walk.first]] == 2
    first, second = walk.first[plain], walk.second[plain]
    left, right = walk.face[first], walk.face[second]
    clash = (mesh.corner_vertices[first] == mesh.corner_vertices[second]).astype(np.int8)
    flips = agreeing_turns(faces, left, right, clash, 2).astype(bool)
    backwards = flips[walk.face]
    sides = np.where(backwards, walk.size - 1 - walk.place, walk.place)
    wrong = (flips[left] ^ flips[right]) != clash
    seams = walk.users > 2
    if period > 1:
        rise = np.where(backwards, -1, 1) * (walk.along @ _UP) / (np.linalg.norm(walk.along, axis=1) + 1e-20)
        votes = np.zeros((faces, 4))
        for side, sign in ((1, 1), (3, -1)):
            votes += sign * np.bincount(4 * walk.face + (side - sides) % 4, rise, 4 * faces).reshape(faces, 4)
        sides = (sides + votes.argmax(axis=1)[walk.face]) % walk.size
        # Quads settle first, since a turn of any other face does not carry through to its far side.
        quads = (walk.size[first] == 4) & (walk.size[second] == 4) & ~wrong
        gaps = sides[first] + 2 - sides[second]
        turns = agreeing_turns(faces, left[quads], right[quads], gaps[quads], period)
        sides = (sides + turns[walk.face]) % walk.size
        for quad, other in ((first, second), (second, first)):
            led = (walk.size[quad] == 4) & (walk.size[other] != 4)
            turns = np.zeros(faces, np.int64)
            turns[walk.face[other[led]]] = (sides[quad[led]] + 2) % period - sides[other[led]]
            sides = (sides + turns[walk.face]) % walk.size
        wrong |= (sides[first] + 2 - sides[second]) % period != 0
        # Where the kites do not come round to the direction they began with, the last side is split.
        seams[mesh.corner_edges[walk.mapped & (sides == walk.size - 1) & (walk.size % period != 0)]] = True
    seams[mesh.corner_edges[first[wrong]]] = True
    return (
        np.where(backwards, (sides + 1) % walk.size, sides).astype(np.int32),
        sides,
        seams,
        int(flips.sum()),
    )


def _counts(mesh: Mesh, walk: _Walk, sides: Array, scale: int, size: float | None, aspect: float) -> Array:
    """Counts cells along u and v. A quad's opposite sides, and any other face's sides, must agree."""
    faces, odd_face = len(mesh.face_sizes), mesh.face_sizes != 4
    if size is None:
        counts = np.full(faces, scale, np.int32)
        if scale % 2 and odd_face.any():
            component = connected(faces, walk.face[walk.first], walk.face[walk.second])
            counts += np.bincount(component, odd_face, faces)[component] > 0
        return np.stack([counts, counts], axis=1)
    upright = (walk.size == 4) & (sides % 2 == 1)
    node = 2 * walk.face + upright
    ring = connected(2 * faces, node[walk.first], node[walk.second])
    wanted = np.linalg.norm(walk.along, axis=1) / (size * np.where(upright, aspect, 1))
    members = np.maximum(np.bincount(ring[node], minlength=2 * faces), 1)
    step = 1 + (np.bincount(ring[::2], odd_face, 2 * faces) > 0)
    steps = np.bincount(ring[node], wanted, 2 * faces) / members / step
    # Rounded by ratio, since 1.45 cells are stretched less as 2 than as 1.
    rounded = np.floor(steps) + (steps**2 > np.floor(steps) * (np.floor(steps) + 1))
    counts = (np.maximum(rounded, 1) * step)[ring].reshape(faces, 2)
    counts[odd_face, 1] = counts[odd_face, 0]
    if counts[walk.face[walk.mapped]].max(initial=0) > MAX_CELLS_A_SIDE:
        raise SeamlessError(
            f"cell_size {size:g} m would put over {MAX_CELLS_A_SIDE} cells along a face's side"
        )
    return np.minimum(counts, MAX_CELLS_A_SIDE).astype(np.int32)


def _stretch(mesh: Mesh, walk: _Walk, order: Array, counts: Array, aspect: float) -> tuple[Array, Array]:
    """Returns each face's stretch and cell width, from the singular values of its corners' cells."""
    positions = mesh.points[mesh.corner_vertices]
    centres = np.add.reduceat(positions, mesh.face_starts) / mesh.face_sizes[:, None].astype(np.float32)
    inwards = centres[walk.face] - positions
    before = np.empty_like(walk.along)
    before[walk.following] = walk.along
    half_diagonal = (walk.along + before) * np.float32(0.5)
    # A kite's mid-lines are half the sum, and half the difference, of its diagonals. These are twice that.
    ahead, behind = inwards + half_diagonal, inwards - half_diagonal
    next_order = order[walk.following]
    side = np.where(next_order == (order + 1) % walk.size, order, next_order) % 2
    lengths = (counts * np.array([1, aspect])).astype(np.float32)
    ahead /= lengths[walk.face, side][:, None]
    behind /= lengths[walk.face, 1 - side][:, None]
    a, b, c = (
        np.einsum("ij,ij->i", *pair).astype(np.float64)
        for pair in ((ahead, ahead), (ahead, behind), (behind, behind))
    )
    area = np.sqrt(np.maximum(a * c - b * b, 0))
    longest = (a + c) / 2 + np.hypot((a - c) / 2, b)
    stretch = np.where(area > 0, np.minimum(longest / np.maximum(area, 1e-30), _MOST_STRETCH), 1)
    widths = np.sqrt(np.add.reduceat(area, mesh.face_starts) / mesh.face_sizes)
    return np.maximum.reduceat(stretch, mesh.face_starts).astype(np.float32), widths.astype(np.float32)
