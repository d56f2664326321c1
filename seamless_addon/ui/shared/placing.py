"""From a set to something to look at: a floor if need be, a material, and Material Preview."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import bpy
import numpy as np

from ....core.progress import Progress, portion
from ....core.tileset import TileSet
from ...io.material_images import link_images, make_relative, share_images
from ...io.rollback import all_or_nothing
from ...mappings.options import AUTO, MaterialOptions
from ...mesh import targets
from ...mesh.units import metres_per_unit
from . import folders, paths, previews, properties, tuning
from .work import Work

APPLY = properties.props.BoolProperty(
    name="Apply", description="Put the tiles on the selected meshes, or else on a new floor"
)
FITTED = ("mapping", "scale")
"""The options that Fit to Object chooses."""
_FLOOR_METRES = 8


class Order(NamedTuple):
    """What is to be done with a set."""

    objects: list[Any]
    """None at all asks for a floor."""
    options: dict[str, Any]
    linked_in: Path | None
    """The folder for the material's images, unless they are to be packed."""
    fit: bool = False


class Placed(NamedTuple):
    material: Any
    objects: list[Any]
    earlier: list[Any]
    """The materials that it has replaced."""
    notes: list[str]
    floor: bool
    preview: Any = None


def meshes(context: Any) -> list[Any]:
    """The selected ones, if they can be changed, with the active one first."""
    selected = [obj for obj in context.view_layer.objects.selected if obj.type == "MESH"]
    selected.sort(key=lambda obj: obj != context.view_layer.objects.active)
    return targets.mesh_objects(selected) if selected else []


def order(context: Any, owner: Any = None, **changes: Any) -> Order:
    """For the selection, with the options of the panel or of another `owner`."""
    settings = context.scene.seamless.material
    owner = owner or settings
    options = properties.values(owner, MaterialOptions) | changes
    return Order(meshes(context), options, paths.for_images() if owner.images == "link" else None, owner.fit)


def place(tileset: TileSet, folder: Path, order: Order, progress: Progress) -> Placed:
    from ... import api

    with all_or_nothing():
        objects = order.objects or [floor()]
        earlier = [obj.active_material for obj in objects]
        options = order.options | ({"mapping": AUTO, "scale": None} if order.fit else {})
        material = api.apply(tileset, objects, progress=portion(progress, 0, 0.9), **options)
        notes = api.mapping_notes(objects)
    if order.linked_in:
        link_images(material.node_tree, order.linked_in)
    folders.remember(material, folder)
    progress(0.9, "Drawing the preview")
    return Placed(material, objects, earlier, notes, not order.objects, api.preview_set(tileset))


def generating(function: str, output: Path, arguments: dict[str, Any], order: Order | None) -> Work:
    """Makes a set with a function of the api, and places it as ordered. `adopt` takes the result."""
    arguments = {"function": function, "output": output, "order": order, **arguments}
    return Work(_generate, arguments, output, tuple(order.objects) if order else ())


def _generate(
    function: str, order: Order | None, progress: Progress, **arguments: Any
) -> tuple[list[str], Placed | None]:
    from ... import api

    tileset = getattr(api, function)(progress=portion(progress, 0, 0.75 if order else 1), **arguments)
    notes, folder = list(tileset.origin.get("notes", ())), arguments["output"]
    if not order:
        return notes, None
    placed = place(tileset, folder, order, portion(progress, 0.75, 1))
    folders.remember(placed.material, folder, folders.generated(folder))
    return notes, placed


def floor() -> Any:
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


def show(operator: Any, context: Any, placed: Placed, notes: list[str]) -> None:
    """The last step, in the artist's file: clears up after the earlier materials, and tells what was done."""
    if placed.floor:
        placed.objects[0].location = context.scene.cursor.location
        bring_in(context, placed.objects)
    share_images(placed.material.node_tree)
    make_relative(placed.material.node_tree)
    tuning.stamp(placed.material)
    replaced = [
        each
        for each, obj in zip(placed.earlier, placed.objects, strict=True)
        if each not in obj.data.materials[:]
    ]
    material, kept = tuning.succeed(placed.material, replaced)
    if placed.preview:
        previews.show(placed.preview, type(operator).bl_idname)
    show_materials(context)
    operator.tell(f"Applied {material.name}", [*notes, *placed.notes], shown=kept)


def adopt(operator: Any, context: Any, folder: Path, result: tuple[list[str], Placed | None]) -> None:
    """The last step after `generating`. The new set becomes the current one."""
    notes, placed = result
    context.scene.seamless.tileset = str(folder)
    if placed:
        show(operator, context, placed, [*notes, f"The tiles are in {folder}"])
    else:
        operator.tell(f"Tiles saved in {folder}", notes)


def show_materials(context: Any) -> None:
    """Solid shading would hide the result. The Workbench engine has no Material Preview."""
    if context.scene.render.engine == "BLENDER_WORKBENCH":
        return
    areas = [area for area in getattr(context.screen, "areas", ()) if area.type == "VIEW_3D"]
    for area in [context.area] if context.area in areas else areas:
        if area.spaces.active.shading.type in ("WIREFRAME", "SOLID"):
            area.spaces.active.shading.type = "MATERIAL"


def bring_in(context: Any, objects: list[Any], originals: Sequence[Any] = ()) -> None:
    """New objects join the scene, each in the collections of its original, and become the selection."""
    for obj, original in zip_longest(objects, originals):
        if not obj.users_collection:
            homes = getattr(original, "users_collection", ())
            for home in [each for each in homes if not (each.library or each.override_library)] or [
                context.collection
            ]:
                home.objects.link(obj)
    if context.mode == "OBJECT":
        context.view_layer.update()
        for obj in context.view_layer.objects:
            obj.select_set(obj in objects)
            if obj == objects[0]:
                context.view_layer.objects.active = obj
