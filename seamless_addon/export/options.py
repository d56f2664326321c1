"""The options of export."""

from dataclasses import dataclass

from ...core.options import Options, Size, option


@dataclass(frozen=True, kw_only=True)
class ExportOptions(Options):
    cut: str = option(
        "pieces",
        "choice",
        "Cut",
        "How finely an export cuts the mesh, which decides how many triangles it has",
        choices={
            "pieces": ("Round Each Piece", "As it renders: each brick or stone is whole, and none repeats"),
            "cells": ("Along Cells", "Far fewer triangles. Pieces on the cells' borders repeat"),
            "none": ("Not at All", "Keep the mesh's triangles, and bake the tiles to a texture"),
        },
    )
    bake_size: Size = option(
        2048,
        "size",
        "Bake Size",
        "The size of an export's textures for what is baked, such as marble and wood",
        low=4,
        high=8192,
    )
