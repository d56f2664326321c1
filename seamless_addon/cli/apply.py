"""`seamless apply`"""

from __future__ import annotations

from typing import Any

from .. import api
from ..api.scenes import scene_output
from ..mesh.shapes import subdivide_for_displacement
from ..nodes.options import MaterialOptions
from .arguments import add_options, command
from .staging import add_stage_arguments, staged


def add(commands: Any) -> None:
    parser = command(commands, "apply", run, output="OUT.blend|.png")
    parser.add_argument("tileset", metavar="DIR", help="A tile set's folder")
    add_options(parser, MaterialOptions)
    add_stage_arguments(parser, "plane")


def run(tileset: str, output: str, force: bool, **options: Any) -> None:
    """Put a set on a mesh, and save the scene or a picture of it"""
    scene_output(output, force=force)
    obj = staged(options, output, force=force)
    api.apply(tileset, obj, **options)
    if options.get("height") == "displacement":
        subdivide_for_displacement(obj)
    api.write_scene(output, force=force)
    print(f"Wrote {output}")
