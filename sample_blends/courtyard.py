"""A courtyard: a gatehouse with a round tower, a floor, boulders, and a carved ring. None of it has UVs."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import bpy  # isort: skip  # The wheel has bmesh only once bpy is imported.
import bmesh
from mathutils import Matrix, Vector, noise

from seamless_textures.core import TileSet
from seamless_textures.sample_blends import props
from seamless_textures.seamless_addon import api


class Cover(NamedTuple):
    tiles: TileSet
    metres: float
    """A cell's width."""
    name: str


def courtyard(wall: Cover, floor: Cover, rock: Cover, *, mapping: str = "auto") -> dict[str, Any]:
    """Fills the open file, and returns the objects by name. Only the ring is left without a material."""
    parts = {
        "Gatehouse": _gatehouse(),
        "Tower": _tower(),
        "Floor": props.slab("Floor", (0, 0, 0), (400, 400)),
        "Boulder": _boulder("Boulder", (-2.1, -1.5, 0.45), (1.25, 0.95, 0.85), 3),
        "Stone": _boulder("Stone", (-0.75, -2.25, 0.16), (0.45, 0.38, 0.3), 11),
        "Ring": _ring(),
    }
    for cover, names in ((wall, ("Gatehouse", "Tower")), (floor, ("Floor",)), (rock, ("Boulder", "Stone"))):
        objects = [parts[name] for name in names]
        api.apply(cover.tiles, objects, mapping=mapping, cell_size=cover.metres, name=cover.name)
    props.daylight((0.3, -8.4, 3.0), (-0.3, 0, 1.15), lens=34, sun=(-6, -2.2, 4.2))
    return parts


def _object(name: str, shape: Any, place: props.Point, turn: float = 0) -> Any:
    mesh = bpy.data.meshes.new(name)
    bmesh.ops.recalc_face_normals(shape, faces=shape.faces[:])
    shape.to_mesh(mesh)
    shape.free()
    mesh.shade_smooth()
    mesh.set_sharp_from_angle(angle=math.radians(40))
    obj = props.linked(name, mesh)
    obj.location, obj.rotation_euler.z = place, math.radians(turn)
    return obj


def _gatehouse() -> Any:
    """A gable with a round arch through it, at an angle to the world's axes."""
    arch = [(0.8 + 0.85 * math.cos(a := math.pi * k / 16), 1.55 + 0.85 * math.sin(a)) for k in range(17)]
    outline = [(-9, 0), (-0.05, 0), *arch[::-1], (1.65, 0), (3.6, 0), (3.6, 3.1), (0.8, 4.1), (-2, 3.1)]
    shape = bmesh.new()
    front = shape.faces.new([shape.verts.new((x, 0, z)) for x, z in [*outline, (-2, 2.5), (-9, 2.5)]])
    made = bmesh.ops.extrude_face_region(shape, geom=[front])["geom"]
    bmesh.ops.translate(
        shape, vec=(0, 0.7, 0), verts=[each for each in made if isinstance(each, bmesh.types.BMVert)]
    )
    return _object("Gatehouse", shape, (-0.9, 1.7, 0), -17)


def _tower() -> Any:
    shape = bmesh.new()
    bmesh.ops.create_cone(shape, cap_ends=True, segments=48, radius1=1.35, radius2=1.35, depth=6)
    return _object("Tower", shape, (3.2, 0.5, 3))


def _boulder(name: str, place: props.Point, size: props.Point, seed: float) -> Any:
    shape = bmesh.new()
    bmesh.ops.create_icosphere(shape, subdivisions=5 if size[0] > 1 else 3, radius=1)
    for vertex in shape.verts:
        point = vertex.co + Vector((seed, 0, 0))
        vertex.co *= 0.9 + 0.24 * noise.noise(point * 1.1) + 0.08 * noise.noise(point * 2.7)
    shape.transform(Matrix.Diagonal((*size, 1)))
    return _object(name, shape, place, 25)


def _ring() -> Any:
    """Standing on its rim, on a round base."""
    ring = props.torus()
    shape = bmesh.new()
    shape.from_mesh(ring.data)
    shape.transform(
        Matrix.Translation((0, 0.17, 0.72)) @ Matrix.Rotation(math.pi / 2, 4, "X") @ Matrix.Scale(10, 4)
    )
    base = Matrix.Translation((0, 0, 0.11))
    bmesh.ops.create_cone(
        shape, cap_ends=True, segments=48, radius1=0.48, radius2=0.44, depth=0.22, matrix=base
    )
    bpy.data.batch_remove([ring.data, ring])
    return _object("Ring", shape, (1.45, -2.1, 0), -25)
