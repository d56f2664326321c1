"""A scene to show a material in, and writing it."""

from __future__ import annotations

from pathlib import Path
from typing import cast

import bpy
from bpy.types import Object, Scene

from ...core.errors import SeamlessError
from ...core.files import outputs
from ..io import console
from ..io.rollback import all_or_nothing
from ..scene import shapes
from ..scene.stage import RenderOptions, render, set_up
from .paths import PathLike, resolved

SCENE_FORMATS = (".blend", ".png")


def stage(mesh: PathLike = "plane", **options: object) -> Object:
    """Adds one mesh object to the current scene, with a camera, a light and a sky to render it by.

    `mesh` is plane, cube, sphere, torus, suzanne or a file, of which all that renders becomes one mesh.
    `options` are those of `RenderOptions`. Returns the object, which is selected and has no material.

        api.apply("stones", api.stage("torus", resolution=(640, 480)))
        api.write_scene("ring.png")
    """
    chosen = RenderOptions.of(**options)
    with all_or_nothing():
        obj = shapes.add_shape(str(mesh) if mesh in shapes.PRIMITIVES else resolved(mesh, "mesh"))
        set_up(cast(Scene, bpy.context.scene), obj, chosen)
    return obj


def scene_output(output: PathLike, *, force: bool, formats: tuple[str, ...] = SCENE_FORMATS) -> Path:
    """Returns the path, once it is known that a scene could be written there."""
    path = resolved(output, "output")
    if path.suffix.lower() not in formats:
        raise SeamlessError(f"{path}: the output must end in {' or '.join(formats)}")
    outputs.check(path, force=force, folder=False)
    return path


def write_scene(output: PathLike, *, force: bool = False) -> None:
    """Saves a copy of the open file as .blend, or renders the current scene as .png.

    An existing `output` is replaced only with `force`. The scene's own output settings are left as they are.
    """
    path = scene_output(output, force=force)
    with outputs.new_file(path, force=force) as part:
        if path.suffix.lower() == ".png":
            render(cast(Scene, bpy.context.scene), part)
            return
        try:
            with console.captured():
                bpy.ops.wm.save_as_mainfile(filepath=str(part), copy=True, compress=True)
        except RuntimeError as error:
            raise OSError(str(error).strip().splitlines()[0]) from error
