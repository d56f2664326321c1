"""A tile set as a material: projection -> grid (choice, tiles) -> surface -> Principled BSDF."""

from __future__ import annotations

import math
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.layout.atlas import Atlas, plan_atlas
from ...core.tileset import TileSet
from ..io.rollback import all_or_nothing
from ..nodes.bsdf import OUTPUT_KINDS, shade_with
from ..nodes.builder import Builder
from ..nodes.tiles.record import group_node, live_inputs, stored_options, write_record
from ..nodes.tiles.surface import surface_outputs
from ..nodes.tiles.variation import varied
from .base import Mapping
from .catalogue import MAPPINGS
from .options import MaterialOptions


def build_material(
    tileset: TileSet, name: str, options: MaterialOptions, *, cell_metres: float = 1.0
) -> bpy.types.Material:
    """A new material with its atlases packed. `cell_metres`, a cell's width, turns depth into metres."""
    if not (math.isfinite(cell_metres) and cell_metres > 0):
        raise SeamlessError(f"cell_metres must be a finite number above 0, not {cell_metres}")
    MAPPINGS[options.mapping].check_set(tileset)
    atlas = plan_atlas(tileset)
    with all_or_nothing():
        group = _material_group(tileset, atlas, name, options, options.depth * cell_metres)
        write_record(group, tileset, atlas, options)
        material = bpy.data.materials.new(name)
        shade_with(material, group)
    return material


def _material_group(tileset: TileSet, atlas: Atlas, name: str, options: MaterialOptions, depth: float) -> Any:
    b = Builder.group(name)
    laid = MAPPINGS[options.mapping].lay(b, tileset, atlas, name, options)
    outputs = surface_outputs(b, laid.maps, laid.projection, height=options.height, depth=depth)
    return b.finish(outputs | varied(b, outputs, laid.place, laid.seed, options), OUTPUT_KINDS)


def options_of(material: Any) -> MaterialOptions:
    """The options that the material was built with, but for scale and seed, which are the live ones."""
    live = live_inputs(material)
    size: dict[str, Any] = {"scale": live["Scale"], "cell_size": None} if "Scale" in live else {}
    return MaterialOptions.of(**stored_options(material) | size | {"seed": live["Seed"]})


def mapping_of(material: Any) -> Mapping | None:
    """None for no material, or for one that was not made from a tile set."""
    return MAPPINGS[stored_options(material)["mapping"]] if material and group_node(material) else None
