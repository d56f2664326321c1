"""A tile set as a material: projection -> grid (choice, tiles) -> surface -> Principled BSDF."""

from __future__ import annotations

import math
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.export.means import mean_maps
from ...core.layout.atlas import Atlas, plan_atlas
from ...core.pixels import Array
from ...core.tileset import TileSet
from ..io.color_spaces import from_rec709
from ..io.material_images import share_images
from ..io.rollback import all_or_nothing
from ..mesh.units import metres_per_unit
from ..nodes.bsdf import OUTPUT_KINDS, shade_with
from ..nodes.builder import Builder
from ..nodes.fallback import Means, add_means
from ..nodes.tiles.placement import LATER_INPUTS
from ..nodes.tiles.record import group_node, live_inputs, stored_options, write_record
from ..nodes.tiles.surface import surface_outputs
from ..nodes.tiles.variation import varied
from .base import Mapping
from .catalogue import MAPPINGS
from .live import live_scale
from .options import MaterialOptions

CELL_KEY, RESIZED_KEY = "seamless_cell", "seamless_resized"
"""Custom properties of the group: a cell's width in metres, and whether that was set since it was built."""


def build_material(
    tileset: TileSet, name: str, options: MaterialOptions, *, cell_metres: float = 1.0
) -> bpy.types.Material:
    """A new material with its atlases packed. `cell_metres`, a cell's width, turns depth into metres."""
    if not (math.isfinite(cell_metres) and cell_metres > 0):
        raise SeamlessError(f"cell_metres must be a finite number above 0, not {cell_metres}")
    MAPPINGS[options.mapping].check_set(tileset)
    tileset = tileset if MAPPINGS[options.mapping].lays_pieces else tileset.as_cells()
    atlas = plan_atlas(tileset)
    with all_or_nothing():
        group = _material_group(tileset, atlas, name, options, cell_metres)
        write_record(group, tileset, atlas, options)
        group[CELL_KEY] = cell_metres
        material = bpy.data.materials.new(name)
        shade_with(material, group)
        share_images(material.node_tree)
    return material


def _material_group(
    tileset: TileSet, atlas: Atlas, name: str, options: MaterialOptions, cell_metres: float
) -> Any:
    b = Builder.group(name)
    laid = MAPPINGS[options.mapping].lay(b, tileset, atlas, name, options, cell_metres)
    depth = options.relief(tileset.map_names) * cell_metres / metres_per_unit()
    outputs = surface_outputs(b, laid.maps, laid.projection, height=options.height, depth=depth)
    outputs |= varied(b, outputs, laid.place, laid.seed, options)
    items = b.tree.interface.items_tree
    for later in (items[each] for each in LATER_INPUTS if each in items):
        b.tree.interface.move(later, len(items))
    group = b.finish(outputs, OUTPUT_KINDS)
    add_means(group, output_means(mean_maps({key: tileset.images(key) for key in tileset.map_names})))
    return group


def output_means(means: dict[str, Array]) -> Means:
    """Returns a set's means by the names of the group's outputs, with colours in the working space."""
    return {name.title(): from_rec709(mean) if mean.ndim else mean for name, mean in means.items()}


def options_of(material: Any) -> MaterialOptions:
    """The options that the material was built with, but for scale and seed, which are the live ones."""
    live = live_inputs(material)
    size: dict[str, Any] = {"scale": live_scale(material), "cell_size": None} if "Scale" in live else {}
    if RESIZED_KEY in (group := group_node(material).node_tree):
        size = {"scale": None, "cell_size": group[CELL_KEY]}
    return MaterialOptions.of(**stored_options(material) | size | {"seed": live["Seed"]})


def mapping_of(material: Any) -> Mapping | None:
    """None for no material, or for one that was not made from a tile set."""
    if not (material and group_node(material)):
        return None
    if (name := stored_options(material)["mapping"]) not in MAPPINGS:
        raise SeamlessError(
            f"material {material.name!r} has the unknown mapping {name!r}: apply the set again"
        )
    return MAPPINGS[name]
