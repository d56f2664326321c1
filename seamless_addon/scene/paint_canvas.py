"""An object to paint a tile set on in Texture Paint, and its state between strokes.

The artist's brush touches only a transparent layer, which we never write, so Undo and Erase work as usual.
Under it lies a picture of the painted set, which `refresh` keeps up to date.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import Image, Material, Object

from ...core.errors import SeamlessError
from ...core.generators.painting import Canvas
from ...core.maps.depth import at_depth, widened
from ...core.pixels import Array, from_float, linear_to_srgb, srgb_to_linear, to_float
from ...core.tileset import TileSet
from ..io.buffers import pixels_of, set_pixels
from ..io.rollback import remove_with_dependents
from ..mappings.material import build_material
from ..mappings.options import MaterialOptions
from ..nodes.builder import Builder
from ..nodes.tiles.record import tileset_of
from ..nodes.versions import material_tree

LAYER_KEY, _PICTURE_KEY, _BASE_KEY = "seamless_paint", "seamless_picture", "seamless_base"
"""The object's custom properties: two images, and a material that holds the unpainted set."""
_BAND_ROWS = 32


class Strokes(NamedTuple):
    """What has been painted on a set at one moment. Its arrays are never written to."""

    tileset: TileSet
    layer: Array
    age: Array


@dataclass
class _State:
    canvas: Canvas
    strokes: Strokes
    painted: TileSet
    steps: Iterator[Array | None] | None = None
    """What remains to be done before `painted` and the picture show the strokes."""


_states: dict[int, _State] = {}
"""By the layer's `session_uid`. Only the order of strokes is lost with it; the file holds all else."""


class Start(NamedTuple):
    """The parts of a canvas that take long to make."""

    canvas: Canvas
    name: str
    base: Material
    picture: Array


def start_of(tileset: TileSet) -> Start:
    canvas, name = Canvas(tileset), str(tileset.origin.get("name", "Painting"))
    base = build_material(tileset, f".{name} unpainted", MaterialOptions())
    return Start(canvas, name, base, _picture(canvas, tileset))


def set_up(start: Start) -> Object:
    canvas, name = start.canvas, start.name
    for gone in set(_states) - {image.session_uid for image in bpy.data.images}:
        del _states[gone]
    layer, picture = (
        bpy.data.images.new(f"{name} {kind}", *canvas.size, alpha=True) for kind in ("paint", "tiles")
    )
    layer.generated_color = (0, 0, 0, 0)
    mesh = bpy.data.meshes.new(f"{name} canvas")
    x, y = (1.5 * side / max(canvas.size) for side in canvas.size)
    mesh.from_pydata([(-x, -y, 0), (x, -y, 0), (x, y, 0), (-x, y, 0)], [], [(0, 1, 2, 3)])
    mesh.uv_layers.new().uv.foreach_set("vector", (0, 0, 1, 0, 1, 1, 0, 1))
    mesh.materials.append(_material(mesh.name, layer, picture))
    obj = bpy.data.objects.new(mesh.name, mesh)
    obj[LAYER_KEY], obj[_PICTURE_KEY] = layer, picture
    obj[_BASE_KEY] = start.base
    obj.location, obj.hide_render = bpy.context.scene.cursor.location, True
    bpy.context.scene.collection.objects.link(obj)
    _states[layer.session_uid] = _blank_state(canvas)
    _put(picture, to_float(start.picture))
    settings = bpy.context.scene.tool_settings.image_paint
    settings.mode, settings.canvas = "IMAGE", layer
    return obj


def strokes_on(obj: Object) -> Strokes:
    """Returns what is painted now, without spreading it. It is the same object until the paint changes."""
    return _looked_at(obj).strokes


def refresh(obj: Object) -> TileSet:
    """Returns the set as it is painted now. The picture under the paint is brought up to date."""
    state = _looked_at(obj)
    while state.steps:
        _step(obj, state)
    return state.painted


def advance(obj: Object) -> bool:
    """Takes one short step of `refresh`, and tells whether more remain."""
    state = _states.get(_layer_of(obj).session_uid)
    if state and state.steps:
        _step(obj, state)
        return True
    return _looked_at(obj).steps is not None


def _step(obj: Object, state: _State) -> None:
    steps, state.steps = state.steps, None
    if steps and (shown := next(steps)) is not None:
        _put(obj[_PICTURE_KEY], shown)
    else:
        state.steps = steps


def _layer_of(obj: Object) -> Image:
    if not all(obj.get(key) for key in (LAYER_KEY, _PICTURE_KEY, _BASE_KEY)):
        raise SeamlessError(f"{obj.name} is no painting canvas, or has lost its images")
    return obj[LAYER_KEY]


def _looked_at(obj: Object) -> _State:
    """Returns the canvas's state, with the strokes that its layer has now."""
    image = _layer_of(obj)
    opened = image.session_uid not in _states
    if opened:
        _states[image.session_uid] = _blank_state(Canvas(tileset_of(obj[_BASE_KEY])))
    state = _states[image.session_uid]
    if tuple(image.size) != state.canvas.size:
        raise SeamlessError(
            f"the image {image.name} was resized: it must be {'x'.join(map(str, state.canvas.size))}"
        )
    tileset, before, age = state.strokes
    pixels, layer = pixels_of(image), np.empty_like(before)
    for rows in _bands(layer):
        layer[rows] = from_float(pixels[::-1][rows], np.uint8)
    changed = (layer.view(np.uint32) != before.view(np.uint32))[..., 0]
    if opened or changed.any():
        state.strokes = Strokes(tileset, layer, np.where(changed, age.max() + 1, age))
        state.steps = _spreading(state)
    return state


def _bands(image: Array) -> list[slice]:
    return [slice(start, start + _BAND_ROWS) for start in range(0, len(image), _BAND_ROWS)]


def take_down(obj: Object) -> None:
    if obj.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    settings = bpy.context.scene.tool_settings.image_paint
    settings.mode, settings.canvas = "MATERIAL", None
    _states.pop(obj[LAYER_KEY].session_uid, None)
    remove_with_dependents([obj])


def _blank_state(canvas: Canvas) -> _State:
    shape = canvas.size[::-1]
    none = Strokes(canvas.tileset, np.zeros((*shape, 4), np.uint8), np.zeros(shape, np.int32))
    return _State(canvas, none, canvas.tileset)


def _picture(canvas: Canvas, tileset: TileSet) -> Array:
    return widened(at_depth(canvas.picture(tileset), np.uint8, color=True), rgb=True, alpha=True)


def _spreading(state: _State) -> Iterator[Array | None]:
    """Yields None after each short step, and at last the picture for under the paint."""
    _, layer, age = state.strokes
    for painted in state.canvas.painting(layer, age):
        state.painted = painted or state.painted
        yield None
    picture = _picture(state.canvas, state.painted)
    shown = np.empty(picture.shape, np.float32)
    for rows in _bands(shown):
        yield None
        band = shown[::-1][rows]
        band[:] = to_float(picture[rows])
        # The material lays the paint on once more, so it is taken out here, or soft edges would harden.
        soft = np.nonzero((layer[rows, :, 3] > 0) & (layer[rows, :, 3] < 255))
        paint, alpha = np.hsplit(to_float(layer[rows][soft]), [3])
        under = (srgb_to_linear(band[*soft, :3]) - srgb_to_linear(paint) * alpha) / (1 - alpha)
        band[*soft, :3] = linear_to_srgb(np.clip(under, 0, 1))
    yield shown[::-1]


def _put(picture: Image, shown: Array) -> None:
    set_pixels(picture, shown[::-1])
    picture.update()
    picture.update_tag()


def _material(name: str, layer: Image, picture: Image) -> Material:
    material = bpy.data.materials.new(name)
    b = Builder(material_tree(material))
    b.tree.nodes.clear()
    under, paint = (b.node("TexImage", image=image, extension="EXTEND") for image in (picture, layer))
    color = (paint["Color"] - under["Color"]).times_plus(paint["Alpha"], under["Color"])
    b.node("OutputMaterial", {"Surface": b.node("Emission", {"Color": color})[0]})
    b.finish()
    b.tree.nodes.active = paint.node
    return material
