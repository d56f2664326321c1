"""The options by which a material lays a tile set."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from ....core.errors import SeamlessError
from ....core.limits import MAX_SCALE, MIN_SCALE
from ....core.options import Options, option, seed_option

_DEPTH = 0.02
_FARTHEST = 1e5


@dataclass(frozen=True, kw_only=True)
class LayingOptions(Options):
    """What mappings and nodes follow. `MaterialOptions` adds the list of mappings, and their checks."""

    mapping: str = option("uv", "text", "Mapping", "The name of the mapping")
    scale: float | None = option(
        None,
        "float",
        "Scale",
        "Cells across one UV unit (4 if automatic), one metre (1) or a face's side (1)",
        low=MIN_SCALE,
        high=MAX_SCALE,
    )
    cell_size: float | None = option(
        None,
        "float",
        "Cell Size",
        "A cell's width in metres, in place of a scale",
        low=1 / MAX_SCALE,
        high=1 / MIN_SCALE,
        unit="metres",
    )
    seed: int = seed_option()
    height: str = option(
        "bump",
        "choice",
        "Height",
        "Use the height map for shading alone, to move the surface, or not at all",
        choices=("bump", "displacement", "none"),
    )
    depth: float | None = option(
        None,
        "float",
        "Depth",
        "From the lowest point to the highest, in cells: 0.02, or 0 for bump beside a normal map",
        low=0,
        high=10,
    )
    brightness_variation: float = option(
        0.0, "float", "Brightness Variation", "Lighter and darker areas, many cells wide", low=0, high=1
    )
    color_variation: float = option(
        0.0, "float", "Color Variation", "Slow drift of hue and saturation", low=0, high=1
    )
    roughness_variation: float = option(
        0.0, "float", "Roughness Variation", "Slow drift of the roughness map", low=0, high=1
    )
    variation_size: float = option(
        8.0, "float", "Variation Size", "The width of the areas that vary, in cells", low=0.1, high=10000
    )

    rotation: float = option(
        0.0,
        "float",
        "Rotation",
        "Turns the picture anticlockwise, seen from outside, in degrees",
        low=-3600,
        high=3600,
        unit="degrees",
    )
    offset: str = option("0,0", "text", "Offset", "Moves the picture right and up: X,Y in metres")
    vary_copies: bool = option(
        False, "bool", "Vary Copies", "Give each object and each instance its own layout"
    )

    def __post_init__(self) -> None:
        if isinstance(self.offset, Iterable) and not isinstance(self.offset, str):
            object.__setattr__(self, "offset", ",".join(map(str, self.offset)))
        super().__post_init__()
        if self.scale is not None and self.cell_size is not None:
            raise SeamlessError("scale and cell_size both set the size of cells: give only one")
        self.shift()

    def shift(self) -> complex:
        """Returns the offset as x + iy."""
        try:
            x, y = map(float, self.offset.split(",") if self.offset.strip() else (0, 0))
            if abs(x) <= _FARTHEST and abs(y) <= _FARTHEST:
                return complex(x, y)
        except ValueError:
            pass
        raise SeamlessError(
            f"offset must be X,Y in metres, as in 0.5,0, within {_FARTHEST:g}, not {self.offset!r}"
        )

    def relief(self, maps: Container[str]) -> float:
        """Returns the depth. A normal map shows the relief already, and bump on top would count it twice."""
        if self.depth is not None:
            return self.depth
        return 0.0 if self.height == "bump" and "normal" in maps else _DEPTH
