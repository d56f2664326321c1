"""Copies of objects whose tiles are chosen by plain UVs, for exporters, which bake nothing."""

from __future__ import annotations

from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from ...core.errors import SeamlessError
from ...core.export.cutting import cut
from ...core.export.polygons import Polygons
from ...core.pixels import Array
from ..mappings.material import mapping_of
from ..mesh.arrays import values, world_matrix
from ..mesh.rendered import rendered_mesh
from ..mesh.targets import seen_mesh
from ..mesh.triangles import Triangles, unit
from ..nodes.tiles.placement import LATER_INPUTS
from ..nodes.tiles.record import atlas_of, live_sockets, pieces_of
from .flat_materials import FlatMaterials

_SAME_NORMAL = 1e-3
_PLACING = ("Scale", "Seed", *LATER_INPUTS)

_OURS = ("seamless", ".")
"""How the names of attributes begin that only our own materials, or Blender itself, read."""


def can_cut(material: Any) -> bool:
    """Whether this is a material from a tile set whose cells export can find: no node moves them."""
    if not mapping_of(material):
        return False
    return not any(socket.is_linked for name, socket in live_sockets(material).items() if name in _PLACING)


def cut_by_cell(obj: Any) -> list[Any]:
    """The object's materials of pieces, of which it has too many to be cut round each."""
    if not any(can_cut(slot.material) and pieces_of(slot.material) for slot in obj.material_slots):
        return []
    with seen_mesh(obj) as mesh:
        triangles = Triangles.of(mesh, world_matrix(obj))
        return [
            slot.material
            for number, slot in enumerate(obj.material_slots)
            if (mapping := mapping_of(slot.material))
            and mapping.exports_by_cell(slot.material, triangles, triangles.slots == number, obj.name)
        ]


def cut_copy(obj: Any, flat: FlatMaterials, name: str = "") -> bpy.types.Object:
    """A new object in no collection, where `obj` is, as it renders. Modifiers and scale are applied to it.

    `name` is that of the object which `obj` stands in for. Copies that vary go by their names.
    """
    bpy.context.view_layer.update()
    rendered = rendered_mesh(obj)
    try:
        return _cut_copy(obj, rendered, flat, name or obj.name)
    finally:
        bpy.data.meshes.remove(rendered)


def _cut_copy(obj: Any, rendered: Any, flat: FlatMaterials, title: str) -> bpy.types.Object:
    triangles = Triangles.of(rendered, world_matrix(obj))
    if not len(triangles.faces):
        raise SeamlessError(f"{title} has no face with an area")
    materials = list(rendered.materials) or [None]
    slots = triangles.slots.clip(0, len(materials) - 1)
    mappings = {slot: mapping for slot in np.unique(slots) if (mapping := mapping_of(materials[slot]))}
    # A plain normal map would dent a flipped face that the shader lets bulge as its neighbours do.
    triangles = triangles.rewound(
        np.isin(slots, [slot for slot, each in mappings.items() if each.ignores_winding])
    )
    for slot, mapping in mappings.items():
        if not can_cut(materials[slot]):
            raise SeamlessError(
                f"material {materials[slot].name!r} takes its coordinates from other nodes: bake it"
            )
        triangles = mapping.refined(materials[slot], triangles, slots == slot, title)
        slots = triangles.slots.clip(0, len(materials) - 1)
    charts = {
        slot: each.chart(materials[slot], triangles, slots == slot, title) for slot, each in mappings.items()
    }
    points, offsets = np.zeros((len(slots), 3, 2)), np.zeros(len(slots))
    for slot, chart in charts.items():
        points[slots == slot], offsets[slots == slot] = chart.points[slots == slot], chart.offset
    try:
        kites = [chart.kites for chart in charts.values() if chart.kites]
        joints = [(chart.joints, slots == slot) for slot, chart in charts.items() if chart.joints]
        result = cut(triangles.vertices, points, offsets, kites, joints)
    except SeamlessError as error:
        raise SeamlessError(f"{title}: {error}") from None

    pieces = result.pieces
    uv_maps = _uv_maps(triangles, pieces)
    for slot, chart in charts.items():
        own = (slots[pieces.triangles] == slot)[pieces.owners]
        next(iter(uv_maps.values()))[own] = atlas_of(materials[slot]).uv(*chart.choose(result, own))
        materials[slot] = flat.of(materials[slot], chart.cell_metres, by_cell=not chart.joints)

    location, rotation, _ = Matrix(triangles.matrix.tolist()).decompose()
    mesh = _mesh(f"{title} Export", triangles, pieces, np.array(location), np.array(rotation.to_matrix()))
    for name, uvs in uv_maps.items():
        _store(mesh.uv_layers.new(name=name, do_init=False).uv, "vector", uvs, np.float32)
    used, renumbered = np.unique(slots, return_inverse=True)
    for slot in used if any(materials) else ():
        mesh.materials.append(materials[slot])
    _store(mesh.polygons, "material_index", renumbered[pieces.triangles], np.intc)
    copy = bpy.data.objects.new(mesh.name, mesh)
    copy.location, copy.rotation_euler = location, rotation.to_euler()
    return copy


def _uv_maps(triangles: Triangles, pieces: Polygons) -> dict[str, Array]:
    """By name, and first the one that is rendered, since formats know them by their order."""
    layers = [layer for layer in triangles.mesh.uv_layers if not layer.name.startswith(".")]
    layers.sort(key=lambda layer: not layer.active_render)
    found = {layer.name: pieces.interpolate(triangles.uvs(layer)) for layer in layers}
    return found or {"UVMap": np.zeros((len(pieces.vertices), 2))}


def _mesh(name: str, triangles: Triangles, pieces: Polygons, origin: Array, axes: Array) -> Any:
    _, firsts, vertices = np.unique(pieces.vertices, return_index=True, return_inverse=True)
    mesh: Any = bpy.data.meshes.new(name)
    mesh.vertices.add(len(firsts))
    mesh.loops.add(len(vertices))
    mesh.polygons.add(len(pieces.sizes))
    _store(mesh.vertices, "co", (pieces.interpolate(triangles.points)[firsts] - origin) @ axes, np.float32)
    _store(mesh.loops, "vertex_index", vertices, np.intc)
    _store(mesh.polygons, "loop_start", pieces.starts, np.intc)
    mesh.update(calc_edges=True)
    mesh.shade_smooth()
    normals = unit(pieces.interpolate(triangles.normals), triangles.facing[pieces.triangles[pieces.owners]])
    _mark_sharp(mesh, pieces, normals)
    _set_normals(mesh, normals @ axes)
    source = triangles.mesh.color_attributes
    for layer in (layer for layer in source if not layer.name.startswith(_OURS)):
        colors = mesh.color_attributes.new(layer.name, layer.data_type, "CORNER")
        _store(colors.data, "color", pieces.interpolate(triangles.colors(layer)), np.float32)
    if source.default_color_name in mesh.color_attributes:
        mesh.color_attributes.default_color_name = source.default_color_name
        mesh.color_attributes.active_color_name = source.default_color_name
    return mesh


def _mark_sharp(mesh: Any, pieces: Polygons, normals: Array) -> None:
    """Cycles gives a vertex several normals only where edges are sharp."""
    edges, following = values(mesh.loops, "edge_index", np.intc), pieces.following
    rising = (pieces.vertices < pieces.vertices[following])[:, None]
    sharp = np.zeros(len(mesh.edges), bool)
    for end in (np.where(rising, normals, normals[following]), np.where(rising, normals[following], normals)):
        one = np.empty((len(sharp), 3))
        one[edges] = end
        sharp[edges[np.abs(one[edges] - end).max(axis=1) > _SAME_NORMAL]] = True
    _store(mesh.attributes.new("sharp_edge", "BOOLEAN", "EDGE").data, "value", sharp, bool)


def _set_normals(mesh: Any, normals: Array) -> None:
    if bpy.app.version >= (4, 5, 0):
        # Stored as they are, which is quicker and more exact than the older way.
        stored = mesh.attributes.new("custom_normal", "FLOAT_VECTOR", "CORNER")
        _store(stored.data, "vector", normals, np.float32)
    else:
        mesh.normals_split_custom_set(normals)


def _store(collection: Any, name: str, array: Array, dtype: type) -> None:
    collection.foreach_set(name, array.astype(dtype).reshape(-1))
