"""Rebuilds patches in which no pieces were made out, such as plaster, which would recur in every cell."""

from __future__ import annotations

import numpy as np

from ...pixels import Array
from ...source.pieces.regions import nearest
from . import tuned
from .exemplar import PieceExemplar


def rebuilt(exemplar: PieceExemplar) -> tuple[Array, Array]:
    """Cuts each patch into courses of usual pieces. Returns the labels, and each label's old one."""
    found, shapes = exemplar.found, exemplar.shapes
    area = found.shapes.area
    usual, width = (
        float(np.median(area[exemplar.sound])),
        float(np.median(found.shapes.sides[1][exemplar.sound])),
    )
    largest = np.percentile(area[exemplar.sound], 98)
    patches = found.whole & (
        area > np.where(exemplar.sound, tuned.PATCH_OF_SOUND * largest, tuned.PATCH_OF_FLAWED * usual)
    )
    own, labels = list(range(len(area))), found.labels.copy()
    cos, sin = np.cos(shapes.frame.angle), np.sin(shapes.frame.angle)
    order = 1 if shapes.standing[exemplar.sound].mean() < 0.5 else -1
    for patch in np.flatnonzero(patches):
        pixels = np.argwhere(found.labels == patch)
        x, y = nearest(pixels[:, ::-1] - found.shapes.centre[patch], np.array(labels.shape[::-1])).T
        along, across = (x * cos + y * sin, y * cos - x * sin)[::order]
        parts = [
            course[piece]
            for course in _equal_parts(across, round(np.sqrt(12) * across.std() / width))
            for piece in _equal_parts(along[course], round(len(course) / usual))
        ]
        for part in parts[1:]:
            labels[tuple(pixels[part].T)] = len(own)
            own.append(int(patch))
    return labels, np.array(own)


def _equal_parts(values: Array, count: int) -> list[Array]:
    return np.array_split(np.argsort(values, kind="stable"), max(1, count))
