"""Copies of objects whose tiles are chosen by plain UVs, for exporters, which bake nothing."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Material, Mesh
from mathutils import Matrix

from ...core.errors import SeamlessError
from ...core.export.cutting import Cut, cut
from ...core.export.polygons import Polygons
from ...core.numerics.vectors import unit
from ...core.pixels import Array
from ..mappings.chart import Chart
from ..mappings.material import mapping_of
from ..mesh.arrays import mesh_of, values
from ..mesh.snapshot import Placed
from ..mesh.triangles import VANISHED, Triangles
from ..nodes.tiles.placement import LATER_INPUTS
from ..nodes.tiles.record import tile_group, tile_groups
from .flat_materials import FlatMaterials

_SAME_NORMAL = 1e-3
_PLACING = ("Scale", "Seed", *LATER_INPUTS)

_OURS = ("seamless", ".")
"""How the names of attributes begin that only our own materials, or Blender itself, read."""


class Baked(NamedTuple):
    """The one plain material that stands in for several of a mesh's, and where its faces lie in it."""

    slots: list[int]
    material: Material
    uvs: Array
    """(corners, 2), for all of the mesh's corners."""


def can_cut(material: Material | None) -> bool:
    """Tells whether a material shows one tile set, whose cells export can find since no node moves them."""
    if not mapping_of(material):
        return False
    first, *others = tile_groups(material)
    placing = (socket for name, socket in first.sockets.items() if name in _PLACING)
    return not any(
        socket.is_linked for socket in (*placing, *(each for other in others for each in other.node.outputs))
    )


class CutMesh:
    """An object or an instance whose triangles are cut along the cells of the materials that `cuts` accepts.

    With `by_cell` they are cut nowhere else, neither round pieces nor round the stones at a chart's border.
    """

    def __init__(self, placed: Placed, cuts: Callable[[Material | None], bool], *, by_cell: bool) -> None:
        self.placed = placed
        self._charts: dict[int, Chart] = {}
        self.count = 0
        """How many triangles it has after the cut."""
        self.crowded: list[Any] = []
        """Its materials of pieces, of which it has too many to be cut round each."""
        self.is_fine = False
        """Whether `by_cell` would give it fewer triangles."""
        location, rotation, _ = Matrix(placed.matrix.tolist()).decompose()
        self.matrix = np.array(Matrix.LocRotScale(location, rotation, None))
        """From the cut mesh, which has its scale applied, to the world."""
        self._triangles = replace(Triangles.of(mesh_of(placed.model), placed.matrix), copy=placed.copy)
        if not len(self._triangles.faces):
            return
        materials = list(placed.model.data.materials) or [None]
        used = np.unique(self._slots())
        mappings = {
            slot: each for slot in used if cuts(materials[slot]) and (each := mapping_of(materials[slot]))
        }
        # A plain normal map would dent a flipped face that the shader lets bulge as its neighbours do.
        rewinding = [slot for slot, each in mappings.items() if each.ignores_winding]
        whole = self._triangles = self._triangles.rewound(np.isin(self._slots(), rewinding))
        for slot, mapping in () if by_cell else mappings.items():
            self._triangles = mapping.refined(
                tile_group(materials[slot]), self._triangles, self._slots() == slot, placed.name
            )
        for slot, mapping in mappings.items():
            chart = mapping.cell_chart if by_cell else mapping.chart
            self._charts[slot] = chart(
                tile_group(materials[slot]), self._triangles, self._slots() == slot, placed.name
            )
        self._cut = self._along_charts()
        self.count = int((self._cut.pieces.sizes - 2).sum())
        self.crowded = [materials[slot] for slot, chart in self._charts.items() if chart.is_crowded]
        self.is_fine = whole is not self._triangles or any(chart.joints for chart in self._charts.values())

    def built(self, flat: FlatMaterials, baked: Baked | None) -> bpy.types.Mesh:
        """Returns a new mesh with plain materials. `baked` tells what its other faces were baked to."""
        triangles, pieces, slots = self._triangles, self._cut.pieces, self._slots()
        materials: list[Any] = list(triangles.mesh.materials) or [None]
        corner_slots = slots[pieces.triangles][pieces.owners]
        uv_maps = _uv_maps(triangles, pieces)
        rendered = next(iter(uv_maps.values()))
        for slot, chart in self._charts.items():
            own = corner_slots == slot
            rendered[own] = tile_group(materials[slot]).record.atlas.uv(*chart.choose(self._cut, own))
            materials[slot] = flat.of(materials[slot], chart.cell_metres, by_cell=not chart.joints)
        if baked:
            own = np.isin(corner_slots, baked.slots)
            rendered[own] = pieces.interpolate(triangles.carried(baked.uvs))[own]
            materials = [
                baked.material if slot in baked.slots else each for slot, each in enumerate(materials)
            ]
        mesh = _mesh(f"{self.placed.name} Export", triangles, pieces, self.matrix[:3, 3], self.matrix[:3, :3])
        for name, uvs in uv_maps.items():
            _store(mesh.uv_layers.new(name=name, do_init=False).uv, "vector", uvs, np.float32)
        used, renumbered = np.unique(slots, return_inverse=True)
        for slot in used if any(materials) else ():
            mesh.materials.append(materials[slot])
        _store(mesh.polygons, "material_index", renumbered[pieces.triangles], np.intc)
        return mesh

    def _slots(self) -> Array:
        """Returns each triangle's material slot. Blender draws an index past the last slot with the last."""
        return self._triangles.slots.clip(0, max(len(self._triangles.mesh.materials) - 1, 0))

    def _along_charts(self) -> Cut:
        slots, charts = self._slots(), self._charts
        points, offsets = np.zeros((len(slots), 3, 2)), np.zeros(len(slots))
        for slot, chart in charts.items():
            points[slots == slot], offsets[slots == slot] = chart.points[slots == slot], chart.offset
        kites = [chart.kites for chart in charts.values() if chart.kites]
        joints = [(chart.joints, slots == slot) for slot, chart in charts.items() if chart.joints]
        try:
            return cut(self._triangles.vertices, points, offsets, kites, joints)
        except SeamlessError as error:
            raise SeamlessError(f"{self.placed.name}: {error}") from None


def _uv_maps(triangles: Triangles, pieces: Polygons) -> dict[str, Array]:
    """Returns the UV maps by name, and first the one that is rendered, since formats know them by their
    order.
    """
    layers = [layer for layer in triangles.mesh.uv_layers if not layer.name.startswith(".")]
    layers.sort(key=lambda layer: not layer.active_render)
    found = {layer.name: pieces.interpolate(triangles.uvs(layer)) for layer in layers}
    return found or {"UVMap": np.zeros((len(pieces.vertices), 2))}


def _mesh(name: str, triangles: Triangles, pieces: Polygons, origin: Array, axes: Array) -> Any:
    _, firsts, vertices = np.unique(pieces.vertices, return_index=True, return_inverse=True)
    mesh: Mesh = bpy.data.meshes.new(name)
    mesh.vertices.add(len(firsts))
    mesh.loops.add(len(vertices))
    mesh.polygons.add(len(pieces.sizes))
    _store(mesh.vertices, "co", (pieces.interpolate(triangles.points)[firsts] - origin) @ axes, np.float32)
    _store(mesh.loops, "vertex_index", vertices, np.intc)
    _store(mesh.polygons, "loop_start", pieces.starts, np.intc)
    mesh.update(calc_edges=True)
    mesh.shade_smooth()
    facing = unit(triangles.facing)[pieces.triangles[pieces.owners]]
    normals = unit(pieces.interpolate(triangles.normals), facing, VANISHED)
    _mark_sharp(mesh, pieces, normals)
    _set_normals(mesh, normals @ axes)
    source = triangles.mesh.color_attributes
    for layer in (layer for layer in source if not layer.name.startswith(_OURS)):
        colors: Any = mesh.color_attributes.new(layer.name, layer.data_type, "CORNER")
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
