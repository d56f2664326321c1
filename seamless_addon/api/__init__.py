"""The one front door: the panels, the Python console and the command line all call these functions.

Bad input raises `SeamlessError`, and leaves no file and no data-block behind. Paths may start with `//`.
"""

from ...core.errors import SeamlessError
from .baking import bake
from .materials import apply, material
from .scenes import stage, write_scene
from .sets import layout, load, save
from .sources import tile

__all__ = [
    "SeamlessError",
    "apply",
    "bake",
    "layout",
    "load",
    "material",
    "save",
    "stage",
    "tile",
    "write_scene",
]
