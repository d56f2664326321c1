"""A mesh object to show a material on: a primitive, or whatever a file holds, joined."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ..io import console

PRIMITIVES: dict[str, tuple[str, dict[str, float]]] = {
    "plane": ("primitive_plane_add", {}),
    "cube": ("primitive_cube_add", {}),
    "sphere": ("primitive_uv_sphere_add", {"segments": 48, "ring_count": 24}),
    "torus": ("primitive_torus_add", {"major_segments": 48, "minor_segments": 16, "minor_radius": 0.35}),
    "suzanne": ("primitive_monkey_add", {}),
}
_FLAT = ("plane", "cube")
_DISPLACED_FACES = 400_000

_IMPORTERS = {
    ".obj": ("wm", "obj_import"),
    ".ply": ("wm", "ply_import"),
    ".stl": ("wm", "stl_import"),
    ".glb": ("import_scene", "gltf"),
    ".gltf": ("import_scene", "gltf"),
    ".fbx": ("import_scene", "fbx"),
}


def add_shape(mesh: str | Path) -> Any:
    """One new mesh object with no material, selected and active."""
    if mesh in PRIMITIVES:
        operator, settings = PRIMITIVES[str(mesh)]
        getattr(bpy.ops.mesh, operator)(location=(0, 0, 0), **settings)
        obj: Any = bpy.context.view_layer.objects.active
        if mesh not in _FLAT:
            obj.data.shade_smooth()
        return obj
    path = Path(mesh)
    if not path.is_file():
        raise SeamlessError(f"mesh {mesh} is neither a file nor one of {', '.join(PRIMITIVES)}")
    if path.suffix.lower() not in (*_IMPORTERS, ".blend"):
        raise SeamlessError(
            f"mesh {mesh} is of no kind that can be read: use .blend, {', '.join(_IMPORTERS)}"
        )
    before = set(bpy.data.objects)
    try:
        with console.captured():
            _import(path.resolve())
    except (RuntimeError, OSError):
        raise SeamlessError(f"mesh {mesh} is damaged, or is not a {path.suffix} file") from None
    new = [obj for obj in bpy.data.objects if obj not in before]
    meshes = [obj for obj in new if obj.type == "MESH" and obj.data.polygons]
    if not meshes:
        raise SeamlessError(f"mesh {mesh} holds no faces")
    return _joined(meshes, [obj for obj in new if obj not in meshes])


def subdivide_for_displacement(obj: Any) -> None:
    """Adds a modifier that leaves the shape as it is, and gives it enough vertices to move."""
    modifier = obj.modifiers.new("Subdivision", "SUBSURF")
    modifier.subdivision_type = "SIMPLE"
    modifier.render_levels = max(0, int(math.log(_DISPLACED_FACES / len(obj.data.polygons), 4)))
    modifier.levels = max(0, modifier.render_levels - 2)
    obj.data.shade_smooth()
    obj.data.set_sharp_from_angle(angle=math.radians(40))


def _import(path: Path) -> None:
    if path.suffix.lower() != ".blend":
        module, operator = _IMPORTERS[path.suffix.lower()]
        getattr(getattr(bpy.ops, module), operator)(filepath=str(path))
        return
    libraries: Any = bpy.data.libraries
    with libraries.load(str(path)) as (held, taken):
        taken.objects = held.objects
    for obj in taken.objects:
        bpy.context.scene.collection.objects.link(obj)


def _joined(meshes: list[Any], others: list[Any]) -> Any:
    layer: Any = bpy.context.view_layer
    layer.update()
    for obj in layer.objects:
        obj.select_set(obj in meshes)
    for obj, place in [(obj, obj.matrix_world.copy()) for obj in meshes]:
        obj.parent, obj.matrix_world = None, place
    whole = layer.objects.active = meshes[0]
    if whole.data.users > 1:
        whole.data = whole.data.copy()
    if len(meshes) > 1:
        bpy.ops.object.join()
    bpy.data.batch_remove(others)
    whole.data.materials.clear()
    whole.data.polygons.foreach_set("material_index", [0] * len(whole.data.polygons))
    return whole
