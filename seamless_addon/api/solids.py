"""Solid marble and wood: as a material, and cut into images."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.solid.catalogue import solid_named
from ..mesh import slots, targets
from ..mesh.block import BlockOptions, cut
from ..nodes.solid import build_solid
from ..rollback import all_or_nothing


def solid(
    kind: str,
    objects: targets.Objects = None,
    *,
    preset: str | None = None,
    name: str | None = None,
    **options: Any,
) -> bpy.types.Material:
    """Carves `objects`, or the selection, from marble or wood. They need no UVs.

    `options` are those of the solid, which override the preset's, and those of `BlockOptions`.
    The material takes each object's active slot. In Edit Mode, it gets a new slot and the selected faces.
    """
    formula = solid_named(kind)
    block = BlockOptions(**{key: options.pop(key) for key, _, _ in BlockOptions.specs() if key in options})
    chosen = formula.chosen(preset, **options)
    found = targets.mesh_objects(objects)
    with slots.object_mode(found) as editing, all_or_nothing():
        made = build_solid(formula, chosen, name or f"{preset or ''} {kind}".strip().title(), block.anchor)
        cut(found, block, chosen.scale)
        for obj in found:
            slots.assign(obj, made, selected_faces=editing)
    return made
