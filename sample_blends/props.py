"""The cup, ashtray and torus of Okada, Yokoi and Toriwaki's figures, and a table top to photograph them on.

Sizes are true, in metres. Each prop stands on its origin, and has no UVs.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from mathutils import Vector

from seamless_textures.core.pixels import Array

Point = tuple[float, float, float]

_MM = 0.001
_SEGMENTS = 192
_ARC_STEPS = 10


def cup() -> Any:
    """A beaker on a low foot, 96 mm tall."""
    outside = [(22, 1.5, 1), (23, 0, 0.5), (28, 0, 1), (28, 4, 1), (38, 14, 16), (42, 55, 30), (41, 96, 2.2)]
    inside = [(36.5, 96, 2.2), (37, 55, 30), (33, 12, 16)]
    return _turned("Cup", _spun(_rounded([(0, 1.5, 0), *outside, *inside, (0, 11, 0)])))


def ashtray() -> Any:
    """A heavy dish 130 mm across, with three rests cut in its rim."""
    top, rest, depth = 32, 7.5, 6.5
    outside = [(56, 0, 3), (65, 5, 5), (65, top, 3)]
    inside = [(48, top, 2.5), (45, 9, 14)]
    points = _spun(_rounded([(0, 0, 0), *outside, *inside, (0, 8, 0)]), 2 * _SEGMENTS)
    x, y, z = np.moveaxis(points, -1, 0)
    third = math.tau / 3
    aside = np.hypot(x, y) * np.sin((np.arctan2(y, x) + third / 2) % third - third / 2)
    hollow = depth * (1 - (aside / rest) ** 2)
    eased = np.logaddexp(0, 2 * hollow) / 2
    z -= eased * np.clip((z - top / 2) / (top / 2), 0, 1)
    return _turned("Ashtray", points)


def torus() -> Any:
    """A ring 104 mm across, lying flat."""
    major, minor = 35, 17
    angle = np.linspace(0, math.tau, 65)
    profile = np.stack([major + minor * np.sin(angle), minor - minor * np.cos(angle)], axis=-1)
    return _turned("Torus", _spun(profile))


def still_life() -> list[Any]:
    """The three props, grouped round the origin as `studio` frames them."""
    props = [cup(), ashtray(), torus()]
    for prop, place in zip(props, [(-0.012, 0.075), (0.062, -0.03), (-0.07, -0.04)], strict=True):
        prop.location[:2] = place
    props[1].rotation_euler.z = math.radians(8)
    return props


def studio(backdrop: Point = (0.3, 0.3, 0.3), span: float = 0.3) -> Any:
    """Adds a sweep of paper, three soft boxes and a camera that sees `span` metres. Returns the camera."""
    scene: Any = bpy.context.scene
    _sweep(backdrop, span)
    for name, place, side, watts in [
        ("Key", (-2.0, -1.1, 2.0), 1.5, 85),
        ("Fill", (2.4, -1.6, 0.9), 1.4, 16),
        ("Rim", (1.7, 1.4, 2.0), 1.0, 32),
    ]:
        light: Any = bpy.data.lights.new(name, "AREA")
        light.size, light.energy = side * span, watts * span**2
        aim(linked(name, light), Vector(place) * span, Vector())
    lens: Any = bpy.data.cameras.new("Camera")
    lens.lens, lens.clip_start = 90, span / 10
    scene.camera = linked("Camera", lens)
    target = Vector((0.01, 0, 0.115)) * span
    aim(scene.camera, target + Vector((0, -2.2, 1.25)) * span, target)
    sky((0.12, 0.12, 0.12))
    return scene.camera


def sky(color: Point) -> None:
    world: Any = bpy.data.worlds.new("Sky")
    if world.node_tree is None:
        world.use_nodes = True
    next(node for node in world.node_tree.nodes if node.type == "BACKGROUND").inputs[0].default_value = (
        *color,
        1,
    )
    scene: Any = bpy.context.scene
    scene.world = world


def _sweep(color: Point, span: float) -> None:
    bend = _rounded([(-4, 0, 0), (3, 0, 1.2), (3, 4, 0)]) * span
    corners = [(x * span, y, z) for y, z in bend for x in (-5, 5)]
    mesh = bpy.data.meshes.new("Backdrop")
    mesh.from_pydata(corners, [], [(i, i + 1, i + 3, i + 2) for i in range(0, len(corners) - 2, 2)])
    mesh.shade_smooth()
    paper: Any = bpy.data.materials.new("Backdrop")
    if paper.node_tree is None:
        paper.use_nodes = True
    inputs = next(node for node in paper.node_tree.nodes if node.type == "BSDF_PRINCIPLED").inputs
    inputs["Base Color"].default_value = (*color, 1)
    inputs["Roughness"].default_value = 0.7
    inputs["Specular IOR Level"].default_value = 0.2
    mesh.materials.append(paper)
    linked("Backdrop", mesh)


def _rounded(corners: Sequence[Point]) -> Array:
    """A line through (x, y, reach) corners, each rounded off from `reach` before it to `reach` after."""
    points = np.array(corners, float)[:, :2]
    along = np.linspace(0, 1, _ARC_STEPS)[:, None]
    line = [points[:1]]
    for before, at, after, (*_, reach) in zip(points, points[1:], points[2:], corners[1:], strict=False):
        start, end = (at + (to - at) * min(reach / math.dist(to, at), 0.49) for to in (before, after))
        line.append((1 - along) ** 2 * start + 2 * along * (1 - along) * at + along**2 * end)
    return np.concatenate([*line, points[-1:]])


def _spun(profile: Array, segments: int = _SEGMENTS) -> Array:
    """(rows, segments, 3) points from a profile of (radius, height)."""
    angle = np.linspace(0, math.tau, segments, endpoint=False)
    radius, height = profile[:, :1], profile[:, 1:]
    return np.stack(np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), height), axis=-1)


def _turned(name: str, millimetres: Array) -> Any:
    """A closed, smooth object. Points that coincide, at the axis or where a profile closes, become one."""
    points, index = np.unique(millimetres.reshape(-1, 3).round(5) + 0.0, axis=0, return_inverse=True)
    here = index.reshape(millimetres.shape[:2])
    beside = np.roll(here, -1, axis=1)
    quads = np.stack([here[:-1], beside[:-1], beside[1:], here[1:]], axis=-1).reshape(-1, 4)
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata((points * _MM).tolist(), [], [list(dict.fromkeys(quad)) for quad in quads.tolist()])
    mesh.shade_smooth()
    return linked(name, mesh)


def linked(name: str, data: Any) -> Any:
    obj = bpy.data.objects.new(name, data)
    scene: Any = bpy.context.scene
    scene.collection.objects.link(obj)
    return obj


def aim(obj: Any, place: Vector, target: Vector) -> None:
    obj.location = place
    obj.rotation_euler = (target - place).to_track_quat("-Z", "Y").to_euler()


def slab(name: str, place: Point, size: tuple[float, float]) -> Any:
    bpy.ops.mesh.primitive_plane_add(size=1, location=place)
    slab: Any = bpy.context.object
    slab.name, slab.scale = name, (*size, 1)
    return slab


def daylight(place: Point, target: Point, lens: float, sun: Point = (-5, -3, 4.5)) -> None:
    """A camera, a warm low sun in the direction `sun`, and a blue sky."""
    scene: Any = bpy.context.scene
    bpy.ops.object.camera_add()
    scene.camera = bpy.context.object
    scene.camera.data.lens = lens
    aim(scene.camera, Vector(place), Vector(target))
    bpy.ops.object.light_add(type="SUN")
    lamp: Any = bpy.context.object
    lamp.data.energy, lamp.data.color, lamp.data.angle = 4.2, (1, 0.95, 0.87), math.radians(3)
    aim(lamp, Vector(sun), Vector())
    sky((0.36, 0.44, 0.56))
