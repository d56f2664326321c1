"""A tile set as a material: projection -> grid (choice, tiles) -> surface -> Principled BSDF."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import bpy

from ...core.atlas import Atlas, plan_atlas
from ...core.choice import SEED_PERIOD
from ...core.errors import SeamlessError
from ...core.tileset import TileSet
from ..rollback import all_or_nothing
from .builder import Builder, Socket
from .choice import choice_group
from .faces import FaceProjection, lay_faces
from .grid import grid_group
from .options import MAX_SCALE, MIN_SCALE, MaterialOptions
from .projection import BoxProjection, Projection, UVProjection
from .record import write_record
from .surface import OUTPUT_KINDS, shade_with, surface_outputs
from .tiles import tiles_group
from .variation import REST, varied


class _Laid(NamedTuple):
    projection: Projection
    maps: dict[str, Socket]
    place: Socket
    """In cells, and with no jump from one face to the next."""
    seed: Socket


def build_material(
    tileset: TileSet, name: str, options: MaterialOptions, *, cell_metres: float = 1.0
) -> bpy.types.Material:
    """A new material with its atlases packed. `cell_metres`, a cell's width, turns depth into metres."""
    if not (math.isfinite(cell_metres) and cell_metres > 0):
        raise SeamlessError(f"cell_metres must be a finite number above 0, not {cell_metres}")
    if options.mapping == "face" and tileset.symmetry in ("offset", "domino"):
        raise SeamlessError(f"mapping face cannot lay {tileset.symmetry} tiles: use uv or world")
    atlas = plan_atlas(tileset)
    with all_or_nothing():
        group = _material_group(tileset, atlas, name, options, options.depth * cell_metres)
        write_record(group, tileset, atlas, options)
        material = bpy.data.materials.new(name)
        shade_with(material, group)
    return material


def _material_group(tileset: TileSet, atlas: Atlas, name: str, options: MaterialOptions, depth: float) -> Any:
    tiles, b = tiles_group(tileset, atlas, name), Builder.group(name)
    lay = _lay_by_face if options.mapping == "face" else _lay_grid
    laid = lay(b, tileset, tiles, name, options)
    outputs = surface_outputs(b, laid.maps, laid.projection, height=options.height, depth=depth)
    return b.finish(outputs | varied(b, outputs, laid.place, laid.seed, options), OUTPUT_KINDS)


def _lay_grid(b: Builder, tileset: TileSet, tiles: Any, name: str, options: MaterialOptions) -> _Laid:
    grid = grid_group(choice_group(tileset.joining, name), tiles, tileset.joining.offset, name)
    scale = b.input(
        "Scale",
        default_value=options.cells_across(),
        min_value=MIN_SCALE,
        max_value=MAX_SCALE,
        description=f"Cells across one {'metre' if options.mapping == 'world' else 'UV unit'}",
    )
    seed = _seed(b, options)
    with b.frame("Coordinates"):
        displaced = options.height == "displacement" and "height" in tileset.map_names
        projection = BoxProjection(b, displaced=displaced) if options.mapping == "world" else UVProjection(b)
        place = (
            b.node("NewGeometry")["Position"] if options.mapping == "world" else projection.point
        ) * scale
    with b.frame("Lay the tiles"):
        width, height = tileset.cell_size
        point = projection.point * (scale * (1, width / height, 0))
        maps = b.call(grid, {"Point": point.named("In cells"), "Seed": seed}).outputs()
    return _Laid(projection, maps, place, seed)


def _lay_by_face(b: Builder, tileset: TileSet, tiles: Any, name: str, options: MaterialOptions) -> _Laid:
    """With no Scale input: the counts of cells are the mesh's."""
    seed = _seed(b, options)
    with b.frame("Coordinates"):
        projection = FaceProjection(b)
        place = b.node("Attribute", attribute_name=REST)["Vector"]
    with b.frame("Lay the tiles"):
        maps = lay_faces(b, projection.place, seed, tileset.joining, tiles, name)
    return _Laid(projection, maps, place, seed)


def _seed(b: Builder, options: MaterialOptions) -> Socket:
    return b.input(
        "Seed",
        "Int",
        default_value=options.seed % SEED_PERIOD,
        min_value=0,
        max_value=SEED_PERIOD - 1,
        description="Another seed lays the tiles another way",
    )
