"""Colour spaces by the code points of ITU-T H.273, which PNG's cICP chunk and newer ICC profiles use."""

from __future__ import annotations

import numpy as np

from ..maps.color_space import CIE_XYZ, DISPLAY_P3, REC709, REC2020, ColorSpace, Curve, power, with_primaries
from ..pixels import Array, srgb_to_linear

_WHITE_NITS, _HLG_WHITE = 203, 0.2650
"""Diffuse white by ITU-R BT.2408: in candelas a square metre, and as HLG's scene light."""


def _pq(values: Array) -> Array:
    root = np.maximum(values, 0) ** (32 / 2523)
    linear = (np.maximum(root - 107 / 128, 0) / (2413 / 128 - 2392 / 128 * root)) ** (8192 / 1305)
    return linear * (10000 / _WHITE_NITS)


def _hlg(values: Array) -> Array:
    bright = (np.exp((values - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.where(values <= 0.5, values**2 / 3, bright) / _HLG_WHITE


_PRIMARIES = {
    1: ("Rec. 709", REC709),
    5: ("PAL", (0.64, 0.33, 0.29, 0.60, *REC709[4:])),
    6: ("NTSC", (0.63, 0.34, 0.31, 0.595, 0.155, 0.07, *REC709[6:])),
    9: ("Rec. 2020", REC2020),
    10: ("CIE XYZ", CIE_XYZ),
    11: ("DCI-P3", (*DISPLAY_P3[:6], 0.314, 0.351)),
    12: ("Display P3", DISPLAY_P3),
}
_CURVES: dict[int, Curve] = {
    **dict.fromkeys((1, 6, 14, 15), power(2.4)),  # Video is shown by ITU-R BT.1886.
    4: power(2.2),
    5: power(2.8),
    8: power(1),
    13: srgb_to_linear,
    16: _pq,
    17: power(2.6),
    18: _hlg,
}


def color_space(code_points: bytes) -> ColorSpace:
    """Takes four bytes: the primaries, the transfer function, the matrix, and whether the range is full."""
    primaries, transfer, _, full_range = code_points
    if primaries not in _PRIMARIES or transfer not in _CURVES:
        return ColorSpace(f"CICP {primaries}/{transfer}", obstacle="it is not known")
    (name, chromaticities), curve = _PRIMARIES[primaries], _CURVES[transfer]

    def from_narrow_range(values: Array) -> Array:
        return curve(np.clip((values * 255 - 16) / 219, 0, 1))

    return with_primaries(name, chromaticities, curve if full_range else from_narrow_range)
