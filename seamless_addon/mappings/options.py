"""The options of a material."""

from dataclasses import dataclass

from ...core.errors import SeamlessError
from ...core.limits import MAX_SCALE, MIN_SCALE
from ...core.options import Options, option, seed_option
from .catalogue import MAPPINGS


@dataclass(frozen=True, kw_only=True)
class MaterialOptions(Options):
    mapping: str = option(
        "uv",
        "choice",
        "Mapping",
        "Follow the UV map, project onto floors and walls, or lay tiles face by face",
        choices={name: (each.label, each.summary) for name, each in MAPPINGS.items()},
    )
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
    depth: float = option(
        0.02,
        "float",
        "Depth",
        "From the lowest point to the highest, as a fraction of a cell",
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

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.scale is not None and self.cell_size is not None:
            raise SeamlessError("scale and cell_size both set the size of cells: give only one")
        MAPPINGS[self.mapping].check_options(self)

    def cells_across(self, unit_metres: float = 1.0) -> float:
        """The scale, whether given, automatic, or from the cell size and the length of the mapping's unit."""
        if self.cell_size is not None:
            return min(max(unit_metres / self.cell_size, MIN_SCALE), MAX_SCALE)
        return self.scale or MAPPINGS[self.mapping].default_scale
