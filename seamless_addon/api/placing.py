"""What Generate, Apply and Carve do: make a material, put it on the selection or a new floor, and tidy up.

All but `settle` may run in a child Blender.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Material, Object

from ...core.generators.preview import Preview
from ...core.progress import Progress, portion
from ...core.tileset import TileSet
from ..io.material_images import link_images, make_relative, share_images
from ..io.rollback import all_or_nothing
from ..mappings.options import AUTO
from ..mesh.units import metres_per_unit
from . import folders, tuning
from .materials import apply, mapping_notes
from .patterns import pattern
from .previews import preview_set
from .sets import load
from .shifting import shift
from .solids import solid
from .sources import tile

_FLOOR_METRES = 8
_MAKERS: dict[str, Callable[..., TileSet]] = {"tile": tile, "pattern": pattern, "shift": shift}


class Order(NamedTuple):
    """What is to be done with a set."""

    objects: list[Object]
    """None at all asks for a floor."""
    options: dict[str, Any]
    linked_in: Path | None
    """The folder for the material's images, unless they are to be packed."""
    fit: bool = False


class Applied(NamedTuple):
    material: Material
    objects: list[Object]
    earlier: list[Material | None]
    """The materials that it has replaced."""
    notes: list[str]
    floor: bool
    preview: Preview | None = None


def place(tileset: TileSet, folder: Path, order: Order, progress: Progress) -> Applied:
    with all_or_nothing():
        objects = order.objects or [floor()]
        earlier = [obj.active_material for obj in objects]
        options = order.options | ({"mapping": AUTO, "scale": None} if order.fit else {})
        material = apply(tileset, objects, progress=portion(progress, 0, 0.9), **options)
        notes = mapping_notes(objects)
    if order.linked_in:
        link_images(material.node_tree, order.linked_in)
    folders.remember(material, folder)
    progress(0.9, "Drawing the preview")
    return Applied(material, objects, earlier, notes, not order.objects, preview_set(tileset))


def generate(
    function: str, order: Order | None, progress: Progress, **arguments: Any
) -> tuple[list[str], Applied | None]:
    tileset = _MAKERS[function](progress=portion(progress, 0, 0.75 if order else 1), **arguments)
    notes, folder = list(tileset.origin.get("notes", ())), arguments["output"]
    if not order:
        return notes, None
    placed = place(tileset, folder, order, portion(progress, 0.75, 1))
    folders.remember(placed.material, folder, folders.generated(folder))
    return notes, placed


def floor() -> Object:
    mesh, half = (
        bpy.data.meshes.new("Floor"),
        _FLOOR_METRES / 2 / metres_per_unit(),
    )
    corners = ((0, 0), (1, 0), (1, 1), (0, 1))
    mesh.from_pydata([((2 * x - 1) * half, (2 * y - 1) * half, 0) for x, y in corners], [], [(0, 1, 2, 3)])
    mesh.uv_layers.new().uv.foreach_set("vector", np.ravel(corners))
    obj = bpy.data.objects.new("Floor", mesh)
    bpy.context.collection.objects.link(obj)
    bpy.context.view_layer.update()
    return obj


def carve(kind: str, objects: list[Object], progress: Progress, **options: Any) -> Applied:
    """Gives `objects`, or a new floor if there are none, the material of a solid."""
    with all_or_nothing():
        carved = objects or [floor()]
        earlier = [obj.active_material for obj in carved]
        return Applied(solid(kind, carved, progress=progress, **options), carved, earlier, [], not objects)


def place_saved(folder: Path, order: Order, progress: Progress) -> Applied:
    progress(0, "Reading the tiles")
    tileset, home = load(folder), folder if folder.is_dir() else folder.parent
    if not (order.options["name"] or tileset.origin.get("name")):
        order.options["name"] = home.name
    return place(tileset, home, order, portion(progress, 0.3, 1))._replace(preview=None)


def settle(placed: Applied) -> tuple[Material, list[str]]:
    """Clears up after the materials that a new one has replaced. Returns the one now in use, and notes."""
    share_images(placed.material.node_tree)
    make_relative(placed.material.node_tree)
    tuning.stamp(placed.material)
    pairs = zip(placed.earlier, placed.objects, strict=True)
    return tuning.succeed(placed.material, [each for each, obj in pairs if each not in obj.data.materials[:]])
