"""An object as a render sees it, which the viewport may not: it can be hidden, or show fewer modifiers."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import Context, Object, Scene

_FOR_RENDER = {"levels": "render_levels", "steps": "render_steps", "viewport_resolution": "resolution"}
"""A modifier's settings for the viewport, and their twins."""


def show_as_rendered(obj: Object) -> None:
    """Gives the viewport the modifiers that render, at the settings that they render with."""
    obj.hide_viewport = False
    for modifier in obj.modifiers:
        modifier.show_viewport = modifier.show_render
        for shown, rendered in _FOR_RENDER.items():
            if hasattr(modifier, shown) and hasattr(modifier, rendered):
                setattr(modifier, shown, getattr(modifier, rendered))


@contextmanager
def alone_with(obj: Any) -> Iterator[Any]:
    """Makes a temporary scene, in which `obj` is the only object, active and selected, also to operators."""
    context: Context = bpy.context
    scene: Scene = bpy.data.scenes.new("Alone")
    try:
        scene.frame_current = context.scene.frame_current
        scene.collection.objects.link(obj)
        layer = scene.view_layers[0]
        layer.update()
        layer.objects.active = obj
        obj.select_set(True, view_layer=layer)
        chosen: dict[str, Any] = {"selected_objects": [obj], "selected_editable_objects": [obj]}
        with context.temp_override(scene=scene, view_layer=layer, active_object=obj, object=obj, **chosen):
            yield scene
    finally:
        bpy.data.scenes.remove(scene)


@contextmanager
def as_rendered(obj: Object) -> Iterator[tuple[Any, Any]]:
    """Makes a temporary scene with a copy of `obj`, which shares its mesh. Both are removed afterwards."""
    copy = obj.copy()
    try:
        show_as_rendered(copy)
        copy.hide_render = copy.hide_select = False
        with alone_with(copy) as scene:
            yield scene, copy
    finally:
        bpy.data.objects.remove(copy)


def rendered_mesh(obj: Object) -> Any:
    """Returns a new mesh, in the object's own space, with its modifiers and shape keys applied."""
    with as_rendered(obj) as (_, copy):
        graph = bpy.context.evaluated_depsgraph_get()
        seen = copy.evaluated_get(graph)
        mesh = bpy.data.meshes.new_from_object(seen, preserve_all_data_layers=True, depsgraph=graph)
        for number, slot in enumerate(seen.material_slots[: len(mesh.materials)]):
            mesh.materials[number] = slot.material and slot.material.original
    # Generated coordinates are measured against the mesh as it was before the modifiers.
    place, size = obj.data.texspace_location[:], obj.data.texspace_size[:]
    mesh.use_auto_texspace, mesh.texspace_location, mesh.texspace_size = False, place, size
    return mesh
