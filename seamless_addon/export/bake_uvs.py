"""The copy of an object that a bake is for, and the UV map on it that the bake goes to."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, cast

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ...core.errors import SeamlessError
from ...core.numerics.coverage import overlap
from ...core.options import width_and_height
from ..io import console
from ..mesh.arrays import mesh_of, values
from ..mesh.rendered import alone_with, rendered_mesh
from .bake_options import BakeOptions

_NEW_MAP = "Baked"
_MOST_OVERLAP = 0.02
_GAP = 4
"""Texels between islands."""
_ANGLE = math.radians(66)


class Fault(NamedTuple):
    """Why a UV map cannot hold the whole surface."""

    cause: str
    remedy: str
    fatal: bool = False


def copy_to_bake(obj: Object, options: BakeOptions) -> tuple[Any, str, list[str]]:
    """Returns a copy with a mesh of its own, in no collection; the name of the UV map to bake to; and
    warnings.

    The copy keeps its modifiers, unless it is they that give it its materials or spoil its UVs.
    """
    copy = obj.copy()
    copy.data = obj.data.copy()
    with _rendered(copy) as mesh:
        if not mesh.polygons:
            raise SeamlessError(f"{obj.name} has no faces once its modifiers are applied")
        name = _render_map(mesh_of(copy)) or _render_map(mesh)
        fault = _fault(mesh, name)
        own = {slot.material for slot in obj.material_slots}
        from_modifiers = bool(set(mesh.materials) - own - {None}) or name != _render_map(mesh_of(copy))
    if from_modifiers:
        _apply_modifiers(copy)
    if options.unwrap == "never" or (options.unwrap == "auto" and not fault):
        notes = [f"{obj.name} has {fault.cause}: {fault.remedy}"] if fault else []
        if fault and fault.fatal:
            raise SeamlessError(f"{notes[0]}, or set unwrap to auto")
        return copy, name, notes
    if len(copy.data.uv_layers) >= 8:
        raise SeamlessError(f"{obj.name} has 8 UV maps, which leaves no room for a new one: remove one")
    name = _unwrap(copy, options)
    with _rendered(copy) as mesh:
        spoilt = bool(copy.modifiers and _fault(mesh, name))
    if spoilt:  # Mirror, Array and their kin repeat the UVs.
        copy.data.uv_layers.remove(copy.data.uv_layers[name])
        _apply_modifiers(copy)
        name = _unwrap(copy, options)
    return copy, name, [f"{obj.name} has {fault.cause}, so its copy was unwrapped anew"] if fault else []


def render_by(obj: Object, name: str) -> None:
    """Makes the UV map the one that renders. A new one also becomes the first, which engines read."""
    layers = obj.data.uv_layers
    if name != _render_map(mesh_of(obj)) and not obj.modifiers:
        for other in [layer.name for layer in layers if layer.name != name]:
            layers.remove(layers[other])
    layers.active = layers[name]
    layers[name].active_render = True


@contextmanager
def _rendered(obj: Object) -> Iterator[Any]:
    mesh = rendered_mesh(obj)
    try:
        yield mesh
    finally:
        bpy.data.meshes.remove(mesh)


def _render_map(mesh: Mesh) -> str:
    layers = mesh.uv_layers
    return next((layer.name for layer in layers if layer.active_render), layers[0].name if layers else "")


def _fault(mesh: Mesh, name: str) -> Fault | None:
    if name not in mesh.uv_layers:
        return Fault("no UV map", "unwrap it", fatal=True)
    uv = values(mesh.uv_layers[name].uv, "vector", np.float32, 2)
    triangles = uv[values(mesh.loop_triangles, "loops", np.intc, 3)]
    if not np.abs(np.linalg.det(np.diff(triangles, axis=1))).sum() > 2e-8:
        return Fault("a UV map with no area", "unwrap it", fatal=True)
    if uv.min() < -1e-3 or uv.max() > 1 + 1e-3:
        return Fault("UVs outside 0 to 1, where nothing is baked", "pack its islands")
    if overlap(triangles) > _MOST_OVERLAP:
        return Fault("UVs that overlap, and so share their texels", "unwrap it again")
    return None


def _apply_modifiers(obj: Object) -> None:
    old, obj.data = obj.data, rendered_mesh(obj)
    obj.modifiers.clear()
    for slot in obj.material_slots:
        slot.link = "DATA"
    bpy.data.meshes.remove(cast(Mesh, old))


def _unwrap(obj: Any, options: BakeOptions) -> str:
    """Adds a UV map, and returns its name. The one that rendered before still does."""
    operators: Any = bpy.ops
    mesh = obj.data.copy()
    stand_in = bpy.data.objects.new("Unwrap", mesh)
    try:
        # At its size in the world, so that a stretched object gets square texels.
        stand_in.shape_key_clear()
        mesh.transform(np.diag([*np.abs(obj.matrix_world.to_scale()), 1]).tolist())
        while mesh.uv_layers:
            mesh.uv_layers.remove(mesh.uv_layers[0])
        mesh.materials.clear()
        mesh.uv_layers.new()
        with alone_with(stand_in), console.captured():
            operators.object.mode_set(mode="EDIT")
            try:
                with bpy.context.temp_override(edit_object=stand_in):
                    operators.mesh.reveal()
                    operators.mesh.select_all(action="SELECT")
                    gap = min(_GAP / min(width_and_height(options.size)), 0.05) / 2
                    operators.uv.smart_project(angle_limit=_ANGLE, margin_method="ADD", island_margin=gap)
            finally:
                operators.object.mode_set(mode="OBJECT")
        uv = values(mesh.uv_layers[0].uv, "vector", np.float32, 2)
    finally:
        bpy.data.batch_remove([stand_in, mesh])
    layer = obj.data.uv_layers.new(name=_NEW_MAP, do_init=False)
    layer.uv.foreach_set("vector", uv.reshape(-1))
    return layer.name
