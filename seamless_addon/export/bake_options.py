"""The options of baking to a mesh's own UVs."""

from dataclasses import dataclass

from ...core.options import Options, Size, option


@dataclass(frozen=True, kw_only=True)
class BakeOptions(Options):
    size: Size = option(2048, "size", "Texture Size", "The baked images' size in pixels", low=4, high=8192)
    samples: int = option(4, "int", "Samples", "More give smoother fine detail", low=1, high=1024)
    margin: int = option(
        16, "int", "Margin", "Pixels by which each UV island is grown", low=0, high=256, unit="pixels"
    )
    unwrap: str = option(
        "never",
        "choice",
        "Unwrap",
        "When the copy gets a new UV map to bake to",
        choices={
            "never": ("Never", "Bake to the UV map that renders"),
            "auto": ("Where Needed", "Where there is no UV map, or its islands overlap or leave the image"),
            "always": ("Always", "Whatever UV map there is"),
        },
    )
