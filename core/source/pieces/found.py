"""What is known of a source's pieces, or that it has none."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import SeamlessError
from ...numerics.filters import depths, outlines, smoothed
from ...pixels import Array, shrink
from . import cues, tuned
from .learning import weighted_median
from .regions import Moments

NOTHING = "no bricks, planks or stones were found"


class NoPiecesError(SeamlessError):
    """The source shows no pieces that could be laid."""


@dataclass(frozen=True, eq=False)
class Segmentation:
    """The pieces of a source. The pictures cover all of it, but may have fewer pixels."""

    labels: Array
    """(height, width): the piece that each pixel belongs to. Pieces meet in the middle of their joints."""
    joints: Array
    """(height, width): the probability that a pixel lies in a joint."""
    whole: Array
    """For each piece, whether neither the source's border nor its mask cuts it."""
    wraps: bool
    """Whether the source is tileable."""

    @cached_property
    def shapes(self) -> Moments:
        return Moments.of(self.labels, self.wraps)

    @cached_property
    def width(self) -> float:
        """Returns the width of a typical piece, with its share of the joints."""
        return weighted_median(self.shapes.sides[1], self.shapes.area * (self.whole + 1e-6))

    @cached_property
    def squareness(self) -> complex:
        """Returns the `cues.squareness` of the outlines."""
        lines = outlines(self.labels, self.wraps).astype(np.float32)
        return cues.squareness(smoothed(shrink(lines, max(1, round(self.width / 24))), 1, self.wraps))

    @cached_property
    def bodies(self) -> Array:
        """Returns `labels`, but -1 in patches of mortar that are far from every face."""
        faces = smoothed(self.joints, max(1, round(self.joint_width / 3)), self.wraps, passes=2) < 0.5
        reach = round(tuned.MORTAR_REACH * self.joint_width) + 1
        near = depths(faces, reach + 1, self.wraps) <= reach
        lost = np.bincount(self.labels.reshape(-1), near.reshape(-1)) < 0.5 * self.shapes.area
        return np.where(near | lost[self.labels], self.labels, -1)

    @cached_property
    def joint_width(self) -> float:
        return max(
            1.0, 2 * float((self.joints > 0.5).sum() / max(1, outlines(self.labels, self.wraps).sum()))
        )
