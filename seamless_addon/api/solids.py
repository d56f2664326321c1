"""Solid marble and wood: as a material, and cut into images."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.files import outputs
from ...core.pixels import Array
from ...core.progress import Progress, silent
from ...core.solid.arrays import sampler
from ...core.solid.catalogue import solid_named
from ...core.solid.slices import SliceOptions, slice_images
from ..io import storage
from ..io.rollback import all_or_nothing
from ..mesh import slots, targets
from ..mesh.block import BlockOptions, cut
from ..nodes.solids.material import build_solid
from .paths import PathLike, resolved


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
    block = BlockOptions.take(options)
    chosen = formula.chosen(preset, **options)
    found = targets.mesh_objects(objects)
    with slots.object_mode(found) as editing, all_or_nothing():
        made = build_solid(formula, chosen, name or f"{preset or ''} {kind}".strip().title(), block.anchor)
        cut(found, block, chosen.scale, chosen.live("grain") if hasattr(chosen, "grain") else (0, 0, 1))
        for obj in found:
            slots.assign(obj, made, selected_faces=editing)
    return made


def solid_slices(
    kind: str,
    output: PathLike | None = None,
    *,
    preset: str | None = None,
    force: bool = False,
    progress: Progress = silent,
    **options: Any,
) -> dict[str, Array]:
    """The maps of a plane through the solid, or of a stack of them, also written to an `output` folder.

    `options` are those of the solid and those of `SliceOptions`.
    """
    formula = solid_named(kind)
    planes = SliceOptions.take(options)
    chosen = formula.chosen(preset, **options)
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True)
    images = slice_images(sampler(formula, chosen), planes, progress)
    if folder:
        storage.save_images(images, folder, force=force, colors=[key for key in images if "color" in key])
    return images
