"""Our materials as plain ones over the same atlases, looking as their live inputs make them look."""

from __future__ import annotations

import math
from typing import Any

from bpy.types import Material

from ...core.export.maps import Look, flattened
from ...core.layout.atlas import paint_atlas
from ..nodes.tiles.record import tile_group
from .plain_material import plain_material

_STEPS_TO_A_DOUBLING = 4
"""Objects whose bumps are this near to equally steep share their textures."""


class FlatMaterials:
    """Makes each plain material once, however many objects have it."""

    def __init__(self) -> None:
        self._made: dict[tuple[Any, int | None, bool], Any] = {}

    def of(self, material: Material, cell_metres: float, *, by_cell: bool) -> Any:
        """Returns a plain `material` for a surface with cells of this size, which decides how steep its bumps
        are.

        `by_cell` asks for tiles that join as wholes, which those of a set of pieces do not.
        """
        group = tile_group(material)
        live, atlas = group.values, group.record.atlas
        depth = live.get("Depth", 0) * math.sqrt(math.prod(atlas.cell_size)) / cell_metres
        key = material, round(math.log2(abs(depth)) * _STEPS_TO_A_DOUBLING) if depth else None, by_cell
        if key not in self._made:
            look = Look(live.get("AO Strength", 1), live.get("Normal Strength", 1), depth)
            tileset = group.tileset().as_cells() if by_cell else group.tileset()
            atlases = {name: paint_atlas(atlas, tileset, name) for name in tileset.map_names}
            maps, glow = flattened(atlases, look)
            plain = self._made[key] = plain_material(f"{material.name} Export", maps)
            _copy_settings(material, plain)
            _principled(plain).inputs["Emission Strength"].default_value *= glow
        return self._made[key]


def _copy_settings(material: Material, plain: Material) -> None:
    """Copies what the artist has set on the material and its BSDF."""
    plain.use_backface_culling = material.use_backface_culling
    plain.surface_render_method = material.surface_render_method
    if source := _principled(material):
        for old, new in zip(source.inputs, _principled(plain).inputs, strict=True):
            if not new.is_linked:  # FBX would multiply a texture by the mean that the original hides there.
                new.default_value = old.default_value


def _principled(material: Material) -> Any:
    return next((node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED"), None)
