"""The source's pieces, ready to change places: their mortar is evened out, and their traits are known."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...maps.lighting import even_light
from ...maps.normals import remove_tilt
from ...numerics.filters import depths, enlarged, neighbours, outlines, smoothed
from ...numerics.fourier import self_correlation
from ...numerics.laplace import means
from ...pixels import Array, from_float, grey, reduced, resize, split_alpha, to_float
from ...source.pieces.found import Segmentation
from ...source.pieces.tuned import LEAST_PIECES
from ...tileset import Maps, check_maps
from . import tuned
from .outline import Outline
from .periods import whole_periods
from .shapes import FLIPS, Shapes, SharedFrame

_ROWS = 256


@dataclass(frozen=True, eq=False)
class PieceExemplar:
    maps: Maps
    found: Segmentation
    shapes: Shapes

    @classmethod
    def of(cls, maps: Maps, found: Segmentation) -> PieceExemplar:
        size = check_maps(maps)
        outline, scale = (
            Outline.of(found.bodies, found.wraps, found),
            np.divide(size, found.labels.shape[::-1]),
        )
        shapes = Shapes.of(outline, scale, size if found.wraps else None, SharedFrame.of(found, size))
        maps = dict(maps)
        if "color" in maps and not found.wraps:
            maps["color"] = even_light(maps["color"], _share_of_light(maps["color"], found))
        if "normal" in maps:
            maps["normal"] = remove_tilt(maps["normal"])
        for name in maps.keys() & {"color", "height", "roughness", "ao"}:
            maps[name] = _with_even_joints(maps[name], found, everywhere=name == "height")
        return cls(maps, found, shapes)

    @cached_property
    def _looks(self) -> dict[str, Array]:
        """Returns the maps that pieces are compared by, at the size of the labels."""
        names = [name for name in ("color", "height", "roughness") if name in self.maps] or list(self.maps)[
            :1
        ]
        return {
            name: reduced(split_alpha(self.maps[name])[0], *self.found.labels.shape[::-1]) for name in names
        }

    def _means(self, values: Array, weights: Array) -> Array:
        labels = self.found.labels.reshape(-1)
        return np.bincount(labels, (values * weights).reshape(-1)) / np.bincount(labels, weights.reshape(-1))

    @cached_property
    def _faces(self) -> Array:
        return (1 - self.found.joints) ** 2 + np.float32(1e-3)

    @cached_property
    def sound(self) -> Array:
        """Marks the whole pieces that are not unusually notched, or crossed by a joint."""
        found, radii = self.found, self.shapes.radii
        step = radii.shape[1] // 16
        notches = np.abs(2 * radii - np.roll(radii, step, axis=1) - np.roll(radii, -step, axis=1)).max(axis=1)
        reach = round(found.joint_width) + 1
        inner = depths(outlines(found.labels, found.wraps), reach, found.wraps) == reach
        crossed = self._means(found.joints > tuned.SURE_JOINT, inner + np.float32(1e-9))
        sound = found.whole.copy()
        for flaw, least in (
            (notches, tuned.NOTCH),
            (crossed, tuned.CROSSED),
            (np.maximum(1 - found.shapes.fullness, 0), tuned.HOLLOW),
        ):
            sound &= flaw < tuned.FLAW_FACTOR * np.median(flaw[found.whole]) + least
        return sound if sound.sum() >= max(LEAST_PIECES, found.whole.sum() / 2) else found.whole

    @cached_property
    def colours(self) -> Array:
        """Returns the logarithm of each face's mean colour, as (pieces, channels)."""
        channels = np.moveaxis(next(iter(self._looks.values())), 2, 0)
        return np.log(np.maximum([self._means(channel, self._faces) for channel in channels], 0.01).T)

    @cached_property
    def tones(self) -> Array:
        """Returns the logarithm of each piece's brightness from afar, with its share of the joints."""
        tone = next(iter(self._looks.values())).mean(axis=2)
        return np.log(np.maximum(self._means(tone, np.ones_like(tone)), 0.01))

    @cached_property
    def grains(self) -> Array:
        """Returns each face's grain: from 1, streaked along its length, to -1, across it."""
        tone = next(iter(self._looks.values())).mean(axis=2)
        above, below, left, right = neighbours(tone, self.found.wraps, diagonal=False)
        x, y = right - left, below - above
        inner = (smoothed(self.found.joints, 3, self.found.wraps) < tuned.SURE_FACE) + np.float32(1e-6)
        xx, xy, yy = (self._means(each, inner) for each in (x * x, x * y, y * y))
        cos, sin = self.shapes.axis
        return ((yy - xx) * (cos**2 - sin**2) - 4 * xy * cos * sin) / (xx + yy + 1e-5)

    @cached_property
    def design(self) -> Array | None:
        """Returns the pieces' tones, if they make a pattern, as on a chequered floor."""
        found = self.found
        colours = self.colours - self.colours[found.whole].mean(axis=0)
        tones = colours @ np.linalg.svd(colours[found.whole], full_matrices=False)[2][0]
        if tones[found.whole].std() < tuned.DESIGN_CONTRAST or found.whole.sum() < tuned.DESIGN_PIECES:
            return None
        step = max(1, round(found.width / 8))
        labels = found.labels[::step, ::step]
        shown = np.tile(labels, (2, 2)) if found.wraps else labels
        alike = self_correlation(
            tones[shown],
            found.whole[shown],
            max(tuned.LEAST_OVERLAP, tuned.DESIGN_PIECES / found.whole.sum() * (not found.wraps)),
        )
        y, x = (np.abs(np.fft.fftfreq(side, 1 / side)) for side in alike.shape)
        away = np.maximum(y[:, None], x) > 0.9 * np.median(found.shapes.sides[0]) / step
        near = np.maximum(y[:, None] / len(labels), x / labels.shape[1]) < 0.45
        return tones if alike[away & near].max(initial=0) > tuned.DESIGN_CORRELATION else None

    @cached_property
    def periods(self) -> tuple[Array, Array, float] | None:
        """Returns the `whole_periods` of the source, if it has any."""
        angle = self.shapes.frame.angle
        return whole_periods(self.found, self.design, angle if abs(angle) < tuned.LEVEL else 0.0)

    @cached_property
    def flips(self) -> Array:
        """Tells, by [from standing, to standing, flip], whether a piece may be laid so.

        It may if the mean piece then looks as the mean piece in such a place does. Shadows, drips and
        a motif on every tile all show there.
        """
        pieces = np.flatnonzero(self.found.whole)
        steps = np.linspace(-1, 1, tuned.TEMPLATE, dtype=np.float32)
        piece, v, u = np.broadcast_arrays(pieces[:, None, None], steps[:, None], steps)
        x, y = self.shapes.outward(piece, u, v)
        height, width = self.found.labels.shape
        scale = width / check_maps(self.maps)[0]
        allowed = np.ones((2, 2, len(FLIPS)), bool)
        standing = self.shapes.standing[pieces]
        for image in self._looks.values():
            tone = smoothed(image.mean(axis=2), max(1, round(self.found.width / 20)), self.found.wraps)
            faces = tone[(y * scale).astype(np.intp) % height, (x * scale).astype(np.intp) % width]
            faces = (faces - faces.mean(axis=(1, 2), keepdims=True)) / max(float(tone.std()), 0.03)
            for start, end in np.ndindex(2, 2):
                given, wanted = faces[standing == start], faces[standing == end]
                wanted = wanted if len(wanted) > 3 else given
                if len(given) > 3:
                    noise = sum(each.var(axis=0).mean() / len(each) for each in (given, wanted))
                    for flip, (across, down) in enumerate(FLIPS):
                        gap = ((given.mean(axis=0)[::down, ::across] - wanted.mean(axis=0)) ** 2).mean()
                        allowed[start, end, flip] &= gap < tuned.FLIP_NOISE * noise + tuned.LOPSIDED**2
        return allowed


def _share_of_light(image: Array, found: Segmentation) -> float:
    """How much of a photo's slow change of tone is light, from 0 to 1.

    A few pieces may lie from light to dark by chance, but true light also changes across each face.
    """
    if found.whole.sum() >= tuned.MANY_PIECES:
        return 1.0
    picture = grey(reduced(image, *found.labels.shape[::-1]))[..., None] + np.float32(0.01)
    faces = (found.joints < 0.1) & found.whole[found.labels]
    owner, tone = found.labels[faces], np.log(picture[faces, 0])
    light = tone - np.log(even_light(picture)[faces, 0])
    light -= means(owner, light, len(found.whole))[owner]
    return float(np.interp(light @ tone / (light @ light + 1e-12), tuned.LIGHT_ON_FACES, (0, 1)))


def _with_even_joints(image: Array, found: Segmentation, *, everywhere: bool) -> Array:
    """Gives all joints one mean value, so that any two halves of one meet without a step.

    A height map moves as a whole, and the others only in their joints.
    """
    factor = max(1, round(found.width / 12))
    height, width = (max(1, side // factor) for side in found.labels.shape)
    lines = (outlines(found.labels, found.wraps) * (found.joints + 0.05)).astype(np.float32)[..., None]
    if not found.wraps:
        lines *= found.whole[found.labels][..., None]
    values = reduced(split_alpha(image)[0], *found.labels.shape[::-1])
    mean = (values * lines).sum(axis=(0, 1), dtype=np.float64) / lines.sum(dtype=np.float64)
    sums, weights = (
        smoothed(resize(each, width, height), 5 if everywhere else 3, found.wraps, 2)
        for each in ((mean.astype(np.float32) - values) * lines, lines)
    )
    change = enlarged(sums / (weights + 0.05 * weights.mean()), found.labels.shape[::-1], found.wraps)
    if not everywhere:
        change *= found.joints[..., None] ** 2
    change = enlarged(change, image.shape[1::-1], found.wraps)
    evened = image.copy()
    for start in range(0, len(image), _ROWS):
        rows = split_alpha(evened[start : start + _ROWS])[0]
        values = to_float(rows) + change[start : start + _ROWS]
        rows[:] = from_float(values if everywhere else np.maximum(values, 0), image.dtype)
    return evened
