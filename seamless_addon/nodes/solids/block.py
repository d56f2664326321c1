"""`mesh.block` in nodes: the undeformed position -> the object's place in the block -> Point."""

from __future__ import annotations

from bpy.types import NodeTree

from ....core.solid.options import SolidOptions
from ...mesh.block import AXES, ORIGIN, STORED
from ...mesh.units import metres_per_unit
from ..builder import Builder, Socket
from .maths import live_input


def block_group(options: SolidOptions, name: str, anchor: str) -> NodeTree:
    b = Builder.group(f"{name} Block")
    scale = live_input(b, options, "scale")
    offset = b.input("Offset", "Vector", subtype="TRANSLATION", description="Moves the cut through the block")
    turn = b.input("Rotation", "Vector", subtype="EULER", description="Turns the cut in the block")

    def of_object(key: str) -> Socket:
        return b.node("Attribute", attribute_type="OBJECT", attribute_name=key)["Vector"]

    with b.frame("Where the object was cut"):
        coordinates = b.node("TexCoord")
        rest = (
            coordinates["Generated"]
            if anchor == "mesh"
            else b.node("Attribute", attribute_name=STORED)["Vector"]
        )
        point, axes = of_object(ORIGIN), [of_object(key) for key in AXES]
        for part, axis in zip(rest.split(), axes, strict=True):
            point = axis.times_plus(part, point)
        # An object that was given the material by hand has no such properties.
        point = coordinates["Object"].times_plus((axes[0].length() < 1e-12).named("Not cut"), point)
    with b.frame("Move, turn and scale"):
        point = b.node("Mapping", {"Vector": point, "Location": offset, "Rotation": turn})[0]
        point *= scale * metres_per_unit()
    return b.finish({"Point": point})
