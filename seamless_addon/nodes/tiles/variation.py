"""Slow drift of colour and roughness: place in cells, Seed -> Noise Texture -> Color, Roughness.

Each change ends in a product with "its amount is above 0". At 0 it is therefore exactly nothing, and
Cycles folds it away with the noise.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from bpy.types import Object

from ...mesh.arrays import mesh_of, world_points
from ...mesh.attributes import write_vectors
from ..builder import Builder, Socket
from .options import LayingOptions

REST = "seamless_rest"
"""A point attribute for `face` mapping: the place in cells before the mesh moves or deforms."""

AMOUNTS = ("Brightness Variation", "Color Variation", "Roughness Variation")
"""The inputs that turn variation on."""

_SPREAD = 4
"""Noise keeps within about a quarter of its middle. This stretches it to -1..1."""

_SEEDS, _STRIDE, _REACH = 9973, (0.8191725, 0.6710436, 0.5497005), 64
"""Seeds move the noise by irrational strides, and not so far that floats grow coarse."""

_WARM = (0.1, 0, -0.15)
_SATURATION, _ROUGHNESS = 0.3, 0.4
_LUMINANCE = (0.2126, 0.7152, 0.0722)


def varied(
    b: Builder, outputs: Mapping[str, Socket], place: Socket, seed: Socket, options: LayingOptions
) -> dict[str, Socket]:
    """Returns those of the group's `outputs` that drift. Adds the inputs that they need."""
    if not {"Color", "Roughness"} & set(outputs):
        return {}
    specs = {name: spec for name, spec, _ in options.specs()}

    def live(name: str, **settings: Any) -> Socket:
        spec = specs[name]
        settings |= {"min_value": spec.low, "max_value": spec.high, "description": spec.help}
        return b.input(spec.label, default_value=getattr(options, name), **settings)

    changed = {}
    with b.frame("Large-scale variation"):
        start = b.math("FRACTION", seed % _SEEDS * _STRIDE) * _REACH
        point = place.times_plus(b.math("DIVIDE", 1, live("variation_size")), start)
        noise = b.node("TexNoise", {"Vector": point, "Scale": 1, "Detail": 3, "Roughness": 0.55})["Color"]
        drift = noise.times_plus(_SPREAD, -_SPREAD / 2).named("Drift")
        # Dot products, since Separate XYZ would leak slots of Cycles' stack.
        light = drift.dot((1, 0, 0))
        if color := outputs.get("Color"):
            amount = live("brightness_variation", subtype="FACTOR")
            color = _moved(color, color * (b.math("POWER", 2, light * amount) - 1), amount)
            amount = live("color_variation", subtype="FACTOR")
            richer = (color - color.dot(_LUMINANCE)) * drift.dot((0, 0, _SATURATION))
            change = color.times_plus(drift.dot((0, 1, 0)) * _WARM, richer)
            changed["Color"] = _moved(color, change * amount, amount)
        if roughness := outputs.get("Roughness"):
            amount = live("roughness_variation", subtype="FACTOR")
            # Darker, richer and smoother go together, as on damp ground.
            change = drift.dot((0.8 * _ROUGHNESS, 0, -0.6 * _ROUGHNESS))
            changed["Roughness"] = _moved(roughness, change * amount, amount)
    return changed


def _moved(value: Socket, change: Socket, amount: Socket) -> Socket:
    """Returns `value` + `change`, which takes it neither below 0 nor above 1."""
    b = value.builder
    room = b.max(1 - value, 0)
    return value + b.min(b.max(change, value * -1), room) * (amount > 0)


def write_rest(obj: Object, cell_metres: float) -> None:
    """Stores where the vertices are now, so that variation stays with the faces as their tiles do."""
    write_vectors(mesh_of(obj), REST, "POINT", world_points(obj) / cell_metres)
    obj.data.update()
