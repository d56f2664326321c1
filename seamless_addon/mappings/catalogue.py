"""The mappings by name. Options, flags, panels and export all learn of them here."""

from .base import Mapping
from .face import FaceMapping
from .object import ObjectMapping
from .surface import SurfaceMapping
from .uv import UVMapping
from .world import WorldMapping

MAPPINGS: dict[str, Mapping] = {
    "uv": UVMapping(),
    "world": WorldMapping(),
    "face": FaceMapping(),
    "surface": SurfaceMapping(),
    "object": ObjectMapping(),
}
"""Saved files hold a mapping's place in this table, so a new one goes at its end."""
