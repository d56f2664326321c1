"""What the panels show of a material or a mesh. All here only reads, and is quick enough for a redraw."""

from __future__ import annotations

from pathlib import Path

import bpy
from bpy.types import Material, Node, Object

from ..io import thumbnails
from ..io.material_images import images_of, stored_bytes
from ..mappings.updating import is_outdated
from ..mesh.arrays import mesh_of
from ..mesh.faces_report import has_report, notes_of
from ..nodes.conversion.swap import stand_ins
from ..nodes.solids.parts import solid_nodes
from ..nodes.tiles import record


def tiles_node(material: Material | None) -> bpy.types.ShaderNodeGroup | None:
    """Returns the group node that lays a material's tiles, if it has one."""
    return record.group_node(material) if material else None


def converted_nodes(material: Material | None) -> list[Node]:
    """Returns the group nodes that `make_seamless` has put in the place of a material's images."""
    return stand_ins(material)


def input_nodes(material: Material | None) -> list[Node]:
    """Returns the group nodes whose inputs tune a material that was made from a tile set or a solid."""
    tiled = [] if converted_nodes(material) else record.group_nodes(material)
    return [*tiled] or solid_nodes(material)


def has_live_size(material: Material) -> bool:
    """Tells whether an input sets the size of a material's tiles. If not, its meshes hold the size."""
    return "Scale" in record.tile_group(material).values


def image_bytes(material: Material) -> tuple[int, bool] | None:
    """Returns the size of a material's images and whether they are packed, or None if it has no images."""
    images = images_of(material.node_tree)
    packed = [each for each in images if each.packed_file]
    return (sum(map(stored_bytes, packed or images)), bool(packed)) if images else None


def tile_figures(material: Material) -> tuple[tuple[int, int], int, int]:
    """Returns the width and height of a material's tiles, their number, and the bytes of their images."""
    group = record.tile_group(material)
    return (
        group.record.atlas.tile_size,
        len(group.record.corners),
        sum(map(stored_bytes, images_of(group.tree))),
    )


def is_mapped_by_face(obj: Object | None) -> bool:
    return bool(obj and obj.type == "MESH" and has_report(mesh_of(obj)))


def face_notes(obj: Object) -> tuple[str, ...]:
    """Returns what the mapping `face` had to say of an object's seams and stretch."""
    return notes_of(mesh_of(obj))


def ready_thumbnail(name: str) -> Path:
    return thumbnails.thumbnail(name)


def ready_bytes(name: str) -> int:
    """Returns how many bytes the images of a ready material will take."""
    return thumbnails.sizes()[name]


def any_outdated() -> bool:
    """Tells whether the file has a material that `update_materials` would update."""
    return any(map(is_outdated, bpy.data.materials))
