"""Runs Blender's exporters on a few objects, and leaves the open file as it was."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import bpy
from bpy.types import Context, Object, Scene

from ...core.errors import SeamlessError
from ...core.export.glb import mend_tangents
from ...core.files import outputs
from ..io import console
from ..nodes.tiles.atlas import MAP_KEY

_OPERATORS: Any = bpy.ops
"""Untyped, as the stubs say that operators return nothing."""

_BREAKS_A_LINE = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029\\]")
"""Control characters, and the backslash, which joins a line of an .obj file to the next."""


def write(objects: Sequence[Object], path: Path, *, force: bool) -> None:
    """Writes copies that are in no collection, and may rename them. An .obj gets its files beside it."""
    suffix = path.suffix.lower()
    if suffix == ".obj" and not path.name.isprintable():
        raise SeamlessError(
            f"{path.name!r} cannot be written on one line of an .obj file: choose another name"
        )
    new = _new_files if suffix == ".obj" else outputs.new_file
    with new(path, force=force) as part, _alone(objects):
        try:
            with console.captured():
                result = FORMATS[suffix](part, objects)
        except AttributeError:
            raise SeamlessError(f"{path}: enable Blender's add-on for the {suffix} format") from None
        except RuntimeError as error:
            said = [line for line in str(error).splitlines() if line and not line.startswith("Location:")]
            raise OSError(said[-1]) from error
        if "FINISHED" not in result or not part.is_file():
            raise OSError(f"Blender's {suffix} exporter gave up")


def _glb(path: Path, objects: Sequence[Object]) -> set[Any]:
    with _specular_doubled(objects):
        result = _OPERATORS.export_scene.gltf(
            filepath=str(path),
            export_format="GLB",
            use_active_scene=True,
            export_tangents=True,
            export_animations=False,
        )
    if path.is_file():
        mend_tangents(path)
    return result


def _fbx(path: Path, objects: Sequence[Object]) -> set[Any]:
    return _OPERATORS.export_scene.fbx(
        filepath=str(path), use_tspace=True, bake_anim=False, path_mode="COPY", embed_textures=True
    )


def _obj(path: Path, objects: Sequence[Object]) -> set[Any]:
    _name_on_one_line(objects)
    with _unpacked(objects, path):
        return _OPERATORS.wm.obj_export(filepath=str(path), export_pbr_extensions=True, path_mode="COPY")


FORMATS: dict[str, Callable[[Path, Sequence[Any]], set[Any]]] = {".glb": _glb, ".fbx": _fbx, ".obj": _obj}


@contextmanager
def _new_files(path: Path, *, force: bool) -> Iterator[Path]:
    """Works as `outputs.new_file` does, for a file that has others beside it."""
    with outputs.new_folder(path.parent, force=True) as folder:
        yield folder / path.name
        for file in folder.iterdir():
            outputs.check(path.with_name(file.name), force=force, folder=False)


def _name_on_one_line(objects: Sequence[Object]) -> None:
    """Renames the objects, and gives them copies of those materials whose names would break a line."""
    renamed: dict[Any, Any] = {}
    for obj in objects:
        obj.name = _BREAKS_A_LINE.sub("_", obj.name)
        for number, material in enumerate(obj.data.materials):
            if material and _BREAKS_A_LINE.search(material.name):
                if material not in renamed:
                    renamed[material] = material.copy()
                    renamed[material].name = _BREAKS_A_LINE.sub("_", material.name)
                obj.data.materials[number] = renamed[material]
    for material in (each for each in renamed if not each.users):
        bpy.data.materials.remove(material)


def _nodes(objects: Sequence[Object]) -> list[Any]:
    trees = {each.node_tree for obj in objects for each in obj.data.materials if each and each.node_tree}
    return [node for tree in trees for node in tree.nodes]


@contextmanager
def _specular_doubled(objects: Sequence[Object]) -> Iterator[None]:
    """Doubles the specular level, since Blender's 0.5 is glTF's 1.

    The exporter converts a number, but writes a map as it is.
    """
    maps = (node for node in _nodes(objects) if node.get(MAP_KEY) == "specular")
    links = (link for node in maps for link in node.outputs["Alpha"].links)
    tints = (link.to_node.inputs["Specular Tint"] for link in links if link.to_node.type == "BSDF_PRINCIPLED")
    before = {tint: tint.default_value[:] for tint in tints}
    try:
        for tint, (red, green, blue, alpha) in before.items():
            tint.default_value = 2 * red, 2 * green, 2 * blue, alpha
        yield
    finally:
        for tint, old in before.items():
            tint.default_value = old


@contextmanager
def _unpacked(objects: Sequence[Object], path: Path) -> Iterator[None]:
    """Gives packed textures files beside `path`, as the OBJ exporter names them but writes none."""
    images = {node.image for node in _nodes(objects) if node.type == "TEX_IMAGE"}
    before = {image: image.filepath_raw for image in images if image and image.packed_file}
    try:
        for image, old in sorted(before.items(), key=lambda item: item[0].name):
            name, suffix = bpy.path.clean_name(f"{path.stem} {image.name}"), Path(old).suffix or ".png"
            while (file := path.with_name(name + suffix)).exists():
                name += "_"
            file.write_bytes(image.packed_file.data)
            image.filepath_raw = str(file)
        yield
    finally:
        for image, old in before.items():
            image.filepath_raw = old


@contextmanager
def _alone(objects: Sequence[Object]) -> Iterator[None]:
    """Puts the objects in a scene of their own, so that the artist's selection and mode do not matter."""
    context: Context = bpy.context
    scene: Scene = bpy.data.scenes.new(f"{context.scene.name} Export")
    window, shown = context.window, context.window and context.window.scene
    try:
        for setting in ("system", "scale_length"):
            setattr(scene.unit_settings, setting, getattr(context.scene.unit_settings, setting))
        for obj in objects:
            scene.collection.objects.link(obj)
        layer = scene.view_layers[0]
        with context.temp_override(scene=scene, view_layer=layer, active_object=None, object=None):
            layer.update()
            yield
    finally:
        if window:
            window.scene = cast(Scene, shown)
        bpy.data.scenes.remove(scene)
