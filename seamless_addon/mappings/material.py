"""A tile set as a material: projection -> grid (choice, tiles) -> surface -> Principled BSDF."""

from __future__ import annotations

import math
from dataclasses import asdict, replace

import bpy
from bpy.types import Material

from ...core.errors import SeamlessError
from ...core.export.means import mean_maps
from ...core.pixels import Array
from ...core.tileset import TileSet
from ..io.color_spaces import from_rec709
from ..io.material_images import share_images
from ..io.rollback import all_or_nothing
from ..mesh.units import metres_per_unit
from ..nodes.bsdf import OUTPUT_KINDS, shade_with
from ..nodes.builder import Builder
from ..nodes.fallback import Means, add_means
from ..nodes.tiles.options import LayingOptions
from ..nodes.tiles.placement import LATER_INPUTS
from ..nodes.tiles.record import TileGroup, group_node, tile_group
from ..nodes.tiles.record_format import Record
from ..nodes.tiles.surface import surface_outputs
from ..nodes.tiles.variation import varied
from .base import Mapping
from .catalogue import MAPPINGS
from .options import MaterialOptions


def build_material(
    tileset: TileSet, name: str, options: LayingOptions, *, cell_metres: float = 1.0
) -> Material:
    """Builds a material with its atlases packed. `cell_metres`, a cell's width, turns depth into metres."""
    if not (math.isfinite(cell_metres) and cell_metres > 0):
        raise SeamlessError(f"cell_metres must be a finite number above 0, not {cell_metres}")
    mapping = MAPPINGS[options.mapping]
    mapping.check_set(tileset)
    tileset = tileset if mapping.lays_pieces else tileset.as_cells()
    record = Record.of(tileset, options, mapping.cell_size(options, cell_metres))
    with all_or_nothing():
        group = _material_group(tileset, record, name, cell_metres)
        material = bpy.data.materials.new(name)
        shade_with(material, group)
        share_images(material.node_tree)
    return material


def _material_group(tileset: TileSet, record: Record, name: str, cell_metres: float) -> bpy.types.NodeTree:
    b, options = Builder.group(name), record.options
    laid = MAPPINGS[options.mapping].lay(b, tileset, record, name)
    depth = options.relief(tileset.map_names) * cell_metres / metres_per_unit()
    outputs = surface_outputs(b, laid.maps, laid.projection, height=options.height, depth=depth)
    outputs |= varied(b, outputs, laid.place, laid.seed, options)
    items = b.tree.interface.items_tree
    for later in (items[each] for each in LATER_INPUTS if each in items):
        b.tree.interface.move(later, len(items))
    group = b.finish(outputs, OUTPUT_KINDS)
    add_means(group, output_means(mean_maps({key: tileset.images(key) for key in tileset.map_names})))
    inputs = {item.name: item.identifier for item in items if item.in_out == "INPUT"}
    replace(record, inputs=inputs).write(group)
    return group


def output_means(means: dict[str, Array]) -> Means:
    """Returns a set's means by the names of the group's outputs, with colours in the working space."""
    return {name.title(): from_rec709(mean) if mean.ndim else mean for name, mean in means.items()}


def options_of(material: Material) -> MaterialOptions:
    """Returns `live_options` for the material's first group."""
    return live_options(tile_group(material))


def live_options(group: TileGroup) -> MaterialOptions:
    """Returns the options that a group was built with, but with the scale and seed that its node has now."""
    size = {"scale": group.scale, "cell_size": None} if "Scale" in group.values else {}
    return MaterialOptions.of(**asdict(group.record.options) | size | {"seed": group.values["Seed"]})


def mapping_of(material: Material | None) -> Mapping | None:
    """Returns the mapping of a material's first group, or None if it was not made from a tile set."""
    return group_mapping(tile_group(material)) if material and group_node(material) else None


def group_mapping(group: TileGroup) -> Mapping:
    if (name := group.record.options.mapping) not in MAPPINGS:
        raise SeamlessError(f"material {group.owner!r} has the unknown mapping {name!r}: apply the set again")
    return MAPPINGS[name]
