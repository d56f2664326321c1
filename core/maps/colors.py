"""Colours written as text."""

import re

import numpy as np

from ..errors import SeamlessError
from ..pixels import Array


def parse_colors(text: str, name: str = "colors") -> Array:
    """Reads "#rrggbb,#rrggbb,..." as float32 (colours, 3): sRGB from 0 to 1."""
    colors = []
    for word in text.split(","):
        match = re.fullmatch(r"\s*#?([0-9a-fA-F]{6})\s*", word)
        if not match:
            raise SeamlessError(f"{name} must be written as in #204060,#ffffff, but one is {word.strip()!r}")
        colors.append(list(bytes.fromhex(match[1])))
    return np.array(colors, np.float32) / np.float32(255)
