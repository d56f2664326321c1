"""A solid as a material: Block -> Shift -> Base Pattern -> Surface -> Principled BSDF."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import bpy

from ....core.numerics.maths import Value
from ....core.solid.catalogue import SOLIDS
from ....core.solid.formula import Solid, SolidSurface, Values
from ....core.solid.maths import SolidMaths
from ....core.solid.options import SolidOptions
from ...io.rollback import all_or_nothing
from ...mesh.units import metres_per_unit
from ..bsdf import BSDF_INPUTS, OUTPUT_KINDS
from ..builder import Builder, Socket
from ..engine import in_cycles
from ..versions import material_tree
from .block import block_group
from .maths import NodeMaths
from .means import add_solid_fallback
from .parts import SHALLOW_KEY, follow_relief
from .volume import Images

SOLID_KEY = "seamless_solid"
"""The custom property by which a material says which solid it is."""


def build_solid(solid: Solid, options: SolidOptions, name: str, anchor: str) -> bpy.types.Material:
    """Returns a new material of stock nodes, with the volumes that it reads packed."""

    with all_or_nothing():
        images = Images(name)
        material = bpy.data.materials.new(name)
        material[SOLID_KEY] = next((kind for kind, each in SOLIDS.items() if each is solid), "")
        b = Builder(material_tree(material))
        b.tree.nodes.clear()
        sockets = b.call(block_group(options, name, anchor), name="Block").outputs()
        for title, caption, stage in (
            ("Shift", "Shifted = P + k D(P) u", solid.shift),
            ("Base Pattern", "Or your own, from Shifted to Pattern", solid.pattern),
            ("Surface", "Colours and finish", solid.surface),
        ):
            group, read = _stage_group(f"{name} {title}", stage, options, images, sockets)
            with b.frame(caption):
                sockets |= b.call(group, {key: sockets[key] for key in read}, name=title).outputs()
        inputs = {target: sockets[key] for key, target in BSDF_INPUTS.items() if key in sockets}
        b.node("OutputMaterial", {"Surface": b.node("BsdfPrincipled", inputs)[0]})
        b.finish()
        add_solid_fallback(material, solid, options)
        follow_relief(material)
    return material


def _stage_group(
    name: str,
    stage: Callable[[SolidMaths, Any, Values], Values | SolidSurface],
    options: SolidOptions,
    images: Images,
    earlier: dict[str, Socket],
) -> tuple[Any, list[str]]:
    """Returns a stage as a group, and which of the `earlier` values it reads."""
    b = Builder.group(name)
    m = NodeMaths(b, options, images)
    given = {}
    for key, socket in earlier.items():
        vector = socket.output.type != "VALUE"
        given[key] = Value(m, b.input(key, "Vector" if vector else "Float", hide_value=True), vector)
    found = stage(m, options, given)
    outputs = (
        _finish(b, m, found)
        if isinstance(found, SolidSurface)
        else {key: each.held for key, each in found.items()}
    )
    # Asked first, since laying the group out replaces its input node.
    read = [
        key for key, value in given.items() if value.held.output.is_linked or value.held in outputs.values()
    ]
    group = b.finish(outputs, OUTPUT_KINDS)
    for item in list(group.interface.items_tree):
        if item.in_out == "INPUT" and item.name in given and item.name not in read and item.hide_value:
            group.interface.remove(item)
    return group, read


def _finish(b: Builder, m: NodeMaths, surface: SolidSurface) -> dict[str, Socket]:
    outputs = {key.title(): value.held for key, value in surface.maps().items()}
    outputs["Color"] = m.in_working_space(outputs["Color"])
    if m.options.relief:
        with b.frame("Relief"):
            height, depth = outputs["Height"], m.setting("relief")
            if slopes := surface.slopes:
                shape, share = slopes.shape.held, slopes.depth.held
                if math.isfinite(slopes.up_to):
                    deep = _is_deep(depth, slopes.up_to / metres_per_unit())
                    shape, share = shape * (1 - deep) + height * deep, share * (1 - deep) + deep
                height, depth = shape, depth * share
            outputs["Normal"] = b.node("Bump", {"Height": height, "Distance": depth})[0]
    return outputs


def _is_deep(relief: Socket, limit: float) -> Socket:
    """Returns whether the whole height is bumped. Where that is a constant 0, it is never compiled.

    The relief is a constant in Cycles. In EEVEE it is a uniform, so a node rules the whole height out there
    until `follow_relief` mutes it.
    """
    deep = ((1 - (relief < limit)) * in_cycles(relief.builder)).named("Mute for deep relief in EEVEE")
    deep.node[SHALLOW_KEY] = limit
    return deep
