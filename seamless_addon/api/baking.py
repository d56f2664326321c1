"""One ordinary texture for each map, on a mesh's own UVs."""

from __future__ import annotations

from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.files import outputs
from ...core.progress import Progress, silent
from ..export.bake import bake_maps, uv_notes
from ..export.bake_options import BakeOptions
from ..export.plain_material import plain_material
from ..io import storage
from ..io.rollback import all_or_nothing
from ..mesh import slots, targets
from .paths import PathLike, resolved

NOTES_KEY = "seamless_notes"


def bake(
    obj: targets.Objects = None,
    output: PathLike | None = None,
    *,
    force: bool = False,
    progress: Progress = silent,
    **options: Any,
) -> bpy.types.Object:
    """Bakes an object's materials to its UV map, and returns a copy that wears the result as plain images.

    `options` are those of `BakeOptions`. The images are packed, and also written to an `output` folder if
    one is given. The copy's `seamless_notes` property holds any warning about the UV map.
    """
    chosen = BakeOptions.of(**options)
    original, *others = targets.mesh_objects(obj)
    if others:
        raise SeamlessError(f"{len(others) + 1} meshes were given: bake one at a time")
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True)
    with slots.object_mode([original]), all_or_nothing():
        notes = uv_notes(original)
        maps = bake_maps(original, chosen, progress)
        copy = original.copy()
        copy.name, copy.data = f"{original.name} baked", original.data.copy()
        material = plain_material(copy.name, maps)
        for slot in copy.material_slots:
            slot.link = "DATA"
        copy.data.materials.clear()
        copy.data.materials.append(material)
        copy.data.polygons.foreach_set("material_index", [0] * len(copy.data.polygons))
        copy[NOTES_KEY] = "\n".join(notes)
        (original.users_collection or [bpy.context.scene.collection])[0].objects.link(copy)
        if folder:
            storage.save_images(maps, folder, force=force)
    return copy
