"""A mesh in, and for each of its corners a place on the tiled plane out."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import SeamlessError
from ...limits import MAX_SURFACE_FACES
from ...pixels import Array
from ...progress import Progress, portion, silent
from ...symmetry import TURNS
from . import tuned
from .creases import crease_edges, joined
from .flatten import Freedom, flattened
from .half_edges import HalfEdges
from .overlap import overlap_of
from .planes import without_bevels


class Shape(NamedTuple):
    """All that the parameterization of a mesh depends on. Z is up."""

    points: Array
    """(vertices, 3)."""
    corner_vertices: Array
    face_sizes: Array
    symmetry: str
    cell: float
    """A cell's width, in the units of `points`."""
    heading: complex = 1
    """Seen from above, the direction in which a floor's rows run, unless its edges tell another."""
    mirrored: bool = False
    subdivided: bool = False
    """Whether its edges will be rounded off, so that none hides a cut."""


class Fit(NamedTuple):
    """A parameterization: three float32 a corner, as the shader reads them, in the points' units."""

    own: Array
    """The place on the chart, and the distance from the cut."""
    other: Array
    """The place on the chart beyond the cut, and the angle by which that one is turned."""
    across: Array
    """The slope of the distance on the own chart, and the side of the cut: 1, -1, or 0 far from any."""
    local: Array
    """The place on the chart from the face's first corner, small enough for its slope to be exact; and 0."""


def check_shape(shape: Shape) -> None:
    if not len(shape.face_sizes):
        raise SeamlessError("it has no faces")
    if len(shape.face_sizes) > MAX_SURFACE_FACES:
        raise SeamlessError(
            f"it has {len(shape.face_sizes):,} faces, past the limit of {MAX_SURFACE_FACES:,} "
            "for the mapping surface: decimate it, or use the mapping object"
        )
    if bad := np.count_nonzero(~np.isfinite(shape.points).all(axis=1)):
        raise SeamlessError(
            f"the positions of {bad} of its vertices are not finite (NaN): delete or move them"
        )


def fit_surface(shape: Shape, progress: Progress = silent) -> Fit:
    """Parameterizes a mesh by overlapping charts at one texel density, upright if the set needs it."""
    check_shape(shape)
    progress(0, "Following the edges")
    freedoms: dict[int, Freedom] = {1: "upright", 2: "grain", 4: "any"}
    freedom, cell = freedoms[len(TURNS[shape.symmetry])], shape.cell
    mesh = HalfEdges.of(shape.points, shape.corner_vertices, shape.face_sizes, mirrored=shape.mirrored)
    if not mesh.areas.sum() > 0:
        raise SeamlessError("none of its faces has an area")
    progress(0.1, "Finding the creases")
    mesh = replace(mesh, sharpness=tuned.ROUNDED) if shape.subdivided else without_bevels(mesh, cell)
    creases = crease_edges(mesh, cell, upright=freedom != "any")
    parted = mesh.parted(creases)
    region, _ = parted.parts()
    chart = flattened(parted, region, freedom, cell, shape.heading, portion(progress, 0.15, 0.85))
    del parted
    chart = joined(mesh, creases, region, chart, cell, upright=freedom != "any")
    progress(0.85, "Overlapping the cuts")
    band = overlap_of(mesh, chart, cell)
    firsts = np.cumsum(shape.face_sizes) - shape.face_sizes
    fit = Fit(
        _packed(chart, cell),
        _packed(chart, 0),
        _packed(0 * chart, 0),
        _packed(chart - chart[firsts][mesh.face], 0),
    )
    fit.own[band.corners, 2] = band.distance
    fit.other[band.corners] = _packed(band.other, band.angle)
    fit.across[band.corners] = _packed(band.slope, band.side)
    progress(1, "Overlapping the cuts")
    return fit


def _packed(places: Array, third: Array | float) -> Array:
    packed = np.empty((len(places), 3), np.float32)
    packed[:, 0], packed[:, 1], packed[:, 2] = places.real, places.imag, third
    return packed
