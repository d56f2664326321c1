"""`seamless apply`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from bpy.types import Object

from ...core.errors import SeamlessError
from ...core.files import outputs
from ...core.progress import silent
from .. import api
from ..api.exporting import EXPORT_FORMATS, exportable, write_export
from ..api.paths import resolved
from ..api.scenes import SCENE_FORMATS, scene_output
from ..export.options import ExportOptions
from ..export.plan import ExportPlan
from ..io import storage
from ..mappings.options import MaterialOptions
from ..scene.shapes import subdivide_for_displacement
from .arguments import Commands, add_options, command
from .meter import meter
from .staging import add_stage_arguments, staged


def add(commands: Commands) -> None:
    parser = command(commands, "apply", run, output="OUT.blend|.png|.glb|.fbx|.obj")
    parser.add_argument("tileset", metavar="DIR", help="A tile set's folder")
    add_options(parser, MaterialOptions, ExportOptions)
    add_stage_arguments(parser, "plane")
    parser.add_argument("--link-images", metavar="DIR", help="For a .blend: keep its images in this folder")


def run(tileset: str, output: str, force: bool, link_images: str = "", **options: Any) -> None:
    """Put a set on a mesh, and save the scene, a picture of it, or the mesh for a game engine"""
    path = scene_output(output, force=force, formats=SCENE_FORMATS + EXPORT_FORMATS)
    outputs.check(path, force=force, folder=False, sources=storage.files(resolved(tileset, "tile set")))
    if link_images and path.suffix.lower() != ".blend":
        raise SeamlessError(f"--link-images goes with a .blend, not with {path.name}")
    given = ExportOptions.pop_from(options)
    if given and path.suffix.lower() not in EXPORT_FORMATS:
        raise SeamlessError(
            f"--{next(iter(given)).replace('_', '-')} goes with an export, not with {path.name}"
        )
    exporting = ExportOptions.of(**given)
    obj = staged(options, output, force=force)
    with meter() as progress:
        material = api.apply(tileset, obj, progress=progress, **options)
    for note in api.mapping_notes(obj):
        print(note)
    if path.suffix.lower() in EXPORT_FORMATS:
        _export(obj, path, exporting, force=force)
    else:
        if options.get("height") == "displacement":
            subdivide_for_displacement(obj)
        if link_images:
            api.link_images(material, link_images)
        api.write_scene(output, force=force)
    print(f"Wrote {output}")


def _export(obj: Object, path: Path, options: ExportOptions, *, force: bool) -> None:
    """Exports as `api.export` does, and prints the notes before the long part."""
    with exportable(obj) as snapshot:
        plan = ExportPlan(snapshot, options, silent)
        for note in plan.notes():
            print(note, flush=True)
        with meter() as progress:
            write_export(plan, path, force=force, progress=progress)
