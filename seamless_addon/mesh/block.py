"""Where in a solid's block each object was cut. The object keeps that, so that many share one material."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Matrix, Vector

from ...core.options import Options, option
from .arrays import mesh_of, values
from .units import metres_per_unit

AXES = ("seamless_block_x", "seamless_block_y", "seamless_block_z")
ORIGIN = "seamless_block_origin"
"""Object properties: the columns of the matrix from anchored coordinates to scene units in the block."""

STORED = "seamless_rest"
"""A vertex attribute: the position when the material was applied."""

_CUT_STEP = 2.37
_GOLDEN_ANGLE = 2.39996


@dataclass(frozen=True, kw_only=True)
class BlockOptions(Options):
    block: str = option(
        "own",
        "choice",
        "Block",
        "Own gives each object another cut, along its own axes. Shared carves them, as they stand, from one",
        choices=("own", "shared"),
    )
    anchor: str = option(
        "mesh",
        "choice",
        "Anchor",
        "With mesh, editing and modifiers such as Boolean carve the block. With vertices, the pattern "
        "also follows editing, sculpting and Geometry Nodes. Both follow moves, armatures and shape keys",
        choices=("mesh", "vertices"),
    )


def cut(objects: Sequence[Object], options: BlockOptions, scale: float, trunk: Sequence[float]) -> None:
    """Places the objects in the block, at the size that they have now. `trunk` is the grain's direction."""
    bpy.context.view_layer.update()
    for number, obj in enumerate(objects):
        if options.block == "shared":
            place = obj.matrix_world.copy()
        else:
            # Up the trunk and round it, so that each cut of wood has rings of the same kind.
            place = Matrix.Translation(Vector(trunk) * (number * _CUT_STEP / (scale * metres_per_unit())))
            place @= Matrix.Rotation(number * _GOLDEN_ANGLE, 4, Vector(trunk))
            place @= Matrix.Diagonal(obj.matrix_world.to_scale()).to_4x4()
        if options.anchor == "mesh":
            place @= _from_generated(mesh_of(obj))
        else:
            _store_positions(mesh_of(obj))
        for key, column in zip((*AXES, ORIGIN), place.col, strict=True):
            obj[key] = column[:3]
        obj.update_tag()


def _from_generated(mesh: Any) -> Matrix:
    """Freezes the texture space as it is, or else an edit to one end would slide the whole pattern."""
    centre, half = Vector(mesh.texspace_location), Vector(mesh.texspace_size)
    mesh.use_auto_texspace = False
    return Matrix.Translation(centre - half) @ Matrix.Diagonal(2 * half).to_4x4()


def _store_positions(mesh: Any) -> None:
    positions = values(mesh.vertices, "co", np.float32, 3)
    if STORED in mesh.attributes:
        mesh.attributes.remove(mesh.attributes[STORED])
    mesh.attributes.new(STORED, "FLOAT_VECTOR", "POINT").data.foreach_set("vector", positions.ravel())
    mesh.update()
