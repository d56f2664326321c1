"""The options of a material."""

from dataclasses import dataclass

from ...core.options import Options, option, seed_option

MIN_SCALE, MAX_SCALE = 1e-4, 1e5


@dataclass(frozen=True, kw_only=True)
class MaterialOptions(Options):
    mapping: str = option(
        "uv",
        "choice",
        "Mapping",
        "Follow the UV map, or project onto floors and walls with no UVs",
        choices=("uv", "world"),
    )
    scale: float = option(
        4.0, "float", "Scale", "Cells across one UV unit, or one metre", low=MIN_SCALE, high=MAX_SCALE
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
