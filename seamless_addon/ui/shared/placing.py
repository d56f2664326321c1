"""From new tiles to something to look at: a floor if need be, a fitting mapping, and Material Preview."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ....core.tileset import TileSet
from ...io.rollback import all_or_nothing, remove_with_dependents
from ...mappings.options import MaterialOptions
from ...mesh.arrays import values
from . import previews, properties

FOLDER_KEY = "seamless_folder"
"""The custom property in which a material remembers its set's folder."""

APPLY = properties.props.BoolProperty(
    name="Apply", description="Put the tiles on the selected meshes, or else on a new floor"
)
FITTED = ("mapping", "scale", "cell_size")
_FLOOR_METRES = 8


def meshes(context: Any) -> list[Any]:
    return [obj for obj in context.view_layer.objects.selected if obj.type == "MESH"]


def fitting(objects: list[Any], tileset: TileSet) -> dict[str, Any]:
    """A mapping that needs no work on the objects, with cells of two metres, or less on a small object."""
    if all(obj.data.uv_layers and _evenly_scaled(obj) for obj in objects):
        mapping = "uv"
    else:
        mapping = "face" if tileset.symmetry == "quarter" and not all(map(_boxy, objects)) else "world"
    extent = max((max(obj.dimensions) for obj in objects), default=0) or 2
    return {"mapping": mapping, "scale": None, "cell_size": min(2.0, max(extent / 2, 1e-4))}


def _evenly_scaled(obj: Any) -> bool:
    """Along the axes on which it has a size: a floor's height does not count."""
    scales = [
        abs(scale)
        for scale, size in zip(obj.matrix_world.to_scale(), obj.dimensions, strict=True)
        if size > 1e-6
    ]
    return bool(max(scales, default=1) <= 1.1 * min(scales, default=1))


def _boxy(obj: Any) -> bool:
    return bool((np.abs(values(obj.data.polygons, "normal", np.float32, 3)).max(axis=1) > 0.99).all())


def adopt(operator: Any, context: Any, folder: Path) -> None:
    """Makes the new set the current one, and shows it on the selection if the operator was asked to."""
    context.scene.seamless.tileset = str(folder)
    if not getattr(operator, "apply", False):
        operator.report({"INFO"}, f"Tiles saved in {folder}")
        return
    from ... import api

    settings, tileset = context.scene.seamless.material, api.load(folder)
    with all_or_nothing():
        objects = meshes(context) or [_floor(context)]
        earlier = {obj.active_material for obj in objects} - {None}
        options = properties.values(settings, MaterialOptions)
        options |= fitting(objects, tileset) if settings.fit else {}
        made = api.apply(tileset, objects, **options)
    made[FOLDER_KEY] = str(folder)
    remove_with_dependents(each for each in earlier if FOLDER_KEY in each and not each.users)
    made.name = tileset.origin["name"]
    previews.show_set(tileset)
    show_materials(context)
    operator.report({"INFO"}, f"Applied {made.name}. Its tiles are in {folder}")


def show_materials(context: Any) -> None:
    """Solid shading would hide the result."""
    areas = [area for area in getattr(context.screen, "areas", ()) if area.type == "VIEW_3D"]
    for area in [context.area] if context.area in areas else areas:
        if area.spaces.active.shading.type in ("WIREFRAME", "SOLID"):
            area.spaces.active.shading.type = "MATERIAL"


def _floor(context: Any) -> Any:
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    bpy.ops.mesh.primitive_plane_add(size=_FLOOR_METRES, align="WORLD", enter_editmode=False)
    floor = context.view_layer.objects.active
    floor.name = floor.data.name = "Floor"
    return floor
