"""`seamless solid`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy

from ...core.errors import SeamlessError
from ...core.solid.catalogue import SOLIDS
from ...core.solid.slices import SliceOptions
from .. import api
from ..api.baking import NOTES_KEY
from ..api.scenes import scene_output
from ..mesh.block import BlockOptions
from ..scene.stage import RenderOptions
from .arguments import Commands, add_options, command
from .meter import meter
from .staging import add_stage_arguments, staged

_MESH = "cube"


def add(commands: Commands) -> None:
    parent = command(commands, "solid", run, output="")
    kinds = parent.add_subparsers(title="solids", dest="kind", metavar="SOLID", required=True)
    for kind, solid in SOLIDS.items():
        parser = command(kinds, kind, run, output="OUT.blend|.png|DIR", summary=solid.summary)
        parser.add_argument("--preset", choices=solid.presets, help="A look, which other options override")
        add_stage_arguments(parser, _MESH)
        parser.add_argument(
            "--bake",
            action="store_true",
            help="Bake to the mesh's UVs at --size (default: 2048): into the scene, or as images into DIR",
        )
        parser.add_argument("--slices", action="store_true", help="Write flat cuts as images into DIR")
        add_options(parser, SliceOptions, solid.options, BlockOptions)


def run(
    kind: str, output: str, force: bool, bake: bool = False, slices: bool = False, **options: Any
) -> None:
    """Carve a mesh from stone or wood, and save the scene, a picture of it, its bake, or flat cuts"""
    if slices:
        of_a_mesh = [*RenderOptions.pop_from(options), *BlockOptions.pop_from(options), *["bake"] * bake]
        _refuse(of_a_mesh + ["mesh"] * (options.pop("mesh") != _MESH), "does not go with --slices")
        with meter() as progress:
            api.solid_slices(kind, output, force=force, progress=progress, **options)
    else:
        size = {"size": options.pop("size")} if bake and "size" in options else {}
        _refuse(list(SliceOptions.pop_from(options)), "needs --slices")
        _carve(kind, output, force, size if bake else None, options)
    print(f"Wrote {output}")


def _carve(
    kind: str, output: str, force: bool, baking: dict[str, Any] | None, options: dict[str, Any]
) -> None:
    to_folder = baking is not None and not Path(output).suffix
    if not to_folder:
        scene_output(output, force=force)
    obj = staged(options, output, force=force, folder=to_folder)
    api.solid(kind, obj, **options)
    if baking is not None:
        with meter() as progress:
            copy = api.bake(obj, output if to_folder else None, force=force, progress=progress, **baking)
        bpy.data.objects.remove(obj)
        if copy[NOTES_KEY]:
            print(copy[NOTES_KEY])
    if not to_folder:
        api.write_scene(output, force=force)


def _refuse(names: list[str], reason: str) -> None:
    if names:
        raise SeamlessError(f"--{names[0]} {reason}")
