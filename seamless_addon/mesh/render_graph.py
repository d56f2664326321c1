"""Lends out a dependency graph that is evaluated as a render's is, at the current frame of the current scene.

Python can ask only for the viewport's graph. A copy of an object can be given its render settings, but it
loses its simulation caches, and changing the original would clear them. A render engine, however, is handed
a true render graph when it bakes, and baking needs no camera, calls no render handler and leaves no picture.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import Any, TypeVar

import bpy
from bpy.types import Context, Object

from ...core.errors import SeamlessError
from ..io import console

Result = TypeVar("Result")

_RENDERING: tuple[Any, ...] = ("RENDER", "OBJECT_BAKE")
"""Jobs beneath which the scene's engine must not change."""


def with_render_graph(objects: Sequence[Object], read: Callable[[Any], Result]) -> Result:
    """Returns what `read` makes of a render graph that holds `objects`, even those that are hidden."""
    if any(map(bpy.app.is_job_running, _RENDERING)):
        raise SeamlessError("Blender is rendering or baking: let that end, or stop it")
    results: list[Result] = []
    errors: list[Exception] = []

    class Engine(bpy.types.RenderEngine):
        bl_idname, bl_label = "SEAMLESS_READER", "Seamless Export"

        def bake(self, graph: Any, obj: Any, kind: Any, passes: Any, width: Any, height: Any) -> None:
            try:
                results.append(read(graph))
            except Exception as error:  # Blender would print it, and go on.
                errors.append(error)

    context: Context = bpy.context
    scene = context.scene
    with ExitStack() as steps:
        steps.callback(context.view_layer.update)  # Until then, it lists the objects that have gone.
        bpy.utils.register_class(Engine)
        steps.callback(bpy.utils.unregister_class, Engine)
        _set(steps, scene.render, "engine", Engine.bl_idname)
        target = _bake_target(steps)
        layer = _layer_with(steps, scene, [*objects, target])
        chosen: dict[str, Any] = {"selected_objects": [target], "selected_editable_objects": [target]}
        with (
            context.temp_override(view_layer=layer, active_object=target, object=target, **chosen),
            console.captured(),
        ):
            layer.objects.active = target
            target.select_set(True, view_layer=layer)
            try:
                bpy.ops.object.bake(type="EMIT", target="VERTEX_COLORS", use_selected_to_active=False)
            except RuntimeError as error:
                errors.append(SeamlessError(f"Blender could not evaluate the scene: {error}".strip()))
    if errors or not results:
        raise next(iter(errors), SeamlessError("Blender could not evaluate the scene"))
    return results[0]


def _set(steps: ExitStack, owner: Any, name: str, value: object) -> None:
    steps.callback(setattr, owner, name, getattr(owner, name))
    setattr(owner, name, value)


def _bake_target(steps: ExitStack) -> Any:
    """Returns one triangle with a colour attribute, which is the least that Blender will bake to."""
    mesh = bpy.data.meshes.new("Bake Target")
    target = bpy.data.objects.new(mesh.name, mesh)
    steps.callback(bpy.data.batch_remove, [target, mesh])
    mesh.from_pydata([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [], [(0, 1, 2)])
    mesh.color_attributes.active_color = mesh.color_attributes.new("Color", "FLOAT_COLOR", "POINT")
    return target


def _layer_with(steps: ExitStack, scene: Any, objects: Sequence[Object]) -> Any:
    """Returns a view layer with `objects`, and without the scene's collections, which may be heavy."""
    layer = scene.view_layers.new("Export")
    steps.callback(scene.view_layers.remove, layer)
    for collection in layer.layer_collection.children:
        collection.exclude = True
    # Blender looks in the view layer for what is instanced on vertices or faces, and for a metaball's family.
    needed = [child for obj in objects if obj.instance_type in ("VERTS", "FACES") for child in obj.children]
    if any(obj.type == "META" for obj in objects):
        needed += [obj for obj in scene.objects if obj.type == "META"]
    for obj in {*objects, *needed} - {*scene.collection.objects}:
        scene.collection.objects.link(obj)
        steps.callback(scene.collection.objects.unlink, obj)
    for obj in (obj for obj in objects if obj.hide_render):
        _set(steps, obj, "hide_render", False)
    return layer
