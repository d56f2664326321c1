"""Decides on the places: the pattern of joints that all tiles share, which must be tileable."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...numerics.filters import around, outlines
from ...pixels import Array
from . import tuned
from .bonds import bond, courses, crazy_paving
from .exemplar import PieceExemplar
from .patches import rebuilt
from .shapes import Shapes


@dataclass(frozen=True, eq=False)
class BondPlan:
    labels: Array
    """At the scale of `Segmentation.labels`."""
    own: Array | None
    """The source's piece that lay in each place, if the pattern is the source's."""
    bond: str
    """The name of a bond, or "courses" or "crazy" where the joints are drawn to suit the pieces."""
    words: str
    angle: float = 0.0
    kept: Array | None = None
    """Where the source's own joints can stay, if the places lie over the source as it is."""


def plan_places(exemplar: PieceExemplar, name: str, rng: np.random.Generator) -> BondPlan:
    """Plans the places of the bond `name`. For "source", it keeps or imitates the source's pattern."""
    found, shapes = exemplar.found, exemplar.shapes
    if name == "source" and found.wraps:
        labels, own = rebuilt(exemplar)
        untouched = np.bincount(own)[found.labels] == 1
        kept = untouched | around(
            outlines(found.labels, True), round(found.joint_width / 3), True, np.maximum
        )
        return BondPlan(labels, own, name, "between the source's joints", shapes.frame.angle, kept=kept)
    if name == "source" and exemplar.periods:
        labels, own, turn = exemplar.periods
        return BondPlan(labels, own, name, "in the source's pattern", shapes.frame.angle - turn)
    whole, area = exemplar.sound, found.shapes.area[exemplar.sound]
    lengths, widths = shapes.half[:, whole] * np.sqrt(area / shapes.half[:, whole].prod(axis=0))
    length, width = float(np.median(lengths)), float(np.median(widths))
    side = float(np.sqrt(found.labels.size))
    standing = float(area @ shapes.standing[whole] / area.sum())
    upright = standing > tuned.UPRIGHT
    if name != "source":
        labels, words = bond(name, length, width, side, rng), f"in the bond {name}"
    elif not shapes.frame.in_line:
        xx, _, yy = found.shapes.spread[whole].mean(axis=0)
        labels = crazy_paving(area, float(np.sqrt(xx / yy)), side, rng)
        return BondPlan(labels, None, "crazy", "as crazy paving")
    else:
        if max(_unlike(lengths), _unlike(widths)) < tuned.ONE_SIZE and (name := _regular_bond(shapes, whole)):
            labels, words = bond(name, length, width, side, rng), f"in {name} bond"
        else:
            labels, name, words = _coursed(lengths, widths, side, rng), "courses", "in level courses"
    return BondPlan(np.ascontiguousarray(labels.T) if upright else labels, None, name, words)


def _unlike(values: Array) -> float:
    """Returns the usual deviation from the median, as a share of it."""
    return float(np.percentile(np.abs(values / np.median(values) - 1), 70))


def _regular_bond(shapes: Shapes, whole: Array) -> str:
    """Names the bond in which pieces of one size lie, or none if their courses shift at random."""
    x, y = shapes.centre[:, whole, None] - shapes.centre[:, None, whole]
    (cos, sin), (length, width) = shapes.axis[:, whole, None], 2 * shapes.half[:, whole, None]
    along, across = np.abs(x * cos + y * sin) / length, np.abs(y * cos - x * sin) / width
    shifts = along[(np.abs(across - 1) < 0.3) & (along < 0.8)]
    agreement = np.cos(2 * np.pi * shifts).sum() / max(1, len(shifts))
    return "stack" if agreement > tuned.STACKED else "running" if agreement < tuned.RUNNING else ""


def _coursed(lengths: Array, widths: Array, side: float, rng: np.random.Generator) -> Array:
    """Labels courses as high as the pieces, cut into the lengths that pieces of their height have."""
    count = max(4, round(side / float(np.average(widths, weights=lengths))))
    order = np.argsort(widths, kind="stable")
    shares = np.cumsum((lengths * widths)[order]) / (lengths @ widths)
    heights = rng.permutation(widths[order[np.searchsorted(shares, (np.arange(count) + 0.5) / count)]])
    choices = []
    for height in heights:
        misfit = np.abs(np.log(widths / height))
        choices.append(lengths[misfit <= max(tuned.LIKE_HEIGHT, np.sort(misfit)[3])])
    return courses(heights, choices, max(side, 3 * float(np.median(lengths))), rng)
