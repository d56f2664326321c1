"""The RGB colour spaces that files declare, and their conversion to ours: sRGB, or linear Rec. 709."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..pixels import Array, from_float, linear_to_srgb, product, split_alpha, srgb_to_linear, to_float

Curve = Callable[[Array], Array]
"""A transfer function, from stored values between 0 and 1 to linear light."""

Chromaticities = Sequence[float]
"""CIE x and y of red, green, blue and white."""

_D65, _ACES_WHITE = (0.3127, 0.3290), (0.32168, 0.33767)
REC709 = (0.64, 0.33, 0.30, 0.60, 0.15, 0.06, *_D65)
ADOBE_RGB = (0.64, 0.33, 0.21, 0.71, 0.15, 0.06, *_D65)
DISPLAY_P3 = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, *_D65)
REC2020 = (0.708, 0.292, 0.170, 0.797, 0.131, 0.046, *_D65)
ACES_AP0 = (0.7347, 0.2653, 0.0, 1.0, 0.0001, -0.077, *_ACES_WHITE)
ACES_AP1 = (0.713, 0.293, 0.165, 0.830, 0.128, 0.044, *_ACES_WHITE)
CIE_XYZ = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1 / 3, 1 / 3)

_BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
_SAME_MATRIX, _SAME_CURVE = 4e-3, 0.6 / 255
"""Within these, a space is ours: the sRGB profiles of different makers differ by rounding."""
_PAST_GAMUT = 0.01
"""How far outside 0 to 1 a linear value lies before clipping it is worth a mention."""
_BAND_PIXELS = 1 << 16


@dataclass(frozen=True, eq=False)
class ColorSpace:
    name: str
    matrix: Array = field(default_factory=lambda: np.eye(3))
    """The matrix from its linear RGB to linear Rec. 709."""
    curves: Sequence[Curve] = ()
    """One for each channel. With none, whole numbers have sRGB's curve and floats are linear."""
    obstacle: str = ""
    """Why colours cannot be converted from it, if they cannot."""

    def is_ours(self, depth: np.dtype[np.generic]) -> bool:
        """Tells whether an image of this depth needs no conversion."""
        values = np.linspace(0, 1, 256, dtype=np.float32)
        ours = linear_to_srgb(values) if depth.kind == "f" else values
        same_curves = all(
            np.abs(linear_to_srgb(each(values)) - ours).max() < _SAME_CURVE for each in self.curves
        )
        return same_curves and np.allclose(self.matrix, np.eye(3), rtol=0, atol=_SAME_MATRIX)


class Converted(NamedTuple):
    image: Array
    clipped: float
    """The share of the pixels whose colours sRGB does not have."""


def converted(image: Array, space: ColorSpace) -> Converted:
    """Returns an image with straight alpha in our space, at its own depth. White stays white."""
    result, floating, clipped = image.copy(), image.dtype.kind == "f", 0
    curves = space.curves or [power(1) if floating else srgb_to_linear] * 3
    if not floating:
        levels = to_float(np.arange(256**image.itemsize, dtype=image.dtype))
        curves = [curve(levels).astype(np.float32).take for curve in curves]
    to_bytes = from_float(linear_to_srgb(to_float(np.arange(1 << 16, dtype=np.uint16))), np.uint8)
    matrix, rows = space.matrix.T.astype(np.float32), max(1, _BAND_PIXELS // image.shape[1])
    for start in range(0, len(image), rows):
        band = split_alpha(result[start : start + rows])[0]
        linear = np.stack([curves[each](band[..., each]) for each in range(band.shape[2])], axis=2)
        if band.shape[2] == 3:
            linear = product(linear.reshape(-1, 3), matrix).reshape(band.shape)
        outside = linear < -_PAST_GAMUT if floating else np.abs(linear - 0.5) > 0.5 + _PAST_GAMUT
        clipped += int(np.count_nonzero(np.logical_or.reduce([*np.moveaxis(outside, 2, 0)])))
        if floating:
            band[:] = np.maximum(linear, 0)
        elif image.itemsize == 1:
            band[:] = to_bytes.take(from_float(linear, np.uint16))
        else:
            band[:] = from_float(linear_to_srgb(linear), image.dtype)
    return Converted(result, clipped / (image.shape[0] * image.shape[1]))


def power(gamma: float) -> Curve:
    """Returns the curve that raises values to `gamma`."""
    return lambda values: np.sign(values) * np.abs(values) ** np.float32(gamma)


def table(outputs: Array) -> Curve:
    """Returns the curve through `outputs`, which are those of evenly spaced values."""
    return lambda values: np.interp(values, np.linspace(0, 1, len(outputs)), outputs).astype(np.float32)


def with_primaries(name: str, primaries: Chromaticities, curve: Curve | None = None) -> ColorSpace:
    """Returns the space of these primaries. Raises `ValueError` if they span none."""
    return with_colorants(name, _colorants(primaries), [curve] * 3 if curve else ())


def with_colorants(name: str, colorants: Array, curves: Sequence[Curve]) -> ColorSpace:
    """Returns the space whose red, green and blue have the CIE XYZ in the columns of `colorants`.

    Its white is adapted to ours by the Bradford transform.
    """
    ours = _colorants(REC709)
    with np.errstate(all="ignore"):
        gains = (_BRADFORD @ ours.sum(axis=1)) / (_BRADFORD @ colorants.sum(axis=1))
        matrix = np.linalg.solve(_BRADFORD @ ours, gains[:, None] * (_BRADFORD @ colorants))
        if not (np.abs(matrix).max() < 100 and abs(np.linalg.det(matrix)) > 0.01):
            raise ValueError("the primaries span no colour space")
    return ColorSpace(name, matrix, curves)


def _colorants(primaries: Chromaticities) -> Array:
    x, y = np.reshape(primaries, (4, 2)).T
    xyz = np.stack([x, y, 1 - x - y])
    with np.errstate(all="ignore"):
        return xyz[:, :3] * np.linalg.solve(xyz[:, :3], xyz[:, 3] / y[3])
