"""One ordinary texture for each map, on a mesh's own UVs."""

from __future__ import annotations

import bpy
from bpy.types import Object

from ...core.errors import SeamlessError
from ...core.files import outputs
from ...core.progress import Progress, silent
from ..export.bake import baked_copy
from ..export.bake_options import BakeOptions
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
    **options: object,
) -> Object:
    """Bakes an object's materials to a UV map, and returns a copy that wears the result as plain images.

    `obj` is a mesh object or its name, or None for the selection. It is baked as it renders, and left as it
    is. `options` are those of `BakeOptions`: `size` (4 to 8192 pixels), `samples`, `margin`, and `unwrap`,
    which is "never", "auto" or "always". The images are packed, and also written to an `output` folder if
    one is given. The copy's `seamless_notes` property holds any warning about the UV map.

        copy = api.bake("Statue", "//textures", size=4096, unwrap="auto")
    """
    chosen = BakeOptions.of(**options)
    original, *others = targets.mesh_objects(obj)
    if others:
        raise SeamlessError(f"{len(others) + 1} meshes were given: bake one at a time")
    folder = None if output is None else resolved(output, "output")
    if folder:
        outputs.check(folder, force=force, folder=True)
    with slots.object_mode([original]), all_or_nothing():
        copy, maps, notes = baked_copy(original, chosen, progress)
        copy[NOTES_KEY] = "\n".join(notes)
        (targets.homes(original) or [bpy.context.scene.collection])[0].objects.link(copy)
        if folder:
            storage.save_images(maps, folder, force=force)
    return copy
