"""A camera, lights and render settings that show one object well."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy
from bpy.types import ID, Object, Scene, World
from mathutils import Vector

from ...core.errors import SeamlessError
from ...core.options import Options, Size, option, width_and_height
from ..io import console
from ..nodes.versions import eevee_engine

_FIELD_OF_VIEW = math.radians(36)


@dataclass(frozen=True, kw_only=True)
class RenderOptions(Options):
    resolution: Size = option(
        (800, 600), "size", "Resolution", "The picture's size in pixels", low=4, high=16384
    )
    samples: int = option(16, "int", "Samples", "More are slower and less noisy", low=1, high=65536)
    engine: str = option(
        "cycles", "choice", "Engine", "What renders the picture", choices=("cycles", "eevee")
    )


def set_up(scene: Scene, obj: Object, options: RenderOptions) -> None:
    """Adds a camera that frames `obj`, a low sun that shows relief, and a grey sky."""
    scene.render.resolution_x, scene.render.resolution_y = width_and_height(options.resolution)
    scene.render.resolution_percentage = 100
    bpy.context.view_layer.update()
    scene.camera = _camera(scene, [obj.matrix_world @ Vector(corner) for corner in obj.bound_box])
    light: Any = bpy.data.lights.new("Sun", "SUN")
    light.energy, light.angle = 4.0, math.radians(6)
    sun = _linked(scene, light)
    sun.location = scene.camera.location + Vector((0, 0, 1))
    sun.rotation_euler = Vector((-0.75, -0.45, 0.75)).to_track_quat("Z", "Y").to_euler()
    scene.world = _sky()
    scene.cycles.samples = scene.eevee.taa_render_samples = options.samples
    # Blender as Linux distributions build it has no denoiser, and refuses a file that asks for one.
    scene.cycles.use_denoising = False
    scene.render.engine = "CYCLES" if options.engine == "cycles" else eevee_engine()  # type: ignore[assignment]
    with suppress(TypeError):  # Another colour configuration has other names.
        scene.view_settings.view_transform = "Standard"


def render(scene: Scene, path: Path) -> None:
    """Renders to a PNG file, and leaves the scene's output settings as they were."""
    if scene.camera is None:
        raise SeamlessError("the scene has no camera to render with")
    settings = scene.render.image_settings
    # In this order, since each limits the next. From Blender 5, a scene that writes video knows no PNG.
    names = ("media_type", "file_format", "color_mode", "color_depth")
    before = {name: getattr(settings, name) for name in names if hasattr(settings, name)}
    try:
        if "media_type" in before:
            settings.media_type = "IMAGE"  # type: ignore[attr-defined]
        settings.file_format = "PNG"
        with console.captured():
            bpy.ops.render.render(scene=scene.name)
            result: Any = next(image for image in bpy.data.images if image.type == "RENDER_RESULT")
            result.save_render(str(path), scene=scene)
    except RuntimeError as error:
        raise OSError(str(error).strip().splitlines()[0]) from error
    finally:
        for name, value in before.items():
            if getattr(settings, name) != value:
                setattr(settings, name, value)


def _camera(scene: Scene, corners: list[Vector]) -> Object:
    centre = sum(corners, Vector()) / len(corners)
    radius = max(max((corner - centre).length for corner in corners), 1e-4)
    flat = max(abs(corner.z - centre.z) for corner in corners) < 0.05 * radius
    towards = Vector((0, -0.62, 1) if flat else (0.62, -1, 0.55)).normalized()
    turn = towards.to_track_quat("Z", "Y")
    aspect = scene.render.resolution_x / scene.render.resolution_y
    spread_x, spread_y = (math.tan(_FIELD_OF_VIEW / 2) * min(1, side) for side in (aspect, 1 / aspect))
    seen = [turn.inverted() @ (corner - centre) for corner in corners]
    distance = max(at.z + max(abs(at.x) / spread_x, abs(at.y) / spread_y) for at in seen)
    lens: Any = bpy.data.cameras.new("Camera")
    lens.angle, lens.clip_start, lens.clip_end = _FIELD_OF_VIEW, distance / 100, distance * 100
    camera = _linked(scene, lens)
    camera.location, camera.rotation_euler = centre + towards * max(distance, radius) * 1.08, turn.to_euler()
    return camera


def _sky() -> World:
    world: Any = bpy.data.worlds.new("Sky")
    if world.node_tree is None:
        world.use_nodes = True
    background = next(node for node in world.node_tree.nodes if node.type == "BACKGROUND")
    background.inputs[0].default_value = (0.36, 0.38, 0.42, 1)
    return world


def _linked(scene: Scene, data: ID) -> Object:
    obj = bpy.data.objects.new(data.name, data)
    scene.collection.objects.link(obj)
    return obj
