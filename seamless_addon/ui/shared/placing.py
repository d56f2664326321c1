"""From a set to something to look at: a floor if need be, a material, and Material Preview."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

from bpy.types import Context, Object

from ... import api
from ...api.options import MaterialOptions
from . import base, paths, previews, properties
from .work import Work

APPLY = properties.props.BoolProperty(
    name="Apply", description="Put the tiles on the selected meshes, or else on a new floor"
)
FITTED = ("mapping", "scale")
"""The options that Fit to Object chooses."""


def meshes(context: Context) -> list[Object]:
    """Returns the selected meshes, with the active one first, and refuses any that cannot be changed."""
    selected = [obj for obj in context.view_layer.objects.selected if obj.type == "MESH"]
    selected.sort(key=lambda obj: obj != context.view_layer.objects.active)
    return api.datablocks.mesh_objects(selected) if selected else []


def order(context: Context, owner: base.Operator | None = None, **changes: object) -> api.placing.Order:
    """Returns the order for the selection, with the options of the panel or of another `owner`."""
    settings = context.scene.seamless.material
    owner = owner or settings
    options = properties.values(owner, MaterialOptions) | changes
    return api.placing.Order(
        meshes(context), options, paths.for_images() if owner.images == "link" else None, owner.fit
    )


def generating(
    function: str, output: Path, arguments: dict[str, Any], order: api.placing.Order | None
) -> Work:
    """Makes a set with a function of the api, and places it as ordered. `adopt` takes the result."""
    arguments = {"function": function, "output": output, "order": order, **arguments}
    return Work(api.placing.generate, arguments, output, tuple(order.objects) if order else ())


def show(operator: base.Operator, context: Context, placed: api.placing.Applied, notes: list[str]) -> None:
    """Shows a placed material in the artist's file, clears up after the earlier ones, and reports."""
    if placed.floor:
        placed.objects[0].location = context.scene.cursor.location
        bring_in(context, placed.objects)
    material, kept = api.placing.settle(placed)
    if placed.preview:
        previews.show(placed.preview, type(operator).bl_idname)
    show_materials(context)
    operator.tell(f"Applied {material.name}", [*notes, *placed.notes], shown=kept)


def adopt(
    operator: base.Operator,
    context: Context,
    folder: Path,
    result: tuple[list[str], api.placing.Applied | None],
) -> None:
    """Makes the set of a finished `generating` the current one, and shows it if it was placed."""
    notes, placed = result
    context.scene.seamless.tileset = str(folder)
    if placed:
        show(operator, context, placed, [*notes, f"The tiles are in {folder}"])
    else:
        operator.tell(f"Tiles saved in {folder}", notes)


def show_materials(context: Context) -> None:
    """Switches the 3D Views to Material Preview, except under Workbench, which has none."""
    if context.scene.render.engine == "BLENDER_WORKBENCH":
        return
    areas = [area for area in getattr(context.screen, "areas", ()) if area.type == "VIEW_3D"]
    for area in [context.area] if context.area in areas else areas:
        if area.spaces.active.shading.type in ("WIREFRAME", "SOLID"):
            area.spaces.active.shading.type = "MATERIAL"


def bring_in(context: Context, objects: list[Object], originals: Sequence[Object | None] = ()) -> None:
    """Links new objects into the collections of their originals, and makes them the selection."""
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
