"""What the commands that show a material on an object have in common."""

from __future__ import annotations

from typing import Any

import bpy
from bpy.types import Object

from ...core.files import outputs
from .. import api
from ..io import console
from ..scene.shapes import PRIMITIVES
from ..scene.stage import RenderOptions
from .arguments import Parser, add_options


def add_stage_arguments(parser: Parser, mesh: str) -> None:
    names = "|".join((*PRIMITIVES, "FILE"))
    parser.add_argument("--mesh", default=mesh, metavar=names, help=f"What to show it on (default: {mesh})")
    add_options(parser, RenderOptions)


def staged(arguments: dict[str, Any], output: str, *, force: bool, folder: bool = False) -> Object:
    """Starts a new scene, and returns its one object. Its options are taken out of `arguments`."""
    mesh = arguments.pop("mesh")
    outputs.check(output, force=force, folder=folder, sources=[] if mesh in PRIMITIVES else [mesh])
    with console.captured():
        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    return api.stage(mesh, **RenderOptions.pop_from(arguments))
