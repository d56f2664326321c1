"""Lays cells on planned faces, and keeps the artist's edits: faces re-rolled, turned, or given a tile.

An edited face has its own seed. With corner classes it also pins its vertices, and its neighbours adapt.
"""

from __future__ import annotations

import numpy as np

from ...errors import SeamlessError
from ...layout.choice import SEED_PERIOD, Choice
from ...pixels import Array
from ...symmetry import Joining, turn_corners
from .cells import FaceCells, choose_cells
from .plan import Mesh
from .rule import FACE_KEYS, VERTEX_KEYS

_REDRAWS = 16  # Tries at a seed that shows another tile or turn.


def lay_cells(
    mesh: Mesh, order: Array, counts: Array, joining: Joining, old: FaceCells, among: Array
) -> tuple[FaceCells, int]:
    """Lays cells on the faces `among`. Also returns how many of their old edits could not be kept.

    Other faces stay as they were, if they have ever been mapped.
    """
    fresh = among | (old.sides == 0)
    keys = np.random.default_rng(0).integers(0, FACE_KEYS, len(fresh), np.int32)
    cells = old._replace(
        counts=np.where(fresh[:, None], counts, old.counts),
        sides=np.where(fresh, mesh.face_sizes, old.sides),
        key=np.where(fresh & (old.seed < 0), keys, old.key),
    )
    lost = among & ((cells.tile >= len(joining.corners)) | ~np.isin(cells.turn, joining.turns))
    cells = _reset(cells, lost)
    lost |= _pins(mesh, order, cells, joining, among)[1]
    return _with_corner_keys(mesh, order, _reset(cells, lost), joining, among, fresh), int(lost.sum())


class FaceEdits:
    """Edits of the `selected` faces, of those `among` that share a material. Each returns new cells."""

    def __init__(
        self, mesh: Mesh, order: Array, cells: FaceCells, joining: Joining, seed: int, among: Array
    ) -> None:
        self._mesh, self._order, self._cells, self._joining = mesh, order, cells, joining
        self._seed, self._among = seed % SEED_PERIOD, among

    def reset(self, selected: Array) -> FaceCells:
        return self._settled(_reset(self._cells, selected))

    def reroll(self, selected: Array) -> FaceCells:
        before, faces = self._first_cells(self._cells, np.flatnonzero(selected)), np.flatnonzero(selected)
        cells = _reset(self._cells, selected)
        rng = np.random.default_rng([self._seed, int((self._cells.seed[faces] + 1).sum()), *faces[:8]])
        same = np.ones(len(faces), bool)
        for _ in range(_REDRAWS):
            cells.seed[faces[same]] = rng.integers(0, SEED_PERIOD, same.sum())
            after = self._first_cells(cells, faces)
            same = (after.tile == before.tile) & (after.turn == before.turn)
            if not same.any():
                break
        if self._joining.classes > 1:
            # Few tiles fit a lone cell's classes, so it draws from all tiles and pins what they need.
            picks = np.array(
                [(t, turn) for t in range(len(self._joining.corners)) for turn in self._joining.turns]
            )
            lone = _is_lone(cells)
            held = self._held(selected & lone)
            for face, *last in zip(faces, before.tile, before.turn, strict=True):
                if lone[face]:
                    shuffled = rng.permutation(picks)
                    last_at_the_end = np.argsort((shuffled == last).all(axis=1), kind="stable")
                    self._fit(cells, face, shuffled[last_at_the_end], held)
        return self._settled(cells)

    def turn(self, selected: Array, steps: int) -> FaceCells:
        """Turns each cell where it lies, by the set's least turn, `steps` times counter-clockwise."""
        joining, cells = self._joining, self._locked(selected)
        if len(joining.turns) == 1:
            raise SeamlessError(f"{joining.symmetry} tiles join only upright, so they cannot be turned")
        if joining.classes > 1:
            faces = np.flatnonzero(selected & (cells.tile < 0))
            if not _is_lone(cells)[faces].all():
                raise SeamlessError(
                    "this set's tiles have corner classes, so only a quad of one cell can be turned: "
                    "re-roll these faces instead"
                )
            cells.tile[faces], cells.turn[faces], _ = self._first_cells(self._cells, faces)
        cells.turn[selected] = (cells.turn[selected] + steps % 4 * joining.turns[1]) % 4
        return self._settled(cells)

    def choose(self, selected: Array, tile: int) -> FaceCells:
        """Lays one tile in every cell: upright, or else at the first turn that joins other edited faces."""
        joining, cells = self._joining, self._locked(selected)
        if not 0 <= tile < len(joining.corners):
            raise SeamlessError(f"tile must be from 0 to {len(joining.corners) - 1} in this set, not {tile}")
        cells.tile[selected], cells.turn[selected] = tile, 0
        if len(set(joining.corners[tile])) > 1:
            if not _is_lone(cells)[selected].all():
                plain = [str(t) for t, corners in enumerate(joining.corners) if len(set(corners)) == 1]
                raise SeamlessError(
                    f"tile {tile} does not join itself, so it cannot fill a face of several cells: "
                    f"choose one of {', '.join(plain)}"
                )
            held, picks = self._held(selected), np.array([(tile, turn) for turn in joining.turns])
            for face in np.flatnonzero(selected):
                self._fit(cells, face, picks, held)
        return self._settled(cells)

    def _locked(self, selected: Array) -> FaceCells:
        cells = FaceCells(*(each.copy() for each in self._cells))
        cells.seed[selected & (cells.seed < 0)] = self._seed
        return cells

    def _first_cells(self, cells: FaceCells, faces: Array) -> Choice:
        zero = np.zeros_like(faces)
        return choose_cells(self._joining, cells, faces, zero, zero, zero, self._seed)

    def _held(self, released: Array) -> Array:
        return _pins(self._mesh, self._order, _reset(self._cells, released), self._joining, self._among)[0]

    def _fit(self, cells: FaceCells, face: int, picks: Array, held: Array) -> None:
        """Gives a quad the first (tile, turn) that fits the classes held, if any does, and holds its own."""
        corners = self._mesh.face_starts[face] + np.arange(4)
        vertices = self._mesh.corner_vertices[corners[np.argsort(self._order[corners])]]
        taken = held[vertices].tolist()
        for tile, turn in picks.tolist():
            classes = turn_corners(self._joining.corners[tile], turn)
            if all(have in (-1, want) for have, want in zip(taken, classes, strict=True)):
                cells.tile[face], cells.turn[face], held[vertices] = tile, turn, classes
                return

    def _settled(self, cells: FaceCells) -> FaceCells:
        if _pins(self._mesh, self._order, cells, self._joining, self._among)[1].any():
            raise SeamlessError(
                "that would not join: this set's tiles have corner classes, and another edited face or an "
                "n-gon holds one of these corners. Edit faces that do not touch, or reset the others"
            )
        return _with_corner_keys(self._mesh, self._order, cells, self._joining, self._among, self._among)


def _reset(cells: FaceCells, faces: Array) -> FaceCells:
    return cells._replace(
        seed=np.where(faces, -1, cells.seed),
        tile=np.where(faces, -1, cells.tile),
        turn=np.where(faces, 0, cells.turn),
    )


def _is_lone(cells: FaceCells) -> Array:
    return (cells.counts == 1).all(axis=1)


def _vertex_keys(mesh: Mesh) -> Array:
    return np.random.default_rng(1).integers(0, VERTEX_KEYS, len(mesh.points), np.int32)


def _pins(mesh: Mesh, order: Array, cells: FaceCells, joining: Joining, among: Array) -> tuple[Array, Array]:
    """Returns each vertex's pinned class or -1, and the faces whose edits do not fit those."""
    held, failed = np.full(len(mesh.points), -1, np.int32), np.zeros(len(among), bool)
    if joining.classes == 1:
        return held, failed
    face = np.repeat(np.arange(len(among), dtype=np.int32), mesh.face_sizes)
    edited = mesh.corner_vertices[(among & (cells.seed >= 0))[face]]
    held[edited] = _vertex_keys(mesh)[edited] % joining.classes
    corners = np.flatnonzero((among & (cells.tile >= 0))[face])
    faces, vertices, table = face[corners], mesh.corner_vertices[corners], np.array(joining.corners)
    held[vertices] = wanted = table[cells.tile[faces], (order[corners] - cells.turn[faces]) % 4]
    held[mesh.corner_vertices[(among & (mesh.face_sizes > 4))[face]]] = 0
    failed[faces[held[vertices] != wanted]] = True
    mixed = np.where(cells.tile < 0, cells.turn != 0, np.ptp(table, axis=1)[cells.tile % len(table)] > 0)
    return held, failed | (among & mixed & ((cells.tile < 0) | ~_is_lone(cells)))


def _with_corner_keys(
    mesh: Mesh, order: Array, cells: FaceCells, joining: Joining, among: Array, written: Array
) -> FaceCells:
    held = _pins(mesh, order, cells, joining, among)[0]
    keys = np.where(held < 0, _vertex_keys(mesh), VERTEX_KEYS + held)
    ordered = np.zeros(len(order), np.int32)
    ordered[np.repeat(mesh.face_starts, mesh.face_sizes) + order] = keys[mesh.corner_vertices]
    corner_keys = ordered[mesh.face_starts[:, None] + np.minimum(np.arange(4), mesh.face_sizes[:, None] - 1)]
    return cells._replace(corner_keys=np.where(written[:, None], corner_keys, cells.corner_keys))
