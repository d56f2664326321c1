"""Bakes whatever feeds an object's Principled BSDFs to its own UVs, with Cycles, in a scene of its own."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np

from ...core.errors import SeamlessError
from ...core.options import width_and_height
from ...core.pixels import Array, from_float, linear_to_srgb
from ...core.progress import Progress
from ...core.tileset import COLOR_MAPS
from ..io import console
from ..mesh.arrays import values
from ..mesh.targets import render_uv_map
from .bake_material import bake_material, differing_maps
from .bake_options import BakeOptions

_EMPTY = {"normal": (0.5, 0.5, 1.0)}
"""What texels outside the UV islands hold, where that is not black."""


def uv_notes(obj: Any) -> list[str]:
    """Warnings about a UV map that cannot hold the whole surface. One with no area is refused."""
    mesh = obj.data
    uv = values(render_uv_map(obj).uv, "vector", np.float32, 2)
    area = (
        np.abs(np.linalg.det(np.diff(uv[values(mesh.loop_triangles, "loops", np.int32, 3)], axis=1))).sum()
        / 2
    )
    if not area > 1e-8:
        raise SeamlessError(f"{obj.name} has a UV map with no area: unwrap it")
    if uv.min() < -1e-3 or uv.max() > 1 + 1e-3:
        return [f"{obj.name} has UVs outside 0 to 1, where nothing is baked: pack its islands"]
    if area > 1.001:
        return [f"{obj.name} has UVs that overlap, and so share their texels: unwrap it again"]
    return []


def bake_maps(obj: Any, options: BakeOptions, progress: Progress) -> dict[str, Array]:
    """Colour, and every other map that is not the BSDF's default. Normals, in tangent space, include bump."""
    materials = [slot.material for slot in obj.material_slots]
    if not any(materials):
        raise SeamlessError(f"{obj.name} has no material to bake")
    names = differing_maps(materials)
    vectors = [name for name in names if name in (*COLOR_MAPS, "normal")]
    scalars = [name for name in names if name not in vectors]
    # Three grey maps share a pass.
    passes = [[name] for name in vectors] + [scalars[k : k + 3] for k in range(0, len(scalars), 3)]
    width, height = width_and_height(options.size)
    maps = {}
    for number, group in enumerate(passes):
        progress(number / len(passes), f"Baking {', '.join(group)}")
        with _bake_scene(obj, options.samples) as (scene, copy, made):
            image: Any = bpy.data.images.new("Bake", width, height, alpha=False, float_buffer=True)
            made.append(image)
            image.colorspace_settings.is_data = True
            image.generated_color = (*_EMPTY.get(group[0], (0, 0, 0)), 1)
            for slot, material in zip(copy.material_slots, materials, strict=True):
                slot.link = "OBJECT"
                slot.material = bake_material(material, group, image)
                made.append(slot.material)
            _bake(scene, copy, "NORMAL" if group == ["normal"] else "EMIT", options.margin)
            pixels = np.empty((height, width, 4), np.float32)
            image.pixels.foreach_get(pixels.reshape(-1))
        for channel, name in enumerate(group):
            maps[name] = _stored(
                name, pixels[::-1, :, :3] if name in vectors else pixels[::-1, :, channel, None]
            )
    return maps


def _stored(name: str, linear: Array) -> Array:
    if name in COLOR_MAPS:
        return from_float(linear_to_srgb(linear), np.uint8)
    return from_float(linear, np.uint16 if name == "height" else np.uint8)


@contextmanager
def _bake_scene(obj: Any, samples: int) -> Iterator[tuple[Any, Any, list[Any]]]:
    """A scene that holds only a copy of `obj`, and a list of data-blocks that are removed with it."""
    scene: Any = bpy.data.scenes.new("Bake")
    copy = obj.copy()
    made = [scene, copy]
    try:
        scene.collection.objects.link(copy)
        scene.frame_current = bpy.context.scene.frame_current
        scene.render.engine = "CYCLES"
        scene.cycles.samples, scene.cycles.use_denoising = samples, False
        copy.hide_render = copy.hide_viewport = copy.hide_select = False
        yield scene, copy, made
    finally:
        bpy.data.batch_remove(made)


def _bake(scene: Any, copy: Any, kind: str, margin: int) -> None:
    layer = scene.view_layers[0]
    layer.update()
    layer.objects.active = copy
    copy.select_set(True, view_layer=layer)
    shown = {
        "active_object": copy,
        "object": copy,
        "selected_objects": [copy],
        "selected_editable_objects": [copy],
    }
    context: Any = bpy.context
    operators: Any = bpy.ops.object
    try:
        with context.temp_override(scene=scene, view_layer=layer, **shown), console.captured():
            uv_layer = render_uv_map(copy).name
            operators.bake(type=kind, margin=margin, margin_type="EXTEND", use_clear=False, uv_layer=uv_layer)
    except RuntimeError as error:
        raise SeamlessError(f"Cycles could not bake: {str(error).strip().splitlines()[0]}") from None
