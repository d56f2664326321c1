"""All that a model file renders, as one mesh object."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import ID, Mesh, Object, Scene, ViewLayer
from mathutils import Matrix

from ...core.errors import SeamlessError
from ...core.files.system import real
from ..io import console
from ..mesh.rendered import show_as_rendered
from ..mesh.units import metres_per_unit

_IMPORTERS = {
    ".obj": ("wm", "obj_import"),
    ".ply": ("wm", "ply_import"),
    ".stl": ("wm", "stl_import"),
    ".glb": ("import_scene", "gltf"),
    ".gltf": ("import_scene", "gltf"),
    ".fbx": ("import_scene", "fbx"),
}


def imported(path: Path) -> Object:
    """Imports a file as one selected, active object with no material, and leaves nothing else."""
    if path.suffix.lower() not in (*_IMPORTERS, ".blend"):
        raise SeamlessError(
            f"mesh {path} is of no kind that can be read: use .blend, {', '.join(_IMPORTERS)}"
        )
    before = set(bpy.data.user_map())
    parts: list[tuple[str, Mesh, Matrix]] = []
    try:
        try:
            with console.captured():
                scenes = _load(real(path))
        except (RuntimeError, OSError):
            raise SeamlessError(f"mesh {path} is damaged, or is not a {path.suffix} file") from None
        new = set(bpy.data.user_map()) - before
        parts = next(filter(None, (list(_parts(scene, new)) for scene in scenes)), [])
    finally:
        bpy.data.batch_remove(set(bpy.data.user_map()) - before - {mesh for _, mesh, _ in parts})
    if not parts:
        raise SeamlessError(f"mesh {path} holds no faces that render")
    return _joined(parts)


def _load(path: Path) -> list[Scene]:
    """Returns the scenes in which to look for what was loaded."""
    here = cast(Scene, bpy.context.scene)
    if path.suffix.lower() != ".blend":
        module, operator = _IMPORTERS[path.suffix.lower()]
        getattr(getattr(bpy.ops, module), operator)(filepath=str(path))
        return [here]
    libraries: Any = bpy.data.libraries
    with libraries.load(str(path)) as (held, taken):
        taken.scenes, taken.objects = held.scenes, [] if held.scenes else held.objects
    for obj in taken.objects:
        here.collection.objects.link(obj)
    return taken.scenes or [here]


def _parts(scene: Scene, new: set[ID]) -> Iterator[tuple[str, Mesh, Matrix]]:
    """Yields the name, a mesh of its own and the place of each object and instance that renders."""
    context: Any = bpy.context
    layer = context.view_layer if scene == context.scene else scene.view_layers[0]
    here = metres_per_unit()
    _show_what_renders(layer, new)
    with context.temp_override(scene=scene, view_layer=layer):
        graph = context.evaluated_depsgraph_get()
        units = Matrix.Scale(metres_per_unit() / here, 4)
        for each in graph.object_instances:
            owner = (each.parent if each.is_instance else each.object).original
            # Curves and text come a second time, as meshes.
            if owner in new and each.show_self and each.object.type == "MESH" and each.object.data.polygons:
                mesh = bpy.data.meshes.new_from_object(each.object)
                mesh.materials.clear()
                yield owner.name, mesh, units @ each.matrix_world


def _show_what_renders(layer: ViewLayer, new: set[ID]) -> None:
    for block in (block for block in new if not block.library):
        if isinstance(block, Object):
            show_as_rendered(block)
            block.show_instancer_for_viewport = block.show_instancer_for_render
        if isinstance(block, Object | bpy.types.Collection):
            block.hide_viewport = block.hide_render
    collections = [layer.layer_collection]
    for each in collections:
        collections += each.children
        if each.collection in new:
            each.hide_viewport = False
    layer.update()
    for obj in (obj for obj in layer.objects if obj in new):
        obj.hide_set(False, view_layer=layer)


def _joined(parts: list[tuple[str, Mesh, Matrix]]) -> Object:
    """Joins the parts into one object, which lies where the first does unless that is mirrored."""
    home = parts[0][2] if parts[0][2].determinant() > 0 else Matrix()
    layer: Any = bpy.context.view_layer
    layer.update()
    for obj in layer.objects:
        obj.select_set(False)
    objects = []
    for name, mesh, place in parts:
        mesh.transform(home.inverted() @ place)
        if place.is_negative:
            mesh.flip_normals()
        _keep_render_uvs(mesh)
        objects.append(obj := bpy.data.objects.new(name, mesh))
        obj.matrix_world = home
        bpy.context.scene.collection.objects.link(obj)
        obj.select_set(True)
    whole = layer.objects.active = objects[0]
    if len(objects) > 1:
        layer.update()
        bpy.ops.object.join()
        bpy.data.batch_remove([mesh for _, mesh, _ in parts[1:]])
    whole.data.polygons.foreach_set("material_index", np.zeros(len(whole.data.polygons), np.intc))
    return whole


def _keep_render_uvs(mesh: Mesh) -> None:
    """Keeps only the UV map that renders, as "UVMap", since objects join their UV maps by name."""
    layers = mesh.uv_layers
    names = [layer.name for layer in sorted(layers, key=lambda layer: not layer.active_render)]
    for name in names[1:]:
        layers.remove(layers[name])
    for layer in layers:
        layer.name, layer.active_render = "UVMap", True
