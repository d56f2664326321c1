"""Bakes whatever feeds an object's shaders to a UV map, with Cycles, in a scene of its own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np
from bpy.types import Image, Object

from ...core.errors import SeamlessError
from ...core.options import width_and_height
from ...core.pixels import Array, from_float, linear_to_srgb
from ...core.progress import Progress
from ...core.tileset import COLOR_MAPS
from ..io import console
from ..io.color_spaces import to_rec709
from ..mesh.rendered import as_rendered
from .bake_material import PLAIN, bake_material, differing_maps
from .bake_options import BakeOptions
from .bake_uvs import copy_to_bake, render_by
from .plain_material import plain_material

_EMPTY = {"normal": (0.5, 0.5, 1.0), "color": (0, 0, 0), "emission": (0, 0, 0)}
"""What texels outside the UV islands hold."""
_SAME = 1 / 512


def baked_copy(
    obj: Object, options: BakeOptions, progress: Progress, title: str = ""
) -> tuple[Any, dict[str, Array], list[str]]:
    """Returns a copy, in no collection, with one plain material; that material's maps; and warnings.

    The maps are colour, and every other that is not the BSDF's default. Normals include bump.
    `title` is the name of the object that `obj` stands in for, by which copies that vary are told apart.
    """
    copy, uv_map, notes = copy_to_bake(obj, options)
    if not any(slot.material for slot in copy.material_slots):
        raise SeamlessError(f"{obj.name} has no material to bake")
    maps = _maps(copy, title or obj.name, uv_map, options, progress)
    copy.name = f"{obj.name} baked"
    render_by(copy, uv_map)
    for slot in copy.material_slots:
        slot.link = "DATA"
    copy.data.materials.clear()
    copy.data.materials.append(plain_material(copy.name, maps))
    copy.data.polygons.foreach_set("material_index", np.zeros(len(copy.data.polygons), np.intc))
    return copy, maps, notes


def _maps(obj: Object, title: str, uv_map: str, options: BakeOptions, progress: Progress) -> dict[str, Array]:
    # Cycles takes a bake's tangents from the selected UV map, whichever it bakes to.
    obj.data.uv_layers.active = obj.data.uv_layers[uv_map]
    names = differing_maps([slot.material for slot in obj.material_slots])
    scalars = sorted((name for name in names if name in PLAIN), key=lambda name: name != "weight")
    # Three grey maps share a pass.
    passes = [scalars[k : k + 3] for k in range(0, len(scalars), 3)]
    passes += [[name] for name in names if name not in scalars]
    maps: dict[str, Array] = {}
    weight = None
    for number, group in enumerate(passes):
        progress(number / len(passes), f"Baking {', '.join(group)}")
        pixels = _pass(obj, title, uv_map, group, options)
        for channel, name in enumerate(group):
            linear = pixels[..., channel, None] if name in scalars else pixels[..., :3]
            if name == "weight":
                weight = linear.copy()
                continue
            if weight is not None and name != "normal":
                # What is clear has no colour to mix in, and what is added does not make more of a surface.
                share = np.minimum(weight, 1) if name == "emission" else weight
                linear = linear / np.maximum(share, 1 if name == "alpha" else _SAME)
            if name == "color" or np.abs(linear - _empty([name])[: linear.shape[2]]).max() > _SAME:
                maps[name] = _stored(name, linear)
    return {name: maps[name] for name in names if name in maps}


def _empty(names: Sequence[str]) -> Array:
    return np.array(_EMPTY.get(names[0]) or [*(PLAIN[name] for name in names), 0, 0][:3], np.float32)


def _stored(name: str, linear: Array) -> Array:
    if name not in COLOR_MAPS:
        return from_float(linear, np.uint16 if name == "height" else np.uint8)
    linear = to_rec709(linear)
    if name == "emission" and linear.max() > 1 + _SAME:
        return np.ascontiguousarray(linear)
    return from_float(linear_to_srgb(linear), np.uint8)


def _pass(obj: Any, title: str, uv_map: str, names: Sequence[str], options: BakeOptions) -> Array:
    """Bakes one pass, and returns float32 (height, width, 4) in the working space, top row first."""
    width, height = width_and_height(options.size)
    image: Image = bpy.data.images.new("Bake", width, height, alpha=False, float_buffer=True)
    made = [image]
    operators: Any = bpy.ops.object
    try:
        image.colorspace_settings.is_data = True
        image.generated_color = (*_empty(names), 1)
        with as_rendered(obj) as (scene, copy), _named(copy, title):
            scene.render.engine = "CYCLES"
            scene.cycles.samples, scene.cycles.use_denoising = options.samples, False
            copy.visible_camera, copy.is_holdout, copy.is_shadow_catcher = True, False, False
            for slot in copy.material_slots:
                material, slot.link = slot.material, "OBJECT"
                slot.material = bake_material(material, names, image, made)
            kind = "NORMAL" if list(names) == ["normal"] else "EMIT"
            try:
                with console.captured():
                    operators.bake(
                        type=kind,
                        margin=options.margin,
                        margin_type="EXTEND",
                        use_clear=False,
                        uv_layer=uv_map,
                    )
            except RuntimeError as error:
                raise SeamlessError(f"Cycles could not bake: {str(error).strip().splitlines()[0]}") from None
        pixels = np.empty((height, width, 4), np.float32)
        image.pixels.foreach_get(pixels.reshape(-1))  # type: ignore[attr-defined]
        return pixels[::-1]
    finally:
        bpy.data.batch_remove(made)


@contextmanager
def _named(copy: Any, name: str) -> Iterator[None]:
    """Lends the object a name, since Object Info's Random is a hash of the name.

    The object that has the name lends it.
    """
    own, lender = copy.name, bpy.data.objects.get((name, None))
    try:
        if lender:
            lender.name = f"{own} original"
        copy.name = name
        yield
    finally:
        copy.name = own
        if lender:
            lender.name = name
